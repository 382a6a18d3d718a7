// From limbs to residues of coefficients, and back with carries. Both sides treat a number as a string of bytes.
#pragma once

#include "fft/ntt/cursors.hpp"
#include "simd/lane_limbs.hpp"

namespace sunzi::SUNZI_TIER {

// A lane reads 16 bytes, from two before its coefficient, so that the second word starts 48 bits into the first byte.
// The rest of the coefficient fits 52 bits, since shift + width <= 100.
template <class Cursor>
void cut_with(Word *row, size_t first, size_t points, Limbs x, const ntt::Grid &grid, const ntt::Roots &roots) {
  constexpr size_t lead = 2, reach = 12 * (lanes - 1) + 16;
  const Field field(roots);
  const auto *bytes = reinterpret_cast<const unsigned char *>(x.data);
  const size_t size = 8 * x.size;
  Cursor cursor(first, grid);
  typename Cursor::Weights weights(cursor, Direction::forward, 1, roots);
  const Word *end = row + points;

  const auto step = [&](const unsigned char *from) __attribute__((always_inline)) {
    Words low, high;
    load_pairs(low, high, from, cursor.offsets);
    const Value value = field.cut(shift_right(low, cursor.shift + Words(8 * lead)),
                                  high & low_masks(cursor.shift + cursor.width - Words(48)), cursor.shift);
    store_bits(row, weights.apply(value, cursor, field));
    prefetch(from, 1024);
    prefetch(row, 2048);
    row += lanes;
    cursor.advance();
  };
  while (row != end && cursor.byte < size) {
    if (cursor.byte >= lead && cursor.byte - lead + reach <= size) {
      do
        step(bytes + cursor.byte - lead);
      while (row != end && cursor.byte - lead + reach <= size);
    } else {
      unsigned char padded[reach] = {};
      __builtin_memcpy(padded + lead, bytes + cursor.byte, lesser(reach - lead, size - cursor.byte));
      step(padded);
    }
  }
  __builtin_memset(row, 0, 8 * static_cast<size_t>(end - row));
}

inline void cut(Word *row, size_t first, size_t points, Limbs x, const ntt::Grid &grid, const ntt::Roots &roots) {
  (grid.weighted ? cut_with<WeightedCursor> : cut_with<PlainCursor>)(row, first, points, x, grid, roots);
}

// Overlapping coefficients into limbs. A coefficient spans its own field and the next two; each field is one digit and
// a part of another. The third field gets less than a digit, by the limit on the number of terms.
class Overlapper {
public:
  SUNZI_INLINE Overlapper(mp_limb_t *limbs, size_t first_byte)
      : bytes_(reinterpret_cast<unsigned char *>(limbs)), origin_(first_byte / 8 * 8) {}

  SUNZI_INLINE void add(const Words (&digits)[ntt::most_primes], const Places &at) {
    const Words mask(low_mask(d)), rest = at.width - Words(d), next_rest = at.next_width - Words(d);
    const auto funnel = [](Words low, Words high, Words bits) {
      return shift_right(low, bits) | shift_left(high, Words(d) - bits);
    };
    const Words upper = funnel(digits[2], digits[3], rest) & mask;
    const Words third = funnel(upper, shift_right(digits[3], rest), next_rest);
    const Words second_low = (funnel(digits[1], digits[2], rest) & mask) + slide(third_, third);
    const Words second_high = upper & low_masks(next_rest);
    const Words low = digits[0] + slide(second_low_, second_low);
    const Words high = (digits[1] & low_masks(rest)) + slide(second_high_, second_high);
    third_ = third;
    second_low_ = second_low;
    second_high_ = second_high;
    writer_.write(bytes_ + (at.byte - origin_), at.offsets, shift_left(low, at.shift), shift_left(high, at.shift),
                  ((at.shift + at.width) & Words(~Word{7})) - Words(d));
  }

private:
  static constexpr int d = Field::digit_bits;

  unsigned char *bytes_;
  size_t origin_;
  Words third_ = zeros(), second_low_ = zeros(), second_high_ = zeros();
  FieldWriter<d> writer_;
};

template <class Cursor, size_t primes>
void join_with(mp_limb_t *limbs, const Word *const *rows, const Word *scales, size_t first, size_t points,
               const ntt::Grid &grid, const ntt::Family &family) {
  constexpr int d = Field::digit_bits;
  // Short bursts of each stage keep their constants in registers, and many steps in flight.
  constexpr size_t burst = 16;
  const Field::Joiner<primes> joiner(family);
  Cursor cursor(first + 1, grid);
  typename Cursor::Weights weights[primes];
  for (size_t i = 0; i < primes; ++i)
    weights[i] = {cursor, Direction::inverse, scales[i], family.roots[i]};
  Overlapper overlapper(limbs, cursor.byte);
  limbs[0] = 0;

  for (size_t left = points; left != 0;) {
    const size_t count = lesser(burst, left / lanes);
    Value t[burst][primes];
    Words digits[burst][ntt::most_primes];
    SUNZI_UNROLL for (size_t i = 0; i < primes; ++i) {
      const Field field(family.roots[i]);
      Cursor ahead = cursor;
      const Word *from = rows[i] + left - lanes;
      for (size_t v = 0; v < count; ++v, ahead.advance()) {
        prefetch(from - v * lanes, -2048);
        t[v][i] = weights[i].apply(from_bits<Value>(reversed(load(from - v * lanes))), ahead, field);
      }
    }
    for (size_t v = 0; v < count; ++v) {
      Words columns[primes], carry = zeros();
      joiner(columns, t[v]);
      SUNZI_UNROLL for (size_t k = 0; k < primes; ++k) {
        digits[v][k] = (columns[k] + carry) & low_mask(d);
        carry = (columns[k] + carry) >> d;
      }
    }
    for (size_t v = 0; v < count; ++v, cursor.advance())
      overlapper.add({digits[v][0], digits[v][1], digits[v][2], primes == 4 ? digits[v][3] : zeros()}, cursor);
    left -= count * lanes;
  }
  // Enough empty fields to flush the last coefficient, and to fill the limbs of the overflow.
  for (size_t done = 0; done < 4; done += lanes, cursor.advance())
    overlapper.add({zeros(), zeros(), zeros(), zeros()}, cursor);
}

inline void join(mp_limb_t *limbs, const Word *const *rows, const Word *scales, size_t primes, size_t first,
                 size_t points, const ntt::Grid &grid, const ntt::Family &family) {
  const auto kernel = grid.weighted ? (primes == 3 ? join_with<WeightedCursor, 3> : join_with<WeightedCursor, 4>)
                                    : (primes == 3 ? join_with<PlainCursor, 3> : join_with<PlainCursor, 4>);
  kernel(limbs, rows, scales, first, points, grid, family);
}

} // namespace sunzi::SUNZI_TIER
