// Checks the query, then sieves, factors and packs each segment of epsilons. Hits come in order on any threads.
#include "kernels/gentle/hunt/hunt.hpp"

#include "kernels/gentle/hunt/curves.hpp"
#include "kernels/gentle/hunt/factors.hpp"
#include "support/failure.hpp"
#include "support/primes.hpp"
#include "support/team.hpp"

#include <algorithm>
#include <unordered_set>

namespace sunzi::gentle {
namespace {

constexpr unsigned most_hunted_factors = 16, most_bits = 384;
static_assert(most_bits / 2 + 1 <= 64 * most_curve_limbs, "the upper half has one bit more");
constexpr unsigned all_filters = SUNZI_GENTLE_ALL_PRIME | SUNZI_GENTLE_HALVES | SUNZI_GENTLE_COPRIME;

// Each segment passes over all the primes. A thread's share of a round takes some 30 MB at most.
constexpr uint32_t segment_epsilons = 1 << 18, largest_sieve_bound = 1 << 25, least_sieve_bound = 1 << 16;
constexpr size_t most_segments = 8;

void require_ranges(const sunzi_gentle_query &q) {
  if (q.factors % 2 != 0)
    fail(SUNZI_INVALID_ARGUMENT, "the number of factors is %u; it must be even", q.factors);
  if (q.factors == 0 || q.factors > most_hunted_factors)
    fail(SUNZI_INVALID_ARGUMENT, "the number of factors is %u; it must be from 2 to %u", q.factors,
         most_hunted_factors);
  if (q.digit_bits == 0 || q.digit_bits > most_bits / q.factors)
    fail(SUNZI_INVALID_ARGUMENT, "digits of %u bits were asked for; with %u factors the size must be from 1 to %u",
         q.digit_bits, q.factors, most_bits / q.factors);
  if (q.max_bits < 2 || q.max_bits > 64)
    fail(SUNZI_INVALID_ARGUMENT, "moduli of %u bits were asked for; the size must be from 2 to 64", q.max_bits);
  if ((q.filters & ~all_filters) != 0)
    fail(SUNZI_INVALID_ARGUMENT, "%u is not a set of filters", q.filters & ~all_filters);
}

// 2^(sw) - epsilon^2 must lie between the smallest and the largest product of s moduli.
void require_room(const sunzi_gentle_query &q, Word first, Word limit) {
  if (first >= limit)
    fail(SUNZI_INVALID_ARGUMENT, "there is no room for a hit: no epsilon from %" PRI_WORD " is below %" PRI_WORD, first,
         limit);
  if (q.min_prime_bits >= q.max_bits)
    fail(SUNZI_INVALID_ARGUMENT, "there is no room for a hit: a modulus below 2^%u has no prime from 2^%u on",
         q.max_bits, q.min_prime_bits);
  const unsigned bits = q.factors * q.digit_bits;
  Integer product, square;
  mpz_pow_ui(product, AsMpz(~Word{0} >> (64 - q.max_bits)), q.factors);
  mpz_pow_ui(square, AsMpz(limit - 1), 2);
  mpz_add(product, product, square);
  if (mpz_sizeinbase(product, 2) <= bits)
    fail(SUNZI_INVALID_ARGUMENT, "there is no room for a hit: %u moduli below 2^%u fall short of 2^%u - epsilon^2",
         q.factors, q.max_bits, bits);
  mpz_set_ui(product, 1);
  for (Word p = Word{1} << q.min_prime_bits, found = 0; found < q.factors; ++p)
    if (is_prime(p)) {
      mpz_mul(product, product, AsMpz(p));
      ++found;
    }
  if (mpz_sizeinbase(product, 2) > bits)
    fail(SUNZI_INVALID_ARGUMENT, "there is no room for a hit: %u primes from 2^%u on exceed 2^%u", q.factors,
         q.min_prime_bits, bits);
}

Smoothness smoothness_of(const sunzi_gentle_query &q, Word epsilons) {
  const unsigned bits = q.factors * q.digit_bits, others = (q.factors - 1) * q.max_bits;
  const bool all_prime = (q.filters & SUNZI_GENTLE_ALL_PRIME) != 0;
  // A prime that is a modulus has what the others cannot hold. Above 129 bits epsilon^2 takes less than one of them.
  const unsigned lacking = all_prime && bits > 129 ? bits - 1 - std::min(bits - 1, others) : 0;
  const Word largest = ~Word{0} >> (64 - q.max_bits);
  // A short hunt does not repay many primes, unless they spare it long curves. None beyond the root of a half is
  // needed.
  const Word repaid =
      bits > 192 && largest < largest_sieve_bound ? UINT64_MAX : 256 * lesser(epsilons, largest_sieve_bound);
  const Word bound = std::min({repaid, Word{2} << std::min(bits / 4, 30U), Word{largest_sieve_bound}});
  return {bits / 2, Word{1} << std::max(q.min_prime_bits, std::min(lacking, 63U)), largest,
          all_prime ? q.factors : SIZE_MAX, std::min(std::max<Word>(bound, least_sieve_bound) - 1, largest) + 1};
}

class Hunt {
public:
  Hunt(sunzi_gentle_sink sink, void *context, const sunzi_gentle_query &query, Word first, Word limit,
       const sunzi_options &options)
      : sink_(sink), context_(context), query_(query), options_(options), first_(first), limit_(limit),
        wanted_(smoothness_of(query, limit - first)),
        sieve_(wanted_.half_bits, static_cast<uint32_t>(wanted_.sieve_bound), wanted_.least_prime),
        team_(options.threads) {}

