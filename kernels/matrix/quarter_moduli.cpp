// The moduli take the primes four at a time, from the largest down. The compiler works out the table, so a product has
// no primes to find.
#include "kernels/matrix/quarter_moduli.hpp"

#include <algorithm>
#include <array>

namespace sunzi::matrix {
namespace {

// These take the primes down to 587. Smaller ones would hold too few bits for their cost.
constexpr size_t quarter_moduli_count = 160;

constexpr Word small_prime_below(Word n) {
  for (Word divisor = 2, candidate = n - 1;; ++divisor) {
    if (divisor * divisor > candidate)
      return candidate;
    if (candidate % divisor == 0) {
      --candidate;
      divisor = 1;
    }
  }
}

// By Fermat's little theorem.
constexpr Word small_inverse(Word a, Word prime) {
  Word inverse = 1;
  for (Word exponent = prime - 2; exponent != 0; exponent /= 2, a = a * a % prime)
    inverse = exponent % 2 != 0 ? inverse * a % prime : inverse;
  return inverse;
}

constexpr auto quarter_table = [] {
  std::array<QuarterModulus, quarter_moduli_count> table{};
  Word last = largest_quarter_prime + 1;
  for (auto &[m, primes, inverses] : table) {
    m = 1;
    for (uint16_t &prime : primes) {
      last = small_prime_below(last);
      prime = static_cast<uint16_t>(last);
      m *= prime;
    }
    for (size_t i = 0; i < 4; ++i)
      inverses[i] = static_cast<uint16_t>(small_inverse(m / primes[i] % primes[i], primes[i]));
  }
  return table;
}();

// The bits that the moduli up to each one surely hold. Their product is kept to 64 bits, and rounded down.
constexpr auto quarter_capacities = [] {
  std::array<size_t, quarter_moduli_count> capacities{};
  uint128 product = 1;
  size_t dropped_bits = 0;
  for (size_t i = 0; i < quarter_moduli_count; ++i) {
    for (product *= quarter_table[i].m; product >> 64 != 0; product >>= 1)
      ++dropped_bits;
    capacities[i] = dropped_bits + bit_length(low_word(product)) - 1;
  }
  return capacities;
}();

} // namespace

size_t quarter_moduli_for(size_t capacity_bits) {
  const auto last = std::ranges::lower_bound(quarter_capacities, capacity_bits);
  return last == quarter_capacities.end() ? 0 : static_cast<size_t>(last - quarter_capacities.begin()) + 1;
}

std::vector<Word> quarter_moduli(size_t count) {
  std::vector<Word> moduli(count);
  std::ranges::transform(quarter_table.begin(), quarter_table.begin() + count, moduli.begin(), &QuarterModulus::m);
  return moduli;
}

const QuarterModulus &quarter_modulus(Word m) {
  const QuarterModulus &found = *std::ranges::lower_bound(quarter_table, m, std::greater{}, &QuarterModulus::m);
  assert(found.m == m);
  return found;
}

} // namespace sunzi::matrix
