// The costs of kernels/tree/lanes/costs.hpp are fitted together, to the times of whole conversions and of building
// them. The sample has the better plans for bases of each kind and size, and the kernels that they compete with.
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
  std::function<AnyPlan()> build;
};

void add_lane_trees(std::vector<Sample> &samples, const std::shared_ptr<const PlannedBasis> &basis,
                    const LaneProblem &problem, const LaneCosts &costs) {
  constexpr size_t ranks[] = {0, 2, 7};
  std::vector<LanePlan> plans;
  for_each_lane_plan(problem, costs, [&](const LanePlan &plan) { plans.push_back(plan); });
  std::ranges::sort(plans, {}, [&](const LanePlan &plan) { return cost_of(plan.work, costs).each; });
  for (const size_t rank : ranks) {
    if (rank >= plans.size())
      return;
    const auto build = [all = problem.all, plan = plans[rank]]() -> AnyPlan {
      if (plan.job.reducing)
        return make_lane_reducer(all, plan, {});
      return make_lane_reconstructor(all, plan, {});
    };
    if (std::visit([](const auto &made) { return made != nullptr; }, build()))
      samples.push_back({basis, problem.job.batch, plans[rank].work, build});
  }
}

void add_first_route(std::vector<Sample> &samples, const std::shared_ptr<const PlannedBasis> &basis, LaneJob job) {
  const auto add = [&]<class Plan>(const Ways<Plan> &ways) {
    const auto build = [factory = job.batch ? ways.for_batch : ways.for_one, all = basis->as_leaf()]() -> AnyPlan {
      return std::shared_ptr<const Plan>(factory->make(all));
    };
    samples.push_back({basis, job.batch, basis->first_work(job), build});
  };
  if (basis->blueprint().is_dense(job))
    job.reducing ? add(basis->blueprint().reduce) : add(basis->blueprint().reconstruct);
}

std::vector<Sample> choose_samples(const ConversionThresholds &thresholds) {
  std::vector<Sample> samples;
  for (const size_t bits : {1600, 2500, 3600, 5000, 8000, 14000, 30000, 100000, 450000})
    for (const auto &moduli :
         {primes_for_capacity(bits, 25), primes_for_capacity(bits, 31), primes_for_capacity(bits, 35),
          primes_for_capacity(bits, 50), primes_for_capacity(bits, 52), primes_for_capacity(bits, 62),
          gentle::moduli_for_capacity(bits, 50, false)}) {
      const auto basis = std::make_shared<const PlannedBasis>(moduli, active_tier(), thresholds, sunzi_options{});
      for (const LaneJob job : {reduce_one, reduce_batch, reconstruct_one, reconstruct_batch}) {
        add_lane_trees(samples, basis, basis->lane_problem(job), thresholds.lanes);
        add_first_route(samples, basis, job);
      }
    }
  return samples;
}

// Least squares of the relative errors, with no cost below zero, by one cost at a time.
void fit(LaneCosts &costs, std::span<const LaneMeasure<double>> measures, const std::vector<Sample> &samples,
         const Times &picoseconds) {
  constexpr int sweeps = 20000;
  std::vector<double> fitted(measures.size()), errors(samples.size(), 1);
  for (int sweep = 0; sweep < sweeps; ++sweep)
    for (size_t j = 0; j < measures.size(); ++j) {
      const auto share = [&](size_t i) { return samples[i].work.*measures[j].field / picoseconds[i]; };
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
  const auto *first = lane_measures<size_t> + (measures.data() - lane_measures<double>);
  for (size_t j = 0; j < measures.size(); ++j)
    costs.*first[j].field = static_cast<size_t>(std::lround(fitted[j]));
  const double squares = std::inner_product(errors.begin(), errors.end(), errors.begin(), 0.0);
  std::fprintf(stderr, "tune: %zu costs fit %zu times, with a typical error of %.0f%%\n", measures.size(),
               samples.size(), 100 * std::sqrt(squares / static_cast<double>(samples.size())));
}

} // namespace

LaneCosts tune_lane_costs(const ConversionThresholds &thresholds) {
  const std::vector<Sample> samples = choose_samples(thresholds);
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
  LaneCosts costs{};
  const std::span measures = lane_measures<double>;
  fit(costs, measures.first(converting_measures), samples, each);
  fit(costs, measures.subspan(converting_measures), samples, setup);
  return costs;
}

} // namespace sunzi::bench
