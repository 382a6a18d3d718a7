// Products with nothing to set up, for small or thin matrices of short entries. An entry is cut into digits that all
// carry its sign, so a digit of the result is one signed sum of products of words, with no carry and no branch.
#include "kernels/matrix/product.hpp"

namespace sunzi::matrix {
namespace {

// Wraps round, so that it is defined for any words.
template <class Sum> SUNZI_INLINE Sum dot_product(const Word *a, const Word *b, size_t count) {
  const auto term = [=](size_t k) {
    return static_cast<Sum>(int128{static_cast<int64_t>(a[k])} * static_cast<int64_t>(b[k]));
  };
  Sum sums[2] = {count % 2 != 0 ? term(count - 1) : 0, 0};
  for (size_t k = 1; k < count; k += 2) {
    sums[0] += term(k - 1);
    sums[1] += term(k);
  }
  return sums[0] + sums[1];
}

// Entry (i, j) goes to words[i row_step + j column_step]. Returns the bits of the longest, or 64 if it has more.
SUNZI_INLINE size_t read_words(Word *words, const Input &a, size_t row_step, size_t column_step) {
  ShortEntries entries;
  for (size_t i = 0, rows = a.rows, columns = a.columns; i < rows && entries.bits() < 64; ++i) {
    mpz_srcptr row = a.at(i, 0);
    for (size_t j = 0; j < columns; ++j)
      words[i * row_step + j * column_step] = static_cast<Word>(entries.read(row + j));
  }
  return entries.bits();
}

// Digit t goes to first[t step]. The step may be negative.
void cut_digits(Word *first, ptrdiff_t step, size_t count, size_t bits, mpz_srcptr x) {
  const Word sign = mpz_sgn(x) < 0 ? ~Word{0} : 0;
  for (size_t t = 0, bit = 0; t < count; ++t, bit += bits, first += step) {
    const uint128 window = join_words(mpz_getlimbn(x, mp_size(bit / 64 + 1)), mpz_getlimbn(x, mp_size(bit / 64)));
    *first = ((low_word(window >> bit % 64) & low_mask(bits)) ^ sign) - sign;
  }
}

// Joins signed sums that are `bits` apart, from the lowest on, in two's complement.
class DigitJoiner {
public:
  SUNZI_INLINE DigitJoiner(Word *limbs, size_t bits) : next_(limbs), bits_(bits) {}

  SUNZI_INLINE void add(int128 sum) {
    carry_ += sum;
    const Word digit = low_word(static_cast<uint128>(carry_)) & low_mask(bits_);
    carry_ >>= bits_ & 63;
    *next_ = held_ |= digit << held_bits_;
    const bool is_full = held_bits_ + bits_ >= 64;
    held_ = is_full ? digit >> (-held_bits_ & 63) : held_;
    next_ += is_full ? 1 : 0;
    held_bits_ = (held_bits_ + bits_) % 64;
  }

  // The carry is now within 2^(127 - bits), so it ends within three more limbs.
  SUNZI_INLINE void finish(mpz_ptr x) {
    const auto carry = static_cast<uint128>(carry_);
    next_[0] = held_ | low_word(carry) << held_bits_;
    next_[1] = low_word(static_cast<uint128>(carry_ >> 1 >> (63 - held_bits_)));
    next_[2] = high_word(static_cast<uint128>(carry_ >> 1 >> (63 - held_bits_)));
    const auto size = static_cast<size_t>(next_ + 3 - x->_mp_d);
    negate_if(x->_mp_d, size, carry_ < 0);
    finish_integer(x, {x->_mp_d, carry_ < 0}, size);
  }

private:
  Word *next_;
  size_t bits_;
  int128 carry_ = 0;
  Word held_ = 0;
  size_t held_bits_ = 0;
};

} // namespace

bool multiply_in_words(const Output &c, const Input &a, const Input &b, const sunzi_options &options) {
  const size_t depth = a.columns, entries = a.count() + b.count();
  if (full_product(c.count(), depth) > full_product(costs::most_word_products_per_entry, entries + c.count()) ||
      entries > options.memory_budget_bytes / 8 || c.count() == 0 || depth == 0 || mpz_size(a.entries) > 1)
    return false;
  Scratch scratch(entries);
  Word *rows = scratch.data(), *columns = rows + a.count();
  const size_t left_bits = read_words(rows, a, depth, 1), right_bits = read_words(columns, b, 1, depth);
  const size_t sum_bits = left_bits + right_bits + bit_length(depth - 1);
  if (greater(left_bits, right_bits) > 63 || sum_bits > 127)
    return false;
  if (sum_bits <= 63)
    Output(c).for_each([=](mpz_ptr x, size_t i, size_t j) {
      assign_signed(x, static_cast<int64_t>(dot_product<Word>(rows + i * depth, columns + j * depth, depth)));
    });
  else
    Output(c).for_each([=](mpz_ptr x, size_t i, size_t j) {
      assign_signed(x, static_cast<int128>(dot_product<uint128>(rows + i * depth, columns + j * depth, depth)));
    });
  return true;
}

// A row holds all its lowest digits first, and a column all its highest. So the terms of a digit of the result are
// adjacent in both.
void multiply_in_digits(Output c, Input a, Input b, const Digits &digits, const sunzi_options &options) {
  const size_t depth = a.columns, bits = digits.bits, left = digits.left, right = digits.right;
  const auto step = static_cast<ptrdiff_t>(depth);
  Scratch scratch(b.count() * right);
  Word *columns = scratch.data();
  b.for_each([&](mpz_srcptr x, size_t k, size_t j) {
    cut_digits(columns + ((j + 1) * right - 1) * depth + k, -step, right, bits, x);
  });
  Team(options.threads).for_each(c.rows, [=](size_t i) {
    Scratch row(depth * left);
    for (size_t k = 0; k < depth; ++k)
      cut_digits(row.data() + k, step, left, bits, a.at(i, k));
    for (size_t j = 0; j < c.columns; ++j) {
      const Word *column = columns + j * right * depth;
      DigitJoiner joiner(room_in(c.at(i, j), (left + right - 1) * bits / 64 + 3), bits);
      for (size_t t = 0; t < left + right - 1; ++t) {
        const size_t first = t < right ? 0 : t + 1 - right, count = lesser(t + 1, left) - first;
        joiner.add(static_cast<int128>(
            dot_product<uint128>(row.data() + first * depth, column + (right - 1 + first - t) * depth, count * depth)));
      }
      joiner.finish(c.at(i, j));
    }
  });
}

} // namespace sunzi::matrix
