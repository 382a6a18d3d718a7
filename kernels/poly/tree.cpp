// Nodes have up to four children, and keep the spectra of their cofactors as far as the budget goes.
#include "kernels/poly/tree.hpp"

#include "costs/crossovers.hpp"
#include "support/scratch.hpp"

#include <algorithm>
#include <numeric>

namespace sunzi::poly {
namespace {

const Team &crew_for(size_t degree, size_t least, const Team &team) { return degree >= least ? team : alone; }

} // namespace

Tree::Tree(const Ring &ring, std::span<const size_t> degrees) : ring_(ring) {
  std::vector<size_t> firsts(degrees.size() + 1);
  std::partial_sum(degrees.begin(), degrees.end(), firsts.begin() + 1);
  nodes_.push_back({0, firsts.back(), 0, degrees.size()});
  for (size_t index = 0; index < nodes_.size(); ++index)
    plan(index, firsts);
  nodes_.shrink_to_fit();
}

// Children fill powers of four where they can, so that little of any transform is padding.
void Tree::plan(size_t index, std::span<const size_t> firsts) {
  Node node = nodes_[index];
  if (node.moduli == 1)
    return;
  if (node.moduli == node.degree && node.degree <= costs::most_tabled_points) {
    nodes_[index].table = words_;
    words_ += node.degree * node.degree;
    return;
  }
  assert(node.degree > 1);
  const size_t share = size_t{1} << (bit_length(node.degree - 1) - 1) / 2 * 2, end = node.first_modulus + node.moduli;
  size_t products = 0;
  node.first_child = nodes_.size();
  for (size_t from = node.first_modulus, to = from + 1; from != end; from = to++, ++node.children) {
    while (to != end && (firsts[to + 1] - firsts[from] <= share || node.children + 1 == most_children))
      ++to;
    const size_t degree = firsts[to] - firsts[from];
    nodes_.push_back({firsts[from], degree, from, to - from, words_});
    words_ += node.degree - degree + 1;
    products += degree * (node.degree - degree);
  }
  node.transform = ring_.transform_for(node.degree, products * 3 / (node.children + 1));
  nodes_[index] = node;
}

Poly Tree::build(const Word *moduli, size_t spare_bytes, const Team &team) {
  size_t end = words_;
  for (Node &node : nodes_) {
    if (node.transform == nullptr)
      continue;
    const size_t start = round_up(end, cache_line_words), words = node.children * (*node.transform)->spectrum_words();
    if (start + words - words_ <= spare_bytes / 8) {
      node.spectra = start;
      end = start + words;
    }
  }
  storage_ = std::make_unique<Buffer>(end);
  return build(nodes_[0], moduli, team);
}

// Without a transform, a cofactor is the product of the children before it, times that of those after.
Poly Tree::build(const Node &node, const Word *moduli, const Team &team) {
  if (node.children == 0) {
    const Word *own = moduli + node.first + node.first_modulus;
    return node.table != none ? build_table(node, own) : Poly(own, own + node.degree + 1);
  }
  const std::span children = children_of(node);
  Poly products[most_children], after[most_children], before{1};
  crew_for(node.degree, costs::least_forked_degree, team).for_each(node.children, [&](size_t k) {
    products[k] = build(children[k], moduli, team);
  });
  const Team &crew = crew_for(node.degree, costs::least_shared_degree, team);
  if (node.transform != nullptr)
    return build_on_spectra(node, products, crew);
  after[node.children - 1] = {1};
  for (size_t k = node.children - 1; k != 0; --k)
    after[k - 1] = ring_.monic_product(products[k], after[k], crew);
  for (size_t k = 0; k < node.children; ++k) {
    std::ranges::copy(ring_.monic_product(before, after[k], crew), at(children[k].cofactor));
    before = ring_.monic_product(before, products[k], crew);
  }
  return before;
}

// The children stand on two sides, one or two on each. A cofactor is the other side's product, times the neighbour on
// its own. So each number is transformed once, and the place of a cofactor's spectrum first holds that neighbour's.
Poly Tree::build_on_spectra(const Node &node, Poly *products, const Team &team) {
  const ntt::WordTransform &transform = *node.transform;
  const size_t words = transform->spectrum_words(), bounds[] = {0, ceil_div(node.children, 2), node.children};
  Scratch scratch((node.spectra != none ? 2 : 2 + node.children) * words);
  Word *of_sides = scratch.data(), *spectra = node.spectra != none ? at(node.spectra) : of_sides + 2 * words;
  const auto is_pair = [&](size_t side) { return bounds[side + 1] - bounds[side] == 2; };
  Poly sides[2];
  for (size_t side = 0; side < 2; ++side) {
    const size_t k = bounds[side];
    sides[side] = is_pair(side) ? ring_.monic_product(products[k], products[k + 1], transform,
                                                      spectra + (k + 1) * words, spectra + k * words, team)
                                : std::move(products[k]);
    transform->forward(of_sides + side * words, terms_of(sides[side]), team);
  }
  for (size_t k = 0; k < node.children; ++k) {
    const Node &child = children_of(node)[k];
    const size_t side = k < bounds[1] ? 0 : 1;
    Word *spectrum = spectra + k * words, *other = of_sides + (1 - side) * words;
    std::ranges::copy(is_pair(side)
                          ? ring_.monic_product(node.degree - child.degree, spectrum, other, transform, spectrum, team)
                          : sides[1 - side],
                      at(child.cofactor));
    if (node.spectra != none)
      is_pair(side) ? transform->forward(spectrum, cofactor(node, child), team)
                    : static_cast<void>(std::copy_n(other, words, spectrum));
  }
  return ring_.monic_product(node.degree, of_sides, of_sides + words, transform, of_sides, team);
}

// Row i is the product over modulus i.
Poly Tree::build_table(const Node &node, const Word *moduli) {
  const size_t n = node.degree;
  Poly product(n + 1, 1);
  for (size_t i = 0; i < n; ++i)
    for (size_t k = i + 1; k-- != 0;)
      product[k] = ring_.plus(ring_.times(product[k], moduli[2 * i]), k != 0 ? product[k - 1] : 0);
  Word *rows = at(node.table);
  std::fill_n(rows, n * n, 1);
  for (size_t k = n - 1; k != 0; --k)
    for (size_t i = 0; i < n; ++i)
      rows[i * n + k - 1] = ring_.minus(product[k], ring_.times(rows[i * n + k], moduli[2 * i]));
  return product;
}

const Word *Tree::spectrum_of(const Node &node, size_t k, Word *scratch, const Team &team) const {
  if (node.spectra != none)
    return at(node.spectra + k * (*node.transform)->spectrum_words());
  (*node.transform)->forward(scratch, cofactor(node, children_of(node)[k]), team);
  return scratch;
}

void Tree::descend(const Node &node, Word *values, const Team &team) const {
  const size_t n = node.degree;
  const std::span children = children_of(node);
  if (node.transform != nullptr) {
    const ntt::WordTransform &transform = *node.transform;
    const Team &crew = crew_for(n, costs::least_shared_degree, team);
    Scratch scratch(2 * transform->spectrum_words());
    Word *scaled = scratch.data(), *sum = scaled + transform->spectrum_words();
    transform->forward(scaled, {values + node.first, n}, crew);
    for (size_t k = 0; k < node.children; ++k) {
      transform->multiply(sum, scaled, spectrum_of(node, k, sum, crew), crew);
      transform.inverse(values + children[k].first, {n - children[k].degree, children[k].degree}, sum, crew);
    }
  } else if (node.moduli > 1) {
    Scratch scaled(n);
    std::copy_n(values + node.first, n, scaled.data());
    for (const Node &child : children)
      ring_.schoolbook(values + child.first, {n - child.degree, child.degree}, cofactor(node, child),
                       {scaled.data(), n});
    for (size_t i = 0; node.table != none && i < n; ++i)
      values[node.first + i] = ring_.residue(ring_.add_dot({}, at(node.table + i * n), scaled.data() + n - 1, n, -1));
  }
  crew_for(n, costs::least_forked_degree, team).for_each(node.children, [&](size_t k) {
    descend(children[k], values, team);
  });
}

void Tree::ascend(const Node &node, Word *values, const Team &team) const {
  const size_t n = node.degree;
  const std::span children = children_of(node);
  crew_for(n, costs::least_forked_degree, team).for_each(node.children, [&](size_t k) {
    ascend(children[k], values, team);
  });
  if (node.transform != nullptr) {
    const ntt::WordTransform &transform = *node.transform;
    const Team &crew = crew_for(n, costs::least_shared_degree, team);
    const size_t words = transform->spectrum_words();
    Scratch scratch((node.spectra != none ? 2 : 3) * words);
    Word *sum = scratch.data(), *term = sum + words;
    for (size_t k = 0; k < node.children; ++k) {
      const Word *factor = spectrum_of(node, k, term + words, crew);
      transform->forward(term, {values + children[k].first, children[k].degree}, crew);
      k == 0 ? transform->multiply(sum, term, factor, crew) : transform->multiply_add(sum, term, factor, crew);
    }
    transform.inverse(values + node.first, {0, n}, sum, crew);
  } else if (node.moduli > 1) {
    Scratch terms(n);
    std::copy_n(values + node.first, n, terms.data());
    for (size_t k = 0; k < n; ++k) {
      Ring::Sum sum;
      if (node.table != none)
        sum = ring_.add_dot(sum, terms.data(), at(node.table + k), n, static_cast<std::ptrdiff_t>(n));
      for (const Node &child : children)
        sum = ring_.add_coefficient(sum, {terms.data() + (child.first - node.first), child.degree},
                                    cofactor(node, child), k);
      values[node.first + k] = ring_.residue(sum);
    }
  }
}

} // namespace sunzi::poly
