// The number-theoretic transform, modulo three or four primes. It wins on the longest products. Each
// operation is a sweep over the plane of each prime, and an inverse then assembles the planes into limbs.
#include "fft/ntt/layout.hpp"
#include "fft/ntt/shape.hpp"

#include <algorithm>

namespace sunzi::ntt {
namespace {

class NttTransform final : public ExactTransform {
public:
  explicit NttTransform(const Shape &shape) : ExactTransform(shape), layout_(shape) {}

  [[nodiscard]] size_t spectrum_words() const override { return layout_.primes * layout_.plane_words; }
  [[nodiscard]] size_t product_scratch_words(const Team &team) const override {
    return spectrum_words() + (team.threads() > 1 && layout_.primes == 4 ? 2 : 1) * layout_.plane_words;
  }

  void forward(Word *spectrum, Limbs x, const Team &team) const override {
    team.for_each(layout_.primes,
                  [&](size_t i) { sweep(layout_, i, {RowJob::forward, plane(spectrum, i)}, x, {}, team); });
  }

  // Points come in the same order at every length, so the known ones are the lower half of each third.
  void forward_doubled(Word *spectrum, Limbs x, const Transform &half, const Word *half_spectrum,
                       const Team &team) const override {
    assert(half.shape().engine == EngineKind::ntt && half.shape().primes == layout_.primes &&
           2 * half.shape().bits == shape().bits && 2 * half.shape().length == shape().length);
    const Layout &known = static_cast<const NttTransform &>(half).layout_;
    const size_t third = known.radix % 3 == 0 ? known.grid.length / 3 : known.grid.length, run = known.row_points;
    for (size_t i = 0; i < layout_.primes; ++i) {
      sweep(layout_, i, {RowJob::forward, plane(spectrum, i)}, x, {}, team, true);
      team.for_each(known.grid.length / run, [&](size_t row) {
        std::copy_n(half_spectrum + i * known.plane_words + known.start_of(row), run,
                    plane(spectrum, i) + layout_.start_of_point(row * run + (row * run & -third)));
      });
    }
  }

  void multiply(Word *sum, const Word *a, const Word *b, const Team &team) const override {
    pointwise(layout_.kernels.multiply, sum, a, b, team);
  }
  void multiply_add(Word *sum, const Word *a, const Word *b, const Team &team) const override {
    pointwise(layout_.kernels.multiply_add, sum, a, b, team);
  }

  bool inverse(mp_limb_t *r, Window window, Word *sum, const Team &team) const override {
    team.for_each(layout_.primes, [&](size_t i) { sweep(layout_, i, {RowJob::inverse, plane(sum, i)}, {}, {}, team); });
    assemble(r, window, sum, layout_, team);
    return true;
  }

  bool product(mp_limb_t *r, Window window, Limbs a, Limbs b, Word *scratch, const Team &team) const override {
    const RowJob::Kind kind = a.data == b.data && a.size == b.size ? RowJob::square : RowJob::product;
    // b borrows the plane of a later prime. Threads take primes two at a time, which keeps planes in their own caches.
    for (size_t first = 0, count = 0; first < layout_.primes; first += count) {
      count = lesser(layout_.primes - first, team.threads() > 1 ? 2 : 1);
      team.for_each(count, [&](size_t k) {
        sweep(layout_, first + k, {kind, plane(scratch, first + k), plane(scratch, first + k + count)}, a, b, team);
      });
    }
    assemble(r, window, scratch, layout_, team);
    return true;
  }

  bool product(mp_limb_t *r, Window window, Limbs a, const Word *b_spectrum, Word *scratch,
               const Team &team) const override {
    team.for_each(layout_.primes, [&](size_t i) {
      sweep(layout_, i, {RowJob::product_by_spectrum, plane(scratch, i), nullptr, plane(b_spectrum, i)}, a, {}, team);
    });
    assemble(r, window, scratch, layout_, team);
    return true;
  }

  [[nodiscard]] size_t block_words() const override { return layout_.kernels.matrix_block_points; }
  [[nodiscard]] size_t runs() const override { return layout_.primes * plane_runs(); }
  [[nodiscard]] Run run(size_t index) const override {
    return {index / plane_runs() * layout_.plane_words + layout_.start_of(index % plane_runs()), layout_.run_points(),
            index * layout_.run_points()};
  }
  void multiply_matrix(const MatrixJob &job, size_t run) const override {
    layout_.kernels.multiply_matrix(job, layout_.family.roots[run / plane_runs()]);
  }

private:
  [[nodiscard]] size_t plane_runs() const { return layout_.grid.length / layout_.run_points(); }

  template <class Stored> Stored *plane(Stored *spectrum, size_t prime) const {
    return spectrum + prime * layout_.plane_words;
  }

  template <class Kernel>
  void pointwise(Kernel kernel, Word *sum, const Word *a, const Word *b, const Team &team) const {
    const size_t run = layout_.run_points();
    for (size_t i = 0; i < layout_.primes; ++i)
      team.for_each(plane_runs(), [&](size_t row) {
        const size_t at = i * layout_.plane_words + layout_.start_of(row);
        kernel(sum + at, a + at, b + at, run, layout_.family.roots[i]);
      });
  }

  Layout layout_;
};

} // namespace

std::unique_ptr<const ExactTransform> make_transform(const Shape &shape) {
  return std::make_unique<NttTransform>(shape);
}

} // namespace sunzi::ntt
