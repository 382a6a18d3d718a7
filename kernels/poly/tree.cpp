#include "kernels/poly/tree.hpp"

#include "support/scratch.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

namespace sunzi::poly {
namespace {

// Threads share the children of a node from the first degree on, and its own transforms from the second.
constexpr size_t least_forked_degree = 1024, least_shared_degree = 16384;

const Team &crew_for(size_t degree, size_t least, const Team &team) {
  static const Team alone;
  return degree >= least ? team : alone;
}

} // namespace

Tree::Tree(const Ring &ring, std::span<const size_t> degrees) : ring_(ring) {
  std::vector<size_t> offsets(degrees.size() + 1);
  std::partial_sum(degrees.begin(), degrees.end(), offsets.begin() + 1);
  plan(offsets);
  nodes_.shrink_to_fit();
}

// The left child fills a power of two if it can, so that little of any transform is padding.
size_t Tree::plan(std::span<const size_t> offsets) {
  const size_t index = nodes_.size(), moduli = offsets.size() - 1, degree = offsets.back() - offsets[0];
  const bool leaf = moduli == 1 || (moduli == degree && degree <= most_tabled_points);
  nodes_.push_back({degree, moduli, words_});
  words_ += degree + 1 + (leaf && moduli > 1 ? degree * degree : 0);
  if (leaf)
    return index;
  const auto past = std::ranges::upper_bound(offsets, offsets[0] + std::bit_floor(degree - 1));
  const size_t cut = greater(static_cast<size_t>(past - offsets.begin()) - 1, 1);
  const size_t left = plan(offsets.first(cut + 1)), right = plan(offsets.subspan(cut));
  nodes_[index].left = left;
  nodes_[index].right = right;
  nodes_[index].transform = ring_.transform_for(degree, 2 * nodes_[left].degree * nodes_[right].degree);
  return index;
}

// visit(child, the degree and the moduli before it).
template <class Visit> void Tree::for_children(const Node &node, const Team &team, Visit visit) const {
  const Node &left = nodes_[node.left];
  crew_for(node.degree, least_forked_degree, team).for_each(2, [&](size_t side) {
    visit(side == 0 ? left : nodes_[node.right], side * left.degree, side * left.moduli);
  });
}

void Tree::build(const uint64_t *moduli, size_t spare_bytes, const Team &team) {
  const size_t most_words = words_ + spare_bytes / 8;
  size_t words = round_up(words_, cache_line_words);
  for (Node &node : nodes_)
    if (node.transform != nullptr && words + 2 * (*node.transform)->spectrum_words() <= most_words) {
      node.spectra = words;
      words += 2 * (*node.transform)->spectrum_words();
    }
  storage_ = std::make_unique<Buffer>(greater(words, words_));
  build(nodes_[0], moduli, team);
}

void Tree::build(const Node &node, const uint64_t *moduli, const Team &team) {
  uint64_t *product = storage_->data() + node.start;
  if (node.is_tabled())
    return build_table(node, moduli);
  if (node.left == none)
    return copy_limbs(product, node.degree + 1, {moduli, node.degree + 1});
  for_children(node, team,
               [&](const Node &child, size_t degree, size_t count) { build(child, moduli + degree + count, team); });
  if (node.transform == nullptr)
    return ring_.schoolbook(product, {0, node.degree + 1}, product_of(nodes_[node.left]),
                            product_of(nodes_[node.right]));
  const ntt::WordTransform &transform = *node.transform;
  const Team &crew = crew_for(node.degree, least_shared_degree, team);
  const size_t words = transform->spectrum_words();
  Scratch scratch(2 * words);
  uint64_t *spectra = node.spectra != none ? storage_->data() + node.spectra : scratch.data();
  transform_children(spectra, node, crew);
  transform->multiply(scratch.data(), spectra, spectra + words, crew);
  transform.inverse(product, {0, node.degree}, scratch.data(), crew);
  product[0] = ring_.minus(product[0], node.degree == transform.length() ? 1 : 0);
  product[node.degree] = 1;
}

// Row i is the product over modulus i.
void Tree::build_table(const Node &node, const uint64_t *moduli) {
  const size_t n = node.degree;
  uint64_t *product = storage_->data() + node.start, *row = product + n + 1;
  for (size_t i = 0; i <= n; ++i) {
    product[i] = 1;
    for (size_t k = i; k-- != 0;)
      product[k] = ring_.plus(ring_.times(product[k], moduli[2 * i - 2]), k != 0 ? product[k - 1] : 0);
  }
  std::fill_n(row, n * n, 1);
  for (size_t k = n - 1; k != 0; --k)
    for (size_t i = 0; i < n; ++i)
      row[i * n + k - 1] = ring_.minus(product[k], ring_.times(row[i * n + k], moduli[2 * i]));
}

void Tree::transform_children(uint64_t *spectra, const Node &node, const Team &team) const {
  const ntt::WordTransform &transform = *node.transform;
  transform->forward(spectra, product_of(nodes_[node.left]), team);
  transform->forward(spectra + transform->spectrum_words(), product_of(nodes_[node.right]), team);
}

const uint64_t *Tree::spectra_of(const Node &node, uint64_t *scratch, const Team &team) const {
  if (node.spectra != none)
    return storage_->data() + node.spectra;
  transform_children(scratch, node, team);
  return scratch;
}

void Tree::descend(const Node &node, uint64_t *values, const Team &team) const {
  const size_t n = node.degree;
  if (node.left == none) {
    uint64_t scaled[most_tabled_points];
    std::copy_n(values, node.is_tabled() ? n : 0, scaled);
    for (size_t i = 0; node.is_tabled() && i < n; ++i)
      values[i] = ring_.dot(product_of(node).data + n + 1 + i * n, scaled + n - 1, n, -1);
    return;
  }
  const Node &left = nodes_[node.left], &right = nodes_[node.right];
  if (node.transform == nullptr) {
    Scratch scaled(n);
    std::copy_n(values, n, scaled.data());
    ring_.schoolbook(values, {right.degree, left.degree}, product_of(right), {scaled.data(), n});
    ring_.schoolbook(values + left.degree, {left.degree, right.degree}, product_of(left), {scaled.data(), n});
  } else {
    const ntt::WordTransform &transform = *node.transform;
    const Team &crew = crew_for(n, least_shared_degree, team);
    const size_t words = transform->spectrum_words();
    Scratch scratch((node.spectra != none ? 2 : 4) * words);
    uint64_t *scaled = scratch.data(), *sum = scaled + words;
    const uint64_t *spectra = spectra_of(node, sum + words, crew);
    transform->forward(scaled, {values, n}, crew);
    transform->multiply(sum, scaled, spectra + words, crew);
    transform.inverse(values, {right.degree, left.degree}, sum, crew);
    transform->multiply(scaled, scaled, spectra, crew);
    transform.inverse(values + left.degree, {left.degree, right.degree}, scaled, crew);
  }
  for_children(node, team, [&](const Node &child, size_t degree, size_t) { descend(child, values + degree, team); });
}

void Tree::ascend(const Node &node, uint64_t *values, const Team &team) const {
  const size_t n = node.degree;
  if (node.left == none) {
    uint64_t weighted[most_tabled_points];
    std::copy_n(values, node.is_tabled() ? n : 0, weighted);
    for (size_t k = 0; node.is_tabled() && k < n; ++k)
      values[k] = ring_.dot(weighted, product_of(node).data + n + 1 + k, n, static_cast<std::ptrdiff_t>(n));
    return;
  }
  for_children(node, team, [&](const Node &child, size_t degree, size_t) { ascend(child, values + degree, team); });
  const Node &left = nodes_[node.left], &right = nodes_[node.right];
  const Terms left_sum{values, left.degree}, right_sum{values + left.degree, right.degree};
  if (node.transform == nullptr) {
    Scratch terms(2 * n);
    ring_.schoolbook(terms.data(), {0, n}, left_sum, product_of(right));
    ring_.schoolbook(terms.data() + n, {0, n}, right_sum, product_of(left));
    for (size_t k = 0; k < n; ++k)
      values[k] = ring_.plus(terms.data()[k], terms.data()[n + k]);
    return;
  }
  const ntt::WordTransform &transform = *node.transform;
  const Team &crew = crew_for(n, least_shared_degree, team);
  const size_t words = transform->spectrum_words();
  Scratch scratch((node.spectra != none ? 2 : 4) * words);
  uint64_t *sum = scratch.data(), *other = sum + words;
  const uint64_t *spectra = spectra_of(node, other + words, crew);
  transform->forward(sum, left_sum, crew);
  transform->multiply(sum, sum, spectra + words, crew);
  transform->forward(other, right_sum, crew);
  transform->multiply_add(sum, other, spectra, crew);
  transform.inverse(values, {0, n}, sum, crew);
}

} // namespace sunzi::poly
