// The one way to an engine, so no transform is made for a shape that is not exact.
#include "fft/complex/engine/shape.hpp"
#include "fft/fftw/shape.hpp"
#include "fft/ntt/shape.hpp"
#include "support/failure.hpp"

namespace sunzi {
namespace {

void require_fit(bool fits, const Shape &shape) {
  if (!fits)
    fail(SUNZI_INTERNAL_ERROR, "%zu products of %zu bits do not fit a transform of length %zu", shape.terms, shape.bits,
         shape.length);
}

} // namespace

void fail_inexact() { fail(SUNZI_INTERNAL_ERROR, "the operands are too long for the transform that was planned"); }

std::unique_ptr<const ExactTransform> make_exact_transform(const Shape &shape) {
  const bool ntt = shape.engine == EngineKind::ntt;
  require_fit(ntt ? ntt::is_exact(shape) : shape.engine == EngineKind::complex && complex::engine::is_valid(shape),
              shape);
  return ntt ? ntt::make_transform(shape) : complex::engine::make_transform(shape);
}

std::unique_ptr<const Transform> make_transform(const Shape &shape) {
  if (shape.engine != EngineKind::fftw)
    return make_exact_transform(shape);
  require_fit(fftw::is_safe(shape), shape);
  return fftw::make_transform(shape);
}

} // namespace sunzi
