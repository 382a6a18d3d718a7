// The releases whose source has been read for what their manuals do not promise: the contracts of GMP's wrap-around
// products, and FLINT's structs. To add one, compare those with back/gmp.cpp and flint_types.hpp, and run the tests on
// it.
#include "preload/front/callers.hpp"
#include "preload/front/report.hpp"

#include <cstring>
#include <initializer_list>

#include <dlfcn.h>

namespace sunzi::preload {
namespace {

bool is_among(const char *version, std::initializer_list<const char *> versions) {
  for (const char *each : versions)
    if (version != nullptr && std::strcmp(version, each) == 0)
      return true;
  return false;
}

bool is_checked_gmp(void *library) {
  const auto *version = static_cast<const char *const *>(dlsym(library, "__gmp_version"));
  if (version != nullptr && is_among(*version, {"6.2.1", "6.3.0"}))
    return true;
  remark("this GMP keeps its wrap-around products, since its version is not a checked one",
         version != nullptr ? *version : nullptr);
  return false;
}

bool is_checked_flint(void *library, Flint &flint) {
  const auto *version = static_cast<const char *>(dlsym(library, "flint_version"));
  flint.has_strides = is_among(version, {"3.3.0", "3.3.1", "3.4.0", "3.5.0", "3.6.0"});
  flint.set_mpz = reinterpret_cast<decltype(flint.set_mpz)>(dlsym(library, "fmpz_set_mpz"));
  flint.threads = reinterpret_cast<decltype(flint.threads)>(dlsym(library, "flint_get_num_threads"));
  if (flint.set_mpz != nullptr && flint.threads != nullptr &&
      (flint.has_strides || is_among(version, {"2.9.0", "3.0.0", "3.0.1", "3.1.0", "3.1.1", "3.1.2", "3.1.3",
                                               "3.1.3-p1", "3.2.0", "3.2.1", "3.2.2"})))
    return true;
  remark("this FLINT keeps its own calls, since its version is not a checked one", version);
  return false;
}

} // namespace

bool is_trusted(void *library, Trust trust, Flint &flint) {
  if (trust == Trust::checked_flint)
    return is_checked_flint(library, flint);
  const auto *limb_bits = static_cast<const int *>(dlsym(library, "__gmp_bits_per_limb"));
  return (limb_bits == nullptr || *limb_bits == 64) && (trust == Trust::any_gmp || is_checked_gmp(library));
}

} // namespace sunzi::preload
