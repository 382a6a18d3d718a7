// Arithmetic modulo one transform prime, on the tier's lanes. Reduction is lazy; a Value is
//
//   tight    as it comes from times, product, reduce or cut;
//   loose    up to four tight values added or subtracted, with trim on the inner sums, for fields that need it.
//
// times and reduce take loose values. real_field.hpp and integer_field.hpp turn these words into numbers, and prove
// them. Both supply:
//
//   Value, Twiddle
//   from_word, to_residue                           a loose value from below 2^50, and [0, p) from a tight one
//   encode(w), twiddle(code), times(a, twiddle)     products by constants, stored as one word each
//   encode_factor(w), times_code(code, twiddle)     the code of a product, from one code and one factor
//   lasting_code(code)                              that code, fit to be multiplied again
//   product(a, b), encode_weight(w)                 ab / 2^52 or ab, for a from reduce; a weight makes up for the loss
//   add, subtract, trim, reduce
//   Sum, start(c), finish(sum)                      a tight c plus up to most_summed_products products of reduced
//                                                   values; the result is tight
//   cut(low, high, shift)                           low + 2^(48 - shift) high, for low < 2^(48 - shift), high < 2^52
//   Joiner<primes>                                  the digits of a coefficient from its scaled residues
#pragma once

#include "simd/words.hpp"

#ifdef SUNZI_TIER_MULTIPLIES_INTEGERS
#include "fft/ntt/integer_field.hpp"
#else
#include "fft/ntt/real_field.hpp"
#endif
