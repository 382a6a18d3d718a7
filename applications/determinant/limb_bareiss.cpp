// Bareiss's elimination, as in bareiss.cpp, on short entries in two's complement. A step's results are known to fit L
// limbs, so it works modulo 2^(64 L). There the exact division by the odd part of the last pivot is a product, and can
// be made on the factors: an entry takes two half products and a shift.
#include "applications/determinant/methods.hpp"
#include "costs/crossovers.hpp"
#include "support/product_sum.hpp"
#include "support/scratch.hpp"

#include <algorithm>

namespace sunzi::applications {
namespace {

// It gives up on longer minors.
constexpr size_t most_minor_limbs = 48, most_unrolled_limbs = 6;

using MinorLimbs = Word[most_minor_limbs];

SUNZI_INLINE Word sign_of(const Word *x, size_t limbs) { return -(x[limbs - 1] >> 63); }

// Gathers the least b with -2^b <= x < 2^b for all the x that it sees.
struct Width {
  MinorLimbs seen;

  SUNZI_INLINE explicit Width(size_t limbs) {
    for (size_t t = 0; t < limbs; ++t)
      seen[t] = 0;
  }
  SUNZI_INLINE void see(const Word *x, size_t limbs) {
    const Word sign = sign_of(x, limbs);
    for (size_t t = 0; t < limbs; ++t)
      seen[t] |= x[t] ^ sign;
  }
  [[nodiscard]] SUNZI_INLINE size_t bits(size_t limbs) const { return bit_length(seen, trimmed_size(seen, limbs)); }
};

SUNZI_INLINE void extend(Word *to, size_t new_limbs, const Word *from, size_t limbs) {
  const Word sign = sign_of(from, limbs);
  for (size_t t = 0; t < new_limbs; ++t)
    to[t] = t < limbs ? from[t] : sign;
}

// By less than 64 bits, with its sign.
SUNZI_INLINE void shift_down(Word *to, const Word *from, size_t limbs, size_t bits) {
  for (size_t t = 0; t < limbs; ++t)
    to[t] = low_word(join_words(t + 1 < limbs ? from[t + 1] : sign_of(from, limbs), from[t]) >> (bits & 63));
}

// q = x/d modulo 2^(64 limbs), after Hensel: each limb of q makes a limb of q d right. `inverse` is that of d[0].
SUNZI_INLINE void divide_low(Word *q, const Word *x, const Word *d, Word inverse, size_t limbs) {
  ProductSum sum;
  for (size_t t = 0; t < limbs; ++t) {
    for (size_t s = 0; s < t; ++s)
      sum.add(q[s], d[t - s]);
    q[t] = (x[t] - low_word(sum.low)) * inverse;
    sum.add(q[t], d[0]);
    sum.shift_out();
  }
}

// r = ab + cd modulo 2^(64 limbs).
SUNZI_INLINE void add_low_products(Word *r, const Word *a, const Word *b, const Word *c, const Word *d, size_t limbs) {
  ProductSum sum;
  for (size_t t = 0; t + 1 < limbs; ++t) {
    for (size_t s = 0; s <= t; ++s) {
      sum.add(a[s], b[t - s]);
      sum.add(c[s], d[t - s]);
    }
    r[t] = sum.shift_out();
  }
  Word top = low_word(sum.low);
  for (size_t s = 0; s < limbs; ++s)
    top += a[s] * b[limbs - 1 - s] + c[s] * d[limbs - 1 - s];
  r[limbs - 1] = top;
}

class LimbElimination {
public:
  // Each half of the scratch has `room` words, which hold the entries.
  LimbElimination(matrix::Input a, size_t bits, Word *scratch, size_t room)
      : order_(a.rows), stride_(a.rows), limbs_(limbs_for(bits + 1)), bits_(bits), room_(room), entries_(scratch),
        halves_{scratch, scratch + room} {
    a.for_each([&](mpz_srcptr x, size_t i, size_t j) {
      for (size_t t = 0; t < limbs_; ++t)
        at(i, j)[t] = mpz_getlimbn(x, mp_size(t));
      negate_if(at(i, j), limbs_, mpz_sgn(x) < 0);
    });
    const Word one = 1;
    extend(odd_, limbs_, &one, 1);
  }

  [[nodiscard]] size_t order() const { return order_; }
  [[nodiscard]] size_t bits() const { return bits_; }

  // Brings a pivot to the corner. False if the first column is all zeros.
  bool find_pivot() {
    size_t i = 0;
    while (i < order_ && trimmed_size(at(i, 0), limbs_) == 0)
      ++i;
    if (i != 0 && i != order_) {
      std::swap_ranges(at(0, 0), at(0, order_), at(i, 0));
      is_negated_ = !is_negated_;
    }
    return i != order_;
  }

  // False if the minors outgrow their room.
  bool step() {
    bool fits = false;
    with_limbs([&](auto limbs) { fits = widen(needed_limbs(limbs)); });
    if (fits)
      with_limbs([&](auto limbs) { eliminate(limbs); });
    return fits;
  }

  // The determinant, once a single entry is left.
  IntegerView result() {
    const bool negative = sign_of(entries_, limbs_) != 0;
    negate_if(entries_, limbs_, negative);
    return {entries_, trimmed_size(entries_, limbs_), negative != is_negated_};
  }

private:
  [[nodiscard]] Word *at(size_t i, size_t j) const { return entries_ + (i * stride_ + j) * limbs_; }

