// A tree is laid out first, so that all its products and spectra lie in two buffers. The passes go depth first.
#include "kernels/binary_tree/product_tree.hpp"

#include "costs/crossovers.hpp"
#include "fft/shapes.hpp"
#include "kernels/mul/division.hpp"
#include "kernels/mul/product.hpp"
#include "support/scratch.hpp"

#include <algorithm>

namespace sunzi {
namespace {

// One transform serves a node's product and both its passes. It is one limb longer than the node's values, so what
// wraps round stays under a child's fraction.
std::unique_ptr<const Transform> transform_for(size_t left_bits, size_t right_bits, bool kept,
                                               const sunzi_options &options) {
  const size_t least_limbs =
      options.engine != SUNZI_ENGINE_AUTO ? 2 * Window::least_skipped : costs::least_transformed_child_limbs(kept);
  const size_t shorter = lesser(left_bits, right_bits), bits = left_bits + right_bits;
  if (options.engine == SUNZI_ENGINE_FFTW || shorter < 64 * least_limbs || costs::most_child_imbalance * shorter < bits)
    return nullptr;
  // Going down there is one product, of operands less than twice as long as these.
  const size_t longer = value_limbs(bits - shorter);
  // The top nodes set a long tree's peak, and the NTT's spectra are far smaller there.
  const bool lean = options.engine == SUNZI_ENGINE_AUTO && shorter >= 64 * costs::least_lean_limbs;
  const std::optional<Shape> shape =
      cheapest_exact_shape(value_limbs(bits) + 1, {2, longer, longer}, lean ? SUNZI_ENGINE_NTT : options.engine);
  return shape ? make_transform(*shape) : nullptr;
}

} // namespace

ProductTree::ProductTree(std::span<const Limbs> items, size_t cache_bytes, const sunzi_options &options,
                         const Team &team)
    : options_(options), serial_options_(options.serial()) {
  std::vector<size_t> bits_before(items.size() + 1);
  for (size_t i = 0; i < items.size(); ++i)
    bits_before[i + 1] = bits_before[i] + bit_length(items[i].data, items[i].size);
  nodes_.reserve(2 * items.size() - 1);
  Needs needs;
  lay_out(items, bits_before, 0, items.size(), cache_bytes / 8, needs);
  mp_limb_t *limbs = limbs_.emplace(needs.limbs).data();
  grow(0, limbs, spectra_.emplace(needs.spectra_words).data(), team);
}

void ProductTree::lay_out(std::span<const Limbs> items, std::span<const size_t> bits_before, size_t first, size_t count,
                          size_t cache_words, Needs &needs) {
  const size_t *start = &bits_before[first], bits = start[count] - start[0];
  Node &node = nodes_.emplace_back(Node{first, count, bits, items[first], needs.limbs, uncached, nullptr});
  if (count == 1)
    return;
  needs.limbs += limbs_for(bits) + 1;
  const size_t half = start[0] + bits / 2;
  auto left = static_cast<size_t>(std::lower_bound(start + 1, start + count - 1, half) - start);
  if (left > 1 && start[left] + start[left - 1] > 2 * half)
    --left;
  lay_out(items, bits_before, first, left, cache_words, needs);
  lay_out(items, bits_before, first + left, count - left, cache_words, needs);
  node.transform = transform_for(start[left] - start[0], start[count] - start[left], cache_words != 0, options_);
  if (node.transform && needs.spectra_words + 2 * node.transform->spectrum_words() <= cache_words) {
    node.spectra_offset = needs.spectra_words;
    needs.spectra_words += 2 * node.transform->spectrum_words();
  }
}

const Team &ProductTree::team_at(size_t node, const Team &all) const {
  return nodes_[node].bits >= 64 * costs::tuned().threads_from_limbs ? all : alone;
}

const Word *ProductTree::cached_spectrum(size_t node, size_t side) const {
  const Node &parent = nodes_[node];
  return parent.spectra_offset == uncached || !spectra_
             ? nullptr
             : spectra_->data() + parent.spectra_offset + side * parent.transform->spectrum_words();
}

void ProductTree::grow(size_t node, mp_limb_t *limbs, Word *spectra, const Team &all) {
  Node &parent = nodes_[node];
  if (parent.count == 1)
    return;
  const Team &team = team_at(node, all);
  team.for_each(2, [&](size_t side) { grow(child(node, side), limbs, spectra, team); });
  const Limbs a = nodes_[child(node, 0)].product, b = nodes_[child(node, 1)].product;
  mp_limb_t *product = limbs + parent.limbs_offset;
  const Window whole{0, a.size + b.size};
  if (const Transform *transform = parent.transform.get(); transform == nullptr) {
    multiply(product, a, b, serial_options_);
  } else if (parent.spectra_offset == uncached) {
    Scratch scratch(transform->product_scratch_words(team));
    always_right(transform->product(product, whole, a, b, scratch.data(), team));
  } else {
    Word *of_a = spectra + parent.spectra_offset, *of_b = of_a + transform->spectrum_words();
    Scratch scratch(transform->spectrum_words());
    transform->forward(of_a, a, team);
    transform->forward(of_b, b, team);
    transform->multiply(scratch.data(), of_a, of_b, team);
    always_right(transform->inverse(product, whole, scratch.data(), team));
  }
  parent.product = Limbs{product, whole.count}.trimmed();
}

// The reciprocal and the passes nest their scratch differently, so what one leaves would only add to the other's peak.
LimbVector ProductTree::fraction_of(Limbs x) const {
  const auto release_scratch = [this] {
    if (sum_limbs() >= costs::least_lean_limbs)
      Scratch::release();
  };
  LimbVector fraction(sum_limbs());
  release_scratch();
  sunzi::fraction_of(fraction.data(), fraction.size(), x, product(), options_);
  release_scratch();
  return fraction;
}

// A child's fraction is the middle of its parent's times the sibling's product, to within 2 units.
void ProductTree::descend(size_t node, Limbs fraction, const Visit &visit, const Team &all) const {
  if (nodes_[node].count == 1)
    return visit(nodes_[node].first, fraction);
  const Team &team = team_at(node, all);
  const size_t limbs[2] = {value_limbs(nodes_[child(node, 0)].bits), value_limbs(nodes_[child(node, 1)].bits)};
  Buffer fractions(limbs[0] + limbs[1]);
  {
    const Transform *transform = nodes_[node].transform.get();
    const size_t words = transform != nullptr ? transform->spectrum_words() : 0;
    Scratch scratch(2 * words);
    Word *spectrum = scratch.data(), *spare = spectrum + words;
    if (transform != nullptr)
      transform->forward(spectrum, fraction, team);
    for (size_t side = 0; side < 2; ++side) {
      mp_limb_t *out = fractions.data() + side * limbs[0];
      const Window window{fraction.size - limbs[side], limbs[side]};
      const Limbs sibling = nodes_[child(node, 1 - side)].product;
      if (transform == nullptr) {
        multiply_middle(out, window, fraction, sibling, serial_options_);
      } else if (const Word *cached = cached_spectrum(node, 1 - side)) {
        transform->multiply(spare, spectrum, cached, team);
        always_right(transform->inverse(out, window, spare, team));
      } else {
        always_right(transform->product(out, window, sibling, spectrum, spare, team));
      }
    }
  }
  team.for_each(2, [&](size_t side) {
    descend(child(node, side), {fractions.data() + side * limbs[0], limbs[side]}, visit, team);
  });
}

void ProductTree::ascend(size_t node, mp_limb_t *sum, std::span<const Limbs> values, const Team &all) const {
  const size_t size = value_limbs(nodes_[node].bits);
  if (nodes_[node].count == 1)
    return copy_limbs(sum, size, values[nodes_[node].first]);
  const Team &team = team_at(node, all);
  const size_t limbs[2] = {value_limbs(nodes_[child(node, 0)].bits), value_limbs(nodes_[child(node, 1)].bits)};
  Buffer sums(limbs[0] + limbs[1]);
  team.for_each(2, [&](size_t side) { ascend(child(node, side), sums.data() + side * limbs[0], values, team); });

  const Transform *transform = nodes_[node].transform.get();
  const size_t words = transform != nullptr ? transform->spectrum_words() : 0;
  Scratch scratch(transform != nullptr ? 3 * words : size + 1);
  Word *total = scratch.data(), *spare = total + 2 * words;
  for (size_t side = 0; side < 2; ++side) {
    const Limbs value = Limbs{sums.data() + side * limbs[0], limbs[side]}.trimmed();
    const Limbs sibling = nodes_[child(node, 1 - side)].product;
    if (transform == nullptr) {
      multiply(total, value, sibling, serial_options_);
      const Limbs term{total, value.size + sibling.size};
      side == 0 ? copy_limbs(sum, size, term) : static_cast<void>(add_limbs(sum, size, term));
      continue;
    }
    const Word *cached = cached_spectrum(node, 1 - side);
    if (cached == nullptr)
      transform->forward(spare, sibling, team);
    Word *spectrum = total + side * words;
    transform->forward(spectrum, value, team);
    (transform->*(side == 0 ? &Transform::multiply : &Transform::multiply_add))(
        total, spectrum, cached != nullptr ? cached : spare, team);
  }
  if (transform != nullptr)
    always_right(transform->inverse(sum, {0, size}, total, team));
}

void ProductTree::for_each_cofactor(const Visit &visit, const Team &team) const {
  const mp_limb_t one = 1;
  visit_cofactors(0, {&one, 1}, visit, team_at(0, team));
}

void ProductTree::visit_cofactors(size_t node, Limbs outside, const Visit &visit, const Team &team) const {
  if (nodes_[node].count == 1)
    return visit(nodes_[node].first, outside);
  team.for_each(2, [&](size_t side) {
    const Limbs sibling = nodes_[child(node, 1 - side)].product;
    Buffer product(outside.size + sibling.size);
    multiply(product.data(), outside, sibling, serial_options_);
    visit_cofactors(child(node, side), Limbs{product.data(), outside.size + sibling.size}.trimmed(), visit, team);
  });
}

} // namespace sunzi
