// Builds a level's matrices from exact quotients, and runs its nodes: transform, multiply, transform back, carry.
#include "kernels/tree/lanes/level.hpp"

#include "kernels/mul/division.hpp"

#include <functional>

namespace sunzi {
namespace {

// Hands the entries of a level's matrices over, a chunk or window of one vector of children at a time.
class EntryCutter {
public:
  EntryCutter(const LaneLevelPlan &plan, std::span<const LimbVector> children, std::span<const LimbVector> nodes,
              const sunzi_options &options)
      : plan_(plan), children_(children), nodes_(nodes), options_(options),
        size_(limbs_for(plan.window_bits()) + complex::limbs_past + 1), limbs_(size_ * plan.lanes) {}

  [[nodiscard]] size_t calls() const { return ceil_div(children_.size(), plan_.lanes) * plan_.chunks; }

  complex::SpectrumMatrices::Cut operator()(Word *spectrum, complex::Place *places, size_t call) {
    const size_t first = call / plan_.chunks * plan_.lanes, c = call % plan_.chunks;
    const size_t count = lesser(plan_.lanes, children_.size() - first);
    if (c == 0)
      std::ranges::fill(limbs_, 0);
    for (size_t lane = 0; lane < count; ++lane) {
      const size_t child = first + lane, width = plan_.is_root ? 1 : plan_.width;
      const size_t arity = plan_.arity * plan_.width / width, vector = child / width;
      const size_t node = vector / arity * width + child % width, i = vector % arity;
      places[lane] = plan_.descending ? complex::Place{node, i, c} : complex::Place{node, c, i};
      if (c == 0)
        set_lane(lane, child, node);
    }
    const size_t step = plan_.chunk_digits * plan_.format.digit_bits;
    const size_t first_bit = is_reciprocal() ? complex::bits_below + (plan_.chunks - 1 - c) * step : 64 + c * step;
    complex::active_kernels().cut(spectrum, plan_.format, limbs_.data(), first_bit, plan_.entry_digits());
    return {count, plan_.entry_digits()};
  }

private:
  [[nodiscard]] bool is_reciprocal() const { return plan_.descending && plan_.is_root; }

  // The bits of 1/P_i that the windows reach, or a limb of zeros and C_i.
  void set_lane(size_t lane, size_t child, size_t node) {
    const Limbs divisor = trimmed(children_[child]);
    LimbVector power;
    if (is_reciprocal()) {
      power.resize(plan_.window_bits() / 64 + 1);
      power.back() = Word{1} << plan_.window_bits() % 64;
    }
    const Limbs dividend = trimmed(is_reciprocal() ? power : nodes_[node]);
    LimbVector quotient(dividend.size - divisor.size + 1), remainder(divisor.size);
    divide(quotient.data(), remainder.data(), dividend, divisor, options_);
    const size_t lead = is_reciprocal() ? 0 : 1;
    for (size_t j = 0; j < trimmed(quotient).size; ++j)
      limbs_[(lead + j) * plan_.lanes + lane] = quotient[j];
  }

