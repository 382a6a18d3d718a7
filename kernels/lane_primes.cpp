// Compiled once per tier. The power a^(n - 1) is built from the top bit down, so it passes through every power
// that the test looks at.
#include "kernels/lane_primes.hpp"

#ifdef SUNZI_TIER_IS_SCALAR

constinit const sunzi::StrongTest sunzi::SUNZI_TIER::strong_test = nullptr;

#else

#include "simd/words.hpp"

namespace sunzi::SUNZI_TIER {
namespace {

constexpr size_t tested_vectors = 4, tested_size = tested_vectors * lanes;
static_assert(sieved_together % tested_size == 0);

// Every residue is within 2n/3. The quotient of a product is then within 4/9 of 2^50, so its estimate is off by 1/9,
// and the product drops at most n/18. So the remainder is within 2n/3 again, and 1 and -1 each have one form.
static_assert(strong_test_bits == 50);

// Bit k of the result is for number k.
Word pass_base(const Word *numbers, Word base, unsigned bits) {
  RealModulus rings[tested_vectors];
  Reals bases[tested_vectors], powers[tested_vectors];
  Words exponents[tested_vectors], passed[tested_vectors];
  SUNZI_UNROLL for (size_t v = 0; v < tested_vectors; ++v) {
    const Reals n = exact_reals(load(numbers + v * lanes));
    rings[v] = {n, Reals(1.0) / n};
    bases[v] = rings[v].reduce(Reals(static_cast<double>(base)));
    exponents[v] = load(numbers + v * lanes) - Words(1);
    powers[v] = 1.0;
    passed[v] = ~where_unequal(bases[v], 0.0);
  }
  size_t most_twos = 0;
  for (size_t k = 0; k < tested_size; ++k)
    most_twos = greater(most_twos, trailing_zeros(numbers[k] - 1));

  for (unsigned bit = bits - 1; bit != 0; --bit) {
    const Words shift = Word{63} - bit;
    SUNZI_UNROLL for (size_t v = 0; v < tested_vectors; ++v) powers[v] = staged(rings[v].times(powers[v], powers[v]));
    SUNZI_UNROLL for (size_t v = 0; v < tested_vectors; ++v) {
      const Reals factor = as_reals(as_words(bases[v] - 1.0) & sign_mask(shift_left(exponents[v], shift))) + 1.0;
      powers[v] = staged(rings[v].times(powers[v], factor));
    }
    // Once no bit is left below, the power may be -1; and 1 if this bit was the last.
    SUNZI_UNROLL for (size_t v = 0; v < tested_vectors; ++v) if (bit <= most_twos) {
      const Words rest = shift_left(exponents[v], shift);
      passed[v] |=
          ~where_not_zero(rest << 1) & (~where_unequal(powers[v], -1.0) | (~where_unequal(powers[v], 1.0) & rest));
    }
  }
  Word mask = 0;
  SUNZI_UNROLL for (size_t v = 0; v < tested_vectors; ++v) mask |= Word{sign_bits(passed[v])} << (v * lanes);
  return mask;
}

size_t keep_strong(Word *numbers, size_t count, Word base) {
  Word all = 0;
  for (size_t k = 0; k < round_up(count, tested_size); ++k)
    all |= numbers[k] = numbers[k < count ? k : 0];
  size_t kept = 0;
  for (size_t first = 0; first < count; first += tested_size) {
    const Word passed = pass_base(numbers + first, base, bit_length(all));
    for (size_t k = 0; k < lesser(tested_size, count - first); kept += passed >> k++ & 1)
      numbers[kept] = numbers[first + k];
  }
  return kept;
}

} // namespace

constinit const StrongTest strong_test = keep_strong;

} // namespace sunzi::SUNZI_TIER

#endif
