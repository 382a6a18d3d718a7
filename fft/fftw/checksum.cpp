// Evaluates by Horner's rule over blocks, with a table of the root's powers within a block.
#include "fft/fftw/checksum.hpp"

#include "tables/transform_primes.hpp"

#include <bit>

namespace sunzi::fftw {
namespace {

constexpr Word prime = plain_primes.members[0].p;
constexpr Divisor divisor = make_divisor(prime);

// b < prime.
Word times(Word a, Word b) { return product_mod(a, b, divisor); }

} // namespace

Checksum operator+(Checksum a, Checksum b) { return {(a.at_root + b.at_root) % prime, a.at_one + b.at_one}; }
Checksum operator*(Checksum a, Checksum b) { return {times(a.at_root, b.at_root), a.at_one * b.at_one}; }

Checker::Checker(size_t length) {
  Word root = plain_primes.members[0].root_of_unity;
  if (length % 3 != 0)
    root = times(times(root, root), root);
  for (auto twos = static_cast<unsigned>(std::countr_zero(length)); twos < plain_primes.twos; ++twos)
    root = times(root, root);
  powers_[0] = 1;
  powers_[1] = root;
  for (size_t i = 2; i <= block; ++i)
    powers_[i] = times(powers_[i / 2], powers_[i - i / 2]);
}

void Checker::add(Progress &progress, const int64_t (&coefficients)[block]) const {
  // The terms sum to less than 2^120 in size.
  int128 at_root = int128{prime} << 71;
  Word at_one = 0;
  _Pragma("GCC unroll 4") for (size_t i = 0; i < block; ++i) {
    at_root += int128{coefficients[i]} * static_cast<int64_t>(powers_[i]);
    at_one += static_cast<Word>(coefficients[i]);
  }
  const Word residue = shifted_remainder(static_cast<uint128>(at_root), divisor);
  progress = {progress.sum + Checksum{times(residue, progress.power), at_one}, times(progress.power, powers_[block])};
}

} // namespace sunzi::fftw