  template <class Body> SUNZI_INLINE void with_limbs(const Body &body) {
    if (limbs_ > most_unrolled_limbs)
      return body(limbs_);
    with_constant<1, most_unrolled_limbs>(limbs_, [&]<size_t L> { body(std::integral_constant<size_t, L>()); });
  }

  // A new minor times 2^zeros_ is (x p - a b) / odd_, for x in the rest, a in the column and b in the row.
  //   - Each product is at most 2^products in magnitude, so their difference is at most 2^(products + 1).
  //   - |odd_| is at least 2^(odd_bits_ - 1).
  //   - One more bit makes the bound strict, and one holds the sign.
  template <class Size> [[nodiscard]] size_t needed_limbs(Size limbs) const {
    Width pivot(limbs), column(limbs), row(limbs);
    pivot.see(entries_, limbs);
    for (size_t k = 1; k < order_; ++k) {
      column.see(at(k, 0), limbs);
      row.see(at(0, k), limbs);
    }
    const size_t products = greater(bits_ + pivot.bits(limbs), column.bits(limbs) + row.bits(limbs));
    return limbs_for(greater(products + 4, odd_bits_) - odd_bits_);
  }

  bool widen(size_t limbs) {
    if (limbs <= limbs_)
      return true;
    if (limbs > most_minor_limbs || order_ * order_ * limbs > room_)
      return false;
    std::swap(halves_[0], halves_[1]);
    for (size_t i = 0; i < order_; ++i)
      for (size_t j = 0; j < order_; ++j)
        extend(halves_[0] + (i * order_ + j) * limbs, limbs, at(i, j), limbs_);
    extend(odd_, limbs, odd_, limbs_);
    entries_ = halves_[0];
    stride_ = order_;
    limbs_ = limbs;
    return true;
  }

  // to = from / 2^zeros, which is exact. It may overwrite `from`.
  SUNZI_INLINE static void drop_zeros(Word *to, Word *from, size_t limbs, size_t zeros) {
    for (; __builtin_expect(zeros > 63, 0); zeros -= 63)
      shift_down(from, from, limbs, 63);
    shift_down(to, from, limbs, zeros);
  }

  template <class Size> void eliminate(Size limbs) {
    const size_t order = order_, zeros = zeros_;
    const Word inverse = word_inverse(odd_[0]), *row = entries_;
    MinorLimbs pivot, factor, sum;
    Width width(limbs);
    divide_low(pivot, row, odd_, inverse, limbs);
    for (size_t i = 1; i < order; ++i) {
      Word *x = at(i, 0);
      divide_low(factor, x, odd_, inverse, limbs);
      negate_if(factor, limbs, true);
      for (size_t j = 1; j < order; ++j) {
        add_low_products(sum, x + j * limbs, pivot, row + j * limbs, factor, limbs);
        drop_zeros(x + j * limbs, sum, limbs, zeros);
        width.see(x + j * limbs, limbs);
      }
    }
    bits_ = width.bits(limbs);

    for (zeros_ = 0; row[zeros_ / 64] == 0;)
      zeros_ += 64;
    zeros_ += static_cast<size_t>(trailing_zeros(row[zeros_ / 64]));
    drop_zeros(odd_, entries_, limbs, zeros_);
    Width odd(limbs);
    odd.see(odd_, limbs);
    odd_bits_ = odd.bits(limbs);
    entries_ = at(1, 1);
    --order_;
  }

  size_t order_, stride_, limbs_; // of the rest of the matrix
  size_t bits_;                   // its Width
  size_t room_;
  Word *entries_, *halves_[2];
  MinorLimbs odd_; // the last pivot is odd_ 2^zeros_
  size_t zeros_ = 0, odd_bits_ = 1;
  bool is_negated_ = false;
};

} // namespace

bool eliminate_in_limbs(mpz_ptr det, matrix::Input a, size_t entry_bits, double most_ps, const sunzi_options &options) {
  // The minors take most room a third of the way, where 4/9 of them are left. There they have n (entry_bits + 3)/3
  // bits, and zeros in a pivot may double that: 8/27 of n (entry_bits + 3)/64 limbs for each entry, or under a 200th.
  const size_t n = a.rows,
               room = n * n * lesser(limbs_for(2 * entry_bits + 4) + n * (entry_bits + 3) / 200 + 1, most_minor_limbs);
  if (limbs_for(entry_bits + 1) > most_minor_limbs)
    return false;
  Scratch scratch(2 * room);
  LimbElimination rest(a, entry_bits, scratch.data(), room);
  IntegerView found{scratch.data(), 0, false};
  for (size_t bits = entry_bits; rest.find_pivot();) {
    if (rest.order() == 1) {
      found = rest.result();
      break;
    }
    const size_t growth_bits = rest.bits() - lesser(bits, rest.bits());
    bits = rest.bits();
    if ((rest.order() > costs::most_expanded_order && limb_elimination_ps(rest.order(), bits, growth_bits) > most_ps) ||
        !rest.step())
      return false;
  }
  options.report_progress(1, 1);
  assign_signed(det, found);
  return true;
}

} // namespace sunzi::applications
