// From words to limbs, in place: a node is its low child plus its high child times a power.
#include "costs/crossovers.hpp"
#include "kernels/mul/prepared.hpp"
#include "kernels/radix/radix.hpp"
#include "support/scratch.hpp"

#include <algorithm>
#include <utility>

namespace sunzi::radix {
namespace {

void join_bits(LimbVector &words, size_t bits) {
  for (size_t i = 1; i < words.size(); ++i) {
    const uint128 field = uint128{std::exchange(words[i], 0)} << (i * bits % 64);
    words[i * bits / 64] |= low_word(field);
    words[i * bits / 64 + 1] |= high_word(field);
  }
}

// Horner's rule.
void join_leaf(mp_limb_t *words, size_t count, Word word_base) {
  mp_limb_t x[costs::most_joined_leaf_words];
  for (size_t size = 0; size < count; ++size) {
    mp_limb_t carry = words[count - 1 - size];
    for (size_t k = 0; k < size; ++k) {
      const uint128 sum = full_product(x[k], word_base) + carry;
      x[k] = low_word(sum);
      carry = high_word(sum);
    }
    x[size] = carry;
  }
  std::copy_n(x, count, words);
}

void join_level(LimbVector &words, size_t child_words, Limbs power, const Radix &radix, const sunzi_options &options) {
  assert(child_words != 0);
  const size_t nodes = words.size() / (2 * child_words), shift = radix.twos * child_words;
  const size_t child_limbs = lesser(child_words, power.size + limbs_for(shift));
  const Sharing sharing(nodes, words.size(), options);
  const PreparedOperand by_power(power, nodes > 1 ? child_limbs : 0, sharing.products);
  Team(sharing.node_threads).for_each(nodes, [&](size_t i) {
    mp_limb_t *node = words.data() + 2 * i * child_words;
    const Limbs high = Limbs{node + child_words, child_limbs}.trimmed();
    if (high.size == 0)
      return;
    const size_t size = high.size + power.size;
    Scratch scratch(size + 1);
    mp_limb_t *product = scratch.data();
    by_power.multiply(product, high);
    product[size] = shift % 64 == 0 ? 0 : mpn_lshift(product, product, mp_size(size), shift % 64);
    std::fill_n(node + child_words, high.size, 0);
    add_limbs(node + shift / 64, 2 * child_words - shift / 64, {product, size + 1});
  });
}

} // namespace

void join(LimbVector &words, const Radix &radix, const sunzi_options &options) {
  words.resize(trimmed(words).size);
  if (words.empty())
    return;
  if (radix.odd_part() == 1)
    return join_bits(words, radix.twos);
  const Levels levels(words.size(), costs::most_joined_leaf_words);
  words.resize(levels.words_at(levels.height));
  for (size_t first = 0; first < words.size(); first += levels.leaf_words)
    join_leaf(words.data() + first, levels.leaf_words, radix.word_base);
  LimbVector power;
  for (size_t level = 0; level < levels.height; ++level) {
    power = level == 0 ? power_of(radix.odd_part(), levels.leaf_words) : squared(power, options);
    join_level(words, levels.words_at(level), trimmed(power), radix, options);
  }
}

} // namespace sunzi::radix
