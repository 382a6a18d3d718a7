#include "kernels/mul/division.hpp"
#include "tests/naturals.hpp"

using namespace sunzi;
using namespace sunzi::tests;

namespace {

// The ends of the range of normalised divisors, and of what their top halves leave open.
Integers divisors_of(Random &random, size_t n) {
  const mpz_class half = power_of_two(64 * n - 1);
  return {half, half + 1, half + all_ones(32 * n - 32), all_ones(64 * n), half | random.magnitude(64 * n)};
}

} // namespace

TEST_CASE("a reciprocal is short by less than two") {
  Random random;
  for (const sunzi_engine engine : engine_choices()) {
    for (const size_t n : {size_t{1}, size_t{63}, size_t{64}, size_t{65}, size_t{129}, size_t{277}, size_t{278},
                           random.between(300, 1200)}) {
      INFO("engine ", engine, ", ", n, " limbs");
      for (const mpz_class &d : divisors_of(random, n)) {
        const mpz_class x = result_of(n + 1, [&](mp_limb_t *r) { reciprocal(r, limbs_of(d), {.engine = engine}); });
        const mpz_class rest = power_of_two(128 * n) - x * d;
        CHECK((rest >= 0 && rest < 2 * d));
      }
    }
  }
}

TEST_CASE("division in blocks that are shorter than the divisor") {
  Random random;
  for (const size_t n : {3, 70, 300})
    for (const size_t block : {size_t{1}, n / 2, n - 2, n - 1}) {
      Integers divisors = divisors_of(random, n);
      // The limbs that the reciprocal leaves out matter most here.
      divisors.push_back(power_of_two(64 * n - 1) + all_ones(64 * (n - block - 1)));
      for (const mpz_class &d : divisors) {
        const Divider divider(limbs_of(d), {}, block);
        for (const mpz_class &u : Integers{d * all_ones(128 * block), (d << 128 * block) - 1,
                                           d * all_ones(64 * block) - 1, all_ones(128 * n)}) {
          mpz_class remainder;
          const mpz_class quotient = result_of(limbs_of(u).size - n + 1, [&](mp_limb_t *q) {
            remainder = result_of(n, [&](mp_limb_t *r) { divider.divide(q, r, limbs_of(u)); });
          });
          CHECK((quotient == u / d && remainder == u % d));
        }
      }
    }
}

TEST_CASE("division by a stored reciprocal") {
  Random random;
  for (const sunzi_engine engine : engine_choices()) {
    for (const size_t n : {size_t{1}, size_t{2}, size_t{9}, size_t{70}, size_t{279}, random.between(300, 700)}) {
      Integers divisors = divisors_of(random, n);
      divisors.insert(divisors.end(), {power_of_two(64 * n - 64), natural(random, n)});
      for (const mpz_class &d : divisors) {
        const Divider divider(limbs_of(d), {.memory_budget_bytes = random.between(0, 3) * 20000, .engine = engine});
        const mpz_class multiple = d * natural(random, random.between(1, 2 * n));
        for (const mpz_class &u :
             Integers{0, d - 1, d, multiple, multiple - 1, all_ones(128 * n), natural(random, 3 * n)}) {
          const size_t size = limbs_of(u).size;
          INFO("engine ", engine, ": ", size, " by ", n);
          mpz_class remainder;
          const mpz_class quotient = result_of(size < n ? 0 : size - n + 1, [&](mp_limb_t *q) {
            remainder = result_of(n, [&](mp_limb_t *r) { divider.divide(q, r, limbs_of(u)); });
          });
          CHECK((quotient == u / d && remainder == u % d));
        }
        CHECK((result_of(n, [&](mp_limb_t *r) { divider.divide(nullptr, r, limbs_of(multiple + d - 1)); }) == d - 1));
      }
    }
  }
}