  void run() {
    std::vector<Segment> segments;
    for (Word start = first_, count = 0; start < limit_; start += count) {
      count = lesser(limit_ - start, lesser(team_.threads(), most_segments) * segment_epsilons);
      segments.assign(ceil_div(count, segment_epsilons), {});
      team_.for_each(segments.size(), [&](size_t i) {
        const Word offset = i * segment_epsilons;
        segments[i] = sieve_.segment(start + offset, static_cast<uint32_t>(lesser(segment_epsilons, count - offset)));
      });
      for (const Segment &segment : segments)
        if (!report(segment))
          return;
      options_.report_progress(start + count - first_, limit_ - first_);
    }
  }

private:
  struct Hit {
    std::vector<Word> row, primes;
  };

  // Returns whether to go on. Curves take a thousand times as long as the sieve, so their rounds are short.
  bool report(const Segment &segment) {
    const bool curves = wanted_.sieve_bound <= wanted_.largest_power && wanted_.half_bits > 64;
    const size_t grain = curves ? 1 : 256, tasks = 64 * team_.threads();
    std::vector<std::vector<Hit>> hits;
    for (size_t start = 0; start < segment.size(); start += tasks * grain) {
      options_.report_progress(segment.epsilon(start) - first_, limit_ - first_);
      hits.assign(lesser(tasks, ceil_div(segment.size() - start, grain)), {});
      team_.for_each(hits.size(), [&](size_t task) {
        Factoring factoring(wanted_);
        for (size_t i = start + task * grain; i < lesser(start + (task + 1) * grain, segment.size()); ++i)
          examine(hits[task], factoring, segment, i);
      });
      for (const std::vector<Hit> &some : hits)
        if (!std::ranges::all_of(some, [this](const Hit &hit) { return give(hit); }))
          return false;
    }
    return true;
  }

  void examine(std::vector<Hit> &hits, Factoring &factoring, const Segment &segment, size_t i) const {
    bool taken = false;
    for (size_t side = 0; side < 2 && !taken_.empty(); ++side)
      segment.for_each_prime(i, side, [&](Word p) { taken = taken || taken_.contains(p); });
    if (taken || !factoring.run(segment, i))
      return;
    Hit hit{pack_bins(factoring.powers(), query_.factors, wanted_.largest_power,
                      (query_.filters & SUNZI_GENTLE_HALVES) != 0),
            {}};
    if (hit.row.empty())
      return;
    hit.row.insert(hit.row.begin(), segment.epsilon(i));
    for (const PrimePower &power : factoring.powers())
      hit.primes.push_back(power.prime);
    hits.push_back(std::move(hit));
  }

  bool give(const Hit &hit) {
    if ((query_.filters & SUNZI_GENTLE_COPRIME) != 0) {
      if (std::ranges::any_of(hit.primes, [this](Word p) { return taken_.contains(p); }))
        return true;
      taken_.insert(hit.primes.begin(), hit.primes.end());
    }
    return sink_(context_, as_uint64(hit.row.data())) == 0;
  }

  sunzi_gentle_sink sink_;
  void *context_;
  const sunzi_gentle_query &query_;
  const sunzi_options &options_;
  Word first_, limit_;
  Smoothness wanted_;
  Sieve sieve_;
  Team team_;
  std::unordered_set<Word> taken_; // the primes of the rows given
};

} // namespace

void hunt(sunzi_gentle_sink sink, void *context, const sunzi_gentle_query &query, const sunzi_options &options) {
  require_ranges(query);
  const unsigned half_bits = query.factors * query.digit_bits / 2;
  const Word first = greater(query.first, 1);
  const Word limit = half_bits < 64 ? lesser(query.limit, Word{1} << half_bits) : query.limit;
  require_room(query, first, limit);
  Hunt(sink, context, query, first, limit, options).run();
}

} // namespace sunzi::gentle
