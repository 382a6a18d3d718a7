#include "tests/api/checks.hpp"
#include "tests/costs/limits.hpp"
#include "tests/random.hpp"

namespace sunzi::tests {
namespace {

using Digits = std::vector<uint64_t>;

mpz_class power(uint64_t base, size_t exponent) {
  mpz_class result;
  mpz_ui_pow_ui(result.get_mpz_t(), base, exponent);
  return result;
}

mpz_class plain_value(const uint64_t *digits, size_t count, uint64_t base) {
  if (count < 2)
    return count == 0 ? 0 : big(*digits);
  return plain_value(digits, count / 2, base) +
         power(base, count / 2) * plain_value(digits + count / 2, count - count / 2, base);
}

// Long runs of the least and the greatest digit put fractions on the brink.
Digits edgy_digits(Random &random, size_t count, uint64_t base) {
  Digits digits;
  while (digits.size() < count) {
    const size_t kind = random.between(0, 2), run = random.between(1, 1 + count / random.between(1, 20));
    for (size_t k = 0; k < run; ++k)
      digits.push_back(kind == 0 ? 0 : kind == 1 ? base - 1 : random.between(0, base - 1));
  }
  digits.resize(count);
  digits.back() = std::max<uint64_t>(digits.back(), 1);
  return digits;
}

void check_digits(const Digits &digits, uint64_t base, const Options &options = {}) {
  INFO(digits.size(), " digits in base ", base);
  const mpz_class x = plain_value(digits.data(), digits.size(), base);
  REQUIRE(from_digits(digits, base, options) == x);
  REQUIRE(to_digits(-x, base, options) == digits);
  REQUIRE(sunzi_digit_count(x.get_mpz_t(), base) - digits.size() <= 1);
}

void check_decimal(const mpz_class &x, const Options &options = {}) {
  const std::string text = x.get_str();
  REQUIRE_MESSAGE((to_decimal(x, options) == text), text.size());
  REQUIRE_MESSAGE((from_decimal(text, options) == x), text.size());
}

constexpr uint64_t bases[] = {
    2, 3, 10, 12, 256, (1UL << 32) - 1, 1UL << 32, (1UL << 32) + 1, 3UL << 31, 3UL << 62, 1UL << 63, ~0UL - 1, ~0UL};

TEST_CASE("digits in any base") {
  Random random;
  for (const uint64_t base : bases) {
    check_digits({}, base);
    for (const size_t count : {1, 2, 25, 70, 130, 450})
      check_digits(edgy_digits(random, count, base), base);
  }
}

TEST_CASE("many digits in any base" * doctest::test_suite("long")) {
  Random random;
  for (const uint64_t base : bases)
    for (int round = 0; round < 4; ++round) {
      const size_t count = random.between(100, 400 << 2 * round) * (base <= 256 ? 8 : 1);
      check_digits(edgy_digits(random, count, base), base,
                   Options().threads(round).memory_budget(round == 2 ? 0 : SIZE_MAX));
    }
}

TEST_CASE("decimal text") {
  Random random;
  for (size_t places = 0; places < 16000; places += 1 + places / 5)
    for (const int offset : {-1, 0, 1}) {
      check_decimal(power(10, places) + offset);
      check_decimal(random.integer(4 * places + 1));
    }
  std::string fields;
  for (int field = 10'000; field < 20'000; ++field)
    fields += std::to_string(field).substr(1);
  check_decimal(mpz_class(fields, 10));
  CHECK(from_decimal("+" + std::string(100, '0') + "12") == 12);
  CHECK(from_decimal("-0") == 0);
}

TEST_CASE("long decimal text, on each engine" * doctest::test_suite("long")) {
  Random random;
  for (const Engine engine :
       {Engine::Auto, Engine::Ntt, features().find("fftw") != std::string::npos ? Engine::Fftw : Engine::Auto}) {
    const size_t places = random.between(20'000, 400'000);
    for (const mpz_class &x :
         std::vector<mpz_class>{power(10, places), 1 - power(10, places), random.magnitude(3 * places)})
      check_decimal(x, Options().engine(engine));
  }
}

TEST_CASE("radix conversion names what it refuses, and leaves its outputs alone") {
  mpz_class x = 1234;
  Digits digits{1, 7, 3};
  char text[] = "abcde";
  CHECK(invalid(sunzi_from_digits(x.get_mpz_t(), digits.data(), 3, 7, nullptr),
                "digit 1 is 7, which is outside the base 7"));
  CHECK(invalid(sunzi_from_digits(x.get_mpz_t(), digits.data(), 3, 1, nullptr), "the base is 1"));
  CHECK(refused(sunzi_from_digits(x.get_mpz_t(), digits.data(), SIZE_MAX, 2, nullptr), SUNZI_TOO_LARGE, "limit"));
  CHECK(
      invalid(sunzi_to_digits(digits.data(), 3, x.get_mpz_t(), 10, nullptr), "has 4 digits, but there is room for 3"));
  CHECK(invalid(sunzi_to_decimal(text, 5, x.get_mpz_t(), nullptr), "room for 6 bytes"));
  CHECK(invalid(sunzi_from_decimal(x.get_mpz_t(), "-", 1, nullptr), "no digits"));
  CHECK(invalid(sunzi_from_decimal(x.get_mpz_t(), nullptr, 0, nullptr), "no digits"));
  CHECK(invalid(sunzi_from_decimal(x.get_mpz_t(), "-1 2", 4, nullptr), "byte 2, ' ', is not a decimal digit"));
  for (int byte = 0; byte < 256; ++byte)
    for (size_t place = 1; place < 19 && (byte < '0' || byte > '9'); ++place) {
      std::string bad(19, '9');
      bad[place] = static_cast<char>(byte);
      REQUIRE(
          invalid(sunzi_from_decimal(x.get_mpz_t(), bad.data(), 19, nullptr), "byte " + std::to_string(place) + ","));
    }
  CHECK((x == 1234 && digits == Digits{1, 7, 3} && std::string(text) == "abcde"));

  const tests::Limits limits(5);
  const std::string nines(14000, '9');
  std::string back(14003, 'x');
  CHECK(fail_each_allocation([&] { return sunzi_from_decimal(x.get_mpz_t(), nines.data(), nines.size(), nullptr); },
                             [&] { CHECK(x == 1234); }) > 0);
  CHECK(fail_each_allocation([&] { return sunzi_to_decimal(back.data(), back.size(), x.get_mpz_t(), nullptr); },
                             [&] { CHECK(back[0] == 'x'); }) > 0);
  CHECK(back.c_str() == nines);
}

} // namespace
} // namespace sunzi::tests
