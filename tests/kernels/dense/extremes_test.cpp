#include "support/product_sum.hpp"
#include "tests/kernels/dense/extremes.hpp"

#include "tests/reference.hpp"

using namespace sunzi;

namespace {

// The longest block of the scalar reducer and a few more, so that every shorter run comes too.
template <size_t Run> size_t inexact_runs(Word entry, Word m) {
  constexpr size_t terms = 64 + 15;
  const std::vector<Word> limbs(terms, UINT64_MAX), entries(terms, entry);
  ProductSum sum;
  sum.add_in_runs<Run>(limbs.data(), entries.data(), terms);
  const Divisor d = make_divisor(m);
  const mpz_class expected = tests::big(UINT64_MAX) * tests::big(entry) * terms;
  size_t inexact = tests::big(sum.remainder(d)) != expected % tests::big(d.normal);
  for (size_t word = 0; word < 3; ++word)
    inexact += sum.shift_out() != mpz_getlimbn(expected.get_mpz_t(), static_cast<mp_size_t>(word));
  return inexact;
}

} // namespace

// The scalar kernels add as many products as fit two words before they carry into a third.
size_t portable::inexact_extreme_sums(uint64_t m) {
  switch (products_per_run(bit_length(m))) {
  case 16:
    return inexact_runs<16>(m - 1, m);
  case 4:
    return inexact_runs<4>(m - 1, m);
  default:
    return inexact_runs<1>(m - 1, m);
  }
}

TEST_CASE("the longest sums of the largest terms are exact") {
  const auto &inexact = SUNZI_ACTIVE(inexact_extreme_sums);
  tests::Random random;
  for (unsigned bits = 1; bits <= 64; ++bits) {
    const uint64_t top = UINT64_MAX >> (64 - bits);
    for (const uint64_t m : {top, top / 2 + 1, top - top / 64, random.moduli(1, bits, bits)[0]})
      REQUIRE_MESSAGE(inexact(m) == 0, "modulus ", m);
  }
}
