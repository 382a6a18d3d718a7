// Measures the entries, takes the cheapest plan, and runs it block by block.
#include "kernels/matrix/product.hpp"

#include "costs/crossovers.hpp"
#include "kernels/gentle/table_text.hpp"
#include "kernels/matrix/quarter_moduli.hpp"
#include "kernels/mul/integers.hpp"
#include "support/primes.hpp"

#include <algorithm>

namespace sunzi::matrix {
namespace {

void multiply_directly(Output c, Input a, Input b, const sunzi_options &options) {
  const bool by_entries = c.count() >= options.threads;
  const sunzi_options inner = by_entries ? options.serial() : options;
  Team(by_entries ? options.threads : 1).for_each(c.count(), [&](size_t entry) {
    const size_t i = entry / c.columns, j = entry % c.columns;
    mpz_ptr sum = c.at(i, j);
    Integer term;
    mpz_set_ui(sum, 0);
    for (size_t k = 0; k < a.columns; ++k) {
      if (lesser(mpz_size(a.at(i, k)), mpz_size(b.at(k, j))) <= costs::tuned().most_gmp_product_limbs) {
        mpz_addmul(sum, a.at(i, k), b.at(k, j));
      } else {
        set_product(term, a.at(i, k), b.at(k, j), inner);
        mpz_add(sum, sum, term);
      }
    }
  });
}

template <class Multiply> void multiply_in_blocks(Output c, Input a, Input b, const Plan &plan, Multiply by_block) {
  for (size_t j = 0; j < c.columns; j += plan.block_columns) {
    const Output sums = c.columns_from(j, plan.block_columns);
    const auto take = [&](Output into, size_t k) {
      by_block(into, a.columns_from(k, plan.block_depth),
               b.columns_from(j, plan.block_columns).rows_from(k, plan.block_depth));
    };
    take(sums, 0);
    if (plan.block_depth >= b.rows)
      continue;
    OwnedMatrix terms(sums.rows, sums.columns);
    for (size_t k = plan.block_depth; k < b.rows; k += plan.block_depth) {
      take(terms.output(), k);
      sums.for_each([&](mpz_ptr sum, size_t row, size_t column) { mpz_add(sum, sum, terms.input().at(row, column)); });
    }
  }
}

std::vector<Word> moduli_for(size_t capacity_bits, const Plan &plan) {
  if (plan.method == Method::quarters)
    return quarter_moduli(quarter_moduli_for(capacity_bits));
  return plan.method == Method::gentle ? gentle::moduli_for_capacity(capacity_bits, plan.modulus_bits, false)
                                       : primes_for_capacity(capacity_bits, plan.modulus_bits);
}

// Leaves the basis empty if its share of the budget is too small.
void set_up(std::optional<PlannedBasis> &basis, size_t capacity_bits, const Plan &plan, sunzi_options options) {
  options.memory_budget_bytes = basis_share(options.memory_budget_bytes);
  try {
    basis.emplace(moduli_for(capacity_bits, plan), options);
  } catch (const Failure &failure) {
    if (failure.status != SUNZI_TOO_LARGE)
      throw;
  }
}

} // namespace

EntrySizes sizes_of(Input a) {
  EntrySizes sizes;
  size_t longest = 0;
  mp_limb_t top = 0;
  a.for_each([&](mpz_srcptr x, size_t, size_t) {
    top = mpz_size(x) > longest ? 0 : top;
    longest = greater(longest, mpz_size(x));
    top |= mpz_getlimbn(x, mp_size(longest) - 1);
    sizes.limbs += mpz_size(x);
    sizes.nonzero += mpz_size(x) != 0 ? 1 : 0;
  });
  sizes.most_bits = longest == 0 ? 0 : 64 * (longest - 1) + bit_length(top);
  return sizes;
}

void multiply(Output c, Input a, Input b, const Problem &problem, const Plan &plan, const sunzi_options &given) {
  const sunzi_options options = plan.cost_ps < costs::least_shared_matrix_ps ? given.serial() : given;
  if (plan.method == Method::spectra)
    return multiply_in_blocks(c, a, b, plan,
                              [&](Output z, Input x, Input y) { multiply_on_spectra(z, x, y, plan.shape, options); });
  std::optional<PlannedBasis> basis;
  if (plan.method != Method::direct)
    set_up(basis, problem.capacity_bits(), plan, options);
  if (!basis)
    return multiply_directly(c, a, b, options);
  multiply_in_blocks(c, a, b, plan, [&on = *basis, &plan](Output z, Input x, Input y) {
    multiply_on_residues(z, x, y, on, *plan.kernels);
  });
}

void multiply(Output c, Input a, Input b, const sunzi_options &options) {
  if (c.count() == 0)
    return;
  const Problem problem{a.rows, a.columns, b.columns, sizes_of(a), sizes_of(b)};
  constexpr size_t most_limbs = size_t{1} << 29;
  if (const size_t longest = limbs_for(greater(problem.left.most_bits, problem.right.most_bits)); longest > most_limbs)
    fail(SUNZI_TOO_LARGE, "an entry has %zu limbs, more than the limit of %zu", longest, most_limbs);
  if (problem.left.nonzero == 0 || problem.right.nonzero == 0)
    return c.for_each([](mpz_ptr x, size_t, size_t) { mpz_set_ui(x, 0); });
  const Plan plan = best_plan(problem, options);
  if (!may_overlap(c, a) && !may_overlap(c, b))
    return multiply(c, a, b, problem, plan, options);
  OwnedMatrix product(c.rows, c.columns);
  multiply(product.output(), a, b, problem, plan, options);
  c.for_each([&](mpz_ptr x, size_t i, size_t j) { mpz_swap(x, product.output().at(i, j)); });
}

} // namespace sunzi::matrix
