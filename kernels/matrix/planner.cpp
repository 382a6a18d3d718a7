// Prices three ways: entry by entry for small matrices, on residues for most, and on spectra for long entries.
#include "kernels/matrix/planner.hpp"

#include "costs/crossovers.hpp"
#include "fft/shapes.hpp"
#include "kernels/gentle/table_text.hpp"
#include "kernels/matrix/quarter_moduli.hpp"

namespace sunzi::matrix {
namespace {

constexpr size_t most_modular_bits = size_t{1} << 24;

using costs::real, costs::scalar_ps;

struct Rates {
  double set_up_ps, entry_ps, product_ps; // once, for each entry converted, and for each product of two entries
};

// Entries count at their mean lengths, since a few long ones cost the other ways far more than this one.
Plan direct_plan(const Problem &problem) {
  const auto &[rows, depth, columns, left, right] = problem;
  const double a = real(left.limbs) / real(left.nonzero), b = real(right.limbs) / real(right.nonzero);
  const double pairs = real(rows * depth) * real(columns),
               products = real(left.nonzero) * real(right.nonzero) / real(depth);
  const double overhead_ps = scalar_ps(pairs * costs::pair_limb_products + products * costs::gmp_call_limb_products);
  return {.cost_ps = overhead_ps + products * costs::product_ps(a, b)};
}

// Cutting the columns converts the left factor again, and cutting the depth converts the product again.
template <class Words>
void add_in_blocks(std::vector<Plan> &plans, Plan plan, const Problem &problem, size_t budget_words, const Rates &rates,
                   Words words) {
  const auto &[rows, depth, columns, left, right] = problem;
  size_t depth_parts = 1, column_parts = 1;
  for (;;) {
    plan.block_depth = ceil_div(depth, depth_parts);
    plan.block_columns = ceil_div(columns, column_parts);
    if (words(plan.block_depth, plan.block_columns) <= budget_words)
      break;
    if (plan.block_depth == 1 && plan.block_columns == 1)
      return;
    size_t &parts = plan.block_columns > 1 && 2 * plan.block_columns >= plan.block_depth ? column_parts : depth_parts;
    parts += ceil_div(parts, 4);
  }
  const double entries = real(depth * columns) + real(rows) * real(depth * column_parts + columns * depth_parts);
  plan.cost_ps = rates.set_up_ps + entries * rates.entry_ps + real(rows * depth) * real(columns) * rates.product_ps;
  // Smaller blocks may save more in fresh pages than they cost in conversions.
  if (const auto used = static_cast<size_t>(words(plan.block_depth, plan.block_columns));
      used > costs::most_reused_words) {
    plan.cost_ps += real(used) * real(depth_parts * column_parts) * scalar_ps(costs::fresh_word_limb_products);
    add_in_blocks(plans, plan, problem, costs::most_reused_words, rates, words);
  }
  plans.push_back(plan);
}

struct ModularRates {
  double modulus_ps, conversion_ps; // to set up a modulus, and to convert an entry
  double residue_ps, product_ps;    // more for each of its residues, and to multiply two of those
};

void add_modular(std::vector<Plan> &plans, const Plan &plan, const Problem &problem, size_t budget_words, size_t moduli,
                 const ModularRates &rates) {
  const double residue_ps =
      scalar_ps(costs::residue_limb_products) + rates.residue_ps + costs::reduced_sum_products * rates.product_ps;
  add_in_blocks(plans, plan, problem, budget_words,
                {scalar_ps(costs::basis_limb_products) + real(moduli) * rates.modulus_ps,
                 scalar_ps(costs::entry_limb_products) + rates.conversion_ps + real(moduli) * residue_ps,
                 real(moduli) * rates.product_ps},
                [&](size_t depth, size_t columns) {
                  return full_product(moduli, plan.kernels->panels_words(depth, columns) +
                                                  lesser(block_rows, problem.rows) * greater(depth, columns));
                });
}

ModularRates on_primes(const Problem &problem, double residue_ps, double product_ps) {
  return {scalar_ps(costs::prime_limb_products), costs::prime_conversion_ps(real(limbs_for(problem.capacity_bits()))),
          residue_ps, product_ps};
}

void add_on_ring(std::vector<Plan> &plans, const Problem &problem, size_t budget_words, const Kernels &kernels,
                 double product_ps) {
  const size_t capacity_bits = problem.capacity_bits();
  const unsigned most_bits = kernels.modulus_bits;
  for (const unsigned bits : {most_bits, costs::roomy_modulus_bits(most_bits)})
    add_modular(plans, {Method::primes, &kernels, bits}, problem, budget_words, capacity_bits / bits + 1,
                on_primes(problem, 0, product_ps * (bits == most_bits ? costs::crowded_product_ratio : 1)));
  if (const gentle::Prefix rows = gentle::rows_for_capacity(capacity_bits, most_bits); rows.rows != 0)
    add_modular(
        plans, {Method::gentle, &kernels, most_bits}, problem, budget_words, rows.moduli(),
        {scalar_ps(costs::gentle_modulus_limb_products),
         costs::matrix_conversion_share * costs::gentle_rows_ps(rows.rows, rows.shape.moduli, rows.shape.digits), 0,
         product_ps});
}

void add_on_quarters(std::vector<Plan> &plans, const Problem &problem, size_t budget_words,
                     const ProductKernels &kernels) {
  const double half_word_ps = real(costs::tuned().half_word_product_ps);
  if (const size_t moduli = quarter_moduli_for(problem.capacity_bits()); moduli != 0)
    add_modular(plans, {Method::quarters, &kernels}, problem, budget_words, moduli,
                on_primes(problem, costs::quartering_half_word_products * half_word_ps,
                          costs::quartered_half_word_products * half_word_ps));
}

void add_spectral(std::vector<Plan> &plans, const Problem &problem, size_t budget_words, const Shape &shape) {
  const size_t points = SpectrumMatrix::table_words(shape, 1, 1);
  const double product_ps = shape.engine == EngineKind::ntt
                                ? real(costs::tuned().word_product_ps) * costs::crowded_product_ratio
                                : point_product_ps(shape.engine);
  add_in_blocks(
      plans, {.method = Method::spectra, .shape = shape}, problem, budget_words,
      {scalar_ps(costs::spectra_limb_products),
       transform_ps(shape) + scalar_ps(costs::moved_point_limb_products * real(points)), real(points) * product_ps},
      [&](size_t depth, size_t columns) {
        return depth > shape.terms
                   ? ~uint128{0}
                   : full_product(points + points / 32,
                                  depth * columns + lesser(spectral_rows, problem.rows) * greater(depth, columns));
      });
}

} // namespace

std::vector<Plan> plans_for(const Problem &problem, const sunzi_options &options) {
  const size_t budget_words = (options.memory_budget_bytes - basis_share(options.memory_budget_bytes)) / 8;
  std::vector<Plan> plans{direct_plan(problem)};
  const TierKernels &kernels = SUNZI_ACTIVE(matrix_kernels);
  const bool modular = problem.capacity_bits() <= most_modular_bits;
  if (modular)
    add_on_ring(plans, problem, budget_words, kernels.words, real(costs::tuned().word_product_ps));
  if (modular && kernels.half_words != nullptr)
    add_on_ring(plans, problem, budget_words, *kernels.half_words, real(costs::tuned().half_word_product_ps));
  if (kernels.quarters != nullptr)
    add_on_quarters(plans, problem, budget_words, *kernels.quarters);
  // A negative entry is as long as the shape.
  const auto sums_in = [&](size_t limbs) { return Sums{problem.depth, limbs, limbs}; };
  for_exact_shapes(limbs_for(problem.capacity_bits()), sums_in, options.engine, costs::matrix_shapes_tried,
                   [&](const Shape &shape) {
                     add_spectral(plans, problem, budget_words, shape);
                     return true;
                   });
  return plans;
}

// A product that is done before a basis would be set up is not worth the planning.
Plan best_plan(const Problem &problem, const sunzi_options &options) {
  const Plan direct = direct_plan(problem);
  return direct.cost_ps <= scalar_ps(costs::basis_limb_products)
             ? direct
             : std::ranges::min(plans_for(problem, options), {}, &Plan::cost_ps);
}

} // namespace sunzi::matrix
