// Tries each pair of arities. For each level it takes the cheapest transform whose digits are likely to be exact.
#include "kernels/tree/lanes/planner.hpp"

#include "costs/crossovers.hpp"
#include "kernels/gentle/kernels.hpp"
#include "kernels/tree/lanes/tree.hpp"
#include "kernels/tree/lengths.hpp"

namespace sunzi {
namespace {

// The plans for one kind of unit.
class ShapeSearch {
public:
  ShapeSearch(const LaneProblem &problem, const Grouping &words, const gentle::RowShape &rows)
      : problem_(problem), reducing_(problem.job.reducing), lanes_(complex::active_kernels().lanes) {
    leaves_.words = words;
    leaves_.rows = rows;
    leaves_.units = leaves_.is_gentle() ? problem.rows.rows : words.words;
    leaves_.width = problem.job.batch ? 1 : lanes_;
    if (!leaves_.is_gentle())
      for_each_word(problem.all, words.limit, [this](Word word, size_t, size_t) { lengths_.add(word); });
    most_units_ = problem.most_moduli_per_leaf / (leaves_.is_gentle() ? rows.moduli : words.members);
  }

  void run(const std::function<void(const LanePlan &)> &visit) const {
    const size_t width = leaves_.width, tiles = leaves_.tiles();
    const size_t shortest = lesser(costs::least_lane_leaf_bits, bits_of_units(most_units_ / 2));
    const auto next = [](size_t arity) { return arity + 1 + arity / costs::arity_step_part; };
    for (size_t inner = 1; inner <= costs::most_inner_arity; inner = greater(next(inner), costs::least_inner_arity))
      for (size_t outer = width == 1 ? 2 : 1; outer * width <= costs::most_root_arity && outer * inner <= tiles;
           outer = next(outer)) {
        const size_t bits = bits_of_units(ceil_div(tiles, outer * inner));
        if (bits < shortest)
          break;
        if (bits <= costs::most_lane_leaf_bits &&
            (inner == 1 || outer * width * inner >= costs::least_leaves_under_two_levels))
          if (LanePlan plan{}; make_plan(plan, outer, inner))
            visit(plan);
      }
  }

private:
  // No product of that many units has more bits. A missing row counts as a power of two.
  [[nodiscard]] size_t bits_of_units(size_t count) const {
    return leaves_.is_gentle() ? lesser(count, most_lane_units) * leaves_.rows.bits() + 1 : lengths_.most_bits(count);
  }

  // Its format, digits and layout are still to be chosen.
  [[nodiscard]] LaneLevelPlan level_of(bool is_root, size_t nodes, size_t arity) const {
    return {.descending = reducing_,
            .is_root = is_root,
            .lanes = lanes_,
            .width = leaves_.width,
            .nodes = nodes,
            .arity = arity};
  }

  // The root has `outer` children, and each of those has `inner` leaves, or is one.
  bool make_plan(LanePlan &plan, size_t outer, size_t inner) const {
    LaneLeafPlan &leaves = plan.leaves = leaves_;
    leaves.leaves = outer * inner;
    leaves.product_bits = bits_of_units(leaves.most_tiles());
    leaves.cofactor_bits = bits_of_units(leaves.most_tiles() - 1);
    plan.job = problem_.job;
    plan.depth = inner == 1 ? 1 : 2;

    // Tiles are shared out evenly, and the last may lack a lane's unit.
    const size_t tiles = leaves.tiles(), under_child = ceil_div(tiles, outer);
    const size_t least_under_child = tiles / outer - (leaves.units % leaves.width != 0 ? 1 : 0);
    const size_t chunked_bits = reducing_ ? 64 * problem_.all.limbs : bits_of_units(leaves.units - least_under_child);
    LaneLevelPlan &root = plan.levels[0], &last = plan.levels[plan.depth - 1];
    root = level_of(true, 1, outer);
    if (leaves.most_tiles() > most_units_ || !choose_format(root, bits_of_units(under_child), chunked_bits))
      return false;
    if (plan.depth == 2) {
      last = level_of(false, outer, inner);
      if (!choose_format(last, leaves.product_bits, bits_of_units(under_child - tiles / leaves.leaves)))
        return false;
      if (reducing_)
        lay_out_fractions(root, last.window_bits(), 0);
      else
        lay_out_sums(root, last.columns(last.chunks) * last.format.digit_bits);
      add_level(plan.work, last);
    }
    if (!lay_out_leaves(last, leaves))
      return false;
    add_level(plan.work, root);
    add_leaves(plan.work, leaves, problem_.all.count, reducing_);
    place_tables(plan.work);
    return true;
  }

  // Whoever takes the fractions reads that many bits below the point, and above it.
  static void lay_out_fractions(LaneLevelPlan &level, size_t below_bits, size_t above_bits) {
    const size_t bits = level.format.digit_bits, point = (level.child_digits - 1) * bits;
    const size_t joined_bits = round_up(level.child_digits - 1, complex::field_digits) * bits;
    level.children = {limbs_for(below_bits - lesser(below_bits, point)),
                      limbs_for(greater(joined_bits, point + above_bits)) + complex::limbs_past, point};
  }
  // Whoever makes the sums writes that many bits.
  static void lay_out_sums(LaneLevelPlan &level, size_t written_bits) {
    const size_t bits = greater(written_bits, level.child_digits * level.format.digit_bits);
    level.children = {1, limbs_for(bits) + complex::limbs_past, 0};
  }

