// What a tier supplies for the complex engine: one long cyclic product, with neighbouring points in the lanes. Callers
// hold a NearestRounding.
//
// The N digits of a number are a real polynomial modulo X^N - 1. They are cut into `runs` of equal length, and the top
// pass takes one digit from each run. What it leaves are rows, each a node of one of the trees in roots.hpp:
//
//   8 runs        node 0 of the real tree, already split into its four grandchildren
//   3, 5 or 7     Good and Thomas's split, for runs of M digits. With w a root of that order, place t of row e has the
//                 sum of digit j times w^(ej), over all j that are t modulo M. Row 0 is node 0 of the real tree, and
//                 rows 1 to runs / 2 are node 0 of the complex one. The others would be their conjugates.
//
// Node 0 of the real tree keeps its first half of coefficients in the real parts, and its second in the imaginary ones.
// So it has the size of any other node, and costs no more. Once it is down to one tile it becomes the tail: nodes 0 and
// 1 of the complex tree, with no imaginary parts. That takes one tile more, which lies before the row, and in return
// all points multiply alike.
#pragma once

#include "fft/complex/roots.hpp"
#include "fft/matrix_job.hpp"
#include "simd/tier.hpp"

namespace sunzi::complex::engine {

constexpr size_t most_runs = 8;
// A block goes through all its levels in the first cache.
constexpr size_t most_block_points = 512;
// Cutting reads this many limbs below the first digit and past the last. Joining writes as many past the last.
constexpr size_t slack_limbs = 2;

// The same `count` places of each run, from `first` on. Both are multiples of 64.
struct Strip {
  size_t runs, run_digits, first, count;
};

struct Node {
  size_t index; // in the complex tree
  bool is_real; // then it is node 0 of the real one

  [[nodiscard]] SUNZI_INLINE constexpr Node grandchild(size_t k) const {
    return !is_real ? Node{4 * index + k, false} : k == 0 ? *this : Node{complex_node(k), false};
  }
};

// The steps that a block takes, in this order. Each is left out where its pointer is null.
struct Steps {
  Word *forward_too, *forward;
  const Word *factor; // the points are multiplied by these; it may be either of the others
  Word *inverse;
};

struct Kernels {
  size_t lanes, tile_points;

  // `count` balanced digits as doubles, a multiple of 8. A digit's top bit counts negatively there, and as 1 in the
  // next.
  void (*cut)(Word *digits, const mp_limb_t *limbs, size_t count, size_t digit_bits);
  // Rounds `count` coefficients times the scale, a multiple of 64, and writes their sum, plus a carry, as limbs.
  // Returns the carry out. Both carries are signed, and they and the coefficients are within 2^48.
  Word (*join)(mp_limb_t *limbs, const Word *coefficients, size_t count, size_t digit_bits, double scale, Word carry);

  // The top pass, and the way back. With an odd number of runs, run j is entry j * run_digits modulo that number.
  void (*split_runs)(Word *rows, const Word *const *runs, const Strip &);
  void (*merge_runs)(Word *const *runs, const Word *rows, const Strip &);

  // Two levels of a node larger than a block, for `count` places of each quarter. A quarter has that many points.
  void (*split)(Word *points, size_t quarter, size_t count, Node);
  void (*merge)(Word *points, size_t quarter, size_t count, Node);
  // All levels of a block: a node of that many points, or its four grandchildren.
  void (*sweep)(const Steps &, size_t points, Node, bool is_split);

  void (*multiply)(Word *sum, const Word *a, const Word *b, size_t points, bool adding);
  void (*multiply_matrix)(const MatrixJob &);
};

} // namespace sunzi::complex::engine

SUNZI_IN_EACH_TIER(extern const complex::engine::Kernels engine_kernels)
