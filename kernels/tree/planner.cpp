// A search over the number of nodes at each height. Memory has a price, which rises until the best plan fits.
#include "kernels/tree/planner.hpp"

#include "costs/crossovers.hpp"
#include "kernels/tree/plain_reducer.hpp"
#include "kernels/tree/work.hpp"

#include <algorithm>
#include <limits>
#include <map>

namespace sunzi {
namespace {

constexpr double never = std::numeric_limits<double>::infinity();

// The levels up to some height.
struct Stage {
  size_t nodes, moduli, limbs; // the last two of each node
  double price;
  const Stage *below;
  LevelPlan level; // unless the nodes are the leaves
};

struct Priced {
  LevelPlan level;
  double price = never;
};

class Search {
public:
  Search(const Lengths &lengths, size_t integers, const sunzi_options &options)
      : lengths_(lengths), integers_(integers), options_(options),
        strategy_(options.strategy == SUNZI_STRATEGY_AUTO && options.arity != 0 ? SUNZI_STRATEGY_CACHED
                                                                                : options.strategy),
        most_arity_(!allows(Products::cached) ? 2
                    : options.arity != 0      ? options.arity
                                              : costs::most_chosen_arity) {}

  [[nodiscard]] TreePlan best_within(std::span<const LeafPlan> choices, size_t budget_bytes) {
    const auto fits = [&](const TreePlan &plan) { return plan.leaves.bytes + plan.level_bytes() <= budget_bytes; };
    double cheap = built_byte_ps() / real(costs::expected_passes * integers_), dear = 0x1p24;
    TreePlan plan = best_at(choices, cheap);
    if (fits(plan))
      return plan;
    // At the top price, no time is worth a byte.
    plan = best_at(choices, 0x1p60);
    for (int step = 0; step < 7 && fits(plan); ++step) {
      const double middle = std::sqrt(cheap * dear);
      TreePlan trial = best_at(choices, middle);
      (fits(trial) ? dear : cheap) = middle;
      if (fits(trial))
        plan = std::move(trial);
    }
    return plan;
  }

  [[nodiscard]] double cost_of(const TreePlan &plan) const {
    double cost = 2 * leaves_ps(plan.leaves, integers_) + level_ps(plan.reducing_root, integers_) +
                  level_ps(plan.reconstructing_root, integers_);
    for (const LevelPlan &level : plan.trunk)
      cost += 2 * level_ps(level, integers_);
    return cost;
  }

private:
  [[nodiscard]] bool allows(Products products) const {
    switch (strategy_) {
    case SUNZI_STRATEGY_AUTO:
      return true;
    case SUNZI_STRATEGY_CACHED:
      return products == Products::cached;
    case SUNZI_STRATEGY_WRAPPED:
      return products == Products::wrapped;
    default:
      return products == Products::full;
    }
  }

  TreePlan best_at(std::span<const LeafPlan> choices, double byte_price) {
    byte_price_ = byte_price;
    best_price_ = never;
    for (const LeafPlan &leaves : choices)
      climb(leaves);
    best_.cost_ps = cost_of(best_);
    return best_;
  }

  [[nodiscard]] double price_of(double cost, size_t bytes) const { return cost + byte_price_ * real(bytes); }

  // The best level of that arity over a stage, for a number of directions.
  [[nodiscard]] Priced level_over(const Stage &stage, size_t arity, Entries entries, double directions) const {
    const size_t n = stage.limbs, moduli = entries == Entries::reciprocals ? SIZE_MAX : (arity - 1) * stage.moduli;
    const size_t limbs = greater(limbs_for(lengths_.most_bits(moduli)), Window::least_skipped);
    Priced best{};
    const auto consider = [&](Products products, size_t chunks, const Shape &shape) {
      const size_t chunk_limbs = greater(ceil_div(limbs, chunks), Window::least_skipped);
      const LevelPlan level{products, entries, arity, stage.nodes, n, chunks, chunk_limbs, shape};
      if (const double price = price_of(directions * level_ps(level, integers_), level.bytes()); price < best.price)
        best = {level, price};
    };
    if (arity <= 2 && allows(Products::full))
      consider(Products::full, 1, {});
    // A window of a fraction, or of a reciprocal, meets a chunk.
    const auto sums_of = [&](size_t chunks) {
      const size_t chunk_limbs = greater(ceil_div(limbs, chunks), Window::least_skipped);
      return Sums{greater(chunks, arity), chunk_limbs + n, chunk_limbs};
    };
    if (arity <= 2 && allows(Products::wrapped))
      for_exact_shapes(
          limbs + n, [&](size_t) { return sums_of(1); }, options_.engine, 1,
          [&](const Shape &shape) {
            consider(Products::wrapped, 1, shape);
            return false;
          });
    if (allows(Products::cached)) {
      // Chunks about as long as the children are best, so the search starts from two thirds of that.
      const size_t most_chunks = entries == Entries::reciprocals ? 3 * arity / 2 : greater(3 * (arity - 1) / 2, 1);
      const auto chunks_in = [&](size_t shape_limbs) { return ceil_div(limbs, shape_limbs - n); };
      for_exact_shapes(
          n + greater(ceil_div(limbs, most_chunks), Window::least_skipped),
          [&](size_t shape_limbs) { return sums_of(chunks_in(shape_limbs)); }, options_.engine,
          costs::level_shapes_tried,
          [&](const Shape &shape) {
            consider(Products::cached, chunks_in(shape.limbs()), shape);
            return chunks_in(shape.limbs()) > 1;
          });
    }
    return best;
  }

