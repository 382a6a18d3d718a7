// An image costs each entry one product modulo the word, and one pass over the limbs of N.
#include "kernels/extension/stream.hpp"

namespace sunzi {

ImageStream::ImageStream(const PlannedModulus &plan, size_t length)
    : plan_(plan), sum_limbs_(plan.modulus().size + 2), is_put_(plan.basis().moduli().size()), missing_(is_put_.size()),
      sums_(length * sum_limbs_), shares_(length, low_mask(63)) {}

void ImageStream::put(const Residues &image, size_t index) {
  if (is_put_[index])
    fail(SUNZI_INVALID_ARGUMENT, "the image for modulus %zu was put before", index);
  Scratch residues(length());
  copies().read(residues.data(), length(), image, length());
  const Word m = *image.moduli;
  Integer cofactor;
  plan_.get_cofactor(cofactor, m);
  const Limbs coefficient = magnitude(cofactor);
  const Divisor d = make_divisor(m);
  const Word weight = plan_.basis().weights()[index] << d.shift;
  for (size_t k = 0; k < length(); ++k) {
    const Word t = shifted_product(residues.data()[k], weight, d);
    shares_[k] += t + high_word(full_product(t, d.reciprocal));
    if (coefficient.size != 0) {
      mp_limb_t *sum = &sums_[k * sum_limbs_], *above = sum + coefficient.size;
      mpn_add_1(above, above, mp_size(sum_limbs_ - coefficient.size),
                mpn_addmul_1(sum, coefficient.data, mp_size(coefficient.size), t >> d.shift));
    }
  }
  is_put_[index] = true;
  --missing_;
}

void ImageStream::get(mpz_ptr xs, size_t first, size_t n) const {
  if (missing_ != 0)
    fail(SUNZI_INVALID_ARGUMENT, "%zu images are missing, the first for modulus %td", missing_,
         std::find(is_put_.begin(), is_put_.end(), false) - is_put_.begin());
  for (size_t k = first; k < first + n; ++k)
    if (~low_word(shares_[k]) <= 2 * is_put_.size())
      fail_at({k}, SUNZI_NO_SOLUTION, "entry %zu is too near half the product of the moduli for its sign to be known",
              k);
  Integer x;
  for (size_t k = first; k < first + n; ++k) {
    assign(x, {&sums_[k * sum_limbs_], sum_limbs_});
    mpz_addmul(x, plan_.minus_product(), AsMpz(high_word(shares_[k])));
    plan_.reduce(xs + (k - first), x);
  }
}

} // namespace sunzi
