// Reduction by a lane tree: the way into its root, and Horner's rule for integers longer than the product.
#include "kernels/tree/lanes/tree.hpp"

#include <algorithm>

namespace sunzi {
namespace {

class LaneReducer final : public Reducer {
public:
  LaneReducer(const BasisView &all, const LanePlan &plan, const sunzi_options &options)
      : kernels_(active_lane_kernels()), tree_(all, plan, options), root_(tree_.root().plan()), limbs_(all.limbs),
        count_(all.count), chunk_bits_(root_.chunk_digits * root_.format.digit_bits) {}

  [[nodiscard]] bool is_exact() const { return complex::is_exact(tree_.error()); }

  // Finds 2^(64 limbs) modulo each modulus, as one more than the residue of the longest integer that the root takes.
  void prepare_slices(const Word *moduli) {
    const LimbVector ones(limbs_, UINT64_MAX);
    const IntegerView x{ones.data(), limbs_, false};
    Buffer scratch(scratch_words(1));
    reduce_panel(scratch.data(), 1, &x, 1, scratch.data() + slice_words());
    steps_.reserve(count_);
    for (size_t i = 0; i < count_; ++i) {
      const Divisor d = make_divisor(moduli[i]);
      steps_.push_back({d, (scratch.data()[i] + 1 == moduli[i] ? 0 : scratch.data()[i] + 1) << d.shift});
    }
  }

  [[nodiscard]] size_t scratch_words(size_t /*n*/) const override {
    return slice_words() + tree_.scratch_words(lane_limbs() * root_.lanes + (is_batch() ? 0 : padded_limbs()));
  }

  void reduce(Word *residues, size_t stride, const IntegerView *xs, size_t n, Word *scratch) const override {
    for (size_t first = 0; first < n; first += panel()) {
      const std::span some(xs + first, lesser(panel(), n - first));
      if (std::ranges::all_of(some, [this](const IntegerView &x) { return x.size <= limbs_; }))
        reduce_panel(residues + first, stride, some.data(), some.size(), scratch + slice_words());
      else
        reduce_in_slices(residues + first, stride, some, scratch);
    }
  }

private:
  struct Step {
    Divisor divisor;
    Word power; // a shifted residue
  };
  static_assert(sizeof(Step) == lane_reducer_bytes_per_modulus);

  [[nodiscard]] bool is_batch() const { return root_.width == 1; }
  [[nodiscard]] size_t panel() const { return is_batch() ? lane_panel : 1; }
  [[nodiscard]] size_t slice_words() const { return round_up(count_ * panel(), cache_line_words); }
  // Of a whole integer in each lane after a limb of zeros, or of a chunk.
  [[nodiscard]] size_t lane_limbs() const {
    const size_t bits = is_batch() ? root_.chunks * chunk_bits_ : chunk_bits_ + complex::bits_below;
    return 1 + round_up(limbs_for(bits) + complex::limbs_past, root_.lanes);
  }
  // Of one integer: a limb of zeros, all chunks in whole vectors, and what `spread` reads past the last one's start.
  [[nodiscard]] size_t padded_limbs() const {
    return limbs_for(round_up(root_.chunks, root_.lanes) * chunk_bits_) + lane_limbs() + 2;
  }

  void reduce_panel(Word *residues, size_t stride, const IntegerView *xs, size_t n, Word *scratch) const {
    Word *work = tree_.work(scratch), *limbs = work + tree_.root().scratch_words();
    for (size_t k = 0; k < n; k += root_.lanes) {
      const size_t chunks = is_batch() ? transform_integers(work, xs + k, lesser(root_.lanes, n - k), limbs)
                                       : transform_chunks(work, *xs, limbs);
      tree_.root().split(scratch + k / root_.lanes * tree_.step(), 0, chunks, work);
    }
    Word signs[lane_panel] = {};
    const bool any_negative = std::any_of(xs, xs + n, [](const IntegerView &x) { return x.negative; });
    for (size_t k = 0; any_negative && k < (is_batch() ? n : root_.lanes); ++k)
      signs[k] = -static_cast<Word>(xs[is_batch() ? k : 0].negative);
    tree_.descend(residues, stride, n, any_negative ? signs : nullptr, scratch);
  }

