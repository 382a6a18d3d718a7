// Reconstruction by a lane tree: the way out of its root. The sum there is x + qM, with |q| <= 2^18.
#include "kernels/tree/lanes/tree.hpp"

namespace sunzi {
namespace {

class LaneReconstructor : public Reconstructor {
public:
  LaneReconstructor(const BasisView &all, const LanePlan &plan, const sunzi_options &options)
      : kernels_(active_lane_kernels()), tree_(all, plan, options), root_(tree_.root().plan()),
        product_{all.product, all.limbs}, product_bits_(bit_length(all.product, all.limbs)) {}

  [[nodiscard]] bool is_exact() const { return complex::is_exact(tree_.error()); }

protected:
  const LaneKernels &kernels_;
  LaneTree tree_;
  const LaneLevelPlan &root_;
  Limbs product_;
  size_t product_bits_;
};

// The multiple comes off in the lanes, before the columns are carried.
class BatchLaneReconstructor final : public LaneReconstructor {
public:
  BatchLaneReconstructor(const BasisView &all, const LanePlan &plan, const sunzi_options &options)
      : LaneReconstructor(all, plan, options), digits_(ceil_div(product_bits_, root_.format.digit_bits)),
        sum_limbs_(root_.columns(root_.chunks) * root_.format.digit_bits / 64 + 2) {
    const size_t bits = root_.format.digit_bits;
    for (size_t t = 0; t < digits_.size(); ++t)
      digits_[t] = static_cast<double>(high_word(bits_below(product_, (t + 1) * bits)) >> (64 - bits));
    // Columns are within 2^51, so all those below one come to less than 2^51 of its units.
    constexpr size_t estimated_bits = 51 + 32;
    const size_t first = (product_bits_ - lesser(product_bits_, estimated_bits)) / bits;
    const auto top = static_cast<double>(high_word(bits_below(product_, product_bits_)));
    const int exponent = 64 - static_cast<int>(product_bits_ - first * bits);
    whole_ = {product_, bits, digits_.data(), digits_.size(), first, std::ldexp(1 / top, exponent)};
  }

  [[nodiscard]] size_t scratch_words(size_t /*n*/) const override {
    return tree_.scratch_words(round_up(sum_limbs_, root_.lanes) * root_.lanes);
  }

  void reconstruct(IntegerSlot *xs, const Word *residues, size_t stride, size_t n, sunzi_range range,
                   Word *scratch) const override {
    Word *work = tree_.work(scratch), *limbs = work + tree_.root().scratch_words();
    for (size_t first = 0; first < n; first += lane_panel) {
      const size_t count = lesser(lane_panel, n - first);
      tree_.ascend(residues + first, stride, count, scratch);
      for (size_t k = 0; k < count; k += root_.lanes) {
        Word *columns = tree_.root().sum_columns(scratch + k / root_.lanes * tree_.step(), 0, work);
        kernels_.finish(xs + first + k, lesser(root_.lanes, count - k), range, columns, root_.columns(root_.chunks),
                        whole_, limbs, sum_limbs_);
      }
    }
  }

private:
  std::vector<double> digits_;
  size_t sum_limbs_;
  RootProduct whole_{};
};

// Each lane carries one chunk's product, and the products are added up as limbs.
class SingleLaneReconstructor final : public LaneReconstructor {
public:
  SingleLaneReconstructor(const BasisView &all, const LanePlan &plan, const sunzi_options &options)
      : LaneReconstructor(all, plan, options), chunk_bits_(root_.chunk_digits * root_.format.digit_bits),
        chunk_limbs_(limbs_for(root_.columns(1) * root_.format.digit_bits) + 2),
        row_limbs_(round_up(chunk_limbs_, root_.lanes)),
        sum_limbs_((root_.chunks - 1) * chunk_bits_ / 64 + chunk_limbs_) {}

