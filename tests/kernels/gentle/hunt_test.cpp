#include "kernels/gentle/hunt/curves.hpp"
#include "tests/api/checks.hpp"
#include "tests/reference.hpp"

#include <algorithm>
#include <map>

using namespace sunzi;
using namespace sunzi::tests;

namespace {

using Rows = std::map<uint64_t, Moduli>;

bool is_probable_prime(const mpz_class &n) { return mpz_probab_prime_p(n.get_mpz_t(), 30) != 0; }

void check_row(const GentleQuery &q, uint64_t epsilon, const Moduli &moduli) {
  INFO("epsilon ", epsilon);
  REQUIRE(moduli.size() == q.factors);
  REQUIRE(std::ranges::is_sorted(moduli));
  mpz_class product = 1;
  for (const uint64_t m : moduli) {
    REQUIRE((m > 1 && big(m) < power_of_two(q.max_bits) && gcd(product, big(m)) == 1));
    product *= big(m);
  }
  REQUIRE(product + big(epsilon) * big(epsilon) == power_of_two(size_t{q.factors} * q.digit_bits));
}

Rows hunt(const GentleQuery &query, const Options &options = {}) {
  Rows rows;
  hunt_gentle(
      [&](uint64_t epsilon, Span<const uint64_t> moduli) {
        REQUIRE((rows.empty() || rows.rbegin()->first < epsilon));
        check_row(query, epsilon, rows[epsilon] = {moduli.begin(), moduli.end()});
        return true;
      },
      query, options);
  return rows;
}

// Trial division, then every assignment of prime powers to moduli. Gives the least largest modulus, or 0.
uint64_t by_brute_force(const GentleQuery &q, uint64_t epsilon) {
  const uint64_t root = uint64_t{1} << q.factors * q.digit_bits / 2, halves[] = {root - epsilon, root + epsilon};
  std::map<uint64_t, uint64_t> powers;
  size_t primes = 0;
  for (uint64_t n : halves)
    for (uint64_t p = 2; n > 1; p = p * p > n ? n : p + 1)
      for (; n % p == 0; n /= p, ++primes)
        powers.try_emplace(p, 1).first->second *= p;
  if (powers.begin()->first >> q.min_prime_bits == 0 ||
      ((q.filters & SUNZI_GENTLE_ALL_PRIME) != 0 && primes != q.factors))
    return 0;
  uint64_t best = uint64_t{1} << q.max_bits;
  Moduli bins(q.factors, 1);
  const auto place = [&](const auto &self, auto next) -> void {
    if (next == powers.end()) {
      const auto whole = [&](uint64_t m) { return halves[0] % m == 0 || halves[1] % m == 0; };
      if (std::ranges::min(bins) > 1 && ((q.filters & SUNZI_GENTLE_HALVES) == 0 || std::ranges::all_of(bins, whole)))
        best = std::min(best, std::ranges::max(bins));
      return;
    }
    for (uint64_t &bin : bins)
      if (next->second <= best / bin) {
        bin *= next->second;
        self(self, std::next(next));
        bin /= next->second;
      }
  };
  place(place, powers.begin());
  return best >> q.max_bits == 0 ? best : 0;
}

void check_found(const Rows &rows, std::initializer_list<uint64_t> epsilons) {
  for (const uint64_t epsilon : epsilons)
    CHECK_MESSAGE(rows.contains(epsilon), epsilon);
}

void check_each_found(GentleQuery query, std::initializer_list<uint64_t> epsilons) {
  for (const uint64_t epsilon : epsilons) {
    query.first = epsilon;
    query.limit = epsilon + 1;
    check_found(hunt(query), {epsilon});
  }
}

} // namespace

// The hunt has no kernels, so one tier is enough.
TEST_SUITE_BEGIN("hunt");

