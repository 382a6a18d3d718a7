// From residues to the digits of Garner's mixed radix, in place.
#pragma once

#include "fft/ntt/butterflies.hpp"

namespace sunzi::SUNZI_TIER {

// Digit `last`, from its residue and the digits before it.
template <size_t last>
void next_digit(Word *x, size_t plane_words, size_t points, const Word *factors, const ntt::Roots &roots) {
  const Field field(roots);
  Twiddle by[last + 1];
  for (size_t i = 0; i <= last; ++i)
    by[i] = field.twiddle(Words(Field::encode(factors[i], roots)));
  for (const Word *end = x + points; x < end; x += lanes) {
    Value sum = field.times(load_value(x + last * plane_words), by[last]);
    SUNZI_UNROLL for (size_t i = 0; i != last; ++i) sum =
        Field::add(field.trim(sum), field.times(Field::from_word(load(x + i * plane_words)), by[i]));
    store(x + last * plane_words, field.to_residue(last == 0 ? sum : field.reduce(sum)));
  }
}

inline void to_mixed_radix(Word *x, size_t plane_words, size_t points, size_t primes, const ntt::MixedRadix &radix,
                           const ntt::Family &family) {
  constexpr decltype(&next_digit<0>) steps[] = {next_digit<0>, next_digit<1>, next_digit<2>, next_digit<3>};
  for (size_t j = 0; j < primes; ++j)
    steps[j](x, plane_words, points, radix.factors[j], family.roots[j]);
}

} // namespace sunzi::SUNZI_TIER
