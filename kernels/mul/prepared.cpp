// The spectra are planned for one length of partner. Another length uses them only if that beats a fresh product.
#include "kernels/mul/prepared.hpp"

#include "kernels/mul/pieces.hpp"
#include "kernels/mul/product.hpp"

namespace sunzi {

PreparedOperand::PreparedOperand(Limbs b, size_t partner_limbs, const sunzi_options &options)
    : b_(b), options_(options), partner_limbs_(partner_limbs) {
  if (b.size == 0 || partner_limbs == 0)
    return;
  plan_ = plan_product(partner_limbs, b.size, Use::prepared, options);
  if (plan_.method != Method::transform)
    return;
  Factor factor(b, plan_.shape, options);
  const size_t bytes = Buffer::bytes(factor.spectrum_words());
  if (bytes > options.memory_budget_bytes)
    return;
  factor.cache(spectrum_.emplace(factor.spectrum_words()).data());
  if (plan_.block_limbs + b.size > factor.limbs()) {
    const size_t wrapped = plan_.block_limbs + b.size - factor.limbs();
    sunzi_options rest = options;
    rest.memory_budget_bytes -= bytes;
    low_ = std::make_unique<PreparedOperand>(b.part(0, wrapped), wrapped, rest);
  }
  factor_.emplace(std::move(factor));
}

void PreparedOperand::multiply(mp_limb_t *r, Limbs a) const {
  if (!factor_ || a.size == 0)
    return sunzi::multiply(r, a, b_, options_);
  if (a.size != partner_limbs_) {
    const ProductPlan fresh = plan_product(greater(a.size, b_.size), lesser(a.size, b_.size), Use::once, options_);
    if (fresh.ps < prepared_ps(plan_, a.size))
      return sunzi::multiply(r, a, b_, options_);
  }
  multiply_in_blocks(r, a, b_.size, plan_.block_limbs, [&](mp_limb_t *out, Limbs block) {
    multiply_wrapping(out, block, b_.size, *factor_, [&](mp_limb_t *low, Limbs x) { low_->multiply(low, x); });
  });
  confirm_product(r, a, b_, plan_.shape, options_);
}

} // namespace sunzi
