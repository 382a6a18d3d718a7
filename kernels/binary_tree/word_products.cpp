// The sum of the cofactors goes up the same tree as the product.
#include "kernels/binary_tree/word_products.hpp"

#include "costs/crossovers.hpp"
#include "kernels/binary_tree/product_tree.hpp"

#include <bit>

namespace sunzi {
namespace {

// With P the product so far, each modulus m turns the sum into sum m + P.
LimbVector multiply_in_turn(std::span<const Word> moduli, LimbVector *sum) {
  size_t bits = 0, size = 1;
  for (const Word m : moduli)
    bits += bit_length(m);
  LimbVector product(limbs_for(bits) + 2);
  product[0] = 1;
  if (sum != nullptr)
    sum->assign(product.size(), 0);
  for (const Word m : moduli) {
    if (sum != nullptr) {
      mpn_mul_1(sum->data(), sum->data(), mp_size(size + 2), m);
      mpn_add_n(sum->data(), sum->data(), product.data(), mp_size(size + 2));
    }
    size = times_word(product.data(), size, m);
  }
  product.resize(size);
  return product;
}

} // namespace

LimbVector product_of_words(std::span<const Word> moduli, LimbVector *sum) {
  const size_t count = moduli.size();
  if (count <= costs::most_sequential_words)
    return multiply_in_turn(moduli, sum);
  const size_t runs = std::bit_ceil(ceil_div(count, costs::most_sequential_words));
  std::vector<LimbVector> products(runs), sums(runs);
  for (size_t i = 0; i < runs; ++i)
    products[i] = multiply_in_turn(moduli.first((i + 1) * count / runs).subspan(i * count / runs),
                                   sum != nullptr ? &sums[i] : nullptr);
  const ProductTree tree(views_of(products), 0, {}, alone);
  if (sum != nullptr) {
    sum->resize(tree.sum_limbs());
    tree.ascend(sum->data(), views_of(sums), alone);
  }
  return copy_of(tree.product());
}

} // namespace sunzi
