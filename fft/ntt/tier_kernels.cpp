// Compiled once per tier: its table of transform kernels.
#include "fft/ntt/coefficients.hpp"
#include "fft/ntt/columns.hpp"
#include "fft/ntt/matrix_points.hpp"
#include "fft/ntt/mixed_radix.hpp"
#include "fft/ntt/rows.hpp"

namespace sunzi::SUNZI_TIER {

constinit const ntt::Kernels ntt_kernels{
    .lanes = lanes,
    .least_row_points = least_row_points,
    .most_row_points = most_row_points,
    .matrix_block_points = block_points,
    .digit_bits = Field::digit_bits,
    .lost_radices = Field::lost_radices,
    .fill_codes = fill_codes,
    .cut = cut,
    .forward_head = run_head<Direction::forward>,
    .inverse_head = run_head<Direction::inverse>,
    .forward_pass = run_pass<Direction::forward>,
    .inverse_pass = run_pass<Direction::inverse>,
    .row = run_row,
    .multiply = multiply_points<Pointwise::stored>,
    .multiply_add = multiply_points<Pointwise::accumulating>,
    .multiply_matrix = multiply_matrix,
    .join = join,
    .to_mixed_radix = to_mixed_radix,
};

} // namespace sunzi::SUNZI_TIER
