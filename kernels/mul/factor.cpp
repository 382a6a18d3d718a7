// A product takes the factor's transform if it has one, and otherwise a full product that is folded.
#include "kernels/mul/factor.hpp"

#include "kernels/mul/product.hpp"
#include "support/scratch.hpp"

namespace sunzi {

Factor Factor::of_at_least(size_t least_limbs, Limbs b, size_t partner_limbs, const sunzi_options &options) {
  const std::optional<Shape> shape = plan_cyclic_from(least_limbs, partner_limbs, b.size, Use::prepared, options);
  return shape ? Factor(b, *shape, options) : Factor(b, 64 * least_limbs, nullptr, options);
}

void Factor::cache(Word *storage) {
  if (!transform_)
    return;
  transform_->forward(storage, b_, Team(threads_for(transform_->shape(), options_)));
  spectrum_ = storage;
}

void Factor::multiply(mp_limb_t *r, Window window, Limbs a) const {
  sunzi_options options = options_;
  if (transform_) {
    const Team team(threads_for(transform_->shape(), options));
    Scratch scratch(spectrum_ != nullptr ? transform_->spectrum_words() : transform_->product_scratch_words(team));
    if (spectrum_ != nullptr ? transform_->product(r, window, a, spectrum_, scratch.data(), team)
                             : transform_->product(r, window, a, b_, scratch.data(), team))
      return;
    options.engine = SUNZI_ENGINE_NTT;
  }
  const size_t size = a.size + b_.size;
  const bool whole = window.count == limbs();
  Scratch scratch(size + (whole ? 0 : limbs()));
  sunzi::multiply(scratch.data(), a, b_, options);
  mp_limb_t *folded = whole ? r : scratch.data() + size;
  fold_cyclic(folded, bits_, {scratch.data(), size});
  if (!whole)
    copy_limbs(r, window.count, {folded + window.first, window.count});
}

} // namespace sunzi
