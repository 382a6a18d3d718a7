// Checks on calls that fail.
#pragma once

#include "tests/api/heap.hpp"
#include "tests/reference.hpp"

#include <cstring>

namespace sunzi::tests {

inline bool refused(sunzi_status status, sunzi_status expected, const std::string &cause) {
  const std::string message = sunzi_last_error();
  CHECK_MESSAGE(message.find(cause) != std::string::npos, message);
  return status == expected;
}

inline bool invalid(sunzi_status status, const std::string &cause) {
  return refused(status, SUNZI_INVALID_ARGUMENT, cause);
}

// Fails the first allocation of the call, then the second, and so on until the call succeeds.
template <class Call, class CheckUntouched> size_t fail_each_allocation(Call call, CheckUntouched check_untouched) {
  for (size_t failures = 0;; ++failures) {
    heap::failing_allocation = heap::allocations + failures;
    const sunzi_status status = call();
    heap::failing_allocation = SIZE_MAX;
    if (status == SUNZI_OK)
      return failures;
    REQUIRE(status == SUNZI_OUT_OF_MEMORY);
    REQUIRE(std::strcmp(sunzi_last_error(), "out of memory") == 0);
    check_untouched();
  }
}

inline bool round_trips(const Basis &basis, size_t n) {
  const Integers xs(n, -basis.product() / 3);
  Integers back(n);
  Moduli rows(n * basis.count());
  basis.reduce_batch(rows, n, xs);
  basis.reconstruct_batch(back, rows, n, Range::Signed);
  return back == xs && basis.reconstruct(basis.reduce(xs[0]), Range::Signed) == xs[0];
}

inline size_t bytes_without_scratch() {
  release_scratch();
  return heap::live_bytes;
}

} // namespace sunzi::tests
