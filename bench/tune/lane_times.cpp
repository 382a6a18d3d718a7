// The times of the lane operations are fitted together, to those of whole conversions and of building their tables. The
// sample has the better plans for bases of each kind and size, and the kernels that they compete with.
#include "bench/tune/contest.hpp"
#include "bench/tune/conversion.hpp"
#include "kernels/gentle/table_text.hpp"
#include "kernels/tree/lanes/tree.hpp"
#include "support/primes.hpp"

#include <algorithm>
#include <cstdio>
#include <numeric>

namespace sunzi::bench {
namespace {

struct Sample {
  std::shared_ptr<const PlannedBasis> basis;
  bool batch;
  LaneWork work;
  std::function<AnyConverter()> build;
};

void add_lane_trees(std::vector<Sample> &samples, const std::shared_ptr<const PlannedBasis> &basis,
                    const LaneProblem &problem) {
  constexpr size_t ranks[] = {0, 2, 7};
  std::vector<LanePlan> plans;
  for_each_lane_plan(problem, [&](const LanePlan &plan) { plans.push_back(plan); });
  std::ranges::sort(plans, {}, [&](const LanePlan &plan) { return costs::cost_of(plan.work).each_ps; });
  for (const size_t rank : ranks) {
    if (rank >= plans.size())
      return;
    const auto build = [all = problem.all, plan = plans[rank]]() -> AnyConverter {
      if (plan.job.reducing)
        return make_lane_reducer(all, plan, {});
      return make_lane_reconstructor(all, plan, {});
    };
    if (std::visit([](const auto &made) { return made != nullptr; }, build()))
      samples.push_back({basis, problem.job.batch, plans[rank].work, build});
  }
}

void add_first_route(std::vector<Sample> &samples, const std::shared_ptr<const PlannedBasis> &basis, LaneJob job) {
  const auto build = [basis, job]() -> AnyConverter {
    if (job.reducing)
      return std::shared_ptr<const Reducer>(basis->plan().factory<Reducer>(job.batch)->make(basis->view()));
    return std::shared_ptr<const Reconstructor>(basis->plan().factory<Reconstructor>(job.batch)->make(basis->view()));
  };
  if (basis->plan().is_dense(job))
    samples.push_back({basis, job.batch, basis->first_work(job), build});
}

std::vector<Sample> choose_samples() {
  std::vector<Sample> samples;
  for (const size_t bits : {1600, 2500, 3600, 5000, 8000, 14000, 30000, 100000, 450000})
    for (const auto &moduli :
         {primes_for_capacity(bits, 25), primes_for_capacity(bits, 31), primes_for_capacity(bits, 35),
          primes_for_capacity(bits, 50), primes_for_capacity(bits, 52), primes_for_capacity(bits, 62),
          gentle::moduli_for_capacity(bits, 50, false)}) {
      const auto basis = std::make_shared<const PlannedBasis>(moduli, sunzi_options{});
      for (const LaneJob job : {reduce_one, reduce_batch, reconstruct_one, reconstruct_batch}) {
        add_lane_trees(samples, basis, basis->lane_problem(job));
        add_first_route(samples, basis, job);
      }
    }
  return samples;
}

// Least squares of the relative errors, with no cost below zero, by one cost at a time.
void fit(size_t first, size_t end, const std::vector<Sample> &samples, const Times &picoseconds) {
  constexpr int sweeps = 20000;
  constexpr const char *names[] = {
      "point_level",   "spilled_point",  "digit",           "dense_digit",        "call",
      "point_product", "narrow_product", "wide_product",    "narrow_word",        "wide_word",
      "member",        "row_product",    "split_row_digit", "joined_row_digit",   "cached_word",
      "streamed_word", "far_word",       "built_word",      "built_limb_product", "built_row"};
  static_assert(std::size(names) == costs::lane::operations);
  std::vector<double> fitted(end), errors(samples.size(), 1);
  for (int sweep = 0; sweep < sweeps; ++sweep)
    for (size_t j = first; j < end; ++j) {
      const auto share = [&](size_t i) { return samples[i].work[j] / picoseconds[i]; };
      double along = 0, square = 0;
      for (size_t i = 0; i < samples.size(); ++i) {
        along += share(i) * errors[i];
        square += share(i) * share(i);
      }
      const double step = square == 0 ? 0 : std::fmax(along / square, -fitted[j]);
      fitted[j] += step;
      for (size_t i = 0; i < samples.size(); ++i)
        errors[i] -= step * share(i);
    }
  for (size_t j = first; j < end; ++j)
    record({std::string("lane_ps[costs::lane::") + names[j] + "]", trial.lane_ps[j]},
           static_cast<size_t>(std::lround(fitted[j])));
  const double squares = std::inner_product(errors.begin(), errors.end(), errors.begin(), 0.0);
  std::fprintf(stderr, "tune: %zu costs fit %zu times, with a typical error of %.0f%%\n", end - first, samples.size(),
               100 * std::sqrt(squares / static_cast<double>(samples.size())));
}

} // namespace

void tune_lane_times() {
  const std::vector<Sample> samples = choose_samples();
  Sizes turns(samples.size());
  std::iota(turns.begin(), turns.end(), 0);
  const auto conversion_of = [](const Sample &sample) {
    return converting(*sample.basis, sample.build(), sample.batch);
  };
  // The machine's pace drifts, so one conversion runs beside them all.
  const tools::Entrant yardstick = conversion_of(samples[0]);
  const auto entrants_at = [&](size_t turn) {
    return Entrants{conversion_of(samples[turn]), yardstick,
                    tools::Entrant{"sunzi", samples[turn].build, [] { return true; }}};
  };
  constexpr int rounds = 3;
  const std::vector<Times> seconds = measure(turns, entrants_at, rounds);
  const double mean_pace =
      std::accumulate(seconds[1].begin(), seconds[1].end(), 0.0) / static_cast<double>(turns.size());
  Times each, setup;
  for (const size_t turn : turns) {
    const double scale = 1e12 * mean_pace / seconds[1][turn];
    each.push_back(seconds[0][turn] * scale / static_cast<double>(samples[turn].batch ? batch_grain : 1));
    setup.push_back(seconds[2][turn] * scale);
  }
  fit(0, costs::lane::built_word, samples, each);
  fit(costs::lane::built_word, costs::lane::operations, samples, setup);
}

} // namespace sunzi::bench
