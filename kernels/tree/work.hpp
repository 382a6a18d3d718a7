// Counts what the parts of a planned tree do, and gives their time for one integer in one direction, where `integers`
// of them share each pass over the tables.
#pragma once

#include "fft/shapes.hpp"
#include "kernels/tree/leaves.hpp"
#include "kernels/tree/level.hpp"

namespace sunzi {

using costs::real;

inline double built_byte_ps() { return costs::built_byte_butterflies * real(costs::tuned().butterfly_ps); }

inline double gentle_rows_ps(const gentle::Prefix &rows) {
  return costs::gentle_rows_ps(rows.rows, rows.shape.moduli, rows.shape.digits);
}

inline double leaves_ps(const LeafPlan &plan, size_t integers) {
  const costs::Table &t = costs::tuned();
  const size_t gentle = plan.gentle_groups * leaf_lanes();
  const size_t each = plan.limbs * plan.limbs * t.leaf_limb_pair_ps + plan.limbs * t.leaf_limb_ps;
  const double each_gentle =
      gentle != 0 ? gentle_rows_ps({plan.gentle_shape, plan.slots / plan.gentle_shape.moduli}) : 0;
  return real((plan.leaves - gentle) * each) + real(gentle) * costs::gentle_leaf_ratio * each_gentle +
         real(plan.bytes / 8 * t.streamed_word_ps) / real(2 * integers);
}

inline double level_ps(const LevelPlan &plan, size_t integers) {
  const costs::Table &t = costs::tuned();
  if (plan.products == Products::full) {
    // A cofactor meets a node's value going down and a child's going up, so its partner counts as the mean of those.
    const size_t partner =
        plan.entries == Entries::reciprocals ? plan.entry_limbs() : plan.child_limbs + plan.chunk_limbs / 2;
    return real(plan.children * t.long_product_ps) * costs::long_products(real(partner), real(plan.chunk_limbs));
  }
  const bool cached = plan.products == Products::cached;
  const size_t points = point_words(plan.shape);
  const size_t transforms = plan.nodes() * plan.chunks + (cached ? 1 : 2) * plan.children;
  // Spectra that leave the second cache between their transforms and their products are written and read again.
  const bool spills =
      8 * (cached ? integers : 1) * greater(plan.arity, plan.chunks) * points > costs::second_cache_bytes;
  const double each_ps = transform_ps(plan.shape) + real(points) * (point_product_ps(plan.shape.engine) +
                                                                    real(spills ? 2 * t.streamed_word_ps : 0));
  // A table streams in the time that the NTT takes on it, whatever the engine.
  const double streaming_ps = cached ? real(t.point_product_ps + t.streamed_word_ps) / real(integers) : 0;
  const double point_ps = std::fmax(point_product_ps(plan.shape.engine), streaming_ps);
  return real(transforms) * each_ps + real(plan.children * plan.chunks * points) * point_ps;
}

} // namespace sunzi