  void climb(const LeafPlan &leaves) {
    std::map<size_t, Stage, std::greater<>> stages;
    stages[leaves.leaves] = {leaves.leaves, leaves.slots,
                             leaves.limbs,  price_of(2 * leaves_ps(leaves, integers_), leaves.bytes),
                             nullptr,       {}};
    for (const auto &[nodes, stage] : stages) {
      if (stage.price >= best_price_)
        continue;
      if (nodes <= most_arity_)
        finish(leaves, stage);
      for (size_t arity = options_.arity != 0 ? most_arity_ : 2; arity <= most_arity_ && arity < nodes; ++arity) {
        const size_t parents = ceil_div(nodes, arity);
        if (options_.arity == 0 && ceil_div(nodes, parents) != arity)
          continue;
        const Priced step = level_over(stage, arity, Entries::cofactors, 2);
        const Stage above{parents,   arity * stage.moduli, step.level.limbs(), stage.price + step.price, &stage,
                          step.level};
        if (Stage &known = stages.try_emplace(parents, above).first->second; above.price < known.price)
          known = above;
      }
    }
  }

  void finish(const LeafPlan &leaves, const Stage &top) {
    const Priced down = level_over(top, top.nodes, Entries::reciprocals, 1);
    const Priced up = level_over(top, top.nodes, Entries::cofactors, 1);
    if (top.price + down.price + up.price >= best_price_)
      return;
    best_price_ = top.price + down.price + up.price;
    // The trunk keeps its top products for the roots. The rest of its allowance covers the objects around the tables.
    constexpr size_t object_bytes = 1024;
    best_ = {
        leaves,           {}, down.level, up.level, object_bytes + top.nodes * (8 * top.limbs + 64), down.level.bytes(),
        up.level.bytes(), 0};
    for (const Stage *stage = &top; stage->below != nullptr; stage = stage->below) {
      best_.trunk.insert(best_.trunk.begin(), stage->level);
      best_.trunk_bytes += stage->level.bytes() + sizeof(LevelPlan);
    }
    if (strategy_ == SUNZI_STRATEGY_PLAIN)
      best_.reducing_bytes = plain_reducer_bytes(leaves);
  }

  const Lengths &lengths_;
  size_t integers_;
  const sunzi_options &options_;
  sunzi_strategy strategy_;
  size_t most_arity_;
  double byte_price_ = 0, best_price_ = never;
  TreePlan best_{};
};

// Whole numbers of groups, in steps of an eighth, around the sizes where a level and the schoolbook break even.
std::vector<LeafPlan> leaf_choices(const Lengths &lengths, const sunzi_options &options) {
  const size_t lanes = leaf_lanes(), least_limbs = costs::least_planned_leaf_limbs * lanes,
               most_limbs = costs::most_planned_leaf_limbs * greater(lanes, 4);
  const size_t most_slots =
      std::min({options.max_leaf_moduli, most_leaf_moduli, lengths.moduli_within(64 * most_limbs)});
  std::vector<LeafPlan> choices;
  for (size_t groups = ceil_div(lengths.count(), most_slots * lanes);; groups += 1 + groups / 8) {
    const size_t slots = ceil_div(lengths.count(), groups * lanes);
    if (!choices.empty() && lengths.most_bits(slots) < 64 * least_limbs)
      return choices;
    choices.emplace_back(lengths, slots);
    if (const gentle::Prefix &rows = lengths.gentle_rows(); rows.rows != 0 && rows.shape.moduli <= most_slots) {
      const size_t size = rows.shape.moduli;
      choices.emplace_back(lengths, lesser(round_up(slots, size), most_slots / size * size), rows);
    }
  }
}

} // namespace

TreePlan plan_tree(const Lengths &lengths, size_t budget_bytes, const sunzi_options &options) {
  return Search(lengths, 1, options).best_within(leaf_choices(lengths, options), budget_bytes);
}

std::optional<TreePlan> plan_batch_tree(const Lengths &lengths, const TreePlan &for_one, size_t budget_bytes,
                                        const sunzi_options &options) {
  Search search(lengths, integers_per_pass, options);
  TreePlan plan = search.best_within({&for_one.leaves, 1}, budget_bytes + for_one.leaves.bytes);
  if (plan.level_bytes() > budget_bytes || costs::least_batch_tree_gain * plan.cost_ps > search.cost_of(for_one))
    return std::nullopt;
  return plan;
}

} // namespace sunzi
