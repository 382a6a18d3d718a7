// From limbs to the words of a radix, on the scaled tree of van der Hoeven's "Faster Chinese remaindering",
// section 3.8. It needs two divisions, and then only products. b is the base of the words, and each child of a node has
// w of them.
//
// A node holds the fraction x / b^k modulo 1, where k counts the words up to its top, with a limb to spare. Its high
// child is the same fraction, shorter. Its low child is b^w times it, modulo 1. Each step adds less than 4/2^64 of the
// node's last word to the error.
//
// A leaf multiplies its words out of its fraction, and is left with a rest that should be the words below it, as a
// fraction. If those are nearly all zeros or all b - 1, the error may have carried across, and the leaf is off by one.
// Then the rest and the word below are at opposite ends of their range, which shows it. So the leaves are corrected
// from the lowest up.
#include "costs/crossovers.hpp"
#include "kernels/mul/division.hpp"
#include "kernels/mul/product.hpp"
#include "kernels/radix/radix.hpp"
#include "support/scratch.hpp"

#include <algorithm>

namespace sunzi::radix {
namespace {

LimbVector split_bits(Limbs x, size_t count, size_t bits) {
  LimbVector words(count);
  for (size_t i = 0; i < count; ++i) {
    extract_limbs(&words[i], 1, x, i * bits);
    words[i] &= low_mask(bits);
  }
  return words;
}

LimbVector split_by_division(Limbs x, size_t count, Word word_base) {
  LimbVector words(count);
  mp_limb_t rest[costs::most_split_leaf_words];
  std::copy_n(x.data, x.size, rest);
  for (size_t i = 0, size = x.size; size != 0; ++i, size = trimmed_size(rest, size))
    words[i] = mpn_divrem_1(rest, 0, rest, mp_size(size), word_base);
  return words;
}

// b^w is odd * 2^twos, for the w of a level.
struct Power {
  LimbVector odd;
  size_t twos;

  [[nodiscard]] size_t fraction_limbs() const { return limbs_for(bit_length(odd.data(), odd.size()) + twos) + 1; }
};

// The root's children, by two divisions: z = x / b^w has the low one after its point, and z / b^w is the high one.
LimbVector first_fractions(Limbs x, const Power &power, const sunzi_options &options) {
  const size_t limbs = power.fraction_limbs(), size = x.size + limbs, whole = power.twos / 64;
  const Divider divider(trimmed(power.odd), options);
  LimbVector fractions(2 * limbs);
  Scratch scratch(2 * size + power.odd.size());
  mp_limb_t *dividend = scratch.data(), *quotient = dividend + size, *remainder = quotient + size;
  std::copy_n(x.data, x.size, std::fill_n(quotient, limbs, 0));
  Limbs z{quotient, size};
  for (mp_limb_t *child : {fractions.data(), fractions.data() + limbs}) {
    const Limbs shifted{dividend, z.size - lesser(z.size, whole)};
    extract_limbs(dividend, shifted.size, z, power.twos);
    divider.divide(quotient, remainder, shifted);
    z = Limbs{quotient, shifted.size + 1 - lesser(shifted.size + 1, power.odd.size())}.trimmed();
    copy_limbs(child, limbs, z);
  }
  return fractions;
}

// The twos push the top of a fraction out, and the odd part's product wraps round into limbs that are not wanted.
LimbVector next_fractions(const LimbVector &parents, size_t nodes, const Power &power, const sunzi_options &options) {
  const size_t parent_limbs = parents.size() / nodes, limbs = power.fraction_limbs();
  const size_t kept = parent_limbs - power.twos / 64;
  const Limbs odd = trimmed(power.odd);
  const Window window{kept - limbs, limbs};
  const Sharing sharing(nodes, parents.size(), options);
  Factor by_odd = window.first >= Window::least_skipped
                      ? Factor::of_at_least(greater(kept, odd.size + limbs), odd, kept, sharing.products)
                      : Factor(odd, 64 * (kept + odd.size), nullptr, sharing.products);
  const bool cached = Buffer::bytes(by_odd.spectrum_words()) <= options.memory_budget_bytes;
  Scratch spectrum(cached ? by_odd.spectrum_words() : 0);
  if (cached)
    by_odd.cache(spectrum.data());

  LimbVector children(2 * nodes * limbs);
  Team(sharing.node_threads).for_each(nodes, [&](size_t i) {
    const mp_limb_t *parent = parents.data() + i * parent_limbs;
    mp_limb_t *low = children.data() + 2 * i * limbs;
    Scratch shifted(kept);
    if (power.twos % 64 != 0)
      mpn_lshift(shifted.data(), parent, mp_size(kept), power.twos % 64);
    by_odd.multiply(low, window, {power.twos % 64 != 0 ? shifted.data() : parent, kept});
    std::copy_n(parent + parent_limbs - limbs, limbs, low + limbs);
  });
  return children;
}

// Each product brings a word before the point, and lets the fraction lose as many bits.
void split_leaf(mp_limb_t *words, size_t count, mp_limb_t *fraction, size_t limbs, Word word_base) {
  for (size_t left = count; left != 0; --left) {
    const size_t size = lesser(limbs, limbs_for(left * bit_length(word_base)) + 1);
    words[left - 1] = mpn_mul_1(fraction + limbs - size, fraction + limbs - size, mp_size(size), word_base);
  }
}

// `rest` is the top limb of what the leaf has left, and `below` is the corrected word under it. As fractions they
// differ by nearly 1 if the leaf is off, and otherwise by nearly 0.
void correct_leaf(std::span<mp_limb_t> words, mp_limb_t rest, Word below, Word word_base) {
  const bool short_by_one = rest >> 62 == 3 && below < word_base / 4;
  if (!short_by_one && (rest >> 62 != 0 || below < word_base / 4 * 3))
    return;
  const Word wraps = short_by_one ? word_base - 1 : 0;
  for (mp_limb_t &word : words) {
    if (word != wraps) {
      word = short_by_one ? word + 1 : word - 1;
      return;
    }
    word = word_base - 1 - wraps;
  }
}

} // namespace

LimbVector split(Limbs x, const Radix &radix, const sunzi_options &options) {
  const size_t count = digits_for(bit_length(x.data, x.size), radix.word_base);
  if (radix.odd_part() == 1)
    return split_bits(x, count, radix.twos);
  if (count <= costs::most_split_leaf_words)
    return split_by_division(x, count, radix.word_base);

  const Levels levels(count, costs::most_split_leaf_words);
  std::vector<Power> powers;
  powers.reserve(levels.height);
  for (size_t level = 0; level < levels.height; ++level)
    powers.push_back({level == 0 ? power_of(radix.odd_part(), levels.leaf_words) : squared(powers.back().odd, options),
                      radix.twos * levels.words_at(level)});
  LimbVector fractions = first_fractions(x, powers.back(), options);
  size_t nodes = 2;
  for (powers.pop_back(); !powers.empty(); powers.pop_back(), nodes *= 2)
    fractions = next_fractions(fractions, nodes, powers.back(), options);

  const size_t limbs = fractions.size() / nodes, each = levels.leaf_words;
  LimbVector words(nodes * each);
  Team(Sharing(nodes, words.size(), options).node_threads).for_each(nodes, [&](size_t i) {
    split_leaf(&words[i * each], each, &fractions[i * limbs], limbs, radix.word_base);
  });
  for (size_t i = 0; i < nodes; ++i)
    correct_leaf({&words[i * each], each}, fractions[(i + 1) * limbs - 1], i == 0 ? 0 : words[i * each - 1],
                 radix.word_base);
  return words;
}

} // namespace sunzi::radix
