// Batches on a basis: integers become views and slots, a run at a time, and threads share the runs.
#pragma once

#include "kernels/basis/basis.hpp"
#include "simd/rounding.hpp"
#include "support/scratch.hpp"

#include <algorithm>

namespace sunzi {

// The fields of an mpz are part of GMP's ABI, since the inline functions of gmp.h use them. Calling mpz_limbs_read,
// mpz_limbs_modify and mpz_limbs_finish instead would take as long as converting on a few moduli.
SUNZI_INLINE IntegerView view_of(mpz_srcptr x) { return {x->_mp_d, mpz_size(x), mpz_sgn(x) < 0}; }

// Keeps the value.
SUNZI_INLINE mp_limb_t *room_in(mpz_ptr x, size_t limbs) {
  return static_cast<size_t>(x->_mp_alloc) >= limbs ? x->_mp_d : mpz_limbs_modify(x, mp_size(limbs));
}

SUNZI_INLINE void finish_integer(mpz_ptr x, const IntegerSlot &slot, size_t limbs) {
  const auto size = static_cast<int>(trimmed_size(slot.limbs, limbs));
  x->_mp_size = slot.negative ? -size : size;
}

// Less than this many products of a limb and a modulus do not repay waking a thread.
constexpr size_t least_shared_work = size_t{1} << 18;

template <class Plan> size_t threads_for(const Route<Plan> &route, size_t n, const PlannedBasis &basis) {
  if (route.threads == 1)
    return 1;
  const uint128 work = full_product(n, basis.moduli().size() * (basis.limbs() + 8));
  return static_cast<size_t>(std::clamp<uint128>(work / least_shared_work, 1, lesser(route.threads, n)));
}

// A short batch gets shorter runs, in whole vectors if there are enough integers.
template <class Plan, class Convert>
[[gnu::noinline]] void share_runs(const Route<Plan> &route, size_t n, size_t threads, const Convert &convert) {
  const Team team(threads);
  const size_t share = ceil_div(n, team.threads());
  const size_t run = lesser(route.run, round_up(share, lesser(share, 8)));
  team.for_each(ceil_div(n, run), [&](size_t task) {
    Scratch scratch(route.scratch_words);
    convert(task * run, lesser(run, n - task * run), scratch.data());
  });
}

// Calls convert(first, count, scratch).
template <class Plan, class Convert>
SUNZI_INLINE void for_each_run(const Route<Plan> &route, size_t n, size_t threads, const Convert &convert) {
  if (threads > 1)
    return share_runs(route, n, threads, convert);
  Scratch scratch(route.scratch_words);
  for (size_t first = 0; first < n; first += route.run)
    convert(first, lesser(route.run, n - first), scratch.data());
}

template <class GetView>
SUNZI_INLINE void reduce_runs(Word *residues, size_t stride, size_t n, const PlannedBasis &basis, GetView get_view) {
  [[maybe_unused]] const NearestRounding rounding;
  const auto &route = basis.reducer(n, [&] {
    size_t limbs = 0;
    for (size_t k = 0; k < n; ++k)
      limbs += get_view(k).size;
    return limbs;
  });
  for_each_run(route, n, threads_for(route, n, basis),
               [&](size_t first, size_t count, Word *scratch) __attribute__((always_inline)) {
                 IntegerView views[most_integers_per_run];
                 for (size_t k = 0; k < count; ++k)
                   views[k] = get_view(first + k);
                 route.plan->reduce(residues + first, stride, views, count, scratch);
               });
}

// open(k) gives the limbs of integer k, and keeps its value. close(k, slot) takes the result. A run is one pass of a
// tree, which can fail only before it writes.
template <class Open, class Close>
SUNZI_INLINE void reconstruct_runs(const Word *residues, size_t stride, size_t n, sunzi_range range,
                                   const PlannedBasis &basis, Open open, Close close) {
  if (n == 0)
    return;
  [[maybe_unused]] const NearestRounding rounding;
  const auto &route = basis.reconstructor(n);
  const size_t threads = threads_for(route, n, basis);
  // The caller's integers grow on the caller's thread.
  for (size_t k = 0; threads > 1 && k < n; ++k)
    open(k);
  for_each_run(route, n, threads, [&](size_t first, size_t count, Word *scratch) __attribute__((always_inline)) {
    IntegerSlot slots[most_integers_per_run];
    for (size_t k = 0; k < count; ++k)
      slots[k].limbs = open(first + k);
    if (basis.moduli().empty())
      std::for_each_n(slots, count, [](IntegerSlot &zero) {
        zero.limbs[0] = 0;
        zero.negative = false;
      });
    else
      route.plan->reconstruct(slots, residues + first, stride, count, range, scratch);
    for (size_t k = 0; k < count; ++k)
      close(first + k, slots[k]);
  });
}

template <std::invocable<size_t> GetInteger>
SUNZI_INLINE void reconstruct_integers(GetInteger integer, const Word *residues, size_t stride, size_t n,
                                       sunzi_range range, const PlannedBasis &basis) {
  const size_t limbs = basis.limbs();
  reconstruct_runs(
      residues, stride, n, range, basis, [=](size_t k) { return room_in(integer(k), limbs); },
      [=](size_t k, const IntegerSlot &x) { finish_integer(integer(k), x, limbs); });
}

SUNZI_INLINE void reconstruct_integers(mpz_ptr xs, const Word *residues, size_t stride, size_t n, sunzi_range range,
                                       const PlannedBasis &basis) {
  reconstruct_integers([xs](size_t k) { return xs + k; }, residues, stride, n, range, basis);
}

} // namespace sunzi
