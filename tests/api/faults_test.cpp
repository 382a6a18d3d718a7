// Every family of calls, under failed allocations, after a jump out of it, and after a fork.
#include "tests/api/checks.hpp"
#include "tests/api/child.hpp"

#include <filesystem>
#include <functional>
#include <numeric>
#include <thread>

namespace sunzi::tests {
namespace {

// It builds and drops all its objects, and tells whether the result was right.
struct Scenario {
  const char *name;
  std::function<bool(const Options &, size_t scale)> run;
};

mpz_class power_of(unsigned long base, size_t exponent) {
  mpz_class x;
  mpz_ui_pow_ui(x.get_mpz_t(), base, exponent);
  return x;
}

bool climbs_a_ladder(const Options &options, size_t scale) {
  const mpz_class x = power_of(3, 900 * scale), large = power_of(2, 500);
  Ladder ladder(1, options), other(1, options);
  for (const uint64_t p : Basis::primes(1500 * scale, 50).moduli())
    ladder.insert_words(Moduli{mpz_fdiv_ui(x.get_mpz_t(), p)}, p);
  other.insert(x, large);
  ladder.merge(other);
  return ladder.value().xs[0] == x;
}

bool rebuilds_fractions(const Options & /*unused*/, size_t scale) {
  const Basis basis = Basis::primes(4000 * scale, 50);
  const std::vector<mpq_class> qs(2, mpq_class(power_of(3, 900), power_of(5, 600)));
  Moduli rows(2 * basis.count());
  Integers us(2);
  basis.reduce_rationals(rows, 2, qs);
  basis.reconstruct_batch(us, rows, 2);
  const mpz_class m = basis.product();
  std::vector<mpq_class> found(4);
  mpz_class wrong;
  detail::check(
      sunzi_rational_reconstruct_vector(found[0].get_mpq_t(), us[0].get_mpz_t(), 2, m.get_mpz_t(), nullptr, nullptr));
  detail::check(sunzi_rational_reconstruct_unbounded(found[2].get_mpq_t(), us[0].get_mpz_t(), m.get_mpz_t(), 40));
  detail::check(sunzi_rational_reconstruct_tolerant(found[3].get_mpq_t(), wrong.get_mpz_t(), us[0].get_mpz_t(),
                                                    m.get_mpz_t(), nullptr, nullptr));
  return found == std::vector(4, qs[0]);
}

bool resumes_a_loop(const Options &options, size_t scale) {
  const mpz_class x = power_of(3, 200 * scale);
  struct File {
    ~File() { std::remove(path.c_str()); }
    std::string path = std::filesystem::temp_directory_path() / ("sunzi-faults-" + std::to_string(getpid()));
  } const file;
  const auto box = [](void *context, sunzi_image *image) {
    image->residues[0] = mpz_fdiv_ui(static_cast<mpz_srcptr>(context), image->prime);
    return SUNZI_IMAGE_GOOD;
  };
  mpz_class found;
  for (const bool resuming : {false, true}) {
    sunzi_builder *builder = nullptr;
    detail::check(sunzi_builder_create(&builder, 1, 900 * scale, options.get()));
    const std::unique_ptr<sunzi_builder, detail::Destroy> owner(builder);
    detail::check(resuming ? sunzi_builder_resume(builder, file.path.c_str())
                           : sunzi_builder_set_checkpoint(builder, file.path.c_str(), 3600));
    detail::check(sunzi_builder_set_seed(builder, 1));
    detail::check(sunzi_builder_set_termination(builder, SUNZI_BALANCED, 1e-20));
    detail::check(sunzi_builder_run(builder, box, const_cast<mpz_ptr>(x.get_mpz_t())));
    detail::check(sunzi_builder_get(found.get_mpz_t(), builder));
  }
  return found == x;
}

bool hunts_a_table(const Options &options, size_t scale) {
  const sunzi_gentle_query query{2, 20, 22, 4, SUNZI_GENTLE_COPRIME, 0, 40 * scale * scale};
  std::string text;
  text.reserve(30 * query.limit);
  const auto sink = [](void *context, const uint64_t *row) {
    for (int k = 0; k < 3; ++k)
      static_cast<std::string *>(context)->append(std::to_string(row[k])).push_back(k < 2 ? ' ' : '\n');
    return 0;
  };
  detail::check(sunzi_gentle_hunt(sink, &text, &query, options.get()));
  return round_trips(Basis::from_table(text, options), 2);
}

bool interpolates(const Options &options, size_t scale) {
  Moduli f(300 * scale), values(f.size()), back(f.size());
  std::iota(f.begin(), f.end(), 1);
  sunzi_poly_basis *basis = nullptr;
  detail::check(sunzi_poly_basis_create_points(&basis, f.data(), f.size(), 1000003, options.get()));
  const std::unique_ptr<sunzi_poly_basis, detail::Destroy> owner(basis);
  detail::check(sunzi_poly_reduce(values.data(), f.data(), f.size(), basis));
  detail::check(sunzi_poly_reconstruct(back.data(), values.data(), basis));
  return back == f;
}

// The diagonal is x, and the rest 1.
bool squares_a_matrix(const Options &options, size_t scale) {
  const size_t n = 10 + scale;
  const mpz_class x = power_of(3, 100);
  Integers a(n * n, 1), square(n * n);
  std::vector<mpq_class> halves(n * n, mpq_class(1, 2));
  for (size_t i = 0; i < n; ++i)
    halves[i * n + i].get_num() = a[i * n + i] = x;
  mpq_class det;
  mpz_class power;
  mpz_pow_ui(power.get_mpz_t(), mpz_class((x - 1) / 2).get_mpz_t(), n - 1);
  mpz_srcptr entries = a[0].get_mpz_t();
  detail::check(sunzi_matrix_mul(square[0].get_mpz_t(), n, entries, n, entries, n, n, n, n, options.get()));
  detail::check(sunzi_matrix_det_rational(det.get_mpq_t(), halves[0].get_mpq_t(), n, n, options.get()));
  return square.back() == x * x + n - 1 && 2 * det == power * (x + n - 1);
}

bool converts_digits(const Options &options, size_t scale) {
  const mpz_class x = power_of(7, 20000 * scale) - 1;
  mpz_class back;
  Moduli digits(20000 * scale);
  detail::check(sunzi_to_digits(digits.data(), digits.size(), x.get_mpz_t(), 7, options.get()));
  detail::check(sunzi_from_digits(back.get_mpz_t(), digits.data(), digits.size(), 7, options.get()));
  return back == x && digits.back() == 6;
}

bool solves(const Options &options, size_t scale) {
  Integers moduli(40 * scale);
  std::iota(moduli.begin(), moduli.end(), power_of(3, 60));
  const mpz_class x = power_of(5, 500);
  return solve(remainders(x, moduli, options), moduli, Range::Unsigned, options).x == x;
}

const std::vector<Scenario> &scenarios() {
  static const std::vector<Scenario> all{
      {"batch",
       [](auto &options, size_t scale) { return round_trips(Basis::primes(2000, 62, options), 9 * scale * scale); }},
      {"tree", [](auto &options, size_t scale) { return round_trips(Basis::primes(40000 * scale, 50, options), 2); }},
      {"gentle",
       [](auto &options, size_t scale) { return round_trips(Basis::gentle(900, 31, options), 9 * scale * scale); }},
      {"ladder", climbs_a_ladder},
      {"fractions", rebuilds_fractions},
      {"loop", resumes_a_loop},
      {"hunt", hunts_a_table},
      {"polynomials", interpolates},
      {"matrices", squares_a_matrix},
      {"digits", converts_digits},
      {"solve", solves}};
  return all;
}

// The scenario's own allocations fail too, as std::bad_alloc.
bool ends_in_a_status(const Scenario &scenario) {
  try {
    return scenario.run(Options().threads(1), 1);
  } catch (const Error &error) {
    return error.status() == SUNZI_OUT_OF_MEMORY;
  } catch (const std::bad_alloc &) {
    return true;
  }
}

TEST_CASE("each allocation of each family of calls fails in turn" * doctest::test_suite("long")) {
  for (const Scenario &scenario : scenarios()) {
    INFO(std::string(scenario.name));
    // This makes the tables that last for good.
    REQUIRE(scenario.run({}, 1));
    const size_t before = bytes_without_scratch();
    size_t failures = 0;
    for (bool reached = true; reached; ++failures) {
      const size_t failing = heap::failing_allocation = heap::allocations + failures;
      const bool orderly = ends_in_a_status(scenario);
      reached = heap::allocations > failing;
      heap::failing_allocation = SIZE_MAX;
      const size_t after = bytes_without_scratch();
      REQUIRE(orderly);
      REQUIRE(after == before);
    }
    CHECK(failures > 5);
    CHECK(scenario.run({}, 1));
  }
}

// Whether the call was left at that allocation, before it ended.
template <class Call> bool jumps_out_at(size_t allocation, const Call &call) {
  static std::jmp_buf landing;
  heap::jump = &landing;
  if (setjmp(landing) != 0)
    return true;
  heap::failing_allocation = heap::allocations + allocation;
  call();
  heap::failing_allocation = SIZE_MAX;
  return false;
}

// Each jump leaks, so these run in children.
TEST_CASE("each family of calls works again after the host has jumped out of it" * doctest::test_suite("long")) {
  for (const Scenario &scenario : scenarios()) {
    INFO(std::string(scenario.name));
    CHECK(holds_in_a_child([&] {
      size_t allocation = 0;
      for (; jumps_out_at(allocation, [&] { scenario.run({}, 1); }); allocation += 1 + allocation / 4)
        if (!scenario.run({}, 1))
          return false;
      return allocation > 5;
    }));
  }
}

TEST_CASE("a jump out of the first conversion leaves the basis usable, on any thread" * doctest::test_suite("long")) {
  for (const size_t count : {100, 3000})
    CHECK(holds_in_a_child([&] {
      const Moduli moduli = Basis::primes(50 * count, 50).moduli();
      for (size_t allocation = 0;; allocation += 1 + allocation / 8) {
        const Basis basis(moduli);
        if (!jumps_out_at(allocation, [&] { round_trips(basis, 9); }))
          return allocation > 5;
        bool right = false;
        // Another thread first waits out its patience, so that is tried once.
        if (allocation == 5 && count == 3000)
          std::thread([&] { right = round_trips(basis, 9); }).join();
        else
          right = round_trips(basis, 9);
        if (!right)
          return false;
      }
    }));
}

TEST_CASE("each family of calls runs on threads, and again in a child" * doctest::test_suite("long")) {
  for (const Scenario &scenario : scenarios()) {
    INFO(std::string(scenario.name));
    const auto run = [&] { return scenario.run(Options().threads(3), 20); };
    CHECK(run());
    CHECK(holds_in_a_child(run));
  }
}

} // namespace
} // namespace sunzi::tests
