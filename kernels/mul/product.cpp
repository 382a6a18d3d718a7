// Runs a plan: GMP, the tier's schoolbook, or a transform.
#include "kernels/mul/product.hpp"

#include "kernels/mul/pieces.hpp"
#include "kernels/mul/schoolbook.hpp"
#include "simd/rounding.hpp"

namespace sunzi {

void portable::schoolbook(mp_limb_t *r, Limbs a, Limbs b) {
  a.size < b.size ? multiply_by_gmp(r, b, a) : multiply_by_gmp(r, a, b);
}

namespace {

Use use_of(Limbs a, Limbs b) { return a.data == b.data && a.size == b.size ? Use::square : Use::once; }

void multiply_by_transform(mp_limb_t *r, Limbs a, Limbs b, const ProductPlan &plan, const sunzi_options &options) {
  Factor factor(b, plan.shape, options);
  Scratch spectrum(a.size > plan.block_limbs ? factor.spectrum_words() : 0);
  if (a.size > plan.block_limbs)
    factor.cache(spectrum.data());
  multiply_in_blocks(r, a, b.size, plan.block_limbs, [&](mp_limb_t *out, Limbs block) {
    multiply_wrapping(out, block, b.size, factor,
                      [&](mp_limb_t *low, Limbs x) { multiply(low, x, b.part(0, x.size), options); });
  });
}

} // namespace

void confirm_product(mp_limb_t *r, Limbs a, Limbs b, const Shape &shape, const sunzi_options &options) {
  // GMP is fastest below 2^62. (prime - 1) / 2 is prime too, so no short pattern of bits vanishes.
  constexpr mp_limb_t prime = (mp_limb_t{1} << 62) - 10565;
  const auto residue = [](Limbs x) { return mpn_mod_1(x.data, mp_size(x.size), prime); };
  if (shape.engine != EngineKind::fftw || full_product(residue(a), residue(b)) % prime == residue({r, a.size + b.size}))
    return;
  sunzi_options exact = options;
  exact.engine = SUNZI_ENGINE_NTT;
  multiply(r, a, b, exact);
}

void multiply(mp_limb_t *r, Limbs a, Limbs b, const ProductPlan &plan, const sunzi_options &options) {
  if (plan.method == Method::transform) {
    multiply_by_transform(r, a, b, plan, options);
    return confirm_product(r, a, b, plan.shape, options);
  }
  if (a.size < b.size)
    std::swap(a, b);
  if (plan.method == Method::gmp)
    return multiply_by_gmp(r, a, b);
  Schoolbook *const kernel = SUNZI_ACTIVE(schoolbook);
  [[maybe_unused]] const DigitRounding rounding;
  multiply_in_blocks(r, a, b.size, most_schoolbook_limbs, [&](mp_limb_t *out, Limbs block) { kernel(out, block, b); });
}

void multiply(mp_limb_t *r, Limbs a, Limbs b, const sunzi_options &options) {
  if (a.size < b.size)
    std::swap(a, b);
  if (b.size == 0)
    return copy_limbs(r, a.size, b);
  multiply(r, a, b, plan_product(a.size, b.size, use_of(a, b), options), options);
}

void multiply_cyclic(mp_limb_t *r, size_t bits, Limbs a, Limbs b, const sunzi_options &options) {
  if (a.size < b.size)
    std::swap(a, b);
  const std::optional<Shape> shape =
      b.size == 0 ? std::nullopt : plan_cyclic(bits, a.size, b.size, use_of(a, b), options);
  Factor(b, bits, shape ? make_transform(*shape) : nullptr, options).multiply(r, {0, limbs_for(bits)}, a);
}

void multiply_middle(mp_limb_t *r, Window window, Limbs a, Limbs b, const sunzi_options &options) {
  const size_t end = window.first + window.count;
  a = a.part(0, end);
  b = b.part(0, end);
  if (a.size < b.size)
    std::swap(a, b);
  const size_t size = a.size + b.size;
  if (b.size != 0 && window.first >= Window::least_skipped && window.first < size)
    if (const auto shape = plan_cyclic_from(greater(end, size - window.first), a.size, b.size, use_of(a, b), options))
      return Factor(b, *shape, options).multiply(r, window, a);
  Scratch product(size);
  multiply(product.data(), a, b, options);
  copy_limbs(r, window.count, Limbs{product.data(), size}.part(window.first));
}

} // namespace sunzi