  [[nodiscard]] size_t scratch_words(size_t /*n*/) const override {
    return tree_.scratch_words(2 * row_limbs_ * root_.lanes + sum_limbs_);
  }

  void reconstruct(IntegerSlot *xs, const Word *residues, size_t stride, size_t n, sunzi_range range,
                   Word *scratch) const override {
    for (size_t k = 0; k < n; ++k) {
      tree_.ascend(residues + k, stride, 1, scratch);
      write_integer(xs[k], sum_chunks(scratch), range);
    }
  }

private:
  // In two's complement.
  mp_limb_t *sum_chunks(Word *scratch) const {
    Word *work = tree_.work(scratch), *limbs = work + tree_.root().scratch_words();
    mp_limb_t *rows = limbs + row_limbs_ * root_.lanes, *sum = rows + row_limbs_ * root_.lanes, *end = sum;
    tree_.root().for_each_chunk_vector(scratch, work, [&](size_t v, const Word *columns) {
      const size_t first = v * root_.lanes;
      complex::active_kernels().join(limbs, chunk_limbs_, columns, root_.columns(1), root_.format.digit_bits, false);
      kernels_.collect(rows, limbs, chunk_limbs_, first * chunk_bits_, chunk_bits_);
      for (size_t c = first; c < lesser(first + root_.lanes, root_.chunks); ++c) {
        mp_limb_t *place = sum + c * chunk_bits_ / 64;
        const mp_limb_t *row = rows + (c - first) * row_limbs_;
        // The sum so far ends within this row, whose upper part takes its sign and the carry.
        const auto overlap = static_cast<size_t>(end - place);
        const mp_limb_t sign = c == 0 ? 0 : end[-1] >> 63;
        const mp_limb_t carry = overlap == 0 ? 0 : mpn_add_n(place, place, row, mp_size(overlap));
        if (const mp_size_t rest = mp_size(chunk_limbs_ - overlap); rest != 0)
          carry >= sign ? mpn_add_1(end, row + overlap, rest, carry - sign) : mpn_sub_1(end, row + overlap, rest, 1);
        end = place + chunk_limbs_;
      }
    });
    return sum;
  }

  // The top 40 bits of M give the quotient to 2^-20. So the rest is in (-2^-15 M, M), or within 2^-20 M of a signed
  // range.
  void write_integer(IntegerSlot &x, mp_limb_t *sum, sunzi_range range) const {
    const size_t size = product_.size, top = product_bits_ - lesser(product_bits_, 40) + 64;
    const auto divisor = static_cast<int64_t>(high_word(bits_below(product_, top)));
    const int64_t dividend = static_cast<int64_t>(high_word(bits_below({sum, sum_limbs_}, top))) +
                             (divisor >> (range == SUNZI_UNSIGNED ? 16 : 1));
    const int64_t q = dividend / divisor - (dividend % divisor < 0 ? 1 : 0);
    sum[size] += q < 0 ? mpn_addmul_1(sum, product_.data, mp_size(size), static_cast<mp_limb_t>(-q))
                       : -mpn_submul_1(sum, product_.data, mp_size(size), static_cast<mp_limb_t>(q));
    x.negative = sum[size] != 0;
    x.negative ? static_cast<void>(mpn_neg(x.limbs, sum, mp_size(size))) : mpn_copyi(x.limbs, sum, mp_size(size));
    move_into_range(x, range, product_.data, size);
  }

  size_t chunk_bits_, chunk_limbs_, row_limbs_, sum_limbs_;
};

} // namespace

std::unique_ptr<const Reconstructor> make_lane_reconstructor(const BasisView &all, const LanePlan &plan,
                                                             const sunzi_options &options) {
  std::unique_ptr<const LaneReconstructor> made;
  if (plan.job.batch)
    made = std::make_unique<BatchLaneReconstructor>(all, plan, options);
  else
    made = std::make_unique<SingleLaneReconstructor>(all, plan, options);
  return made->is_exact() ? std::move(made) : nullptr;
}

} // namespace sunzi
