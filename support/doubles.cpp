// Only the top 128 bits of the dividend are divided. That gives more bits than a double has, and the rest of the
// dividend cannot change them; with the remainder, it only says whether they are all there is.
#include "support/doubles.hpp"

#include "support/failure.hpp"
#include "support/limbs.hpp"

#include <algorithm>
#include <bit>

namespace sunzi {
namespace {

constexpr int64_t least_exponent = -1074; // of a double's last place
constexpr Word infinity_bits = Word{2047} << 52;

} // namespace

DoubleDivider::DoubleDivider(double divisor) {
  const auto bits = std::bit_cast<Word>(divisor);
  if (bits == 0 || bits >= infinity_bits)
    fail(SUNZI_INVALID_ARGUMENT, "the scale must be positive and finite");
  const Word field = bits >> 52, whole = (bits & low_mask(52)) | Word{field != 0} << 52;
  significand_ = whole >> trailing_zeros(whole);
  exponent_ = least_exponent + static_cast<int64_t>(greater(field, 1) - 1) + trailing_zeros(whole);
}

double DoubleDivider::quotient(IntegerView x) const {
  if (x.size == 0)
    return 0;
  const size_t bits = bit_length(x.limbs, x.size);
  const uint128 top = bits_below({x.limbs, x.size}, bits), q = significand_ == 1 ? top : top / significand_;
  const bool is_exact = q * significand_ == top && (bits <= 128 || mpn_scan1(x.limbs, 0) >= bits - 128);

  // The quotient is q 2^exponent, or a little more. q has at least 75 bits.
  const int64_t exponent = static_cast<int64_t>(bits) - 128 - exponent_;
  const int64_t last_place = std::max(exponent + 64 + bit_length(high_word(q)) - 53, least_exponent);
  const int64_t dropped = last_place - exponent;
  Word result = 0;
  if (last_place > 1023 - 52) {
    result = infinity_bits;
  } else if (dropped <= 128) {
    const Word halves = low_word(q >> (dropped - 1));
    const bool is_tie = is_exact && q << (129 - dropped) == 0;
    const Word rounded = (halves + (is_tie && (halves & 2) == 0 ? 0 : 1)) >> 1;
    // The leading bit, and a carry out of it, go into the exponent's field.
    result = (static_cast<Word>(last_place - least_exponent) << 52) + rounded;
  }
  return std::bit_cast<double>(result | Word{x.negative} << 63);
}

} // namespace sunzi
