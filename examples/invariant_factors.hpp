// The invariant factors of a matrix over any field: Krylov's sequences give a small matrix of polynomial relations, and
// Smith's form of that has the factors on its diagonal.
#pragma once

#include <algorithm>
#include <vector>

namespace examples {

// Lowest coefficient first, and no zero on top.
template <class Field> using Polynomial = std::vector<Field>;
template <class Field> using Relations = std::vector<std::vector<Polynomial<Field>>>;

template <class Field> void trim(Polynomial<Field> &f) {
  while (!f.empty() && f.back() == 0)
    f.pop_back();
}

// f -= factor x^shift g.
template <class Field>
void take_off(std::vector<Field> &f, const Field &factor, std::size_t shift, const std::vector<Field> &g) {
  f.resize(std::max(f.size(), g.size() + shift));
  for (std::size_t k = 0; k < g.size(); ++k)
    f[k + shift] = f[k + shift] - factor * g[k];
}

template <class Field> void make_monic(Polynomial<Field> &f) {
  const Field scale = 1 / f.back();
  for (Field &coefficient : f)
    coefficient = coefficient * scale;
}

// Row i says that the sum of its polynomials in `a`, each applied to its own starting vector, is zero.
template <class Field> Relations<Field> krylov_relations(const std::vector<Field> &a, std::size_t n) {
  // In echelon form: a vector's recipe in n + 1 places, then its entries up to the last that is not zero, which is 1.
  std::vector<std::vector<Field>> basis;
  std::vector<std::size_t> starts;
  Relations<Field> relations;
  for (std::size_t unit = 0; basis.size() < n; ++unit) {
    const std::size_t start = basis.size();
    std::vector<Field> v(n), reduced;
    for (v[unit] = 1;;) {
      reduced.assign(n + 1, 0);
      reduced[basis.size()] = 1;
      reduced.insert(reduced.end(), v.begin(), v.end());
      for (const std::vector<Field> &known : basis)
        take_off(reduced, Field(reduced[known.size() - 1]), 0, known);
      trim(reduced);
      if (reduced.size() <= n + 1)
        break;
      make_monic(basis.emplace_back(reduced));
      std::vector<Field> next(n);
      for (std::size_t i = 0; i < n; ++i)
        for (std::size_t j = 0; j < n; ++j)
          next[i] = next[i] + a[i * n + j] * v[j];
      v.swap(next);
    }
    if (basis.size() == start)
      continue;
    starts.push_back(start);
    auto &row = relations.emplace_back();
    for (std::size_t k = 0; k < starts.size(); ++k)
      trim(row.emplace_back(reduced.data() + starts[k],
                            reduced.data() + (k + 1 < starts.size() ? starts[k + 1] : reduced.size())));
  }
  for (auto &row : relations)
    row.resize(relations.size());
  return relations;
}

// Euclid's algorithm on the rows, until only the corner is left of column k. Returns whether row k changed.
template <class Field> bool clear_column(Relations<Field> &m, std::size_t k) {
  bool changed = false;
  for (std::size_t i = k + 1; i < m.size(); ++i)
    while (!m[i][k].empty()) {
      if (m[k][k].empty() || m[i][k].size() < m[k][k].size()) {
        m[i].swap(m[k]);
        changed = true;
        continue;
      }
      const Field factor = m[i][k].back() / m[k][k].back();
      for (std::size_t j = k, shift = m[i][k].size() - m[k][k].size(); j < m.size(); ++j) {
        take_off(m[i][j], factor, shift, m[k][j]);
        trim(m[i][j]);
      }
    }
  return changed;
}

template <class Field> void diagonalise(Relations<Field> &m) {
  for (std::size_t k = 0; k < m.size(); ++k) {
    clear_column(m, k);
    do
      for (std::size_t i = 0; i < m.size(); ++i)
        for (std::size_t j = 0; j < i; ++j)
          m[i][j].swap(m[j][i]);
    while (clear_column(m, k));
  }
}

// Monic, and none is 1. The first is the minimal polynomial, and each is a multiple of the next.
template <class Field> std::vector<Polynomial<Field>> invariant_factors(const std::vector<Field> &a, std::size_t n) {
  Relations<Field> m = krylov_relations(a, n);
  diagonalise(m);
  std::vector<Polynomial<Field>> factors;
  for (std::size_t k = 0; k < m.size(); ++k) {
    for (std::size_t i = k + 1; i < m.size(); ++i) {
      // This leaves the gcd and the lcm.
      Relations<Field> pair{{m[k][k], {}}, {m[i][i], m[i][i]}};
      diagonalise(pair);
      m[k][k] = pair[0][0];
      m[i][i] = pair[1][1];
    }
    if (m[k][k].size() > 1)
      make_monic(*factors.insert(factors.begin(), m[k][k]));
  }
  return factors;
}

} // namespace examples
