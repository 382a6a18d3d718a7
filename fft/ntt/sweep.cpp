// The order of the passes. It is depth first, so a block stays in cache from its forward levels through the pointwise
// product to its inverse levels. Blocks too large for that take several levels in one pass, a column of rows at a time.
#include "fft/ntt/layout.hpp"

namespace sunzi::ntt {
namespace {

// Blocks up to this fit the second cache, with the other operand's.
constexpr size_t cached_points = 32768;

alignas(64) const Word zero_row[Layout::most_row_points] = {};

// Rows [first, first + rows) hold the residue modulo x^n - root(index)^2.
struct Block {
  size_t first, rows, index;

  [[nodiscard]] Block part(size_t k, size_t parts) const {
    const size_t part_rows = rows >> trailing_zeros(parts);
    return {first + k * part_rows, part_rows, index * parts + k};
  }
};

class Sweep {
public:
  Sweep(const Layout &layout, size_t prime, const RowJob &job, bool upper_half_only)
      : layout_(layout), kernels_(layout.kernels), roots_(layout.family.roots[prime]), job_(job),
        upper_half_only_(upper_half_only) {}

  void run(Limbs x, Limbs y, const Team &team) const {
    const size_t parts = layout_.part_rows * layout_.row_points > cached_points ? 4 : 1;
    const size_t columns = layout_.part_rows / parts;
    if (job_.kind != RowJob::inverse)
      team.for_each(columns, [&](size_t column) {
        if (job_.kind == RowJob::product)
          forward_top(job_.y, y, column, columns);
        forward_top(job_.x, x, column, columns);
      });
    team.for_each(layout_.radix * parts, [&](size_t k) { descend(top(k / parts).part(k % parts, parts), team); });
    if (job_.kind != RowJob::forward)
      team.for_each(columns, [&](size_t column) { inverse_top(column, columns); });
  }

private:
  [[nodiscard]] Block top(size_t k) const {
    return {k * layout_.part_rows, layout_.part_rows, layout_.radix == 3 ? 0 : layout_.radix == 6 ? k % 2 : k};
  }

  // Whether the block lies in the lower half of its third, or of the whole.
  [[nodiscard]] bool is_skipped(Block block) const {
    const size_t half_rows = layout_.part_rows * (layout_.radix % 3 == 0 ? layout_.radix / 3 : layout_.radix) / 2;
    return upper_half_only_ && (block.index + 1) * block.rows <= half_rows;
  }

  [[nodiscard]] Head head_at(Word *plane, size_t row) const {
    Head head{
        layout_.radix, layout_.part_rows * layout_.row_points, row * layout_.row_points, layout_.row_points, {}, {}};
    for (size_t k = 0; k < head.radix; ++k)
      head.sources[k] = head.rows[k] = plane + layout_.start_of(k * layout_.part_rows + row);
    return head;
  }

  void forward_top(Word *plane, Limbs x, size_t column, size_t columns) const {
    for (size_t row = column; row < layout_.part_rows; row += columns) {
      Head head = head_at(plane, row);
      for (size_t k = 0; k < head.radix; ++k) {
        const size_t first = k * head.part_points + head.column;
        if (layout_.bit_of(first) < 64 * x.size)
          kernels_.cut(head.rows[k], first, head.points, x, layout_.grid, roots_);
        else
          head.sources[k] = zero_row;
      }
      kernels_.forward_head(head, roots_);
    }
    for (size_t k = 0; columns < layout_.part_rows && k < layout_.radix; ++k)
      forward_column(plane, top(k), column, columns);
  }

  void inverse_top(size_t column, size_t columns) const {
    for (size_t k = 0; columns < layout_.part_rows && k < layout_.radix; ++k)
      inverse_column(top(k), column, columns);
    for (size_t row = column; row < layout_.part_rows; row += columns)
      kernels_.inverse_head(head_at(job_.x, row), roots_);
  }

  template <class Kernel> void pass(Kernel kernel, Word *plane, Block block, size_t column, size_t columns) const {
    const size_t quarter = block.rows / 4;
    for (size_t row = block.first + column; row < block.first + quarter; row += columns) {
      const auto at = [&](size_t k) { return plane + layout_.start_of(row + k * quarter); };
      kernel({at(0), at(1), at(2), at(3)}, layout_.row_points, block.index, roots_);
    }
  }

  // The levels that take the block down to blocks of `columns` rows, on the rows that are `column` modulo that.
  void forward_column(Word *plane, Block block, size_t column, size_t columns) const {
    if (is_skipped(block))
      return;
    pass(kernels_.forward_pass, plane, block, column, columns);
    for (size_t k = 0; block.rows > 4 * columns && k < 4; ++k)
      forward_column(plane, block.part(k, 4), column, columns);
  }

  void inverse_column(Block block, size_t column, size_t columns) const {
    for (size_t k = 0; block.rows > 4 * columns && k < 4; ++k)
      inverse_column(block.part(k, 4), column, columns);
    pass(kernels_.inverse_pass, job_.x, block, column, columns);
  }

  void descend(Block block, const Team &team) const {
    if (is_skipped(block))
      return;
    if (block.rows == 1) {
      const size_t start = layout_.start_of(block.first);
      const auto row_of = [start](auto *plane) { return plane == nullptr ? nullptr : plane + start; };
      return kernels_.row({job_.kind, row_of(job_.x), row_of(job_.y), row_of(job_.spectrum)}, layout_.row_points,
                          block.index, roots_);
    }
    const size_t points = block.rows * layout_.row_points;
    const size_t parts = points > 4 * cached_points ? 16 : 4, columns = block.rows / parts;
    const Team &crew = points > cached_points ? team : alone;
    if (job_.kind != RowJob::inverse)
      crew.for_each(columns, [&](size_t column) {
        if (job_.kind == RowJob::product)
          forward_column(job_.y, block, column, columns);
        forward_column(job_.x, block, column, columns);
      });
    crew.for_each(parts, [&](size_t k) { descend(block.part(k, parts), crew); });
    if (job_.kind != RowJob::forward)
      crew.for_each(columns, [&](size_t column) { inverse_column(block, column, columns); });
  }

  const Layout &layout_;
  const Kernels &kernels_;
  const Roots &roots_;
  RowJob job_;
  bool upper_half_only_;
};

} // namespace

void sweep(const Layout &layout, size_t prime, const RowJob &job, Limbs x, Limbs y, const Team &team,
           bool upper_half_only) {
  Sweep(layout, prime, job, upper_half_only).run(x, y, team);
}

} // namespace sunzi::ntt
