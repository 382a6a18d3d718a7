// The complex engine: a cyclic product of balanced digits on complex doubles, exact by bound.hpp. It has about half the
// work of the NTT and twice the memory, so it wins from some tens of limbs until its spectra leave the caches.
//
// A spectrum is a vector of points that holds the norm, the tail's tile, and the rows. The norm multiplies and adds
// like any other point, so a sum of products arrives with the sum that the bound needs.
#include "costs/crossovers.hpp"
#include "fft/complex/engine/shape.hpp"
#include "fft/complex/engine/strips.hpp"
#include "support/buffer.hpp"

#include <algorithm>
#include <bit>

namespace sunzi::complex::engine {
namespace {

const Kernels &kernels_in_use() { return SUNZI_ACTIVE(engine_kernels); }

size_t head_words(const Kernels &kernels) {
  return greater(2 * kernels.lanes, cache_line_words) + 2 * kernels.tile_points;
}

template <class Stored> Stored *moved(Stored *p, size_t words) { return p != nullptr ? p + words : nullptr; }
Steps moved(const Steps &steps, size_t words) {
  return {moved(steps.forward_too, words), moved(steps.forward, words), moved(steps.factor, words),
          moved(steps.inverse, words)};
}

class ComplexTransform final : public ExactTransform {
public:
  explicit ComplexTransform(const Shape &shape)
      : ExactTransform(shape), kernels_(kernels_in_use()), strips_(kernels_, shape), head_(head_words(kernels_)) {}

  [[nodiscard]] size_t spectrum_words() const override { return head_ + shape().length; }
  [[nodiscard]] size_t product_scratch_words(const Team & /*team*/) const override { return 2 * spectrum_words(); }

  void forward(Word *spectrum, Limbs x, const Team &team) const override {
    set_norm(spectrum, norm_of(x));
    strips_.split(spectrum + head_, x, team);
    sweep_rows({nullptr, spectrum, nullptr, nullptr}, team);
  }

  // The first half of each row is the same row at half the length. Its error is that of the shorter transform, whose
  // spectrum has half as many points, so half the square of its norm is added to that of this one.
  void forward_doubled(Word *spectrum, Limbs x, [[maybe_unused]] const Transform &half, const Word *half_spectrum,
                       const Team &team) const override {
    assert(half.shape().engine == EngineKind::complex && 2 * half.shape().bits == shape().bits &&
           2 * half.shape().length == shape().length);
    set_norm(spectrum, std::sqrt(norm_of(x) * norm_of(x) + norm_in(half_spectrum) * norm_in(half_spectrum) / 2));
    strips_.split(spectrum + head_, x, team);
    const size_t tail = 2 * kernels_.tile_points;
    for (size_t index = 0; index < rows(); ++index) {
      const Row row = row_at(index);
      Word *points = spectrum + head_ + row.start;
      if (row.points < 8 * kernels_.tile_points) {
        sweep({nullptr, points, nullptr, nullptr}, row.points, row.node, is_split(), team);
        continue;
      }
      if (!is_split())
        pass(kernels_.split, points, row.points, row.node, team);
      for (size_t k = 2; k < 4; ++k)
        sweep({nullptr, points + k * row.points / 2, nullptr, nullptr}, row.points / 4, row.node.grandchild(k), false,
              team);
      const size_t before = row.node.is_real ? tail : 0;
      std::copy_n(half_spectrum + head_ + row.start / 2 - before, before + row.points, points - before);
    }
  }

  void multiply(Word *sum, const Word *a, const Word *b, const Team &team) const override {
    pointwise(sum, a, b, false, team);
  }
  void multiply_add(Word *sum, const Word *a, const Word *b, const Team &team) const override {
    pointwise(sum, a, b, true, team);
  }

  bool inverse(mp_limb_t *r, Window window, Word *sum, const Team &team) const override {
    return terms_in(sum) <= static_cast<double>(shape().terms) && allows(norm_in(sum)) &&
           finish(r, window, {nullptr, nullptr, nullptr, sum}, team);
  }

  bool product(mp_limb_t *r, Window window, Limbs a, Limbs b, Word *scratch, const Team &team) const override {
    if (!allows(norm_of(a) * norm_of(b)))
      return false;
    Word *other = a.data == b.data && a.size == b.size ? nullptr : scratch + spectrum_words();
    if (other != nullptr)
      strips_.split(other + head_, b, team);
    strips_.split(scratch + head_, a, team);
    return finish(r, window, {other, scratch, other != nullptr ? other : scratch, scratch}, team);
  }

  bool product(mp_limb_t *r, Window window, Limbs a, const Word *b_spectrum, Word *scratch,
               const Team &team) const override {
    if (!allows(norm_of(a) * norm_in(b_spectrum)))
      return false;
    strips_.split(scratch + head_, a, team);
    return finish(r, window, {nullptr, scratch, b_spectrum, scratch}, team);
  }

