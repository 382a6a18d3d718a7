// From NTL: the coefficients of (x - 3)^64 to residues and back.
#include <sunzi/adapters/ntl.hpp>

#include <NTL/ZZX.h>

#include <iostream>

int main() try {
  NTL::ZZX f = NTL::ZZX(NTL::INIT_MONO, 1) - 3;
  for (int squarings = 0; squarings < 6; ++squarings)
    f = sqr(f);
  const auto basis = sunzi::Basis::primes(static_cast<std::size_t>(MaxBits(f)) + 1, 50);
  const auto n = static_cast<std::size_t>(f.rep.length());

  std::vector<std::uint64_t> rows(n * basis.count());
  sunzi::ntl::reduce_batch(rows, n, f.rep, basis);
  NTL::Vec<NTL::ZZ> back(NTL::INIT_SIZE, f.rep.length());
  sunzi::ntl::reconstruct_batch(back, rows, n, sunzi::Range::Signed, basis);
  std::cout << back[0] << '\n';
  return back == f.rep ? 0 : 1;
} catch (const std::exception &error) {
  std::cerr << error.what() << '\n';
  return 1;
}