  bool lay_out_leaves(LaneLevelPlan &level, LaneLeafPlan &leaves) const {
    const DenseArithmetic &kind = dense_arithmetic(leaves.words.narrow, reducing_);
    if (leaves.is_gentle() && reducing_)
      lay_out_fractions(level, leaves.product_bits + gentle::guard_digits * leaves.rows.digit_bits, 0);
    else if (reducing_)
      lay_out_fractions(level, 0, kind.digit_bits);
    else
      lay_out_sums(level, leaves.is_gentle() ? leaves.product_bits : leaves.cofactor_bits + kind.spare_bits);
    leaves.values = level.children;
    return leaves.is_gentle() || (leaves.most_tiles() <= kind.most_words &&
                                  ceil_div(leaves.values.point_bits, kind.digit_bits) <= kind.most_digits);
  }

  // The cheapest length, each with the widest digits that it is likely to allow.
  bool choose_format(LaneLevelPlan &best, size_t child_bits, size_t chunked_bits) const {
    double least_cost = INFINITY;
    LaneLevelPlan level = best;
    const size_t least_digits = child_bits / complex::most_digit_bits;
    for (size_t points = complex::least_points; points <= complex::most_points; points *= 2) {
      if (2 * points <= least_digits ||
          (points > costs::most_points_per_digit * least_digits && points != complex::least_points))
        continue;
      for (size_t bits = complex::most_digit_bits; bits >= complex::least_digit_bits; --bits) {
        level.format = {points, bits};
        if (!cut_into_chunks(level, child_bits, chunked_bits))
          break;
        if (!complex::is_exact(level.matrix().likely_error(level.entry_digits())))
          continue;
        LaneWork work{};
        add_level(work, level);
        if (const double cost = costs::cost_of(work).each_ps; cost < least_cost) {
          least_cost = cost;
          best = level;
        }
        break;
      }
    }
    return least_cost < INFINITY;
  }

  // Balanced digits cover one bit more than a magnitude has.
  bool cut_into_chunks(LaneLevelPlan &level, size_t child_bits, size_t chunked_bits) const {
    const size_t bits = level.format.digit_bits, length = level.format.digits(), digits = chunked_bits / bits + 1;
    level.child_digits = reducing_ ? ceil_div(child_bits + lane_guard_bits(digits), bits) + 1
                                   : (child_bits + bit_length(most_sum_ratio * leaves_.units)) / bits + 1;
    if (level.child_digits > length - length / 4)
      return false;
    // So a chunk has more than L/8 digits, or is the only one.
    static_assert(most_overlap == 8);
    level.chunks = ceil_div(digits, length + 1 - level.child_digits);
    level.chunk_digits = ceil_div(digits, level.chunks);
    return level.chunks <= complex::most_terms;
  }

  const LaneProblem &problem_;
  bool reducing_;
  size_t lanes_, most_units_;
  LaneLeafPlan leaves_{};
  Lengths lengths_;
};

} // namespace

void for_each_lane_plan(const LaneProblem &problem, const std::function<void(const LanePlan &)> &visit) {
  if (complex::active_kernels().lanes == 0 || problem.all.count == 0 || problem.all.count > most_lane_units)
    return;
  if (problem.rows.moduli() == problem.all.count)
    ShapeSearch(problem, group_moduli(problem.all, 0), problem.rows.shape).run(visit);
  for_each_grouping(problem.all, [&](const Grouping &words) { ShapeSearch(problem, words, {}).run(visit); });
}

std::optional<LanePlan> plan_lane_tree(const LaneProblem &problem, size_t budget_bytes) {
  std::optional<LanePlan> best;
  double least_cost = INFINITY;
  const auto consider = [&](const LanePlan &plan) {
    const double cost = costs::cost_of(plan.work).each_ps;
    if (cost < least_cost && lane_tree_bytes(problem.all, plan) <= budget_bytes) {
      least_cost = cost;
      best = plan;
    }
  };
  for_each_lane_plan(problem, std::ref(consider));
  return best;
}

size_t lane_tree_bytes(const BasisView &all, const LanePlan &plan) {
  // The conversion's own object, and the route to it.
  constexpr size_t object_bytes = sizeof(LaneTree) + 256;
  size_t bytes = object_bytes;
  for (size_t depth = 0; depth < plan.depth; ++depth)
    bytes += sizeof(LaneLevel) + plan.levels[depth].bytes();
  if (plan.job.reducing)
    return bytes + descending_factory(plan.leaves).bytes(all, plan.leaves) + all.count * lane_reducer_bytes_per_modulus;
  const size_t product_digits = plan.job.batch ? ceil_div(64 * all.limbs, plan.levels[0].format.digit_bits) : 0;
  return bytes + ascending_factory(plan.leaves).bytes(all, plan.leaves) + 8 * product_digits;
}

} // namespace sunzi
