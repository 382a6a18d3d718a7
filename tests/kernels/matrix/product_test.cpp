#include "kernels/matrix/product.hpp"
#include "kernels/matrix/quarter_moduli.hpp"
#include "simd/rounding.hpp"
#include "tests/api/checks.hpp"
#include "tests/matrices.hpp"

#include <set>

namespace sunzi::tests {
namespace {

// Returns the methods that were on offer.
std::set<matrix::Method> check_every_plan(const IntegerMatrix &a, const IntegerMatrix &b,
                                          const sunzi_options &options = {}) {
  const IntegerMatrix expected = plain_product(a, b, 1);
  const matrix::Problem problem{a.rows, a.columns, b.columns, matrix::sizes_of(input_of(a)),
                                matrix::sizes_of(input_of(b))};
  std::set<matrix::Method> methods;
  if (problem.left.nonzero == 0 || problem.right.nonzero == 0)
    return methods;
  const NearestRounding rounding;
  for (const matrix::Plan &plan : matrix::plans_for(problem, options)) {
    INFO(a.rows, " x ", a.columns, " x ", b.columns, ", method ", static_cast<int>(plan.method), ", bits ",
         plan.modulus_bits);
    IntegerMatrix c(a.rows, b.columns, 1);
    matrix::multiply({c.entries[0].get_mpz_t(), c.rows, c.columns, c.stride}, input_of(a), input_of(b), problem, plan,
                     options);
    REQUIRE(c.entries == expected.entries);
    methods.insert(plan.method);
  }
  return methods;
}

std::vector<const matrix::Kernels *> active_matrix_kernels() {
  const matrix::TierKernels &all = SUNZI_ACTIVE(matrix_kernels);
  return all.half_words != nullptr ? std::vector{&all.words, all.half_words} : std::vector{&all.words};
}

size_t method_count() { return SUNZI_ACTIVE(matrix_kernels).quarters != nullptr ? 5 : 4; }

TEST_CASE("known matrix products") {
  const auto product = [](const std::vector<mpz_class> &a, size_t stride, const std::vector<mpz_class> &b, size_t m) {
    std::vector<mpz_class> c(m, 5);
    matrix_mul({c, m, 1}, {a, m, b.size(), stride}, {b, b.size(), 1});
    return c;
  };
  const mpz_class one = 1;
  CHECK(product({0}, 1, {one << 63}, 1) == std::vector<mpz_class>{0});
  CHECK(product({2, 2}, 2, {2, 2}, 1) == std::vector<mpz_class>{8});
  CHECK(product({1, 9, one << 100}, 2, {1}, 2) == std::vector<mpz_class>{1, one << 100});
  CHECK(product({}, 0, {}, 3) == std::vector<mpz_class>(3));
  CHECK(sunzi_matrix_mul(nullptr, 0, nullptr, 0, nullptr, 0, 0, 0, SIZE_MAX, nullptr) == SUNZI_OK);
}

// Through the public call, which has ways of its own for short entries.
void check_product(const IntegerMatrix &a, const IntegerMatrix &b, const Options &options = {}) {
  IntegerMatrix c(a.rows, b.columns, 1);
  matrix_mul(c.view(), a.view(), b.view(), options);
  REQUIRE_MESSAGE(c.entries == plain_product(a, b, 1).entries, a.rows, " x ", a.columns, " x ", b.columns);
}

TEST_CASE("products of short entries hold the largest sums of either sign" * doctest::test_suite("medium")) {
  for (const size_t n : {2, 3, 7, 8})
    for (const size_t left :
         {0, 1, 24, 30, 48, 51, 62, 63, 64, 65, 128, 192, 253, 256, 317, 320, 384, 446, 448, 512, 513, 1022, 2500})
      for (const size_t right : {size_t{0}, size_t{1}, size_t{3}, left, left + 1, left + 2, left + 3})
        for (const int sign : {1, -1}) {
          const auto full = [n](const mpz_class &x) {
            return IntegerMatrix(n, n).fill([&](size_t, size_t) { return x; });
          };
          const mpz_class x = (mpz_class(1) << left) - 1, y = (mpz_class(1) << right) - 1;
          check_product(full(sign * x), full(y));
          check_product(full(sign * x), full(-y));
        }
}

TEST_CASE("products of short entries, in any shape") {
  Random random;
  for (const size_t bits : {3, 20, 29, 61, 64, 128, 190, 500})
    for (int round = 0; round < 4; ++round) {
      const auto size = [&] { return round == 0 ? 2 : random.between(1, bits > 20 ? 6 : 20); };
      const size_t m = size(), k = size(), n = size();
      check_product(random_matrix(random, m, k, bits), random_matrix(random, k, n, bits));
    }
}

TEST_CASE("products of entries of several limbs, in pairs and by terms") {
  Random random;
  for (const size_t bits : {250, 318, 319, 700, 1500})
    for (const auto [m, k, n] : {std::array<size_t, 3>{4, 4, 4}, {5, 9, 7}, {9, 1, 9}, {1, 9, 1}, {6, 18, 4}}) {
      const auto of_full_length = [&](size_t rows, size_t columns) {
        return IntegerMatrix(rows, columns, 2).fill([&](size_t, size_t) -> mpz_class {
          return (random.between(0, 1) == 0 ? 1 : -1) * random.magnitude(bits);
        });
      };
      check_product(of_full_length(m, k), of_full_length(k, n));
      check_product(of_full_length(m, k), random_matrix(random, k, n, bits), Options().memory_budget(0));
    }
}

TEST_CASE("tiles with no modulus, of every shape") {
  const matrix::ProductKernels *plain = SUNZI_ACTIVE(matrix_kernels).plain;
  CHECK((plain != nullptr) == has_vectors());
  constexpr size_t depth = 3;
  const NearestRounding rounding;
  for (size_t columns = 3; plain != nullptr && columns <= 16; columns += 4)
    for (size_t rows = 1; rows <= 8; ++rows) {
      std::vector<Word> a(rows * 16), b(depth * columns), panels(plain->panels_words(depth, columns)), scratch(400);
      std::iota(a.begin(), a.end(), 0 - Word{7});
      std::iota(b.begin(), b.end(), Word{1} << 40);
      std::vector<Word> c = a;
      plain->pack(panels.data(), depth, 0, b.data(), depth, columns, 0);
      plain->multiply(c.data(), rows, depth, columns, panels.data(), 0, scratch.data());
      for (size_t k = 0; k < rows * columns; ++k) {
        const Word *row = &a[k / columns * depth], *column = &b[k % columns];
        REQUIRE(c[k] == row[0] * column[0] + row[1] * column[columns] + row[2] * column[2 * columns]);
      }
    }
}

TEST_CASE("large products of short entries, on threads and in a small budget" * doctest::test_suite("long")) {
  Random random;
  const IntegerMatrix a = random_matrix(random, 101, 350, 20), b = random_matrix(random, 350, 67, 22);
  check_product(a, b, Options().threads(3));
  check_product(a, b, Options().memory_budget(100'000));
}

TEST_CASE("every plan multiplies matrices of any shape") {
  Random random;
  std::set<matrix::Method> methods;
  for (int round = 0; round < 12; ++round) {
    const size_t m = random.between(1, 10), k = random.between(1, 10), n = random.between(1, 20);
    methods.merge(check_every_plan(random_matrix(random, m, k, random.between(1, 400)),
                                   random_matrix(random, k, n, random.between(1, 400))));
  }
  CHECK(methods.size() == method_count());
}

TEST_CASE("every plan multiplies long matrices and long entries" * doctest::test_suite("long")) {
  Random random;
  for (const auto [m, k, n, bits] :
       {std::array<size_t, 4>{101, 3, 5, 90}, {3, 700, 2, 30}, {2, 3, 130, 200}, {3, 2, 3, 40000}})
    check_every_plan(random_matrix(random, m, k, bits), random_matrix(random, k, n, bits), {.threads = m % 2 + 1});
}

TEST_CASE("every plan holds the largest sums of either sign") {
  for (const size_t capacity : {48, 50, 96, 132, 192, 193, 256 * 70, 256 * 70 + 1})
    for (const int sign : {1, -1}) {
      const size_t left = capacity / 2, right = capacity - left - 3;
      check_every_plan(
          IntegerMatrix(1, 4).fill([&](size_t, size_t) -> mpz_class { return sign * ((mpz_class(1) << left) - 1); }),
          IntegerMatrix(4, 1).fill([&](size_t, size_t) -> mpz_class { return (mpz_class(1) << right) - 1; }));
    }
}

TEST_CASE("a small budget cuts a matrix product into blocks" * doctest::test_suite("long")) {
  Random random;
  const IntegerMatrix a = random_matrix(random, 3, 50, 300), b = random_matrix(random, 50, 25, 300);
  CHECK(check_every_plan(a, b, {.memory_budget_bytes = 100'000}).size() == method_count());
  CHECK(check_every_plan(a, b, {.memory_budget_bytes = 8000}).size() > 1);
  CHECK(check_every_plan(a, b, {.memory_budget_bytes = 0}).size() == 1);
}

TEST_CASE("tiles of every shape, over several slices") {
  constexpr size_t depth = 330, most_rows = 8, most_columns = 16;
  const NearestRounding rounding;
  Random random;
  for (const matrix::Kernels *kernels : active_matrix_kernels()) {
    const Word m = low_mask(kernels->modulus_bits);
    std::vector<Word> a(most_rows * depth), b(depth * most_columns);
    for (std::vector<Word> *factor : {&a, &b})
      std::ranges::generate(*factor, [&] { return random.between(0, m - 1); });
    for (const size_t columns : {size_t{3}, size_t{7}, size_t{11}, most_columns}) {
      std::vector<Word> panels(kernels->panels_words(depth, columns)), expected(most_rows * columns);
      std::vector<Word> scratch(most_rows * (matrix::padded_row_words(depth) + matrix::padded_row_words(columns)));
      kernels->pack(panels.data(), depth, 0, b.data(), depth, columns, m);
      for (size_t k = 0; k < expected.size(); ++k) {
        uint128 sum = 0;
        for (size_t j = 0; j < depth; ++j)
          sum += full_product(a[k / columns * depth + j], b[j * columns + k % columns]);
        expected[k] = low_word(sum % m);
      }
      for (size_t rows = 1; rows <= most_rows; ++rows) {
        std::vector<Word> c = a;
        kernels->multiply(c.data(), rows, depth, columns, panels.data(), m, scratch.data());
        REQUIRE_MESSAGE(std::equal(c.data(), c.data() + rows * columns, expected.data()), rows, " x ", columns);
      }
    }
  }
}

TEST_CASE("delayed reductions hold at the ends of their ranges") {
  constexpr size_t depth = 700;
  const NearestRounding rounding;
  for (const matrix::Kernels *kernels : active_matrix_kernels())
    for (size_t bits = 6; bits <= kernels->modulus_bits; ++bits)
      for (const uint64_t m : {low_mask(bits), low_mask(bits) - 16, low_mask(bits) - 17, low_mask(bits - 1) + 2})
        for (const auto &[x, y] : {std::pair{m / 2, m / 2}, {m / 2, m / 2 + 1}, {m - 1, m - 1}, {m / 2 - 1, m / 3}}) {
          std::vector<Word> a(depth, x), b(depth, y), panels(kernels->panels_words(depth, 1)), scratch(2 * depth);
          kernels->pack(panels.data(), depth, 0, b.data(), depth, 1, m);
          kernels->multiply(a.data(), 1, depth, 1, panels.data(), m, scratch.data());
          REQUIRE_MESSAGE(a[0] == low_word(full_product(x, y) * depth % m), m);
        }
}

TEST_CASE("quarter moduli are coprime, and hold what they claim") {
  mpz_class product = 1;
  size_t count = 0;
  for (size_t bits = 1; matrix::quarter_moduli_for(bits) != 0; ++bits) {
    if (product < (mpz_class(1) << bits)) {
      const mpz_class m = big(matrix::quarter_moduli(++count).back());
      REQUIRE(gcd(product, m) == 1);
      product *= m;
    }
    REQUIRE(matrix::quarter_moduli_for(bits) == count);
  }
  CHECK(product >= (mpz_class(1) << 7250));
}

TEST_CASE("quarters of every shape, packed in parts, and at the ends of their ranges") {
  const matrix::ProductKernels *kernels = SUNZI_ACTIVE(matrix_kernels).quarters;
  if (kernels == nullptr)
    return;
  const NearestRounding rounding;
  Random random;
  const auto check = [&](size_t rows, size_t depth, size_t columns, Word m, auto left, auto right) {
    std::vector<Word> a(rows * std::max(depth, columns)), b(depth * columns);
    std::vector<Word> panels(kernels->panels_words(depth, columns), ~Word{0});
    std::vector<Word> scratch(rows * (matrix::padded_row_words(depth) + matrix::padded_row_words(columns)));
    std::ranges::generate(a, left);
    std::ranges::generate(b, right);
    const size_t first = random.between(0, depth);
    kernels->pack(panels.data(), depth, 0, b.data(), first, columns, m);
    kernels->pack(panels.data(), depth, first, b.data() + first * columns, depth - first, columns, m);
    std::vector<Word> c = a;
    kernels->multiply(c.data(), rows, depth, columns, panels.data(), m, scratch.data());
    for (size_t k = 0; k < rows * columns; ++k) {
      uint128 sum = 0;
      for (size_t j = 0; j < depth; ++j)
        sum += full_product(a[k / columns * depth + j], b[j * columns + k % columns]);
      REQUIRE_MESSAGE(c[k] == low_word(sum % m), rows, " x ", depth, " x ", columns, " modulo ", m);
    }
  };
  const std::vector<Word> moduli = matrix::quarter_moduli(matrix::quarter_moduli_for(7250));
  for (size_t k = 0; k < moduli.size(); ++k) {
    const auto any = [&, m = moduli[k]] { return random.between(0, m - 1); };
    check(1 + k % 5, 1 + k % 34, 1 + k % 19, moduli[k], any, any);
  }
  // Half of m is half of each of its primes.
  for (const Word m : {moduli.front(), moduli.back()})
    for (const Word y : {m / 2, m / 2 + 1, m - 1})
      check(1, 1700, 1, m, [=] { return m / 2; }, [=] { return y; });
}

TEST_CASE("a matrix product may replace a factor") {
  Random random;
  for (const auto &[n, bits] : {std::pair<size_t, size_t>{2, 30}, {2, 200}, {2, 600}, {6, 600}, {12, 10}, {20, 200}}) {
    IntegerMatrix a = random_matrix(random, n, n, bits);
    const IntegerMatrix square = plain_product(a, a, a.stride - n);
    matrix_mul(a.view(), a.view(), a.view());
    CHECK(a.entries == square.entries);
  }
}

TEST_CASE("a failed product leaves a factor that it was to replace" * doctest::test_suite("long")) {
  Random random;
  IntegerMatrix a = random_matrix(random, 130, 130, 8);
  const IntegerMatrix before = a;
  mpz_ptr x = a.entries[0].get_mpz_t();
  release_scratch();
  const size_t stride = a.stride;
  CHECK(fail_each_allocation([&] { return sunzi_matrix_mul(x, stride, x, stride, x, stride, 130, 130, 130, nullptr); },
                             [&] { REQUIRE(a.entries == before.entries); }) > 0);
  CHECK(a.entries == plain_product(before, before, stride - 130).entries);
}

TEST_CASE("a matrix product refuses bad arguments, and survives a failed allocation") {
  Random random;
  const IntegerMatrix a = random_matrix(random, 24, 24, 300);
  IntegerMatrix c(24, 24);
  mpz_ptr z = c.entries[0].get_mpz_t();
  mpz_srcptr x = a.entries[0].get_mpz_t();
  CHECK(invalid(sunzi_matrix_mul(z, 2, x, 1, x, 2, 2, 2, 2, nullptr), "a has 2 columns, but a leading dimension of 1"));
  CHECK(invalid(sunzi_matrix_mul(z, 2, x, 2, nullptr, 2, 2, 2, 2, nullptr), "b is a null pointer"));
  CHECK(refused(sunzi_matrix_mul(z, SIZE_MAX, x, 2, x, 2, 2, 2, 2, nullptr), SUNZI_TOO_LARGE, "c spans"));
  CHECK_THROWS_WITH(matrix_mul({c.entries, 2, 2}, {a.entries, 2, 3}, {a.entries, 2, 2}),
                    "2 x 3 times 2 x 2 is not 2 x 2");
  CHECK_THROWS_WITH(MatrixView<mpz_class>(c.entries, 25, 24), "576 entries for a matrix of 25 x 24");
  CHECK(fail_each_allocation([&] { return sunzi_matrix_mul(z, 24, x, a.stride, x, a.stride, 24, 24, 24, nullptr); },
                             [] {}) > 0);
  CHECK(c.entries == plain_product(a, a).entries);
}

} // namespace
} // namespace sunzi::tests
