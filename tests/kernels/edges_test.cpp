#include "tests/reference.hpp"

#include <numeric>

using namespace sunzi;
using namespace sunzi::tests;

TEST_CASE("moduli of each boundary size, in batches of 1 to 40") {
  Random random;
  for (const unsigned bits : {50, 51, 52, 53, 63, 64})
    for (size_t n = 1; n <= 40; ++n) {
      const Basis basis(random.moduli(1 + (n + bits) % 19, bits, bits));
      check_conversions(basis, random_values(random, basis, n));
    }
}

TEST_CASE("each power of two and its neighbours, alone and among others") {
  for (unsigned exponent = 1; exponent <= 64; ++exponent) {
    const uint64_t top = UINT64_MAX >> (64 - exponent);
    Moduli moduli = exponent < 64 ? Moduli{top, top + 1, top + 2} : Moduli{top, top - 1};
    for (const uint64_t m : moduli)
      check_conversions(Basis{m}, edge_values(Basis{m}));
    for (const uint64_t p : Moduli{1125899906842597, 1125899906842589, 1125899906842573, 1125899906842553,
                                   1125899906842511, 1125899906842507, 1125899906842493, 1125899906842463})
      moduli.push_back(p);
    check_conversions(Basis(moduli), edge_values(Basis(moduli)));
  }
}

TEST_CASE("products that end at every bit of a limb and of a digit") {
  const Basis primes = Basis::primes(400, 50);
  for (unsigned extra = 0; extra < 64; ++extra) {
    Moduli moduli(primes.moduli().begin(), primes.moduli().end());
    moduli.push_back(uint64_t{1} << extra);
    check_conversions(Basis(moduli), edge_values(Basis(moduli)));
  }
}

TEST_CASE("integers of every length, with digits at their extremes") {
  Random random;
  for (const unsigned bits : {25, 50, 60, 62, 64})
    for (const size_t count : {1, 9, 45}) {
      const Basis basis(random.moduli(count, bits, bits));
      Integers xs;
      for (size_t length = 1; length < 11000; length += length < 200 ? 1 : 104) {
        xs.emplace_back(power_of_two(length) - 1);
        const size_t digit_bits = length % 2 == 0 ? 24 : 26;
        xs.emplace_back((power_of_two(length / digit_bits * digit_bits) - 1) / (power_of_two(digit_bits) - 1)
                        << (digit_bits - 1));
      }
      check_conversions(basis, xs);
    }
}

TEST_CASE("integers shorter and far longer than a basis that the portable tier halves" *
          doctest::test_suite("medium")) {
  Random random;
  for (const unsigned bits : {58, 60, 62, 64}) {
    const Basis basis(random.moduli(420, bits, bits));
    Integers xs = edge_values(basis);
    for (size_t limbs = 1; limbs < 2500; limbs += limbs / 3 + 1)
      xs.emplace_back(1 - power_of_two(64 * limbs));
    check_conversions(basis, xs);
  }
}

TEST_CASE("one long integer among short ones, and batches of zeros") {
  const Basis basis = Basis::primes(1000, 50);
  Integers xs(50, 0);
  check_conversions(basis, xs);
  xs[17] = 1 - power_of_two(200000);
  check_conversions(basis, xs);
  check_conversions(basis, {});
}

TEST_CASE("the largest narrow modulus, in one word with moduli of 1") {
  Moduli moduli = Basis::primes(2000, 50).moduli();
  moduli.push_back(uint64_t{1} << 50);
  moduli.insert(moduli.end(), 100, 1);
  Random random;
  const Basis basis(moduli);
  check_conversions(basis, random_values(random, basis, 29));
}

TEST_CASE("whole panels of integers, on moduli that share wide words") {
  Random random;
  // With IFMA, that pays only for many.
  for (const size_t count : {24, 500}) {
    const Basis basis = Basis::primes(31 * count, 31);
    const mpz_class x = basis.product() - random.magnitude(30 * count);
    Moduli rows(25 * basis.count());
    basis.reduce_batch(rows, 25, Integers(25, x));
    for (size_t i = 0; i < rows.size(); i += 7)
      REQUIRE(rows[i] == mpz_fdiv_ui(x.get_mpz_t(), basis.moduli()[i / 25]));
  }
}

TEST_CASE("the smallest moduli, packed to the full") {
  Moduli ones(2100, 1);
  ones[5] = 7;
  ones.back() = UINT64_MAX;
  for (const Basis &basis : {Basis::primes(330, 8), Basis::primes(5000, 12), Basis(ones)})
    check_conversions(basis, edge_values(basis));
}

TEST_CASE("every value of every tiny basis" * doctest::test_suite("long")) {
  for (uint64_t a = 1; a <= 12; ++a)
    for (uint64_t b = 1; b <= 12; ++b)
      for (uint64_t c = 1; c <= 7; ++c) {
        if (std::gcd(a, b) != 1 || std::gcd(a * b, c) != 1)
          continue;
        Integers xs(2 * a * b * c + 3);
        std::iota(xs.begin(), xs.end(), -static_cast<long>(a * b * c) - 1);
        check_conversions(Basis{a, b, c}, xs);
      }
}
