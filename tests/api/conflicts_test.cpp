// The positions and the factor behind a failure.
#include "tests/api/checks.hpp"

#include <thread>

namespace sunzi::tests {
namespace {

template <class Call>
void check_conflict(const Call &call, sunzi_status status, const std::vector<size_t> &positions,
                    const mpz_class &factor) {
  try {
    call();
    FAIL("nothing was thrown");
  } catch (const Conflict &conflict) {
    CHECK(conflict.status() == status);
    CHECK(conflict.positions() == positions);
    CHECK(conflict.factor() == factor);
    CHECK((sunzi_last_factor() == nullptr) == (factor == 0));
  }
}

TEST_CASE("a conflict gives its positions and its factor") {
  const mpz_class p = power_of_two(521) - 1;
  check_conflict([] { Basis({7, 15, 11, 35}); }, SUNZI_NOT_COPRIME, {0, 3}, 7);
  check_conflict([&] { return BigBasis(Integers{7, 3 * p, 11, 5 * p, 3}).reconstruct(Integers(5)); }, SUNZI_NOT_COPRIME,
                 {1, 3}, p);
  check_conflict([] { return solve(Integers{1, 0, 2}, Integers{4, 5, 6}); }, SUNZI_NO_SOLUTION, {0, 2}, 2);
  check_conflict([&] { return solve(Integers{0, 1, 2}, Integers{7, 3 * p, 5 * p}); }, SUNZI_NO_SOLUTION, {1, 2}, p);
  for (const mpz_class &shared : Integers{3, p})
    check_conflict(
        [&] {
          Ladder ladder;
          ladder.insert(1, 5 * shared);
          ladder.insert(1, 7 * shared);
          return ladder.value();
        },
        SUNZI_NOT_COPRIME, {}, shared);

  const Integers us{1, 2, 5, 1};
  std::vector<mpq_class> qs(us.size());
  check_conflict(
      [&] {
        detail::check(sunzi_rational_reconstruct_vector(qs[0].get_mpq_t(), us[0].get_mpz_t(), us.size(),
                                                        mpz_class(13).get_mpz_t(), nullptr, nullptr));
      },
      SUNZI_NO_SOLUTION, {2}, 0);
}

TEST_CASE("the data of a failure belong to its thread, and last until the next") {
  const mpz_class p = power_of_two(521) - 1;
  CHECK_THROWS_AS(static_cast<void>(solve(Integers{1, 2}, Integers{3 * p, 5 * p})), Error);
  std::thread([&] {
    CHECK(sunzi_last_position(0) == SUNZI_NO_POSITION);
    CHECK(sunzi_last_factor() == nullptr);
    CHECK_THROWS_AS(static_cast<void>(solve(Integers{0, 1, 2}, Integers{7, 2 * p, 2 * p})), Conflict);
  }).join();
  CHECK(Basis({3, 5}).count() == 2);
  CHECK(mpz_class(sunzi_last_factor()) == p);
  CHECK(sunzi_last_position(1) == 1);
  CHECK(sunzi_last_position(2) == SUNZI_NO_POSITION);

  CHECK(sunzi_fail_at(SUNZI_NO_SOLUTION, "a layer's", 4, SUNZI_NO_POSITION) == SUNZI_NO_SOLUTION);
  CHECK(sunzi_last_position(0) == 4);
  CHECK(sunzi_last_factor() == nullptr);
  CHECK(sunzi_basis_prepare(nullptr, 0) == SUNZI_INVALID_ARGUMENT);
  CHECK(sunzi_last_position(0) == SUNZI_NO_POSITION);
}

} // namespace
} // namespace sunzi::tests