TEST_CASE("small hunts equal brute force") {
  size_t hits = 0;
  for (GentleQuery q : {GentleQuery{2, 3, 4, 0, 0, 0, 1000},
                        {2, 10, 10, 0, 0, 1, 2000},
                        {2, 9, 14, 2, 0, 7, 400},
                        {4, 7, 9, 0, 0, 0, 3000},
                        {4, 10, 13, 3, 0, 100, 4000},
                        {6, 7, 11, 1, 0, 0, 500},
                        {2, 21, 22, 1, 0, 0, 1500},
                        {4, 12, 63, 4, 0, 0, 600}})
    for (q.filters = 0; q.filters < 4; ++q.filters) {
      INFO(q.factors, " x ", q.digit_bits, ", filters ", q.filters);
      const Rows rows = hunt(q);
      const uint64_t root = uint64_t{1} << q.factors * q.digit_bits / 2;
      for (uint64_t epsilon = std::max<uint64_t>(q.first, 1); epsilon < std::min(q.limit, root); ++epsilon)
        REQUIRE_MESSAGE((rows.contains(epsilon) ? rows.at(epsilon).back() : 0) == by_brute_force(q, epsilon), epsilon);
      hits += rows.size();
    }
  CHECK(hits > 1000);
}

// The epsilons of this case and the next are those of Tables 1 to 5 in van der Hoeven, "Faster Chinese remaindering".
TEST_CASE("the half-word hunts are complete") {
  const Options two = Options().threads(2);
  const Rows first = hunt({6, 22, 25, 4, 0, 0, 1'000'000});
  CHECK(first.size() == 169);
  check_found(first, {27657, 57267, 77565, 95253, 294537, 311385, 348597, 376563, 462165, 559713, 649485, 656997,
                      735753, 801687, 826863, 862143, 877623, 892455});
  const Rows second = hunt({6, 23, 25, 4, 0, 0, 16'000'000}, two);
  CHECK(second.size() == 1116);
  check_found(second,
              {936465, 2475879, 3205689, 3932205, 5665359, 5998191, 6762459, 9245919, 9655335, 12356475, 15257781});
  const Rows third = hunt({8, 22, 25, 4, 0, 0, 10'000'000}, two);
  CHECK(third.size() == 35);
  check_found(third, {889305, 2447427, 2674557, 3964365, 4237383, 5312763, 6785367, 7929033, 8168565, 8186205});
}

TEST_CASE("the rows that need curves are found") {
  check_each_found({6, 28, 31, 4, 0, 0, 0}, {303513, 851463, 1001373, 1422507, 1446963, 1551267, 1555365, 4003545,
                                             4325475, 4702665, 5231445, 5425527, 6883797, 7989543});
  check_each_found({6, 44, 50, 4, 0, 0, 0}, {15123, 34023, 40617, 87363, 95007, 101307, 140313, 193533, 519747, 637863,
                                             775173, 913113, 1400583});
}

