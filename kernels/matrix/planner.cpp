#include "kernels/matrix/planner.hpp"

#include "fft/ntt/shape.hpp"
#include "kernels/gentle/table_text.hpp"
#include "kernels/tree/costs.hpp"

#include <algorithm>

namespace sunzi::matrix {
namespace {

constexpr size_t most_modular_bits = size_t{1} << 24;

double real(size_t count) { return static_cast<double>(count); }

// In picoseconds.
struct Rates {
  double set_up, entry, product; // once, for each entry converted, and for each product of two entries
};

class Planner {
public:
  Planner(const Problem &problem, const sunzi_options &options)
      : problem_(problem), bits_(problem.capacity_bits()), tree_{thresholds_of(active_tier()).conversions.tree, 1},
        budget_words_((options.memory_budget_bytes - basis_share(options.memory_budget_bytes)) / 8) {}

  std::vector<Plan> plans() && {
    add_direct();
    const TierKernels &kernels = SUNZI_ACTIVE(matrix_kernels);
    const MatrixCosts costs = matrix_costs(active_tier());
    add_modular(kernels.words, costs.word_product);
    if (kernels.half_words != nullptr)
      add_modular(*kernels.half_words, costs.half_word_product);
    size_t shapes = 0;
    ntt::for_shapes_from(limbs_for(bits_), lesser(problem_.depth, ntt::most_terms), [&](const Shape &shape) {
      add_spectral(shape);
      return ++shapes < 3;
    });
    return std::move(plans_);
  }

private:
  // Entries count at their mean lengths, since a few long ones cost the other ways far more than this one.
  void add_direct() {
    const auto &[rows, depth, columns, left, right] = problem_;
    const double a = real(left.limbs) / real(left.nonzero), b = real(right.limbs) / real(right.nonzero);
    const double shorter = std::min(a, b), products = real(left.nonzero) * real(right.nonzero) / real(depth);
    const double per_limb =
        std::min({700 * shorter, 3400 * std::sqrt(shorter), 16 * real(tree_.costs.butterfly) * std::log2(shorter + 1)});
    plans_.push_back(
        {.nanoseconds = 4 * real(rows * depth) * real(columns) + products * (10 + std::max(a, b) * per_limb / 1000)});
  }

  void add_modular(const Kernels &kernels, size_t product_cost) {
    if (bits_ > most_modular_bits)
      return;
    const auto consider = [&](Method method, unsigned modulus_bits, size_t moduli, double set_up, double conversion) {
      // Larger moduli are reduced more often.
      const double product =
          real(product_cost) * (modulus_bits == kernels.modulus_bits && method == Method::primes ? 1.2 : 1);
      add({.method = method, .kernels = &kernels, .modulus_bits = modulus_bits},
          {5e6 + real(moduli) * set_up, 12'000 + conversion + real(moduli) * (1500 + 4 * product),
           real(moduli) * product},
          [&](size_t depth, size_t columns) {
            return full_product(moduli, kernels.panels_words(depth, columns) +
                                            lesser(block_rows, problem_.rows) * greater(depth, columns));
          });
    };
    const double limbs = real(limbs_for(bits_)), dense_limbs = std::min(limbs, 250 + 40 * std::sqrt(limbs / 250));
    const double conversion = limbs * (dense_limbs * real(tree_.costs.leaf_limb_pair) * 0.6 + 1000);
    for (const unsigned bits : {kernels.modulus_bits, kernels.modulus_bits * 24 / 25})
      consider(Method::primes, bits, bits_ / bits + 1, 7e4 * bits, conversion);
    if (const gentle::Prefix rows = gentle::rows_for_capacity(bits_, kernels.modulus_bits); rows.rows != 0)
      consider(Method::gentle, kernels.modulus_bits, rows.moduli(), 1e6,
               0.6 * tree_.gentle_rows(rows.shape, rows.rows));
  }

  void add_spectral(const Shape &shape) {
    const size_t points = shape.primes * shape.length;
    add({.method = Method::spectra, .shape = shape},
        {1e6, CostModel::butterflies(shape) * real(tree_.costs.butterfly) + real(points) * 200,
         real(points * matrix_costs(active_tier()).word_product) * 1.2},
        [&](size_t depth, size_t columns) {
          return depth > shape.terms
                     ? ~uint128{0}
                     : full_product(points + points / 32,
                                    depth * columns + lesser(spectral_rows, problem_.rows) * greater(depth, columns));
        });
  }

  // Cutting the columns converts the left factor again, and cutting the depth converts the product again.
  template <class Words> void add(Plan plan, const Rates &rates, Words words) {
    const auto &[rows, depth, columns, left, right] = problem_;
    size_t depth_parts = 1, column_parts = 1;
    for (;;) {
      plan.block_depth = ceil_div(depth, depth_parts);
      plan.block_columns = ceil_div(columns, column_parts);
      if (words(plan.block_depth, plan.block_columns) <= budget_words_)
        break;
      if (plan.block_depth == 1 && plan.block_columns == 1)
        return;
      size_t &parts = plan.block_columns > 1 && 2 * plan.block_columns >= plan.block_depth ? column_parts : depth_parts;
      parts += ceil_div(parts, 4);
    }
    const double entries = real(depth * columns) + real(rows) * real(depth * column_parts + columns * depth_parts);
    plan.nanoseconds =
        (rates.set_up + entries * rates.entry + real(rows * depth) * real(columns) * rates.product) / 1000;
    plans_.push_back(plan);
  }

  const Problem &problem_;
  size_t bits_;
  CostModel tree_;
  size_t budget_words_;
  std::vector<Plan> plans_;
};

} // namespace

std::vector<Plan> plans_for(const Problem &problem, const sunzi_options &options) {
  return Planner(problem, options).plans();
}

} // namespace sunzi::matrix
