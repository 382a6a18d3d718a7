#include "bench/tune/contest.hpp"

#include <cmath>
#include <cstdio>

namespace sunzi::bench {
namespace {

constexpr double never = 1e9; // seconds
// A challenger has to win by this much, since it may slow the clock for the code around it.
constexpr double handicap = 1.03;

// Savings are counted in ratios, so that one noisy reading moves little.
costs::Range best_run(Times &champion, const Times &challenger, const Sizes &sizes, bool to_the_end) {
  size_t from = sizes.size(), to = sizes.size();
  double best = 0;
  for (size_t first = 0; first < sizes.size(); ++first) {
    double gain = 0;
    for (size_t last = first; last < sizes.size(); ++last) {
      gain += std::log(champion[last] / (handicap * challenger[last]));
      if (gain > best && (!to_the_end || last + 1 == sizes.size()))
        std::tie(best, from, to) = std::tuple(gain, first, last + 1);
    }
  }
  for (size_t i = from; i < to; ++i)
    champion[i] = challenger[i];
  const auto size_at = [&](size_t i) { return i < sizes.size() ? sizes[i] : sizes.back() + 1; };
  return {size_at(from), size_at(to)};
}

} // namespace

Sizes sizes_between(size_t least, size_t most) {
  Sizes sizes;
  for (size_t n = least; n <= most; n += 1 + n / (n < 1000 ? 12 : 5))
    sizes.push_back(n);
  return sizes;
}

// Geometric means over rounds that each visit all sizes. The best time would stand for an idle core alone, and vector
// code loses more than GMP does to a busy neighbour.
std::vector<Times> measure(const Sizes &sizes, const std::function<Entrants(size_t)> &entrants_at, int rounds) {
  std::vector<Times> times;
  for (int round = 0; round < rounds; ++round) {
    for (size_t i = 0; i < sizes.size(); ++i) {
      Entrants entrants = entrants_at(sizes[i]);
      times.resize(entrants.size(), Times(sizes.size(), 1));
      for (size_t k = 0; k < entrants.size(); ++k) {
        std::optional<tools::Entrant> &entrant = entrants[k];
        if (entrant) {
          entrant->run();
          tools::run_round({&*entrant, 1});
        }
        times[k][i] *= std::pow(entrant ? entrant->best_seconds : never, 1.0 / rounds);
      }
    }
  }
  return times;
}

costs::Range challenge(Times &champion, const Times &challenger, const Sizes &sizes) {
  const costs::Range range = best_run(champion, challenger, sizes, false);
  return range.from < range.to ? range : costs::Range{0, 0};
}

size_t takeover(Times &champion, const Times &challenger, const Sizes &sizes) {
  return best_run(champion, challenger, sizes, true).from;
}

costs::Table trial;

void record(const Field &field, size_t value) {
  std::printf("  t.%s = %zu;\n", field.name.c_str(), field.value = value);
}

void tune_limit(const Field &limit, costs::Range range, const std::function<tools::Entrant(size_t)> &entrant_at,
                double margin) {
  const Sizes sizes = sizes_between(range.from, range.to);
  std::vector<Times> times = measure(sizes, [&](size_t n) {
    Entrants entrants;
    // A recursive way then takes one step, and leaves the rest to the other.
    for (const size_t value : {n + n / 4, 3 * n / 4}) {
      limit.value = value;
      tools::Entrant entrant = entrant_at(n);
      entrant.run = [&limit, value, run = entrant.run] {
        limit.value = value;
        run();
      };
      entrants.emplace_back(entrant);
    }
    return entrants;
  });
  for (double &seconds : times[1])
    seconds *= margin;
  record(limit, takeover(times[0], times[1], sizes) - 1);
}

} // namespace sunzi::bench
