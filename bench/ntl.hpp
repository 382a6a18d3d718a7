// What the benchmarks beside NTL share.
#pragma once

#include <sunzi/adapters/ntl.hpp>

namespace sunzi::bench {

inline NTL::ZZ as_zz(const mpz_class &x) {
  NTL::ZZ z;
  detail::assign(z, x);
  return z;
}

} // namespace sunzi::bench
