// The conversions on a planned tree. They go level by level, so that a batch shares each pass over a table.
#pragma once

#include "kernels/conversion.hpp"
#include "kernels/tree/planner.hpp"
#include "support/lazy.hpp"

namespace sunzi {

// How many of the threads on offer a tree can use well, for a product of that many limbs.
size_t tree_threads(size_t limbs, const sunzi_options &options);

// The levels of one plan. Each direction builds its root, and the first the trunk, when it is asked for.
class Tree {
public:
  struct Trunk {
    std::vector<std::unique_ptr<const Level>> levels; // from the leaves up
    std::vector<LimbVector> top_products;
  };

  // The arguments outlive the tree, and the tree its conversions.
  Tree(const TreePlan &plan, const Leaves &leaves, Limbs product, const sunzi_options &options)
      : plan_(plan), leaves_(leaves), product_(product), options_(options) {}

  [[nodiscard]] std::unique_ptr<const Reducer> reducer(size_t threads) const;
  // Modulus i has the weight (M/m_i)^-1 mod m_i.
  [[nodiscard]] std::unique_ptr<const Reconstructor> reconstructor(const Word *weights, size_t threads) const;

  // Of the levels built so far.
  [[nodiscard]] size_t bytes() const;

  // What a conversion walks.
  struct Path {
    const Leaves &leaves;
    std::vector<const Level *> levels; // from the leaves up to the root
    Limbs product;
    sunzi_options options;

    // One integer's values at the widest level.
    [[nodiscard]] size_t value_words() const;
  };

private:
  [[nodiscard]] Path path(const Lazy<Level> &root, const LevelPlan &root_plan, size_t threads) const;
  [[nodiscard]] std::unique_ptr<const Trunk> grow_trunk(const Team &team) const;

  const TreePlan &plan_;
  const Leaves &leaves_;
  Limbs product_;
  const sunzi_options &options_;
  Lazy<Trunk> trunk_;
  Lazy<Level> reducing_root_, reconstructing_root_;
};

} // namespace sunzi
