// Each threshold is found by putting it on either side of a basis of primes, with the others as they stand.
#include "bench/tune/contest.hpp"
#include "bench/tune/conversion.hpp"
#include "support/primes.hpp"

namespace sunzi::bench {
namespace {

// A lane tree takes over from a first route after some integers, so the time to build the route counts too.
tools::Entrant starting(const std::shared_ptr<const PlannedBasis> &basis, const ConversionThresholds &t, LaneJob job) {
  const tools::Entrant use = converting(*basis, first_plan(basis, job), job.batch);
  const auto run = [=] {
    const std::vector moduli(basis->moduli().begin(), basis->moduli().end());
    first_plan(std::make_shared<const PlannedBasis>(moduli, active_tier(), t, sunzi_options{}), job);
    for (size_t k = 0; k < (job.batch ? 1 : least_past_integers); ++k)
      use.run();
  };
  return {use.name, run, use.correct};
}

// Sets `threshold`, a field of `t`, to the last size at which the way below it wins.
void tune(const ConversionThresholds &t, size_t &threshold, LaneJob job, unsigned bits, size_t least, size_t most) {
  const Sizes sizes = sizes_between(least, most);
  std::vector<Times> times = measure(sizes, [&](size_t limbs) {
    // Their product has that many limbs.
    const std::vector<uint64_t> moduli = primes_for_capacity(64 * limbs - bits - 1, bits);
    Entrants entrants;
    for (const size_t value : {limbs + limbs / 4, size_t{0}}) {
      threshold = value;
      const auto basis = std::make_shared<const PlannedBasis>(moduli, active_tier(), t, sunzi_options{});
      entrants.emplace_back(basis->may_upgrade() ? starting(basis, t, job)
                                                 : converting(*basis, first_plan(basis, job), job.batch));
    }
    return entrants;
  });
  // The way above the threshold costs more to set up, and crowds the host's data out of the cache.
  for (double &seconds : times[1])
    seconds *= 1.05;
  threshold = takeover(times[0], times[1], sizes) - 1;
}

} // namespace

ConversionThresholds tune_conversions() {
  // Reconstruction takes no more of these primes.
  constexpr size_t most_dense_limbs = most_reconstructed_moduli * 50 / 64;
  const bool vector = active_tier() != Tier::portable;
  const size_t least_tree_limbs = vector ? 100 : 16;
  const size_t most_reduced_limbs = vector ? most_first_reducer_limbs : most_dense_limbs;
  ConversionThresholds t = thresholds_of(active_tier()).conversions;
  t.tree = tune_tree_costs();
  if (vector)
    for (const auto &[limits, bits] : {std::pair{&t.narrow, 50U}, {&t.wide, 62U}, {&t.packed, 31U}}) {
      tune(t, limits->reduce_limbs, reduce_one, bits, 1, most_scalar_limbs);
      tune(t, limits->reconstruct_limbs, reconstruct_one, bits, 1, most_scalar_limbs);
    }
  tune(t, t.dense_reconstruct_one_limbs, reconstruct_one, 50, least_tree_limbs, most_dense_limbs);
  tune(t, t.dense_reduce_one_limbs, reduce_one, 50, least_tree_limbs, most_reduced_limbs);
  tune(t, t.dense_reduce_batch_limbs, reduce_batch, 50, least_tree_limbs, most_reduced_limbs);
  tune(t, t.dense_reconstruct_batch_limbs, reconstruct_batch, 50, least_tree_limbs, most_dense_limbs);
  if (vector)
    t.lanes = tune_lane_costs(t);
  return t;
}

} // namespace sunzi::bench