TEST_CASE("a short hunt, which sieves less and factors more, finds what a long one does") {
  const GentleQuery whole{6, 22, 25, 4, 0, 0, 200'000};
  Rows pieces;
  for (GentleQuery q = whole; q.first < whole.limit; q.first = q.limit) {
    q.limit = q.first + 1000;
    pieces.merge(hunt(q));
  }
  CHECK(pieces == hunt(whole));
}

TEST_CASE("the filters select among the hits") {
  const GentleQuery query{4, 20, 24, 2, 0, 0, 600'000};
  Rows prime, coprime;
  mpz_class product = 1;
  for (const auto &[epsilon, moduli] : hunt(query, Options().threads(3))) {
    if (std::ranges::all_of(moduli, [](uint64_t m) { return is_probable_prime(big(m)); }))
      prime[epsilon] = moduli;
    if (std::ranges::all_of(moduli, [&](uint64_t m) { return mpz_gcd_ui(nullptr, product.get_mpz_t(), m) == 1; })) {
      coprime[epsilon] = moduli;
      product *= Basis(moduli).product();
    }
  }
  REQUIRE(prime.size() > 20);
  GentleQuery filtered = query;
  filtered.filters = SUNZI_GENTLE_ALL_PRIME;
  CHECK(hunt(filtered) == prime);
  filtered.filters = SUNZI_GENTLE_COPRIME;
  CHECK(hunt(filtered) == coprime);
  CHECK(hunt(filtered, Options().threads(2)) == coprime);
}

TEST_CASE("moduli up to 64 bits, and epsilons up to 2^64") {
  size_t pairs = 0;
  for (uint64_t epsilon = 1; epsilon < 20000; ++epsilon)
    pairs += is_probable_prime(power_of_two(63) - big(epsilon)) && is_probable_prime(power_of_two(63) + big(epsilon))
                 ? 1
                 : 0;
  CHECK(hunt({2, 63, 64, 4, SUNZI_GENTLE_ALL_PRIME | SUNZI_GENTLE_HALVES, 0, 20000}).size() == pairs);
  CHECK(!hunt({4, 56, 64, 4, 0, 0, 3000}).empty());
  CHECK(!hunt({4, 33, 50, 4, 0, UINT64_MAX - 2000, UINT64_MAX}).empty());
}

TEST_CASE("the longest halves") {
  CHECK(hunt({8, 48, 64, 0, 0, 178921, 178922}).empty());
  CHECK(hunt({16, 22, 25, 4, 0, 0, 30000}).empty());
}

TEST_CASE("curves split numbers that fill their limbs") {
  for (const size_t bits : {64, 128, 192, 256}) {
    const mpz_class p = 1073741789, most = (power_of_two(bits) - 1) / p;
    mpz_class q = most;
    while (!is_probable_prime(q))
      --q;
    const mpz_class n = p * q;
    mpz_class factor = 1;
    for (uint64_t curve = 0; curve < 40 && (factor == 1 || factor == n); ++curve)
      gentle::try_curve(factor.get_mpz_t(), n.get_mpz_t(), curve, curve);
    CHECK((factor == p || factor == q));
  }
}

TEST_CASE("a hunt reports, stops and is cancelled") {
  struct Watch {
    uint64_t done = 0, total = 0, cancel_from = UINT64_MAX;
  } watch;
  const Options options = Options().progress(
      [](void *context, uint64_t done, uint64_t total) {
        Watch &w = *static_cast<Watch *>(context);
        CHECK((w.done <= done && done <= total));
        w.done = done;
        w.total = total;
        return done >= w.cancel_from ? 1 : 0;
      },
      &watch);
  GentleQuery query{4, 16, 18, 4, 0, 101, 300'101};
  hunt(query, options);
  CHECK((watch.done == 300'000 && watch.total == 300'000));

  query.limit = UINT64_MAX;
  watch = {0, 0, 1000};
  const auto ignore = [](void *, const uint64_t *) { return 0; };
  CHECK(sunzi_gentle_hunt(ignore, nullptr, &query, options.get()) == SUNZI_CANCELLED);
  int calls = 0;
  hunt_gentle([&](uint64_t, Span<const uint64_t>) { return ++calls < 3; }, query);
  CHECK(calls == 3);
  CHECK_THROWS_AS(hunt_gentle([](uint64_t, Span<const uint64_t>) -> bool { throw std::range_error(""); }, query),
                  std::range_error);
}

TEST_CASE("bad parameters are named") {
  const auto ignore = [](void *, const uint64_t *) { return 0; };
  const std::pair<GentleQuery, const char *> cases[] = {
      {{5, 22, 25, 4, 0, 0, 100}, "must be even"},
      {{0, 22, 25, 4, 0, 0, 100}, "from 2 to 16"},
      {{6, 0, 25, 4, 0, 0, 100}, "from 1 to 64"},
      {{8, 1U << 29, 25, 4, 0, 0, 100}, "from 1 to 48"},
      {{6, 22, 65, 4, 0, 0, 100}, "from 2 to 64"},
      {{6, 22, 25, 4, 9, 0, 100}, "8 is not a set of filters"},
      {{6, 22, 25, 4, 0, 0, 1}, "no room for a hit: no epsilon"},
      {{6, 22, 25, 25, 0, 0, 100}, "no room for a hit: a modulus below 2^25"},
      {{6, 22, 22, 4, 0, 0, 1'000'000}, "no room for a hit: 6 moduli below 2^22 fall short of 2^132"},
      {{6, 22, 25, 22, 0, 0, 100}, "no room for a hit: 6 primes from 2^22 on exceed 2^132"}};
  for (const auto &[query, cause] : cases)
    CHECK(invalid(sunzi_gentle_hunt(ignore, nullptr, &query, nullptr), cause));
  CHECK(invalid(sunzi_gentle_hunt(ignore, nullptr, nullptr, nullptr), "query"));
  CHECK(invalid(sunzi_gentle_hunt(nullptr, nullptr, &cases[0].first, nullptr), "sink"));
}

TEST_SUITE_END();
