// Where a basis changes its first routes: from the scalar dense kernels to the vector ones, and from those to a tree.
#include "bench/tune/contest.hpp"
#include "bench/tune/conversion.hpp"
#include "kernels/gentle/table_text.hpp"
#include "support/primes.hpp"

namespace sunzi::bench {
namespace {

// On a basis of primes of that many bits, or on gentle rows for 0.
void tune(const Field &limit, LaneJob job, unsigned bits, costs::Range limbs) {
  // The way above the limit costs more to set up, and crowds the host's data out of the cache.
  constexpr double margin = 1.05;
  const auto entrant_at = [=](size_t n) {
    const auto moduli =
        bits != 0 ? primes_for_capacity(64 * n - bits - 1, bits) : gentle::moduli_for_capacity(64 * n, 50, false);
    const auto make_basis = [moduli] { return std::make_shared<const PlannedBasis>(moduli, sunzi_options{}); };
    const auto basis = make_basis();
    tools::Entrant entrant = converting(*basis, first_converter(basis, job), job.batch);
    // A lane tree takes over from a first route after some integers, so the time to build the route counts too.
    if (basis->may_upgrade())
      entrant.run = [=, use = entrant.run] {
        first_converter(make_basis(), job);
        for (size_t k = 0; k < (job.batch ? 1 : costs::least_past_integers); ++k)
          use();
      };
    return entrant;
  };
  tune_limit(limit, limbs, entrant_at, margin);
}

void tune_scalar(const std::string &name, costs::ScalarLimits &limits, unsigned bits) {
  constexpr costs::Range limbs{1, 24};
  tune({name + ".reduce_limbs", limits.reduce_limbs}, reduce_one, bits, limbs);
  tune({name + ".reconstruct_limbs", limits.reconstruct_limbs}, reconstruct_one, bits, limbs);
}

} // namespace

void tune_conversions() {
  const bool vector = active_tier() != Tier::portable;
  if (vector) {
    tune_scalar("scalar_narrow", trial.scalar_narrow, 50);
    tune_scalar("scalar_wide", trial.scalar_wide, 62);
    tune_scalar("scalar_packed", trial.scalar_packed, 31);
  }
  // Dense reconstruction takes no more moduli than that.
  const costs::Range joined{vector ? 100U : 16U, most_reconstructed_moduli * 50 / 64};
  const costs::Range reduced{joined.from, vector ? costs::most_first_reducer_limbs : joined.to};
  const auto tune_dense = [&](const std::string &name, costs::DenseLimits &limits, unsigned bits) {
    tune({name + ".reconstruct_one_limbs", limits.reconstruct_one_limbs}, reconstruct_one, bits, joined);
    tune({name + ".reduce_one_limbs", limits.reduce_one_limbs}, reduce_one, bits, reduced);
    tune({name + ".reduce_batch_limbs", limits.reduce_batch_limbs}, reduce_batch, bits, reduced);
    tune({name + ".reconstruct_batch_limbs", limits.reconstruct_batch_limbs}, reconstruct_batch, bits, joined);
  };
  tune_dense("dense_narrow", trial.dense_narrow, 50);
  tune_dense("dense_wide", trial.dense_wide, 62);
  tune(SUNZI_FIELD(gentle_reduce_one_limbs), reduce_one, 0, reduced);

  // The shortest tree costs the least for each modulus, so what beats it beats them all.
  const auto basis = std::make_shared<const PlannedBasis>(
      primes_for_capacity(64 * (trial.dense_narrow.reduce_one_limbs + 1), 50), sunzi_options{});
  tune_limit(SUNZI_FIELD(most_treeless_limbs), {1, 200},
             [&](size_t n) { return converting(*basis, first_converter(basis, reduce_one), false, n); });
}

} // namespace sunzi::bench