  // Balanced digits cover one bit more than the magnitude has.
  [[nodiscard]] size_t digits_for(size_t limbs) const { return 64 * limbs / root_.format.digit_bits + 1; }

  // These two return the number of chunks that are not zero.

  size_t transform_integers(Word *work, const IntegerView *xs, size_t n, Word *limbs) const {
    const size_t longest = std::ranges::max(std::span(xs, n), {}, &IntegerView::size).size;
    const size_t digits = digits_for(longest), w = root_.chunk_digits, chunks = ceil_div(digits, w);
    kernels_.gather(std::fill_n(limbs, root_.lanes, 0), longest + 1, xs, n);
    for (size_t c = 0; c < chunks; ++c)
      tree_.root().transform(work, c, limbs, 64 + c * chunk_bits_, lesser(w, digits - c * w));
    return chunks;
  }

  size_t transform_chunks(Word *work, const IntegerView &x, Word *limbs) const {
    mp_limb_t *padded = limbs + lane_limbs() * root_.lanes;
    padded[0] = 0;
    copy_limbs(padded + 1, padded_limbs() - 1, {x.limbs, x.size});
    const size_t chunks = ceil_div(digits_for(x.size), root_.chunk_digits);
    for (size_t c = 0; c < chunks; c += root_.lanes) {
      kernels_.spread(limbs, lane_limbs() - 1, padded, 64 - complex::bits_below + c * chunk_bits_, chunk_bits_);
      tree_.root().transform(work, c / root_.lanes, limbs, complex::bits_below, root_.chunk_digits);
    }
    return chunks;
  }

  // The slices of all the integers fill the lanes in turn, each integer's from the top down.
  void reduce_in_slices(Word *residues, size_t stride, std::span<const IntegerView> xs, Word *scratch) const {
    IntegerView slices[lane_panel];
    size_t owners[lane_panel], waiting = 0;
    const auto absorb = [&] {
      reduce_panel(scratch, panel(), slices, waiting, scratch + slice_words());
      for (size_t p = 0; p < waiting; ++p)
        shift_in(residues + owners[p], stride, scratch + p);
      waiting = 0;
    };
    for (size_t i = 0; i < count_; ++i)
      std::fill_n(residues + i * stride, xs.size(), 0);
    for (size_t k = 0; k < xs.size(); ++k)
      for (size_t slice = ceil_div(xs[k].size, limbs_); slice-- != 0;) {
        const Limbs part = Limbs{xs[k].limbs, xs[k].size}.part(slice * limbs_, limbs_).trimmed();
        slices[waiting] = {part.data, part.size, xs[k].negative};
        owners[waiting] = k;
        if (++waiting == panel())
          absorb();
      }
    if (waiting != 0)
      absorb();
  }

  void shift_in(Word *residues, size_t stride, const Word *slice) const {
    for (size_t i = 0; i < count_; ++i) {
      const auto &[d, power] = steps_[i];
      const uint128 sum = full_product(residues[i * stride], power) + (slice[i * panel()] << d.shift);
      residues[i * stride] = shifted_remainder(sum, d) >> d.shift;
    }
  }

  const LaneKernels &kernels_;
  LaneTree tree_;
  const LaneLevelPlan &root_;
  size_t limbs_, count_, chunk_bits_;
  std::vector<Step> steps_;
};

} // namespace

std::unique_ptr<const Reducer> make_lane_reducer(const BasisView &all, const LanePlan &plan,
                                                 const sunzi_options &options) {
  auto reducer = std::make_unique<LaneReducer>(all, plan, options);
  if (!reducer->is_exact())
    return nullptr;
  reducer->prepare_slices(all.moduli);
  return reducer;
}

} // namespace sunzi
