// The time of a tree's parts, in picoseconds for each integer. The tuner measures the coefficients.
#pragma once

#include "kernels/tree/leaves.hpp"
#include "kernels/tree/level.hpp"
#include "tables/thresholds.hpp"

#include <cmath>

namespace sunzi {

struct CostModel {
  // Spectra up to this stay in the second cache between their transforms and their products.
  static constexpr size_t cached_words = second_cache_bytes / 8;

  const TreeCosts &costs;
  size_t integers; // that share a pass over the tables

  static constexpr double real(size_t count) { return static_cast<double>(count); }

  // Cutting or joining, and each call, are worth some levels of butterflies.
  static double butterflies(const Shape &shape) {
    const double levels = real(bit_length(shape.length)) + (shape.length % 3 == 0 ? 4 : 3);
    return real(shape.primes) * (real(shape.length) * levels + 600);
  }
  // Between Karatsuba's exponent and Toom's.
  static double limb_products(size_t an, size_t bn) { return real(greater(an, bn)) * std::sqrt(real(lesser(an, bn))); }

  // Building a byte of table takes about as long as eight butterflies. The second spreads that over some thirty passes.
  [[nodiscard]] double built_byte() const { return 8 * real(costs.butterfly); }
  [[nodiscard]] double table_byte() const { return built_byte() / real(32 * integers); }

  // One direction of a batch. A product of digits takes a leaf's instructions, and a pair of limbs is 1.5 of those.
  [[nodiscard]] double gentle_rows(const gentle::RowShape &shape, size_t rows) const {
    const double across = real(rows) * (real(shape.digits) + 0.25),
                 within = real(2 * shape.moduli * (shape.digits + 1));
    return real(rows) * (across + within) * real(costs.leaf_limb_pair) / 1.5;
  }

  // A gentle leaf has fewer chains of products to overlap than a batch, and its residues must be gathered.
  [[nodiscard]] double leaves(const LeafPlan &plan) const {
    const size_t gentle = plan.gentle_groups * leaf_lanes();
    const size_t each = plan.limbs * plan.limbs * costs.leaf_limb_pair + plan.limbs * costs.leaf_limb;
    const double each_gentle =
        gentle != 0 ? 1.3 * gentle_rows(plan.gentle_shape, plan.slots / plan.gentle_shape.moduli) : 0;
    return real((plan.leaves - gentle) * each) + real(gentle) * each_gentle +
           real(plan.bytes / 8 * costs.streamed_word) / real(2 * integers);
  }

  [[nodiscard]] double level(const LevelPlan &plan) const {
    const size_t k = plan.arity, points = plan.shape.primes * plan.shape.length;
    // A cofactor meets a node's value going down and a child's going up.
    const size_t partner = plan.child_limbs + plan.chunk_limbs / 2;
    if (plan.products == Products::full)
      return real(plan.children * costs.full_product) *
             limb_products(plan.entries == Entries::reciprocals ? plan.entry_limbs() : partner, plan.chunk_limbs);
    const bool cached = plan.products == Products::cached;
    const size_t transforms = plan.nodes() * plan.chunks + (cached ? 1 : 2) * plan.children;
    const bool spills = (cached ? integers : 1) * greater(k, plan.chunks) * points > cached_words;
    const double per_product = real(costs.point_product) + (cached ? real(costs.streamed_word) / real(integers) : 0);
    return real(transforms) * (butterflies(plan.shape) * real(costs.butterfly) +
                               real(points * (costs.point_product + (spills ? 2 * costs.streamed_word : 0)))) +
           real(plan.children * plan.chunks * points) * per_product;
  }
};

} // namespace sunzi
