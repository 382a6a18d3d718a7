// Other libraries as entrants. Each is built only where it is installed, and works on its own types and layout.
#pragma once

#include "bench/operands.hpp"
#include "tools/workload.hpp"

namespace sunzi::bench {

struct Fractions {
  mpz_class modulus;
  std::vector<mpz_class> residues;
  std::vector<mpq_class> values;
};

// Row-major, and of one order. The check is for a product's or a determinant's entries.
struct SquareMatrices {
  size_t order;
  std::vector<mpz_class> a, b;
  std::function<bool(const std::vector<mpz_class> &)> is_result;
};

struct PointValues {
  uint64_t prime;
  std::vector<uint64_t> points, coefficients, values;
};

// Values modulo a number, from a row of residues for each prime.
struct Coefficients {
  mpz_class modulus;
  std::vector<uint64_t> primes, rows;
  std::vector<mpz_class> values;
};

const char *flint_version_text();
// fmpz_multi_mod_ui or fmpz_multi_CRT_ui on a prepared comb.
tools::Entrant flint_entrant(const tools::Workload &workload, tools::Direction direction);
// Making and freeing that comb.
tools::Entrant flint_setup_entrant(const std::vector<uint64_t> &moduli);
// Making a comb, one fmpz_multi_CRT_ui that gives x, and freeing the comb.
tools::Entrant flint_solve_entrant(const std::vector<uint64_t> &moduli, const std::vector<uint64_t> &residues,
                                   const mpz_class &x);
// flint_mpn_mul; before version 3.1, GMP's product stands in.
tools::Entrant flint_product_entrant(const Operands &operands);
// fmpz_get_str or fmpz_set_str, between x and its decimal text.
tools::Entrant flint_decimal_entrant(const mpz_class &x, const std::string &text, bool writing);
// fmpq_reconstruct_fmpz on each residue.
tools::Entrant flint_rational_entrant(const Fractions &fractions);

// fmpz_CRT_ui on each entry for each prime, in the signed range.
tools::Entrant flint_join_entrant(const Coefficients &given);

// fmpz_mat_mul.
tools::Entrant flint_matrix_product_entrant(const SquareMatrices &matrices);
tools::Entrant flint_determinant_entrant(const SquareMatrices &matrices);
// nmod_poly's fast evaluation or interpolation, with its tree and weights prepared.
tools::Entrant flint_points_entrant(const PointValues &given, tools::Direction direction);

const char *ntl_version_text();
// The plans behind ZZ_pX products, one integer at a time, on as many 60-bit primes as reach the workload's capacity.
tools::Entrant ntl_entrant(const tools::Workload &workload, tools::Direction direction);

// The primes of ZZ_pX products modulo that number, and the FromModularRep that ends them.
std::vector<uint64_t> ntl_transform_primes(const mpz_class &modulus);
tools::Entrant ntl_modulo_entrant(const Coefficients &given);

// fgemm over the integers.
tools::Entrant fflas_matrix_product_entrant(const SquareMatrices &matrices);
// rns_double, on the largest primes that it takes, and as many as reach the workload's capacity.
tools::Entrant fflas_entrant(const tools::Workload &workload, tools::Direction direction);

} // namespace sunzi::bench
