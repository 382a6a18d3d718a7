// A transform's points in memory, and all that its passes need to know.
#pragma once

#include "fft/ntt/kernels.hpp"
#include "fft/transform.hpp"

namespace sunzi::ntt {

// A spectrum is one plane for each prime. A plane is `radix` parts, each of 4^k rows.
struct Layout {
  static constexpr size_t most_row_points = 2048;

  explicit Layout(const Shape &shape);

  // Long rows are a cache line apart, or more, so that no power-of-two stride puts them all in the same sets. Short
  // ones are adjacent.
  [[nodiscard]] size_t start_of(size_t row) const { return row * row_points + (row + row / 32 + row / 1024) * gap; }
  [[nodiscard]] size_t start_of_point(size_t point) const {
    return start_of(point >> row_bits) + (point & (row_points - 1));
  }
  // Adjacent points, from any multiple of this on.
  [[nodiscard]] size_t run_points() const { return gap == 0 ? grid.length : row_points; }

  // The bit where coefficient k starts.
  [[nodiscard]] size_t bit_of(size_t k) const {
    return grid.weighted ? ceil_div(k * grid.bits, grid.length) : k * grid.width;
  }

  // What makes a coefficient's residue of a point of a product, after the inverse levels.
  [[nodiscard]] Word inverse_scale(size_t index) const;

  const Kernels &kernels;
  Grid grid;
  const Family &family;
  size_t primes, radix, part_rows, row_points, row_bits, gap, plane_words;
};

// The passes of one plane: cutting, the levels of the job, and the inverse levels where the job has them. The job's
// pointers are to planes. With upper_half_only, a forward job leaves out most of what a transform of half the length
// has.
void sweep(const Layout &layout, size_t prime, const RowJob &job, Limbs x, Limbs y, const Team &team,
           bool upper_half_only = false);

// From planes after their inverse levels to limbs.
void assemble(mp_limb_t *r, Window window, const Word *planes, const Layout &layout, const Team &team);

} // namespace sunzi::ntt
