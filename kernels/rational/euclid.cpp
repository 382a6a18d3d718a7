// The top halves of two numbers decide the first steps. A half-gcd finds those as a matrix, and applies it by products.
#include "kernels/rational/euclid.hpp"

#include "costs/crossovers.hpp"

#include <algorithm>

namespace sunzi::rational {
namespace {

size_t bits_of(const Pair &pair) { return greater(bit_count(pair[0]), bit_count(pair[1])); }

LimbPair open(Pair &pair, size_t spare_limbs) {
  LimbPair limbs{{}, greater(mpz_size(pair[0]), mpz_size(pair[1]))};
  for (size_t side = 0; side < 2; ++side) {
    const size_t size = mpz_size(pair[side]);
    limbs.x[side] = mpz_limbs_modify(pair[side], mp_size(limbs.size + spare_limbs + 1));
    std::fill(limbs.x[side] + size, limbs.x[side] + limbs.size, 0);
  }
  return limbs;
}

void close(Pair &pair, const LimbPair &limbs) {
  for (size_t side = 0; side < 2; ++side)
    mpz_limbs_finish(pair[side], mp_size(trimmed_size(limbs.x[side], limbs.size)));
}

void reduce_by_lehmer(Pair &pair, std::span<Pair> rows, const Stop &stop) {
  const size_t growth = limbs_for(bits_of(pair) - stop.floor_bits) + 1;
  LimbPair limbs = open(pair, 0), row_limbs[2];
  for (size_t i = 0; i < rows.size(); ++i)
    row_limbs[i] = open(rows[i], growth);
  lehmer_reduce(limbs, {row_limbs, rows.size()}, stop);
  close(pair, limbs);
  for (size_t i = 0; i < rows.size(); ++i)
    close(rows[i], row_limbs[i]);
}

// The smaller number is not zero. Leaves the quotient in q.
bool try_step(Pair &pair, std::span<Pair> rows, const Stop &stop, bool may_vanish, mpz_ptr q, mpz_ptr r,
              const sunzi_options &options) {
  const size_t side = mpz_cmp(pair[0], pair[1]) < 0 ? 1 : 0;
  if (bit_count(pair[side]) - bit_count(pair[1 - side]) + 3 > stop.quotient_bits)
    return false;
  set_quotient(q, r, pair[side], pair[1 - side], options);
  if (!may_vanish && bit_count(r) <= stop.floor_bits)
    return false;
  mpz_swap(pair[side], r);
  for (Pair &row : rows) {
    set_product(r, q, row[side], options);
    mpz_add(row[1 - side], row[1 - side], r);
  }
  return true;
}

using Matrix = std::array<Pair, 2>;

// pair = M^-1 pair, which may come out negative, and row = row M for each row. No input is negative.
void apply_matrix(Pair &pair, std::span<Pair> rows, const Matrix &m, const sunzi_options &options) {
  Pair cross;
  for (size_t side = 0; side < 2; ++side)
    set_product(cross[side], m[side][1 - side], pair[1 - side], options);
  for (size_t side = 0; side < 2; ++side) {
    set_product(pair[side], pair[side], m[1 - side][1 - side], options);
    mpz_sub(pair[side], pair[side], cross[side]);
  }
  for (Pair &row : rows) {
    for (size_t side = 0; side < 2; ++side)
      set_product(cross[side], row[1 - side], m[1 - side][side], options);
    for (size_t side = 0; side < 2; ++side) {
      set_product(row[side], row[side], m[side][side], options);
      mpz_add(row[side], row[side], cross[side]);
    }
  }
}

void reduce(Pair &pair, std::span<Pair> rows, const Stop &stop, const sunzi_options &options);

// Takes about that many bits off, by way of twice as many from the top. Returns whether it took any.
bool reduce_by_top(Pair &pair, std::span<Pair> rows, size_t bits, const Stop &stop, const sunzi_options &options) {
  const size_t shift = bits_of(pair) - 2 * bits;
  Pair top;
  Matrix m;
  for (size_t side = 0; side < 2; ++side) {
    mpz_tdiv_q_2exp(top[side], pair[side], shift);
    mpz_set_ui(m[side][side], 1);
  }
  reduce(top, m, {bits + 1, stop.quotient_bits}, options);
  if (mpz_size(m[0][1]) + mpz_size(m[1][0]) == 0)
    return false;
  for (Integer &x : pair)
    mpz_tdiv_r_2exp(x, x, shift);
  apply_matrix(pair, rows, m, options);
  for (size_t side = 0; side < 2; ++side) {
    mpz_mul_2exp(top[side], top[side], shift);
    mpz_add(pair[side], pair[side], top[side]);
  }
  return true;
}

// Ends within some bits of the floor, or where a step is refused.
void reduce(Pair &pair, std::span<Pair> rows, const Stop &stop, const sunzi_options &options) {
  constexpr size_t slack_bits = 16;
  Integer q, r;
  while (lesser(bit_count(pair[0]), bit_count(pair[1])) > stop.floor_bits + slack_bits) {
    const size_t bits = bits_of(pair), gap = bits - stop.floor_bits;
    bool moved = true;
    if (gap >= costs::least_top_bits && 100 * gap <= costs::most_top_percent * bits &&
        bits > 64 * costs::tuned().most_lehmer_limbs) {
      moved = reduce_by_top(pair, rows, gap, stop, options);
    } else if (gap > 64 * costs::tuned().most_lehmer_limbs) {
      moved = reduce_by_top(pair, rows, lesser(gap / 2, bits / 4), stop, options);
    } else {
      reduce_by_lehmer(pair, rows, stop);
      moved = lesser(bit_count(pair[0]), bit_count(pair[1])) <= stop.floor_bits + slack_bits;
    }
    if (!moved && !try_step(pair, rows, stop, false, q, r, options))
      return;
  }
}

} // namespace

Euclid::Euclid(mpz_srcptr m, mpz_srcptr u, bool with_row, const sunzi_options &options)
    : pair_{Integer(magnitude(m)), Integer(magnitude(u))}, rows_(&row_, with_row ? 1 : 0), options_(options) {
  mpz_set_ui(row_[0], 1);
}

void Euclid::approach(const Stop &stop) { reduce(pair_, rows_, stop, options_); }

mpz_srcptr Euclid::step() {
  try_step(pair_, rows_, {0}, true, quotient_, remainder_, options_);
  return quotient_;
}

void Euclid::get_fraction(mpz_ptr n, mpz_ptr d, size_t side) const {
  (side == 0 ? mpz_neg : mpz_set)(n, pair_[side]);
  mpz_set(d, row_[1 - side]);
}

void set_gcd(mpz_ptr g, mpz_srcptr a, mpz_srcptr b, const sunzi_options &options) {
  if (lesser(mpz_size(a), mpz_size(b)) <= costs::tuned().most_gmp_gcd_limbs)
    return mpz_gcd(g, a, b);
  Euclid euclid(a, b, false, options);
  while (mpz_size(euclid.smaller()) > costs::tuned().most_gmp_gcd_limbs) {
    euclid.approach({64 * costs::tuned().most_gmp_gcd_limbs - 64});
    euclid.step();
  }
  mpz_gcd(g, euclid.larger(), euclid.smaller());
}

void set_gcd_and_inverse(mpz_ptr g, mpz_ptr s, mpz_srcptr a, mpz_srcptr m, const sunzi_options &options) {
  if (mpz_size(m) <= costs::tuned().most_gmp_gcd_limbs) {
    mpz_gcdext(g, s, nullptr, a, m);
  } else {
    Euclid euclid(m, a, true, options);
    while (mpz_size(euclid.smaller()) != 0) {
      euclid.approach({0});
      euclid.step();
    }
    euclid.get_fraction(g, s, 1 - euclid.smaller_side());
    if (mpz_sgn(g) < 0)
      mpz_neg(s, s);
    mpz_abs(g, g);
  }
  if (mpz_sgn(s) < 0)
    mpz_add(s, s, m);
}

} // namespace sunzi::rational
