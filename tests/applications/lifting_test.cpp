// The divisor that lifting finds, the proofs of singularity, and the determinants that rest on them.
#include "applications/determinant/methods.hpp"
#include "applications/determinant/stages.hpp"
#include "simd/rounding.hpp"
#include "support/primes.hpp"
#include "tests/api/checks.hpp"
#include "tests/matrices.hpp"

namespace sunzi::tests {
namespace {

using applications::Findings, applications::Residual;

constexpr Residual every_residual[] = {Residual::dense_residues, Residual::sparse_residues, Residual::entries};

struct Lifted {
  mpz_class divisor, det;
  size_t images, reports;
};

// With the probe left out, so that lifting has to find any kernel vector.
Lifted lifted(const IntegerMatrix &a, size_t primes, Residual residual, size_t threads = 1) {
  const NearestRounding rounding;
  const matrix::Input input = input_of(a);
  const matrix::EntrySizes sizes = matrix::sizes_of(input);
  const applications::Problem problem{a.rows, sizes, a.rows * (sizes.most_bits + bit_length(a.rows))};
  size_t reports = 0;
  const auto count = [](void *context, uint64_t, uint64_t) { return ++*static_cast<size_t *>(context) == 0 ? 1 : 0; };
  const sunzi_options options{.threads = threads, .progress = count, .progress_context = &reports};
  applications::Stages stages(options);
  Findings known{.images = {{1'000'003, residue_of(plain_determinant(a).get_num_mpz_t(), 1'000'003)}}};
  find_divisor(known, input, problem, {primes, residual, 1, 1}, stages);
  Lifted found{mpz_class(known.divisor), 0, known.images.size() - 1, reports};
  if (found.divisor != 0)
    found.det = mpz_class(scaled_determinant({problem, [&](size_t k) { return input[k]; }, nullptr}, known, 0, {}));
  return found;
}

IntegerMatrix transposed(const IntegerMatrix &a) {
  return IntegerMatrix(a.columns, a.rows).fill([&](size_t i, size_t j) { return a(j, i); });
}

TEST_CASE("every plan of lifting finds nearly all of a determinant" * doctest::test_suite("medium")) {
  Random random;
  for (const auto &[n, bits] : {std::pair<size_t, size_t>{2, 300}, {7, 43}, {17, 2}, {18, 51}, {9, 200}})
    for (const Residual residual : every_residual)
      for (const size_t primes : {1, 2, 7}) {
        IntegerMatrix a = random_matrix(random, n, n, bits);
        for (size_t i = 0; i < n; ++i)
          a(i, i) = (mpz_class(1) << bits) * (2 * n + 1) + 2 * i + 1;
        const Lifted found = lifted(a, primes, residual);
        INFO("order ", n, ", ", primes, " primes, residual ", static_cast<int>(residual));
        CHECK(found.det == plain_determinant(a));
        CHECK(found.divisor * found.divisor > abs(found.det));
      }
}

TEST_CASE("the residual holds at its bound" * doctest::test_suite("medium")) {
  // Entries of one sign and the greatest size make x A as large as it gets. The lengths pass that of a prime.
  for (size_t bits = 40; bits <= 48; ++bits) {
    const IntegerMatrix a = IntegerMatrix(7, 7).fill(
        [&](size_t i, size_t j) -> mpz_class { return (mpz_class(1) << bits) - 1 - (i == j ? 3 * i + 1 : 0); });
    CHECK(lifted(a, 1, Residual::dense_residues).det == plain_determinant(a));
  }
}

TEST_CASE("lifting proves a matrix singular, soon if its kernel vector is short" * doctest::test_suite("medium")) {
  constexpr size_t n = 20;
  Random random;
  for (const Residual residual : every_residual)
    for (const size_t row : {size_t{2}, size_t{8}, n - 1}) {
      IntegerMatrix a(n, n);
      a.fill([&](size_t i, size_t j) -> mpz_class { return random.magnitude(100) + (mpz_class(i == j) << 110); });
      const mpz_class den = (mpz_class(1) << 70) + 1;
      // The row is 5/den of the first, less the second.
      for (size_t j = 0; j < n; ++j) {
        a(row, j) = 5 * a(0, j) - a(1, j);
        a(0, j) *= den;
      }
      const Lifted by_rows = lifted(a, 1, residual), by_columns = lifted(transposed(a), 1, residual, 2);
      CHECK(by_rows.divisor == 0);
      CHECK(by_columns.divisor == 0);
      CHECK(by_rows.reports <= 10);
      CHECK(by_columns.reports > 30);
    }
}

TEST_CASE("lifting moves on from primes that divide the determinant" * doctest::test_suite("medium")) {
  Random random;
  const std::vector<Word> first = primes_for_capacity(size_t{48} * 40, applications::lifting_prime_bits());
  for (const size_t step : {1, 2})
    for (const size_t primes : {1, 2}) {
      Integers diagonal(20, 1);
      for (size_t k = 0; k < first.size(); k += step)
        diagonal[k % 20] *= big(first[k]);
      const IntegerMatrix a = with_diagonal(random, diagonal, 3);
      const Lifted found = lifted(a, primes, Residual::dense_residues);
      CHECK(found.det == product_of_all(diagonal));
      CHECK((found.images > 20 || (step == 2 && primes == 1)));
    }
}

TEST_CASE("one prime shows a short kernel vector on either side, and no false one") {
  Random random;
  const NearestRounding rounding;
  const auto is_shown = [](const IntegerMatrix &a) {
    return mpz_size(applications::probe(input_of(a), {}).divisor) == 0;
  };
  for (const size_t bits : {20, 200}) {
    IntegerMatrix a(12, 12);
    a.fill([&](size_t i, size_t j) -> mpz_class {
      return 7 * (random.magnitude(bits) + (mpz_class(i == j) << (bits + 5)));
    });
    CHECK_FALSE(is_shown(a));
    for (size_t j = 0; j < 12; ++j)
      a(9, j) = (1000 * a(2, j) - 3 * a(4, j)) / 7;
    CHECK(is_shown(a));
    CHECK(is_shown(transposed(a)));
    a(9, 11) += big(primes_for_capacity(1, 50)[0]);
    CHECK_FALSE(is_shown(a));
  }
}

TEST_CASE("determinants with hard invariant factors" * doctest::test_suite("long")) {
  Random random;
  for (const auto &[n, bits] : {std::pair<size_t, size_t>{30, 60}, {70, 3}, {101, 10}})
    for (const Integers &diagonal : hard_diagonals(random, n)) {
      const IntegerMatrix a = with_diagonal(random, diagonal, bits);
      const mpz_class det = product_of_all(diagonal);
      INFO("order ", n);
      CHECK(matrix_det(a.view(), Options().threads(n % 3)) == det);
      CHECK(matrix_det_probable(a.view(), 1e-12) == det);
      CHECK(matrix_det(a.view(), Options().memory_budget(n * n * 30)) == det);
    }
}

TEST_CASE("a determinant's progress rises to its total, and any report may cancel it" * doctest::test_suite("long")) {
  struct Watch {
    size_t reports = 0, last_allowed = SIZE_MAX;
    uint64_t done = 0, total = 0;
  };
  const auto watching = [](void *context, uint64_t done, uint64_t total) {
    Watch &watch = *static_cast<Watch *>(context);
    CHECK((watch.done <= done && done <= total && (watch.reports == 0 || total == watch.total)));
    watch.done = done;
    watch.total = total;
    return ++watch.reports > watch.last_allowed ? 1 : 0;
  };
  Random random;
  for (const auto &[n, bits] : {std::pair<size_t, size_t>{6, 400}, {12, 10}, {20, 300}, {70, 30}})
    for (const size_t rank : {n, n - 1}) {
      const IntegerMatrix a = plain_product(random_matrix(random, n, rank, bits), random_matrix(random, rank, n, 20));
      Watch whole;
      (void)matrix_det(a.view(), Options().progress(watching, &whole));
      CHECK((whole.reports != 0 && whole.done == whole.total));
      for (const size_t allowed : {size_t{0}, whole.reports / 2, whole.reports - 1}) {
        Watch cut{.last_allowed = allowed};
        mpz_class det = 5;
        const Options options = Options().progress(watching, &cut);
        CHECK(sunzi_matrix_det(det.get_mpz_t(), a.entries[0].get_mpz_t(), n, n, options.get()) == SUNZI_CANCELLED);
        CHECK((det == 5 && cut.reports == allowed + 1));
      }
    }
}

TEST_CASE("a determinant refuses no budget" * doctest::test_suite("long")) {
  Random random;
  for (const auto &[n, bits] : {std::pair<size_t, size_t>{8, 20'000}, {12, 1500}, {30, 150}, {70, 4}}) {
    const Integers diagonal = hard_diagonals(random, n)[0];
    const IntegerMatrix a = with_diagonal(random, diagonal, bits);
    for (const size_t budget : {0, 4000, 100'000})
      CHECK(matrix_det(a.view(), Options().memory_budget(budget)) == product_of_all(diagonal));
  }
}

TEST_CASE("lifting survives a failed allocation" * doctest::test_suite("long")) {
  Random random;
  const Integers diagonal = hard_diagonals(random, 66)[0];
  const IntegerMatrix a = with_diagonal(random, diagonal, 8);
  mpz_class det = 5;
  CHECK(
      fail_each_allocation([&] { return sunzi_matrix_det(det.get_mpz_t(), a.entries[0].get_mpz_t(), 66, 66, nullptr); },
                           [&] { CHECK(det == 5); }) > 10);
  CHECK(det == product_of_all(diagonal));
}

TEST_CASE("a determinant takes at most four words an entry, and the entries' size" * doctest::test_suite("long")) {
  constexpr size_t n = 300;
  Random random;
  for (const size_t bits : {1, 45, 100}) {
    IntegerMatrix a(n, n);
    a.fill([&](size_t, size_t) { return random.magnitude(bits); });
    for (const bool is_singular : {false, true}) {
      for (size_t i = 0; is_singular && i < n; ++i)
        a(i, n - 1) = a(i, 0);
      const size_t before = heap::peak_bytes = bytes_without_scratch();
      CHECK((matrix_det(a.view()) == 0) == is_singular);
      CHECK(heap::peak_bytes - before <= 8 * n * n * (4 + (bits > 50 ? 4 + limbs_for(bits) : 0)));
    }
  }
}

} // namespace
} // namespace sunzi::tests
