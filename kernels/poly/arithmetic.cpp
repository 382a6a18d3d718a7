// Each product is schoolbook or one cyclic transform, whichever the costs favour.
#include "kernels/poly/arithmetic.hpp"

#include "costs/model.hpp"
#include "fft/ntt/shape.hpp"
#include "support/scratch.hpp"

#include <algorithm>

namespace sunzi::poly {
Ring::Ring(Word prime, size_t most_terms) : prime_(prime), divisor_(make_divisor(prime)) {
  for (size_t length = ntt::least_length; 3 * most_terms > length; length = ntt::next_length(length))
    if (transforms_.emplace_back(length, prime).length() >= most_terms)
      break;
}

const ntt::WordTransform *Ring::shortest_transform(size_t length) const {
  const auto found = std::ranges::lower_bound(transforms_, length, {}, &ntt::WordTransform::length);
  return found != transforms_.end() ? &*found : nullptr;
}

const ntt::WordTransform *Ring::transform_for(size_t length, size_t products) const {
  const ntt::WordTransform *found = shortest_transform(length);
  if (found == nullptr)
    return nullptr;
  const double butterflies =
      3 * costs::polynomial_product_ratio * costs::butterflies(found->length(), (*found)->shape().primes);
  const costs::Table &t = costs::tuned();
  return butterflies * costs::real(t.butterfly_ps) < costs::real(products) * costs::real(t.coefficient_product_ps)
             ? found
             : nullptr;
}

void Ring::schoolbook(Word *r, Window window, Terms a, Terms b) const {
  for (size_t k = 0; k < window.count; ++k)
    r[k] = residue(add_coefficient({}, a, b, window.first + k));
}

void Ring::multiply(Word *r, Window window, Terms a, Terms b, const Team &team) const {
  const size_t end = window.first + window.count;
  a = a.part(0, end);
  b = b.part(0, end);
  const size_t size = a.size + b.size, above_first = size - lesser(size, window.first + 1);
  const ntt::WordTransform *transform =
      transform_for(greater(end, above_first), lesser(window.count * lesser(a.size, b.size), a.size * b.size));
  if (transform == nullptr)
    return schoolbook(r, window, a, b);
  const size_t words = (*transform)->spectrum_words();
  Scratch scratch(2 * words);
  (*transform)->forward(scratch.data(), a, team);
  (*transform)->forward(scratch.data() + words, b, team);
  (*transform)->multiply(scratch.data(), scratch.data(), scratch.data() + words, team);
  transform->inverse(r, window, scratch.data(), team);
}

// Without its leading 1, a factor leaves a product that fits a transform of the degree's length.
Poly Ring::monic_product(const Poly &a, const Poly &b, const Team &team) const {
  if (a.size() == 1 || b.size() == 1)
    return a.size() == 1 ? b : a;
  Poly r(a.size() + b.size() - 1);
  multiply(r.data(), {0, r.size() - 1}, {a.data(), a.size() - 1}, terms_of(b), team);
  std::transform(b.begin(), b.end(), &r[a.size() - 1], &r[a.size() - 1], [this](Word x, Word y) { return plus(x, y); });
  return r;
}

// At the full length, the leading 1 wraps round to the constant term.
Poly Ring::monic_product(size_t degree, const Word *a, const Word *b, const ntt::WordTransform &transform, Word *sum,
                         const Team &team) const {
  Poly r(degree + 1, 1);
  transform->multiply(sum, a, b, team);
  transform.inverse(r.data(), {0, degree}, sum, team);
  r[0] = degree == transform.length() ? minus(r[0], 1) : r[0];
  return r;
}

Poly Ring::monic_product(const Poly &a, const Poly &b, const ntt::WordTransform &transform, Word *of_a, Word *of_b,
                         const Team &team) const {
  const size_t degree = a.size() + b.size() - 2;
  const ntt::WordTransform &half = *shortest_transform(transform.length() / 2);
  if (2 * half.length() != transform.length() || half->shape().primes != transform->shape().primes ||
      degree > half.length() || transform.length() < costs::tuned().least_doubled_length) {
    Scratch sum(transform->spectrum_words());
    transform->forward(of_a, terms_of(a), team);
    transform->forward(of_b, terms_of(b), team);
    return monic_product(degree, of_a, of_b, transform, sum.data(), team);
  }
  Scratch scratch(2 * half->spectrum_words());
  Word *half_a = scratch.data(), *half_b = half_a + half->spectrum_words();
  half->forward(half_a, terms_of(a), team);
  transform->forward_doubled(of_a, terms_of(a), *half, half_a, team);
  half->forward(half_b, terms_of(b), team);
  transform->forward_doubled(of_b, terms_of(b), *half, half_b, team);
  return monic_product(degree, half_a, half_b, half, half_a, team);
}

// Newton's iteration on the reversed m.
Poly Ring::reciprocal(Terms m, size_t count, const Team &team) const {
  Poly reversed(m.data, m.data + m.size), series(count), error(count / 2);
  std::ranges::reverse(reversed);
  series[0] = 1;
  for (size_t steps = bit_length(count - 1), known = 1; steps-- != 0;) {
    const size_t more = ((count - 1) >> steps) + 1 - known;
    multiply(error.data(), {known, more}, terms_of(reversed), {series.data(), known}, team);
    multiply(&series[known], {0, more}, {error.data(), more}, {series.data(), known}, team);
    for (const size_t end = known + more; known < end; ++known)
      series[known] = minus(0, series[known]);
  }
  std::ranges::reverse(series);
  return series;
}

// Euclid's algorithm, a term of a quotient at a time. Throughout, s a = u and t a = v modulo m.
std::optional<Poly> Ring::inverse(Terms a, Terms m) const {
  Poly u(a.data, a.data + a.trimmed().size), v(m.data, m.data + m.size), s{1}, t;
  const auto take_off = [this](Poly &x, const Poly &y, size_t shift, Word factor) {
    x.resize(greater(x.size(), y.size() + shift));
    for (size_t k = 0; k < y.size(); ++k)
      x[k + shift] = minus(x[k + shift], times(y[k], factor));
    x.resize(trimmed(x).size);
  };
  for (; !v.empty(); u.swap(v), s.swap(t))
    for (const Word scale = inverse_mod(v.back(), prime_); u.size() >= v.size();) {
      const Word factor = times(u.back(), scale);
      take_off(s, t, u.size() - v.size(), factor);
      take_off(u, v, u.size() - v.size(), factor);
    }
  if (u.size() != 1)
    return std::nullopt;
  const Word scale = inverse_mod(u[0], prime_);
  s.resize(m.size - 1);
  for (Word &coefficient : s)
    coefficient = times(coefficient, scale);
  return s;
}

} // namespace sunzi::poly
