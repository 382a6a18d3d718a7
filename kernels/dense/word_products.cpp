#include "kernels/dense/word_products.hpp"

#include "kernels/mul/product.hpp"

namespace sunzi {
namespace {

constexpr size_t most_sequential_moduli = 48;

LimbVector product_of(const LimbVector &a, const LimbVector &b) {
  LimbVector product(a.size() + b.size() + 1);
  multiply(product.data(), trimmed(a), trimmed(b), {});
  return product;
}

} // namespace

LimbVector product_of_words(std::span<const Word> moduli, LimbVector *sum) {
  if (moduli.size() > most_sequential_moduli) {
    LimbVector sums[2];
    const LimbVector left = product_of_words(moduli.first(moduli.size() / 2), sum != nullptr ? sums : nullptr);
    const LimbVector right = product_of_words(moduli.subspan(moduli.size() / 2), sum != nullptr ? sums + 1 : nullptr);
    if (sum != nullptr) {
      *sum = product_of(sums[0], right);
      sum->resize(trimmed(left).size + trimmed(right).size + 2);
      add_limbs(sum->data(), sum->size(), trimmed(product_of(sums[1], left)));
    }
    LimbVector product = product_of(left, right);
    product.resize(trimmed(product).size);
    return product;
  }
  size_t bits = 0, size = 1;
  for (const Word m : moduli)
    bits += bit_length(m);
  LimbVector product(limbs_for(bits) + 2);
  product[0] = 1;
  if (sum != nullptr)
    sum->assign(product.size(), 0);
  for (const Word m : moduli) {
    // With the product so far, each modulus turns the sum into sum m + product.
    if (sum != nullptr) {
      mpn_mul_1(sum->data(), sum->data(), mp_size(size + 2), m);
      mpn_add_n(sum->data(), sum->data(), product.data(), mp_size(size + 2));
    }
    product[size] = mpn_mul_1(product.data(), product.data(), mp_size(size), m);
    size += product[size] != 0 ? 1 : 0;
  }
  product.resize(size);
  return product;
}

} // namespace sunzi
