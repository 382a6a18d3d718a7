// Compiled once per vector tier: the dense leaves of a lane tree, and the ways into and out of its root.
#include "fft/complex/kernels.hpp"
#include "kernels/dense/quotient.hpp"
#include "kernels/dense/tier_arithmetic.hpp"
#include "kernels/tree/lanes/ascending_leaves.hpp"
#include "kernels/tree/lanes/descending_leaves.hpp"

namespace sunzi::SUNZI_TIER {
namespace {

template <class Leaves, template <class, size_t> class Kernel, class A>
constexpr LeafFactory<Leaves> leaf_factory{
    [](const BasisView &all, const LaneLeafPlan &plan) {
      return plan.width == 1 ? Kernel<A, 1>::bytes(all, plan) : Kernel<A, lanes>::bytes(all, plan);
    },
    [](const BasisView &all, const LaneLeafPlan &plan, const Limbs *products) -> Leaves * {
      if (plan.width == 1)
        return new Kernel<A, 1>(all, plan, products);
      return new Kernel<A, lanes>(all, plan, products);
    }};

template <class A>
constexpr DenseLeafKind<DescendingLeaves> descending{{A::digit_bits, A::pieces, A::block_digits, most_lane_units, 0},
                                                     leaf_factory<DescendingLeaves, DenseDescent, A>};
template <class A>
constexpr DenseLeafKind<AscendingLeaves> ascending{
    {A::digit_bits, A::pieces, SIZE_MAX, most_ascending_words, (A::parts + 1) * A::digit_bits},
    leaf_factory<AscendingLeaves, DenseAscent, A>};

void gather(Word *limbs, size_t count, const IntegerView *xs, size_t n) { transpose_limbs(limbs, xs, n, 0, count); }

Words bit_offsets(size_t first_bit, size_t step_bits) {
  Word offsets[lanes];
  for (size_t lane = 0; lane < lanes; ++lane)
    offsets[lane] = (first_bit + lane * step_bits) % 64;
  return load(offsets);
}

void spread(Word *limbs, size_t count, const mp_limb_t *x, size_t first_bit, size_t step_bits) {
  into_lanes(limbs, 0, count, [=](size_t lane, size_t j) __attribute__((always_inline)) {
    const size_t bit = first_bit + lane * step_bits;
    const mp_limb_t *limb = x + bit / 64 + j;
    return shift_right(load(limb), bit % 64) | shift_left(load(limb + 1), 64 - bit % 64);
  });
}

void collect(mp_limb_t *out, const Word *limbs, size_t count, size_t first_bit, size_t step_bits) {
  const Words up = bit_offsets(first_bit, step_bits), down = Words(64) - up;
  Words below = zeros();
  for (size_t j = 0; j < count; j += lanes) {
    Words rows[lanes];
    SUNZI_UNROLL for (size_t k = 0; k < lanes; ++k) {
      const Words limb = load(limbs + (j + k) * lanes);
      rows[k] = shift_left(limb, up) | shift_right(below, down);
      below = limb;
    }
    transpose(rows);
    SUNZI_UNROLL for (size_t lane = 0; lane < lanes; ++lane) store(out + lane * round_up(count, lanes) + j, rows[lane]);
  }
}

// Horner's rule on the top columns is exact until it passes 2^53, and from then on it has the size of the sum. So the
// estimate, which is at most 2^18, has eight roundings, which cost under 2^-31. The columns left out cost as much.
void finish(IntegerSlot *xs, size_t n, sunzi_range range, Word *columns, size_t count, const RootProduct &product,
            Word *limbs, size_t size) {
  static_assert(most_lane_units * most_sum_ratio <= size_t{1} << 18);
  Reals top = 0.0;
  for (size_t t = count; t-- != product.first_column;)
    top = fma(top, two_to(product.digit_bits), as_reals(load(columns + t * lanes)) - rounder);
  unsigned doubtful = 0;
  const Reals q = quotient_for(range, top * product.column_share, doubtful);
  for (size_t t = 0; t < product.digit_count; ++t)
    store(columns + t * lanes, as_words(fnma(q, product.digits[t], as_reals(load(columns + t * lanes)))));
  complex_kernels.join(limbs, size, columns, count, product.digit_bits, false);
  write_results(xs, n, limbs, sign_mask(load(limbs + (size - 1) * lanes)), doubtful, range, product.limbs.data,
                product.limbs.size);
}

} // namespace

constinit const LaneKernels lane_kernels{{descending<NarrowModular>, descending<WideModular>},
                                         {ascending<NarrowLong>, ascending<WideLong>},
                                         gather,
                                         spread,
                                         collect,
                                         finish};

} // namespace sunzi::SUNZI_TIER
