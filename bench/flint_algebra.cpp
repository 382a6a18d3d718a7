// FLINT's matrices and polynomials.
#include "bench/peers.hpp"

#include <flint/flint.h>
#include <flint/fmpz.h>
#include <flint/fmpz_mat.h>
#include <flint/nmod_poly.h>
#include <flint/nmod_vec.h>

namespace sunzi::bench {
namespace {

using FlintMatrix = std::shared_ptr<fmpz_mat_struct>;

fmpz *entry_of(const FlintMatrix &a, size_t k) {
  return fmpz_mat_entry(a.get(), static_cast<slong>(k) / a->c, static_cast<slong>(k) % a->c);
}

FlintMatrix to_flint(const std::vector<mpz_class> &entries, size_t order) {
  FlintMatrix a(new fmpz_mat_struct, [](fmpz_mat_struct *held) {
    fmpz_mat_clear(held);
    delete held;
  });
  fmpz_mat_init(a.get(), static_cast<slong>(order), static_cast<slong>(order));
  for (size_t k = 0; k < entries.size(); ++k)
    fmpz_set_mpz(entry_of(a, k), entries[k].get_mpz_t());
  return a;
}

std::vector<mpz_class> from_flint(const FlintMatrix &a) {
  std::vector<mpz_class> entries(static_cast<size_t>(a->r * a->c));
  for (size_t k = 0; k < entries.size(); ++k)
    fmpz_get_mpz(entries[k].get_mpz_t(), entry_of(a, k));
  return entries;
}

struct PointTree {
  explicit PointTree(const PointValues &given)
      : count(std::ssize(given.points)), tree(_nmod_poly_tree_alloc(count)), weights(given.points), out(given.points) {
    nmod_init(&modulus, given.prime);
    _nmod_poly_tree_build(tree, given.points.data(), count, modulus);
    _nmod_poly_interpolation_weights(weights.data(), tree, count, modulus);
  }
  ~PointTree() { _nmod_poly_tree_free(tree, count); }
  PointTree(const PointTree &) = delete;
  PointTree &operator=(const PointTree &) = delete;

  slong count;
  mp_limb_t **tree;
  nmod_t modulus{};
  std::vector<uint64_t> weights, out;
};

} // namespace

tools::Entrant flint_matrix_product_entrant(const SquareMatrices &matrices) {
  const FlintMatrix a = to_flint(matrices.a, matrices.order), b = to_flint(matrices.b, matrices.order),
                    c = to_flint({}, matrices.order);
  return {"flint", [=] { fmpz_mat_mul(c.get(), a.get(), b.get()); },
          [c, &matrices] { return matrices.is_result(from_flint(c)); }};
}

tools::Entrant flint_determinant_entrant(const SquareMatrices &matrices) {
  const FlintMatrix a = to_flint(matrices.a, matrices.order), det = to_flint({}, 1);
  return {"flint", [=] { fmpz_mat_det(entry_of(det, 0), a.get()); },
          [det, &matrices] { return matrices.is_result(from_flint(det)); }};
}

tools::Entrant flint_points_entrant(const PointValues &given, tools::Direction direction) {
  const auto t = std::make_shared<PointTree>(given);
  if (direction == tools::Direction::reduce)
    return {"flint",
            [t, &given] {
              _nmod_poly_evaluate_nmod_vec_fast_precomp(t->out.data(), given.coefficients.data(), t->count, t->tree,
                                                        t->count, t->modulus);
            },
            [t, &given] { return t->out == given.values; }};
  return {"flint",
          [t, &given] {
            _nmod_poly_interpolate_nmod_vec_fast_precomp(t->out.data(), given.values.data(), t->tree, t->weights.data(),
                                                         t->count, t->modulus);
          },
          [t, &given] { return t->out == given.coefficients; }};
}

tools::Entrant flint_join_entrant(const Coefficients &given) {
  const size_t n = given.values.size();
  // The last entry is the modulus.
  const FlintMatrix row = to_flint({}, 0);
  fmpz_mat_init(row.get(), 1, static_cast<slong>(n + 1));
  const auto run = [=, &given] {
    fmpz *xs = entry_of(row, 0), *modulus = xs + n;
    for (size_t k = 0; k < n; ++k)
      fmpz_zero(xs + k);
    fmpz_one(modulus);
    for (size_t i = 0; i < given.primes.size(); fmpz_mul_ui(modulus, modulus, given.primes[i++]))
      for (size_t k = 0; k < n; ++k)
        fmpz_CRT_ui(xs + k, xs + k, modulus, given.rows[i * n + k], given.primes[i], 1);
  };
  return {"flint", run,
          [=, &given] { return std::equal(given.values.begin(), given.values.end(), from_flint(row).begin()); }};
}

} // namespace sunzi::bench