  const LaneLevelPlan &plan_;
  std::span<const LimbVector> children_, nodes_;
  const sunzi_options &options_;
  size_t size_;
  LimbVector limbs_;
};

complex::SpectrumMatrices make_matrices(const LaneLevelPlan &plan, EntryCutter cutter) {
  return {plan.matrix(), cutter.calls(), std::ref(cutter)};
}

} // namespace

complex::MatrixShape LaneLevelPlan::matrix() const {
  using complex::Lanes;
  const Lanes kind = width == 1 ? Lanes::operands : is_root ? Lanes::rows : Lanes::matrices;
  const size_t matrices = is_root ? 1 : nodes * width, each = is_root ? arity * width : arity;
  if (descending)
    return {format, kind, matrices, each, chunks, is_root ? chunk_digits : format.digits()};
  return {format, kind, matrices, chunks, each, child_digits};
}

size_t LaneLevelPlan::bytes() const { return Buffer::bytes(matrix().table_words(lanes)); }

LaneLevel::LaneLevel(const LaneLevelPlan &plan, std::span<const LimbVector> children, std::span<const LimbVector> nodes,
                     const sunzi_options &options)
    : kernels_(complex::active_kernels()), plan_(plan),
      matrices_(make_matrices(plan, {plan, children, nodes, options})),
      operand_words_(matrices_.spectrum_words() *
                     ceil_div(plan.matrix().terms, plan.has_rows_in_lanes() ? plan.lanes : 1)) {
  assert(plan.chunk_digits + plan.child_digits <= plan.format.digits() + 1);
}

size_t LaneLevel::column_words() const {
  const size_t overlapped = plan_.descending || plan_.has_rows_in_lanes() ? 0 : plan_.chunks - 1;
  return (overlapped * plan_.chunk_digits + plan_.format.digits() + 2 * complex::field_digits) * plan_.lanes;
}

void LaneLevel::transform(Word *scratch, size_t j, const Word *limbs, size_t first_bit, size_t digits) const {
  Word *spectrum = scratch + j * matrices_.spectrum_words();
  kernels_.cut(spectrum, plan_.format, limbs, first_bit, digits);
  kernels_.forward(spectrum, plan_.format.points, digits);
}

void LaneLevel::split(Word *children, size_t node, size_t terms, Word *scratch) const {
  const size_t lanes = plan_.lanes, points = plan_.format.points, n = plan_.child_digits;
  const ValueLayout &layout = plan_.children;
  Word *columns = columns_in(scratch);
  // Joining whole fields may pass the last coefficient.
  std::fill_n(columns + 2 * points * lanes, (complex::field_digits - 1) * lanes, complex::empty_column);
  matrices_.multiply(node, scratch, terms, scratch + operand_words_, [&](size_t i, Word *sum) {
    kernels_.inverse(columns, sum, points, n <= points ? complex::Output::set_upper_half : complex::Output::set);
    Word *value = children + (node * plan_.arity + i) * layout.vectors() * lanes;
    kernels_.join(std::fill_n(value, layout.lead_limbs * lanes, 0), layout.limbs,
                  columns + (2 * points + 1 - n) * lanes, round_up(n - 1, complex::field_digits),
                  plan_.format.digit_bits, true);
  });
}

void LaneLevel::descend(Word *children, const Word *nodes, const ValueLayout &layout, Word *scratch) const {
  const size_t bits = plan_.format.digit_bits, digits = plan_.format.digits();
  const size_t point = 64 * layout.lead_limbs + layout.point_bits;
  for (size_t node = 0; node < plan_.nodes; ++node, nodes += layout.vectors() * plan_.lanes) {
    for (size_t c = 0; c < plan_.chunks; ++c)
      transform(scratch, c, nodes, point - (c * plan_.chunk_digits + digits) * bits, digits);
    split(children, node, plan_.chunks, scratch);
  }
}

void LaneLevel::transform_children(const Word *children, size_t node, Word *scratch) const {
  const ValueLayout &layout = plan_.children;
  for (size_t i = 0; i < plan_.arity; ++i)
    transform(scratch, i, children + (node * plan_.arity + i) * layout.vectors() * plan_.lanes, 64 * layout.lead_limbs,
              plan_.child_digits);
}

Word *LaneLevel::sum_columns(const Word *children, size_t node, Word *scratch) const {
  Word *columns = columns_in(scratch);
  const size_t chunk_words = plan_.chunk_digits * plan_.lanes, product_words = plan_.format.digits() * plan_.lanes;
  transform_children(children, node, scratch);
  matrices_.multiply(node, scratch, plan_.arity, scratch + operand_words_, [&](size_t c, Word *sum) {
    Word *first = columns + c * chunk_words;
    if (c != 0)
      std::fill_n(first + product_words - chunk_words, chunk_words, complex::empty_column);
    kernels_.inverse(first, sum, plan_.format.points, c == 0 ? complex::Output::set : complex::Output::add);
  });
  std::fill(columns + (plan_.chunks - 1) * chunk_words + product_words, columns + column_words(),
            complex::empty_column);
  return columns;
}

void LaneLevel::ascend(Word *nodes, const ValueLayout &layout, const Word *children, Word *scratch) const {
  for (size_t node = 0; node < plan_.nodes; ++node, nodes += layout.vectors() * plan_.lanes)
    kernels_.join(std::fill_n(nodes, layout.lead_limbs * plan_.lanes, 0), layout.limbs,
                  sum_columns(children, node, scratch), plan_.columns(plan_.chunks), plan_.format.digit_bits, false);
}

} // namespace sunzi
