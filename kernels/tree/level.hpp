// One level of a tree for repeated use: van der Hoeven's nodes of arity k. B is 2^64.
//
// A child's value has n limbs. Its cofactor C, the product of its siblings, is cut into chunks C_c of w limbs, and the
// node's value has chunks * w + n limbs. Window c of a fraction y is B^(cw) y mod 1, to w + n limbs. Then
//
//   down    y_i = the sum of C_ic times window c of y, modulo 1
//   up      X = the sum of Z_c B^(cw), where Z_c is the sum of X_i C_ic
//
// Each product needs a transform of w + n limbs. Going down its top wraps round, below the n limbs that are wanted.
// That and the cut window each cost a term less than a unit, in opposite directions, so y_i is off by under chunks + 3.
//
// The sums are taken on spectra, so a node costs chunks + k transforms. With k = 2 and one chunk it is Bernstein's.
//
// The root of a reduction has the roles exchanged: y_i is the sum of chunk c of x times window c of 1/P_i. So it needs
// no product by 1/M.
#pragma once

#include "fft/matrix.hpp"
#include "support/buffer.hpp"
#include "support/options.hpp"

#include <span>

namespace sunzi {

// Only cached spectra serve more than one chunk.
enum class Products { full, wrapped, cached };
enum class Entries { cofactors, reciprocals };

struct LevelPlan {
  Products products;
  Entries entries;
  size_t arity, children; // the last node may have fewer
  size_t child_limbs, chunks, chunk_limbs;
  Shape shape; // unless the products are full

  [[nodiscard]] size_t nodes() const { return ceil_div(children, arity); }
  [[nodiscard]] size_t limbs() const { return chunks * chunk_limbs + child_limbs; }
  [[nodiscard]] size_t entry_limbs() const { return chunk_limbs + (entries == Entries::reciprocals ? child_limbs : 0); }
  [[nodiscard]] size_t words_per_child() const;
  [[nodiscard]] size_t bytes() const;
};

// The values of an integer are those of all children, or all nodes, adjacent. Callers hold a NearestRounding.
class Level {
public:
  // Gives the nodes' products to `parents`, unless that is null.
  Level(const LevelPlan &plan, std::span<const Limbs> children, std::vector<LimbVector> *parents,
        const sunzi_options &options, const Team &team);

  [[nodiscard]] const LevelPlan &plan() const { return plan_; }

  // inputs[k] is integer k's fractions. Under reciprocals it is the integer, of up to chunks * chunk_limbs.
  void descend(mp_limb_t *fractions, std::span<const Limbs> inputs, const Team &team) const;
  void ascend(mp_limb_t *sums, const mp_limb_t *child_sums, size_t integers, const Team &team) const;

private:
  // One node, for some of the integers.
  struct Share {
    size_t node, children, first, integers;
  };

  void set_child(size_t child, Limbs number);
  template <class Work> void for_each_share(size_t integers, const Team &team, const Work &work) const;

  void descend_cached(mp_limb_t *fractions, std::span<const Limbs> inputs, Share share, const Team &team) const;
  void descend_uncached(mp_limb_t *fractions, Limbs input, Share share, const Team &team) const;
  void ascend_cached(mp_limb_t *sums, const mp_limb_t *child_sums, Share share, const Team &team) const;
  void ascend_uncached(mp_limb_t *sum, const mp_limb_t *child_sums, Share share, const Team &team) const;

  [[nodiscard]] Limbs chunk(Limbs x, size_t c) const { return x.part(c * plan_.chunk_limbs, plan_.chunk_limbs); }
  [[nodiscard]] Limbs window(Limbs y, size_t c) const {
    return y.part((plan_.chunks - 1 - c) * plan_.chunk_limbs, plan_.chunk_limbs + plan_.child_limbs);
  }
  [[nodiscard]] Limbs operand(Limbs input, size_t node, size_t c) const {
    return plan_.entries == Entries::reciprocals ? chunk(input, c) : window(input.part(node * plan_.limbs()), c);
  }
  [[nodiscard]] size_t children_of(size_t node) const {
    return lesser(plan_.arity, plan_.children - node * plan_.arity);
  }
  [[nodiscard]] size_t table_offset(size_t node) const { return node * plan_.arity * plan_.words_per_child(); }
  [[nodiscard]] Limbs stored_entry(size_t node, size_t i) const {
    return Limbs{table_.data() + table_offset(node), SIZE_MAX}.part(i * plan_.entry_limbs(), plan_.entry_limbs());
  }

  LevelPlan plan_;
  sunzi_options serial_options_;
  std::unique_ptr<const ExactTransform> transform_;
  Buffer table_;
};

} // namespace sunzi
