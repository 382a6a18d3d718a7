// Modulo one row every other row is a single digit, so the constants of Newton's form need no long arithmetic.
#include "kernels/gentle/tables.hpp"

#include "simd/tier.hpp"
#include "support/mpz.hpp"

#include <algorithm>

namespace sunzi::gentle {
namespace {

constexpr size_t most_entries = joining_entries({most_row_moduli, most_digits, 0});
static_assert(splitting_entries({most_row_moduli, most_digits, 0}) <= most_entries);

// Arithmetic modulo one row of a leaf.
class Joiner {
public:
  Joiner(const Deal &deal, const std::vector<size_t> &firsts) : deal_(deal), firsts_(firsts), deltas_(firsts.size()) {
    std::ranges::transform(firsts, deltas_.begin(), [&](size_t i) { return delta_of(deal.moduli + i, deal.shape); });
  }

  // With U the product of the earlier rows, V that of the later ones, and u the value of the earlier digits, the digit
  // is the sum of (r_i w_i V mod m_i) M/m_i, less u/U.
  void write_entries(Word *entries, size_t row, const Word *weights) {
    const RowShape &shape = deal_.shape;
    const Word *moduli = deal_.moduli + firsts_[row];
    mpz_set_ui(modulus_, 0);
    mpz_setbit(modulus_, shape.bits());
    mpz_sub(modulus_, modulus_, AsMpz(deltas_[row]));
    next_ = std::copy_n(moduli, shape.moduli, entries);

    set_product(row, row + 1, deltas_.size());
    for (size_t i = 0; i < shape.moduli; ++i) {
      const uint128 weight = full_product(weights[firsts_[row] + i], residue_of(product_, moduli[i]));
      mpz_divexact(term_, modulus_, AsMpz(moduli[i]));
      mpz_mul(term_, term_, AsMpz(low_word(weight % moduli[i])));
      append_term();
    }
    set_product(row, 0, row);
    mpz_invert(term_, product_, modulus_);
    mpz_sub(term_, modulus_, term_);
    for (size_t j = 0; j < shape.digits; ++j) {
      append_term();
      mpz_mul_2exp(term_, term_, shape.digit_bits);
      mpz_mod(term_, term_, modulus_);
    }
  }

private:
  // Of the rows from `first` up to `end`, each of which is a difference of two d.
  void set_product(size_t row, size_t first, size_t end) {
    mpz_set_ui(product_, 1);
    for (size_t i = first; i < end; ++i) {
      mpz_mul(product_, product_, AsMpz(greater(deltas_[row], deltas_[i]) - lesser(deltas_[row], deltas_[i])));
      if (deltas_[row] < deltas_[i])
        mpz_neg(product_, product_);
      if (mpz_size(product_) > 16)
        mpz_mod(product_, product_, modulus_);
    }
  }

  void append_term() {
    cut_digits(next_, deal_.shape.digits, deal_.shape.digit_bits, magnitude(term_));
    for (size_t j = 0; j < deal_.shape.digits; ++j, ++next_)
      *next_ = active_kernels().multiplier(*next_, deal_.shape.digit_bits);
  }

  const Deal &deal_;
  const std::vector<size_t> &firsts_;
  std::vector<Word> deltas_;
  Integer modulus_, product_, term_;
  Word *next_ = nullptr;
};

// Calls visit(place in the lanes, modulus).
template <class Visit> void for_each_residue(const Deal &deal, const Visit &visit) {
  const size_t lanes = deal.lanes, moduli = deal.shape.moduli;
  for (size_t lane = 0; lane < lanes; ++lane) {
    size_t place = lane;
    for (const size_t first : deal.firsts[lane])
      for (size_t i = first; i < first + moduli; ++i, place += lanes)
        visit(place, i);
  }
}

} // namespace

const Kernels &active_kernels() { return SUNZI_ACTIVE(gentle_kernels); }

void cut_digits(Word *digits, size_t count, size_t digit_bits, Limbs x) {
  for (size_t j = 0; j < count; ++j)
    digits[j] = high_word(bits_below(x, (j + 1) * digit_bits)) >> (64 - digit_bits);
}

Deal::Deal(const Word *all, size_t rows, const RowShape &row_shape, size_t leaves, size_t leaf_rows)
    : moduli(all), shape(row_shape), lanes(leaves), depth(leaf_rows), firsts(leaves), places(depth) {
  for (size_t row = 0; row < depth; ++row)
    places[row] = row * shape.moduli;
  for (size_t lane = 0; lane < lanes; ++lane) {
    firsts[lane].reserve(depth);
    for (size_t row = lane; row < rows; row += lanes)
      firsts[lane].push_back(row * shape.moduli);
    std::ranges::sort(firsts[lane], {}, [&](size_t first) { return delta_of(moduli + first, shape); });
  }
}

void Deal::gather(Word *in_lanes, const Word *residues, size_t stride) const {
  if (firsts.back().size() != depth)
    std::fill_n(in_lanes, residue_words(), 0);
  for_each_residue(*this, [=](size_t place, size_t i) { in_lanes[place] = residues[i * stride]; });
}

void Deal::scatter(Word *residues, size_t stride, const Word *in_lanes) const {
  for_each_residue(*this, [=](size_t place, size_t i) { residues[i * stride] = in_lanes[place]; });
}

Tables::Tables(const Deal &deal, size_t entries)
    : shape_(deal.shape), lanes_(deal.lanes), depth_(deal.depth), entries_(entries),
      words_(lanes_ * depth_ * (entries + 1)) {
  std::fill_n(words_.data(), lanes_ * depth_ * (entries + 1), 0);
  for (size_t lane = 0; lane < lanes_; ++lane)
    for (size_t row = 0; row < deal.firsts[lane].size(); ++row)
      words_.data()[row * lanes_ + lane] =
          active_kernels().multiplier(delta_of(deal.moduli + deal.firsts[lane][row], shape_), shape_.digit_bits);
}

void Tables::set_row(size_t lane, size_t row, const Word *entries) {
  for (size_t i = 0; i < entries_; ++i)
    words_.data()[(depth_ + row * entries_ + i) * lanes_ + lane] = entries[i];
}

Tables::Tables(const Deal &deal) : Tables(deal, splitting_entries(deal.shape)) {
  Word entries[most_entries];
  for (size_t lane = 0; lane < lanes_; ++lane)
    for (size_t row = 0; row < deal.firsts[lane].size(); ++row) {
      for (size_t i = 0; i < shape_.moduli; ++i)
        active_kernels().set_modulus(entries + i * (shape_.digits + 2), deal.moduli[deal.firsts[lane][row] + i],
                                     shape_);
      set_row(lane, row, entries);
    }
}

Tables::Tables(const Deal &deal, const Word *weights) : Tables(deal, joining_entries(deal.shape)) {
  Word entries[most_entries];
  for (size_t lane = 0; lane < lanes_; ++lane) {
    Joiner joiner(deal, deal.firsts[lane]);
    for (size_t row = 0; row < deal.firsts[lane].size(); ++row) {
      joiner.write_entries(entries, row, weights);
      set_row(lane, row, entries);
    }
  }
}

} // namespace sunzi::gentle
