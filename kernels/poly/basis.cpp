// The way into the scaled tree is a product by a reciprocal, and the weights come from one pass up and one down.
#include "kernels/poly/basis.hpp"

#include "support/scratch.hpp"

#include <algorithm>
#include <utility>

namespace sunzi::poly {

template <class Visit> void Basis::for_each_modulus(Visit visit) const {
  for (size_t i = 0, place = 0; i < degrees_.size(); place += degrees_[i++])
    visit(i, Terms{moduli_.data() + place + i, degrees_[i] + 1}, place);
}

Basis::Basis(Poly moduli, std::vector<size_t> degrees, Word prime, bool points, const sunzi_options &options)
    : moduli_(std::move(moduli)), degrees_(std::move(degrees)), degree_(moduli_.size() - degrees_.size()),
      threads_(options.threads), ring_(prime, 3 * degree_) {
  for (Word &coefficient : moduli_)
    coefficient = ring_.reduce(coefficient);
  for_each_modulus([](size_t i, Terms m, size_t) {
    if (m.data[m.size - 1] != 1)
      fail(SUNZI_INVALID_ARGUMENT, "modulus %zu is not monic: its leading coefficient is %" PRI_WORD, i,
           m.data[m.size - 1]);
  });
  if (degree_ == 0)
    return;

  tree_ = std::make_unique<Tree>(ring_, degrees_);
  const size_t lean_bytes = sizeof(Basis) + ring_.bytes() + tree_->lean_bytes() +
                            8 * (least_words_per_degree * degree_ + degrees_.size() + 1);
  if (lean_bytes > options.memory_budget_bytes)
    fail(SUNZI_TOO_LARGE, "the memory budget is %zu bytes; these moduli need at least %zu", options.memory_budget_bytes,
         lean_bytes);
  const ntt::WordTransform *transform = ring_.transform_for(2 * degree_ - 1, degree_ * degree_ * 3 / 4);
  const size_t root_words = transform != nullptr ? (*transform)->spectrum_words() : 0;
  size_t spare_bytes = options.memory_budget_bytes - lean_bytes;
  if (transform != nullptr && Buffer::bytes(root_words) <= spare_bytes) {
    root_transform_ = transform;
    spare_bytes -= Buffer::bytes(root_words);
  }

  const Team team(threads());
  product_ = tree_->build(moduli_.data(), spare_bytes, team);
  reciprocal_ = ring_.reciprocal(terms_of(product_), degree_, team);
  if (root_transform_ != nullptr) {
    reciprocal_spectrum_ = std::make_unique<Buffer>(root_words);
    (*root_transform_)->forward(reciprocal_spectrum_->data(), terms_of(reciprocal_), team);
  }
  find_weights(points, team);
}

// The sum of all cofactors leaves each modulus its own.
void Basis::find_weights(bool points, const Team &team) {
  Poly cofactors(degree_);
  for_each_modulus([&](size_t, Terms, size_t place) { cofactors[place] = 1; });
  tree_->ascend(cofactors.data(), team);
  reduce_short(cofactors.data(), team);
  weights_.resize(2 * degree_ - degrees_.size());
  // Linear moduli share one inversion: each weight is the product of the cofactors before it, over that of those and
  // its own.
  Word product = 1;
  for_each_modulus([&](size_t i, Terms m, size_t place) {
    const size_t d = m.size - 1;
    Word *weight = &weights_[2 * place - i];
    if (d == 1 && cofactors[place] != 0) {
      *weight = std::exchange(product, ring_.times(product, cofactors[place]));
      return;
    }
    const std::optional<Poly> inverse = ring_.inverse({&cofactors[place], d}, m);
    if (!inverse)
      fail_not_coprime(i, m, points);
    ring_.multiply(weight, {d - 1, 2 * d - 1}, terms_of(*inverse), terms_of(ring_.reciprocal(m, 2 * d - 1, team)),
                   team);
  });
  Word inverse = inverse_mod(product, ring_.prime());
  for (size_t i = degrees_.size(), place = degree_; i-- != 0;) {
    place -= degrees_[i];
    if (Word &weight = weights_[2 * place - i]; degrees_[i] == 1)
      weight = ring_.times(weight, std::exchange(inverse, ring_.times(inverse, cofactors[place])));
  }
}

void Basis::fail_not_coprime(size_t index, Terms modulus, bool points) const {
  for_each_modulus([&](size_t j, Terms other, size_t) {
    if (j <= index || ring_.inverse(other, modulus))
      return;
    if (points)
      fail_at({index, j}, SUNZI_NOT_COPRIME, "points %zu and %zu are both %" PRI_WORD " modulo the prime", index, j,
              ring_.minus(0, *other.data));
    fail_at({index, j}, SUNZI_NOT_COPRIME, "moduli %zu and %zu share a factor", index, j);
  });
  fail(SUNZI_INTERNAL_ERROR, "modulus %zu shares a factor with no other", index);
}

void Basis::scale(Word *values, const Team &team) const {
  const Window window{degree_ - 1, degree_};
  Scratch scratch(root_transform_ != nullptr ? (*root_transform_)->spectrum_words() : degree_);
  if (root_transform_ == nullptr) {
    std::copy_n(values, degree_, scratch.data());
    return ring_.multiply(values, window, Terms{scratch.data(), degree_}.trimmed(), terms_of(reciprocal_), team);
  }
  (*root_transform_)->forward(scratch.data(), {values, degree_}, team);
  (*root_transform_)->multiply(scratch.data(), scratch.data(), reciprocal_spectrum_->data(), team);
  root_transform_->inverse(values, window, scratch.data(), team);
}

void Basis::unscale(Word *values, Terms modulus, const Team &team) const {
  const size_t d = modulus.size - 1;
  Scratch scaled(d);
  std::copy_n(values, d, scaled.data());
  ring_.multiply(values, {d - 1, d}, {scaled.data(), d}, modulus.part(1), team);
}

void Basis::reduce_short(Word *values, const Team &team) const {
  scale(values, team);
  tree_->descend(values, team);
  if (degree_ != degrees_.size())
    for_each_modulus([&](size_t, Terms m, size_t place) { unscale(values + place, m, team); });
}

// By blocks from the top. The scaled form of h is also the quotient of x^degree h.
void Basis::reduce(Word *remainders, Terms f) const {
  if (degree_ == 0)
    return;
  const Team team(threads());
  Scratch scratch(2 * degree_);
  Word *values = scratch.data(), *multiple = values + degree_;
  std::fill_n(multiple, degree_, 0);
  for (size_t first = (greater(f.size, 1) - 1) / degree_ * degree_;; first -= degree_) {
    for (size_t k = 0; k < degree_; ++k)
      values[k] = ring_.minus(first + k < f.size ? ring_.reduce(f.data[first + k]) : 0, multiple[k]);
    if (first == 0)
      break;
    scale(values, team);
    ring_.multiply(multiple, {0, degree_}, Terms{values, degree_}.trimmed(), terms_of(product_), team);
  }
  reduce_short(values, team);
  std::copy_n(values, degree_, remainders);
}

void Basis::reconstruct(Word *f, const Word *remainders) const {
  if (degree_ == 0)
    return;
  const Team team(threads());
  Scratch scratch(2 * degree_);
  Word *values = scratch.data(), *reduced = values + degree_;
  for_each_modulus([&](size_t i, Terms m, size_t place) {
    const size_t d = m.size - 1;
    const Word *weight = &weights_[2 * place - i];
    if (d == 1) {
      values[place] = ring_.times(remainders[place], *weight);
      return;
    }
    std::transform(remainders + place, remainders + place + d, reduced, [this](Word a) { return ring_.reduce(a); });
    ring_.multiply(values + place, {d - 1, d}, {reduced, d}, {weight, 2 * d - 1}, team);
    unscale(values + place, m, team);
  });
  tree_->ascend(values, team);
  std::copy_n(values, degree_, f);
}

} // namespace sunzi::poly
