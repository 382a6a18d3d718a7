#include "kernels/matrix/kernels.hpp"
#include "simd/rounding.hpp"
#include "support/primes.hpp"
#include "tests/api/checks.hpp"
#include "tests/matrices.hpp"

#include <bit>
#include <functional>

namespace sunzi::tests {
namespace {

IntegerMatrix trefethen(size_t n) {
  uint64_t prime = 1;
  return IntegerMatrix(n, n).fill([&](size_t i, size_t j) -> unsigned long {
    if (i != j)
      return std::has_single_bit(i > j ? i - j : j - i) ? 1 : 0;
    while (!is_prime(++prime)) {
    }
    return prime;
  });
}

uint64_t plain_determinant_mod(std::vector<Word> a, size_t n, uint64_t p) {
  const auto times = [p](uint64_t x, uint64_t y) { return low_word(full_product(x, y) % p); };
  uint64_t det = 1;
  for (size_t k = 0; k < n; ++k) {
    for (size_t i = k + 1; i < n && a[k * n + k] == 0; ++i)
      for (size_t j = k; j < n; ++j)
        a[k * n + j] = (a[k * n + j] + a[i * n + j]) % p;
    det = times(det, a[k * n + k]);
    mpz_class inverse;
    mpz_invert(inverse.get_mpz_t(), big(a[k * n + k]).get_mpz_t(), big(p).get_mpz_t());
    for (size_t i = k + 1; i < n; ++i)
      for (size_t j = n, factor = times(p - a[i * n + k], inverse.get_ui()); j-- != k;)
        a[i * n + j] = (a[i * n + j] + times(factor, a[k * n + j])) % p;
  }
  return det;
}

void check_eliminations(size_t n, Random &random) {
  const matrix::TierKernels &all = SUNZI_ACTIVE(matrix_kernels);
  const NearestRounding rounding;
  for (const matrix::Kernels *kernels : {&all.words, all.half_words != nullptr ? all.half_words : &all.words})
    for (const uint64_t p : {matrix::least_modulus, primes_for_capacity(1, kernels->modulus_bits)[0]}) {
      // A permutation with little else makes most pivots hard to find.
      std::vector<Word> a(n * n), scratch(kernels->determinant_scratch_words(n));
      const size_t rarity = random.between(0, 1) == 0 ? 0 : random.between(1, 2 * n);
      for (size_t k = 0; k < n * n; ++k)
        a[k] = k / n == k % n || random.between(0, rarity) == 0 ? random.between(1, p - 1) : 0;
      for (size_t i = 1; i < n; ++i)
        if (const size_t other = random.between(0, i); other != i)
          std::swap_ranges(&a[i * n], &a[i * n] + n, &a[other * n]);
      REQUIRE_MESSAGE(kernels->determinant(a.data(), n, p, scratch.data()) == plain_determinant_mod(a, n, p), n,
                      " mod ", p);
    }
}

TEST_CASE("elimination modulo a prime") {
  Random random;
  for (size_t n = 1; n < 36; ++n)
    check_eliminations(n, random);
}

TEST_CASE("elimination modulo a prime, in several blocks" * doctest::test_suite("long")) {
  Random random;
  for (const size_t n : {47, 48, 49, 50, 61, 96, 97, 110, 175})
    check_eliminations(n, random);
}

// The rows before `dependent` are independent, and their pivots are far from the diagonal.
void check_solutions(size_t n, size_t dependent, Random &random) {
  const matrix::TierKernels &all = SUNZI_ACTIVE(matrix_kernels);
  const NearestRounding rounding;
  for (const matrix::Kernels *kernels : {&all.words, all.half_words != nullptr ? all.half_words : &all.words}) {
    const Word p = primes_for_capacity(1, kernels->modulus_bits)[0];
    std::vector<Word> a(n * n), x(n), factors(kernels->factors_words(n)), scratch(matrix::factor_scratch_words(n));
    for (size_t k = 0; k < n * n; ++k)
      a[k] = k / n + k % n + 1 >= n ? random.between(1, p - 1) : 0;
    const auto combination = [&] {
      std::vector<Word> r(n);
      std::generate_n(x.begin(), dependent, [&] { return random.between(0, p - 1); });
      for (size_t k = 0; k < dependent * n; ++k)
        r[k % n] = low_word((full_product(x[k / n], a[k]) + r[k % n]) % p);
      return r;
    };
    if (dependent < n)
      std::ranges::copy(combination(), &a[dependent * n]);
    INFO("order ", n, ", row ", dependent);
    const matrix::Factoring found = kernels->factor(factors.data(), a.data(), n, p, scratch.data());
    REQUIRE(found.independent_rows == dependent);
    REQUIRE(found.determinant == plain_determinant_mod(a, n, p));
    std::vector<Word> r = combination(), outside = r;
    REQUIRE(kernels->solve(r.data(), factors.data(), n, dependent, p, scratch.data()));
    REQUIRE(r == x);
    ++outside[random.between(0, n - lesser(dependent + 1, n))];
    REQUIRE(kernels->solve(outside.data(), factors.data(), n, dependent, p, scratch.data()) == (dependent == n));
  }
}

TEST_CASE("solving modulo a prime") {
  Random random;
  for (const size_t n : {1, 5, 16, 27})
    for (const size_t dependent : {size_t{0}, n / 2, n - 1, n})
      check_solutions(n, dependent, random);
}

TEST_CASE("solving modulo a prime, in several blocks" * doctest::test_suite("long")) {
  Random random;
  for (const size_t dependent : {7, 8, 12, 16, 47, 48, 49, 96, 104, 105})
    check_solutions(105, dependent, random);
  check_solutions(340, 340, random);
}

TEST_CASE("small determinants at the edges of words and limbs" * doctest::test_suite("medium")) {
  Random random;
  for (size_t n = 1; n <= 8; ++n)
    for (const size_t bits :
         {0, 1, 14, 15, 19, 20, 30, 31, 41, 42, 62, 63, 64, 65, 127, 128, 191, 192, 255, 256, 257, 1500}) {
      const mpz_class top = mpz_class(1) << bits;
      // Signs as in Sylvester's matrices; powers of two, whose pivots end in many zeros; anything; mostly zeros.
      const std::function<mpz_class(size_t, size_t)> kinds[] = {
          [&](size_t i, size_t j) -> mpz_class { return std::popcount(i & j) % 2 == 0 ? mpz_class(top - 1) : 1 - top; },
          [&](size_t, size_t) -> mpz_class {
            return (random.between(0, 1) == 0 ? top : mpz_class(-top)) >> random.between(0, 2);
          },
          [&](size_t, size_t) { return random.integer(bits); },
          [&](size_t, size_t) { return random.between(0, 1) == 0 ? random.integer(bits) : 0; }};
      for (const auto &entry : kinds) {
        IntegerMatrix a = IntegerMatrix(n, n, n % 2).fill(entry);
        const mpz_class det = plain_determinant(a).get_num();
        mpz_ptr first = a(0, 0).get_mpz_t();
        REQUIRE(sunzi_matrix_det(first, first, a.stride, n, nullptr) == SUNZI_OK);
        REQUIRE_MESSAGE(a(0, 0) == det, "order ", n, ", bits ", bits, ", kind ", &entry - kinds);
      }
    }
}

TEST_CASE("small matrices of short entries take nothing from the heap") {
  Random random;
  for (size_t n = 2; n <= 8; ++n) {
    const IntegerMatrix a = random_matrix(random, n, n, 20);
    IntegerMatrix c(n, n);
    release_scratch();
    const size_t before = heap::allocations;
    const mpz_class det = matrix_det(a.view());
    if (n <= 6)
      matrix_mul(c.view(), a.view(), a.view());
    CHECK(heap::allocations == before);
    CHECK(det == plain_determinant(a));
  }
}

TEST_CASE("known determinants") {
  CHECK(matrix_det(IntegerMatrix(0, 0).view()) == 1);
  CHECK(matrix_det(Matrix<mpq_class>(0, 0).view()) == 1);
  CHECK(matrix_det(IntegerMatrix(1, 1).fill([](size_t, size_t) { return 1 << 26; }).view()) == 67108864);
  CHECK(matrix_det(trefethen(20).view()) == mpz_class("284103177527690923256961360"));
  // Sylvester's matrices meet Hadamard's bound.
  for (const size_t n : {16, 32}) {
    IntegerMatrix a(n, n);
    a.fill([](size_t i, size_t j) { return std::popcount(i & j) % 2 == 0 ? 1 : -1; });
    CHECK(matrix_det(a.view()) == mpz_class(1) << n / 2 * (bit_length(n) - 1));
  }
}

TEST_CASE("Trefethen's determinant of order 150" * doctest::test_suite("long")) {
  const mpz_class det = matrix_det(trefethen(150).view(), Options().threads(3));
  CHECK(mpz_sizeinbase(det.get_mpz_t(), 2) == 1201);
  CHECK(det % 1'000'000'007 == 58555251);
}

TEST_CASE("determinants of integers" * doctest::test_suite("long")) {
  Random random;
  for (const size_t bits : {1, 2, 50, 51, 64, 700})
    for (const size_t n : {2, 3, 5, 8, 9, 13, 14}) {
      IntegerMatrix a = random_matrix(random, n, n, bits);
      a(n - 1, 0) = 1 - (mpz_class(1) << bits);
      const mpz_class det = plain_determinant(a).get_num();
      INFO("order ", n, ", bits ", bits);
      CHECK(matrix_det(a.view(), Options().threads(n % 3)) == det);
      CHECK(matrix_det_probable(a.view(), 1e-12, Options().memory_budget(1 << 16)) == det);
      CHECK(matrix_det(
                plain_product(random_matrix(random, n, n - 1, bits), random_matrix(random, n - 1, n, 9)).view()) == 0);
    }
}

TEST_CASE("determinants of rationals, in any terms") {
  Random random;
  for (const size_t n : {1, 2, 4, 10, 13})
    for (const bool by_columns : {false, true}) {
      Matrix<mpq_class> a(n, n, 2);
      a.fill([&](size_t, size_t j) {
        return mpq_class(random.integer(20), by_columns ? 2 * j + 2 : random.between(1, 1000));
      });
      Matrix<mpq_class> canonical = a;
      for (mpq_class &q : canonical.entries)
        q.canonicalize();
      a(0, 0).get_num() *= -3;
      a(0, 0).get_den() *= -3;
      CHECK(matrix_det(a.view()) == plain_determinant(canonical));
      CHECK(matrix_det_probable(a.view(), 1e-12) == plain_determinant(canonical));
    }
}

TEST_CASE("determinants with long denominators, which the first primes divide" * doctest::test_suite("long")) {
  Random random;
  for (const size_t bits : {31, 50, 120})
    for (const size_t n : {9, 14, 17}) {
      const std::vector<Word> first_primes = primes_for_capacity(48 * n, 48);
      Matrix<mpq_class> a(n, n, n % 2);
      a.fill([&](size_t i, size_t j) -> mpq_class {
        return random.integer(bits) / mpq_class(i == j ? big(first_primes[i]) : random.magnitude(bits - 1) * 2 + 1);
      });
      const mpq_class det = plain_determinant(a);
      a(1, 1).get_num() *= -1;
      a(1, 1).get_den() *= -1;
      CHECK(matrix_det(a.view(), Options().threads(n % 3)) == det);
      CHECK(matrix_det_probable(a.view(), 1e-12) == det);
    }
}

TEST_CASE("clearing denominators modulo a prime") {
  const matrix::TierKernels &all = SUNZI_ACTIVE(matrix_kernels);
  const NearestRounding rounding;
  for (const matrix::Kernels *kernels : {&all.words, all.half_words != nullptr ? all.half_words : &all.words}) {
    const std::vector<Word> nums{1, 2, 3, 0 - 4UL}, dens{5, 7, 0 - 11UL, 13};
    std::vector<Word> entries(4), scratch(matrix::padded_row_words(2));
    CHECK(kernels->clear_denominators(entries.data(), nums.data(), dens.data(), 2, 101, scratch.data()) == 45);
    CHECK(entries == std::vector<Word>{90, 26, 15, 73});
  }
}

TEST_CASE("a probable determinant stops far short of a loose bound" * doctest::test_suite("medium")) {
  Random random;
  const auto triangle = [&](bool lower) {
    return IntegerMatrix(40, 40).fill([&](size_t i, size_t j) {
      return i == j ? 1 : (i > j) == lower ? random.magnitude(300) : 0;
    });
  };
  const IntegerMatrix a = plain_product(triangle(true), triangle(false));
  size_t reports = 0;
  const auto count = [](void *context, uint64_t, uint64_t) { return ++*static_cast<size_t *>(context) == 0 ? 1 : 0; };
  CHECK(matrix_det_probable(a.view(), 1e-12, Options().progress(count, &reports)) == 1);
  CHECK((reports > 0 && reports < 10));
}

TEST_CASE("a determinant that fails leaves its output alone") {
  IntegerMatrix a = trefethen(14);
  a(0, 0) <<= 300;
  mpz_class det = 5;
  const auto find = [&](size_t lda, const Options &options = {}) {
    return sunzi_matrix_det(det.get_mpz_t(), a.entries[0].get_mpz_t(), lda, 14, options.get());
  };
  CHECK(invalid(find(13), "leading dimension of 13"));
  const Options cancelling = Options().progress([](void *, uint64_t, uint64_t) { return 1; }, nullptr);
  CHECK(refused(find(14, cancelling), SUNZI_CANCELLED, "cancelled"));
  CHECK(sunzi_matrix_det(det.get_mpz_t(), a.entries[0].get_mpz_t(), 14, 3, cancelling.get()) == SUNZI_CANCELLED);
  CHECK(fail_each_allocation([&] { return find(14); }, [&] { CHECK(det == 5); }) > 0);
  CHECK(det == plain_determinant(a));
  CHECK_THROWS_WITH((void)matrix_det_probable(a.view(), 0), "the failure probability must be above 0 and below 1");
  CHECK_THROWS_WITH((void)matrix_det(IntegerMatrix(2, 3).view()), "a matrix of 2 x 3 is not square");
  Matrix<mpq_class> q(2, 2);
  q(1, 0).get_den() = 0;
  CHECK_THROWS_WITH((void)matrix_det(q.view()), "the entry in row 1 and column 0 has the denominator 0");
}

} // namespace
} // namespace sunzi::tests
