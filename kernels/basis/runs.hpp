// Batches on a basis: integers become views and slots, a run at a time, and threads share the runs.
#pragma once

#include "kernels/basis/basis.hpp"
#include "simd/rounding.hpp"
#include "support/mpz.hpp"
#include "support/scratch.hpp"

#include <algorithm>

namespace sunzi {

inline size_t threads_for(const Runs &route, size_t n, const PlannedBasis &basis) {
  if (route.threads == 1)
    return 1;
  const uint128 work = full_product(n, basis.moduli().size() * (basis.limbs() + costs::integer_overhead_limbs));
  return static_cast<size_t>(
      std::clamp<uint128>(work / costs::least_shared_limb_products, 1, lesser(route.threads, n)));
}

// A short batch gets shorter runs, in whole vectors if there are enough integers.
template <class Convert>
[[gnu::noinline]] void share_runs(const Runs &route, size_t n, size_t threads, const Convert &convert) {
  const Team team(threads);
  const size_t share = ceil_div(n, team.threads());
  const size_t run = lesser(route.run, round_up(share, lesser(share, 8)));
  team.for_each(ceil_div(n, run), [&](size_t task) {
    Scratch scratch(route.scratch_words);
    convert(task * run, lesser(run, n - task * run), scratch.data());
  });
}

// Calls convert(first, count, scratch).
template <class Convert>
SUNZI_INLINE void for_each_run(const Runs &route, size_t n, size_t threads, const Convert &convert) {
  if (threads > 1)
    return share_runs(route, n, threads, convert);
  Scratch scratch(route.scratch_words);
  for (size_t first = 0; first < n; first += route.run)
    convert(first, lesser(route.run, n - first), scratch.data());
}

// The kernels' own layout, for callers who have no other. The functions below take this, or any Residues.
template <class W> struct WordRows {
  W *words;
  size_t stride;
};
template <class W> WordRows(W *, size_t) -> WordRows<W>;

SUNZI_INLINE void convert_run(const Reducer &reducer, WordRows<Word> rows, size_t first, const IntegerView *xs,
                              size_t n, Word *scratch) {
  reducer.reduce(rows.words + first, rows.stride, xs, n, scratch);
}
SUNZI_INLINE void convert_run(const Reducer &reducer, const Residues &residues, size_t first, const IntegerView *xs,
                              size_t n, Word *scratch) {
  reducer.reduce_to(residues.from(first), xs, n, scratch);
}

template <class W>
SUNZI_INLINE void convert_run(const Reconstructor &reconstructor, IntegerSlot *xs, WordRows<W> rows, size_t first,
                              size_t n, sunzi_range range, Word *scratch) {
  reconstructor.reconstruct(xs, rows.words + first, rows.stride, n, range, scratch);
}
SUNZI_INLINE void convert_run(const Reconstructor &reconstructor, IntegerSlot *xs, const Residues &residues,
                              size_t first, size_t n, sunzi_range range, Word *scratch) {
  reconstructor.reconstruct_from(xs, residues.from(first), n, range, scratch);
}

template <class Rows, class GetView>
SUNZI_INLINE void reduce_runs(const Rows &residues, size_t n, const PlannedBasis &basis, GetView get_view) {
  [[maybe_unused]] const NearestRounding rounding;
  const auto &route = basis.route<Reducer>(n, [&] {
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
                 convert_run(*route.converter, residues, first, views, count, scratch);
               });
}

// Calls convert(slots) on the n integers from `first` on. open(k) gives the limbs of integer k, and keeps its value.
// close(k, slot) takes the result. If a failure may come when some limbs are written, it leaves zeros.
template <bool may_fail_midway, class Open, class Close, class Convert>
SUNZI_INLINE void fill_slots(size_t first, size_t n, size_t limbs, const Open &open, const Close &close,
                             const Convert &convert) {
  IntegerSlot slots[most_integers_per_run];
  for (size_t k = 0; k < n; ++k)
    slots[k].limbs = open(first + k);
  try {
    convert(slots);
  } catch (...) {
    for (size_t k = 0; may_fail_midway && k < n; ++k) {
      std::fill_n(slots[k].limbs, limbs, 0);
      close(first + k, IntegerSlot{slots[k].limbs, false});
    }
    throw;
  }
  for (size_t k = 0; k < n; ++k)
    close(first + k, slots[k]);
}

// In the kernels' own layout a run is one pass of a tree, which can fail only before it writes.
template <class Rows, class Open, class Close>
SUNZI_INLINE void reconstruct_runs(const Rows &residues, size_t n, sunzi_range range, const PlannedBasis &basis,
                                   Open open, Close close) {
  if (n == 0)
    return;
  [[maybe_unused]] const NearestRounding rounding;
  const auto &route = basis.route<Reconstructor>(n, [&] { return n * basis.limbs(); });
  const size_t threads = threads_for(route, n, basis);
  // The caller's integers grow on the caller's thread.
  for (size_t k = 0; threads > 1 && k < n; ++k)
    open(k);
  for_each_run(route, n, threads, [&](size_t first, size_t count, Word *scratch) __attribute__((always_inline)) {
    fill_slots<std::is_same_v<Rows, Residues>>(
        first, count, basis.limbs(), open, close, [&](IntegerSlot *slots) __attribute__((always_inline)) {
          if (basis.moduli().empty())
            std::for_each_n(slots, count, [](IntegerSlot &zero) {
              zero.limbs[0] = 0;
              zero.negative = false;
            });
          else
            convert_run(*route.converter, slots, residues, first, count, range, scratch);
        });
  });
}

template <std::invocable<size_t> GetInteger, class Rows>
SUNZI_INLINE void reconstruct_integers(GetInteger integer, const Rows &residues, size_t n, sunzi_range range,
                                       const PlannedBasis &basis) {
  const size_t limbs = basis.limbs();
  reconstruct_runs(
      residues, n, range, basis, [=](size_t k) { return room_in(integer(k), limbs); },
      [=](size_t k, const IntegerSlot &x) { finish_integer(integer(k), x, limbs); });
}

template <class Rows>
SUNZI_INLINE void reconstruct_integers(mpz_ptr xs, const Rows &residues, size_t n, sunzi_range range,
                                       const PlannedBasis &basis) {
  reconstruct_integers([xs](size_t k) { return xs + k; }, residues, n, range, basis);
}

// For integers that are used once: calls visit(k, x) for each, perhaps from several threads.
template <class Visit>
void visit_integers(const Residues &residues, size_t n, sunzi_range range, const PlannedBasis &basis,
                    const Visit &visit) {
  const size_t limbs = basis.limbs();
  if (n == 0 || basis.moduli().empty()) {
    for (size_t k = 0; k < n; ++k)
      visit(k, IntegerView{nullptr, 0, false});
    return;
  }
  [[maybe_unused]] const NearestRounding rounding;
  const auto &route = basis.route<Reconstructor>(n, [&] { return n * limbs; });
  for_each_run(route, n, threads_for(route, n, basis), [&](size_t first, size_t count, Word *scratch) {
    Scratch integers(count * limbs);
    IntegerSlot slots[most_integers_per_run];
    for (size_t k = 0; k < count; ++k)
      slots[k].limbs = integers.data() + k * limbs;
    convert_run(*route.converter, slots, residues, first, count, range, scratch);
    for (size_t k = 0; k < count; ++k)
      visit(first + k, IntegerView{slots[k].limbs, trimmed_size(slots[k].limbs, limbs), slots[k].negative});
  });
}

} // namespace sunzi