  [[nodiscard]] size_t block_words() const override { return 2 * kernels_.lanes; }
  [[nodiscard]] size_t runs() const override { return ceil_div(shape().length, run_words); }
  [[nodiscard]] Run run(size_t index) const override {
    const size_t start = index * run_words;
    return {start, index + 1 == runs() ? spectrum_words() - start : run_words, start};
  }
  void multiply_matrix(const MatrixJob &job, size_t /*run*/) const override { kernels_.multiply_matrix(job); }

private:
  static constexpr size_t run_words = 4096;

  struct Row {
    size_t start, points; // the first in words
    Node node;
  };

  // Whether the top pass is that of the only row.
  [[nodiscard]] bool is_split() const { return strips_.runs() == most_runs; }
  [[nodiscard]] size_t rows() const { return is_split() ? 1 : strips_.runs() / 2 + 1; }
  [[nodiscard]] Row row_at(size_t index) const {
    const size_t digits = is_split() ? shape().length : strips_.run_digits();
    return index == 0 ? Row{0, digits / 2, {0, true}} : Row{(2 * index - 1) * digits, digits, {0, false}};
  }

  // For digits of magnitude 1.
  [[nodiscard]] double norm_of(Limbs x) const {
    return std::sqrt(static_cast<double>(digits_of(x.size, strips_.digit_bits(), shape().length)));
  }
  // A spectrum starts with its norm and a 1, as points. So a sum of products has their norms and their number there.
  static double terms_in(const Word *spectrum) { return std::bit_cast<double>(spectrum[1]); }
  static double norm_in(const Word *spectrum) { return std::bit_cast<double>(spectrum[0]); }
  void set_norm(Word *spectrum, double norm) const {
    std::fill_n(spectrum, head_ - 2 * kernels_.tile_points, 0);
    spectrum[0] = std::bit_cast<Word>(norm);
    spectrum[1] = std::bit_cast<Word>(1.0);
  }
  [[nodiscard]] bool allows(double norms) const {
    return is_exact(shape().length, strips_.digit_bits(), shape().terms, norms);
  }

  bool finish(mp_limb_t *r, Window window, const Steps &steps, const Team &team) const {
    sweep_rows(steps, team);
    strips_.merge(r, window, steps.inverse + head_, team);
    return true;
  }

  static const Team &crew_for(size_t points, const Team &team) {
    return 2 * points > costs::least_shared_complex_digits ? team : alone;
  }

  void sweep_rows(const Steps &steps, const Team &team) const {
    crew_for(shape().length / 2, team).for_each(rows(), [&](size_t index) {
      const Row row = row_at(index);
      sweep(moved(steps, head_ + row.start), row.points, row.node, is_split(), team);
    });
  }

  // Depth first, so a node stays in cache from its forward levels through the product to its inverse ones.
  void sweep(const Steps &steps, size_t points, Node node, bool is_split, const Team &team) const {
    if (points <= most_block_points && points >= (is_split ? 4 : 1) * kernels_.tile_points)
      return kernels_.sweep(steps, points, node, is_split);
    const Team &crew = crew_for(points, team);
    if (!is_split) {
      pass(kernels_.split, steps.forward_too, points, node, crew);
      pass(kernels_.split, steps.forward, points, node, crew);
    }
    crew.for_each(4,
                  [&](size_t k) { sweep(moved(steps, k * points / 2), points / 4, node.grandchild(k), false, crew); });
    if (!is_split)
      pass(kernels_.merge, steps.inverse, points, node, crew);
  }

  static void pass(decltype(Kernels::split) kernel, Word *a, size_t points, Node node, const Team &team) {
    const size_t tasks = a == nullptr          ? 0
                         : team.threads() == 1 ? 1
                                               : ceil_div(2 * points, costs::least_shared_complex_digits);
    team.for_each(tasks,
                  [=](size_t task) { kernel(a + task * points / 2 / tasks, points / 4, points / 4 / tasks, node); });
  }

  void pointwise(Word *sum, const Word *a, const Word *b, bool adding, const Team &team) const {
    team.for_each(runs(), [&](size_t index) {
      const Run part = run(index);
      kernels_.multiply(sum + part.start, a + part.start, b + part.start, part.words / 2, adding);
    });
  }

  const Kernels &kernels_;
  Strips strips_;
  size_t head_;
};

} // namespace

size_t spectrum_words(size_t length) { return head_words(kernels_in_use()) + length; }

std::unique_ptr<const ExactTransform> make_transform(const Shape &shape) {
  return std::make_unique<ComplexTransform>(shape);
}

} // namespace sunzi::complex::engine
