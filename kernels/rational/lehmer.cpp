// Runs Euclid's algorithm on the top bits in words, and then applies many steps to the limbs in one pass.
#include "kernels/rational/lehmer.hpp"

#include "kernels/mul/product.hpp"

namespace sunzi::rational {
namespace {

// Entries are below 2^63.
struct WordMatrix {
  Word m[2][2] = {{1, 0}, {0, 1}};

  [[nodiscard]] bool is_identity() const { return (m[0][1] | m[1][0]) == 0; }
};

// Remainders stay at least `floor`, and quotients at most `most`.
SUNZI_INLINE WordMatrix reduce_words(Word a, Word b, Word floor, Word most) {
  WordMatrix w;
  const auto step = [&](Word &x, Word y, size_t side) __attribute__((always_inline)) {
    const Word q = x / y, r = x % y;
    if (r < floor || q > most)
      return false;
    x = r;
    w.m[0][1 - side] += q * w.m[0][side];
    w.m[1][1 - side] += q * w.m[1][side];
    return true;
  };
  if (a >= floor && b >= floor)
    while (step(a, b, 0) && step(b, a, 1)) {
    }
  return w;
}

// Two rounds on single words, for a result of at least 2^floor_bits >= 2^65. The larger number has 128 bits.
WordMatrix reduce_double_words(uint128 a, uint128 b, size_t floor_bits, Word most) {
  // A round sees n = 64 bits, so its s is at least 33. It leaves the whole numbers above 2^(s - 1) of its units.
  const auto round = [&](unsigned shift) __attribute__((always_inline)) {
    const size_t bits = greater(floor_bits + 1, shift + 33) - shift;
    return bits < 64 ? reduce_words(low_word(a >> shift), low_word(b >> shift), Word{1} << bits, most) : WordMatrix{};
  };
  const WordMatrix first = round(64);
  // With a higher floor, the first round has gone all the way.
  if (first.is_identity() || floor_bits > 96)
    return first;
  const uint128 next = first.m[1][1] * a - first.m[0][1] * b;
  b = first.m[0][0] * b - first.m[1][0] * a;
  a = next;
  const WordMatrix second = round(bit_length(high_word(a | b)));
  WordMatrix both;
  SUNZI_UNROLL for (size_t i = 0; i < 4; ++i) {
    both.m[i / 2][i % 2] = first.m[i / 2][0] * second.m[0][i % 2] + first.m[i / 2][1] * second.m[1][i % 2];
  }
  return both;
}

// Of three limbs that end at `size`, with zeros below the first.
SUNZI_INLINE uint128 top_bits(const mp_limb_t *x, size_t size, int shift) {
  const uint128 top = join_words(x[size - 1], size >= 2 ? x[size - 2] : 0);
  return top << shift | (size >= 3 ? x[size - 3] >> 1 >> (63 - shift) : 0);
}

SUNZI_INLINE void trim(LimbPair &pair) {
  while (pair.size != 0 && (pair.x[0][pair.size - 1] | pair.x[1][pair.size - 1]) == 0)
    --pair.size;
}

// (a, b) = M^-1 (a, b).
SUNZI_INLINE void apply_inverse(LimbPair &pair, const WordMatrix &w) {
  mp_limb_t *a = pair.x[0], *b = pair.x[1];
  int128 first = 0, second = 0;
  for (size_t j = 0, size = pair.size; j < size; ++j) {
    first = static_cast<int128>(full_product(a[j], w.m[1][1]) - full_product(b[j], w.m[0][1])) + (first >> 64);
    second = static_cast<int128>(full_product(b[j], w.m[0][0]) - full_product(a[j], w.m[1][0])) + (second >> 64);
    a[j] = static_cast<Word>(first);
    b[j] = static_cast<Word>(second);
  }
  trim(pair);
}

// (u, v) = (u, v) M.
SUNZI_INLINE void apply(LimbPair &row, const WordMatrix &w) {
  mp_limb_t *u = row.x[0], *v = row.x[1];
  uint128 first = 0, second = 0;
  const size_t size = row.size;
  for (size_t j = 0; j < size; ++j) {
    first = full_product(u[j], w.m[0][0]) + full_product(v[j], w.m[1][0]) + high_word(first);
    second = full_product(u[j], w.m[0][1]) + full_product(v[j], w.m[1][1]) + high_word(second);
    u[j] = low_word(first);
    v[j] = low_word(second);
  }
  u[size] = high_word(first);
  v[size] = high_word(second);
  row.size += (u[size] | v[size]) != 0 ? 1 : 0;
}

} // namespace

void lehmer_reduce(LimbPair &pair, std::span<LimbPair> rows, const Stop &stop) {
  // A quotient of top bits is short of the true one by 3 at most, so an eighth of the limit is safe.
  const Word most = stop.quotient_bits < 64 ? (Word{1} << stop.quotient_bits) / 8 : UINT64_MAX;
  for (trim(pair); pair.size != 0;) {
    const size_t size = pair.size;
    const int shift = leading_zeros(pair.x[0][size - 1] | pair.x[1][size - 1]);
    const size_t bits = 64 * size - static_cast<size_t>(shift);
    // The top n = 128 bits reduce to at least 2^s, for an s from 65 to 126. That leaves the pair above 2^(s - 129 +
    // bits).
    if (bits < stop.floor_bits + 3)
      return;
    const size_t floor_bits = 129 - lesser(bits - stop.floor_bits, 64);
    const WordMatrix w =
        reduce_double_words(top_bits(pair.x[0], size, shift), top_bits(pair.x[1], size, shift), floor_bits, most);
    if (w.is_identity())
      return;
    apply_inverse(pair, w);
    for (LimbPair &row : rows)
      apply(row, w);
  }
}

size_t divide_pair(LimbPair &pair, LimbPair &row, mp_limb_t *scratch) {
  trim(pair);
  const size_t side = mpn_cmp(pair.x[0], pair.x[1], mp_size(pair.size)) < 0 ? 1 : 0;
  mp_limb_t *x = pair.x[side], *q = scratch, *product = q + pair.size;
  const Limbs y = Limbs{pair.x[1 - side], pair.size}.trimmed(), factor = Limbs{row.x[side], row.size}.trimmed();
  mpn_tdiv_qr(q, x, 0, x, mp_size(pair.size), y.data, mp_size(y.size));
  const Limbs quotient = Limbs{q, pair.size - y.size + 1}.trimmed();
  pair.size = y.size;
  if (factor.size == 0)
    return side;

  quotient.size >= factor.size ? multiply_by_gmp(product, quotient, factor)
                               : multiply_by_gmp(product, factor, quotient);
  const Limbs addend = Limbs{product, quotient.size + factor.size}.trimmed();
  for (const size_t size = greater(row.size, addend.size) + 1; row.size < size; ++row.size)
    row.x[0][row.size] = row.x[1][row.size] = 0;
  add_limbs(row.x[1 - side], row.size, addend);
  trim(row);
  return side;
}

} // namespace sunzi::rational
