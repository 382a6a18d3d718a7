// The conversions on a planned tree. They go level by level, so that a batch shares each pass over a table.
#pragma once

#include "kernels/conversion.hpp"
#include "kernels/tree/planner.hpp"
#include "support/lazy.hpp"

namespace sunzi {

// How many of the threads on offer a tree can use well, for a product of that many limbs.
size_t tree_threads(size_t limbs, const sunzi_options &options);

// Whether the integers are so short that each modulus had better divide them by itself, and that way.
bool are_treeless(std::span<const IntegerView> xs);
void divide_by_each(Word *residues, size_t stride, std::span<const IntegerView> xs, std::span<const Word> moduli,
                    const Team &team);

// From the sum at a root, which it destroys, to the integer in its range.
void finish_sum(IntegerSlot &x, mp_limb_t *sum, size_t size, sunzi_range range, Limbs product);

// The levels of one plan. Each direction builds its root, and the first the trunk, when it is asked for.
class Tree {
public:
  // The arguments outlive the tree, and the tree its conversions.
  Tree(const TreePlan &plan, const Leaves &leaves, Limbs product, const sunzi_options &options)
      : plan_(plan), leaves_(leaves), product_(product), options_(options) {}

  [[nodiscard]] std::unique_ptr<const Reducer> reducer(size_t threads) const;
  // Modulus i has the weight (M/m_i)^-1 mod m_i.
  [[nodiscard]] std::unique_ptr<const Reconstructor> reconstructor(const Word *weights, size_t threads) const;

  // Of the levels built so far.
  [[nodiscard]] size_t bytes() const;

  // What a conversion walks.
  struct Levels {
    const Leaves &leaves;
    std::vector<const Level *> each; // from the leaves up to the root
    Limbs product;
    sunzi_options options;

    size_t value_words; // of one integer at the widest level
  };

private:
  struct Trunk {
    std::vector<std::unique_ptr<const Level>> levels; // from the leaves up
    std::vector<LimbVector> top_products;
  };

  [[nodiscard]] Levels levels_under(const Lazy<Level> &root, const LevelPlan &root_plan, size_t threads) const;
  [[nodiscard]] std::unique_ptr<const Trunk> grow_trunk(const Team &team) const;

  const TreePlan &plan_;
  const Leaves &leaves_;
  Limbs product_;
  const sunzi_options &options_;
  Lazy<Trunk> trunk_;
  Lazy<Level> reducing_root_, reconstructing_root_;
};

} // namespace sunzi
