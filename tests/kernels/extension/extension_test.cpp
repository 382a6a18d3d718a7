// Base extension against GMP.
#include "tests/layouts.hpp"

namespace sunzi::tests {
namespace {

struct Scale {
  mpz_class numerator = 1, denominator = 1;
};

void check_extension(const Basis &from, const Moduli &to, const Scale &scale, const Integers &xs, Random &random) {
  const Extension extension(from, to, scale.numerator, scale.denominator);
  for (const Range range : every_range) {
    INFO(from.count(), " to ", to.size(), " moduli, ", xs.size(), " integers, range ", static_cast<int>(range),
         ", over ", scale.denominator.get_str());
    Integers ys = all_in_range(xs, from.product(), range);
    for (mpz_class &y : ys) {
      y = 2 * y * scale.numerator + scale.denominator;
      mpz_fdiv_q(y.get_mpz_t(), y.get_mpz_t(), mpz_class(2 * scale.denominator).get_mpz_t());
    }
    const Form form = any_form(to, random);
    Table in(any_form(from.moduli(), random), from.moduli(), xs), right(form, to, ys), out(form, to, xs.size());
    if (range == Range::Signed)
      in.unreduce(random);
    extension.extend(out.laid(), in.laid(), xs.size(), range);
    REQUIRE((out == right));
  }
}

// The integer whose factors are all the largest there are, or all 0 but one.
mpz_class with_factors(const Basis &basis, bool largest) {
  mpz_class x = 0;
  for (const uint64_t m : basis.moduli())
    x += basis.product() / big(m) * (largest ? big(m - 1) : mpz_class(m == basis.moduli()[0] ? big(m / 3) : 0));
  return x;
}

TEST_CASE("an extension is exact for each kind of sum") {
  Random random;
  for (const auto &[from_bits, to_bits] : {std::pair{50U, 50U}, {60, 60}, {61, 20}, {64, 64}, {25, 30}, {64, 49}}) {
    const Basis from(random.moduli(12, from_bits, from_bits));
    check_extension(from, random.moduli(from_bits % 5 + 3, to_bits, to_bits), {}, mixed_values(random, from, 53),
                    random);
  }
}

TEST_CASE("extensions of any shape and scale" * doctest::test_suite("medium")) {
  Random random;
  for (size_t round = 0; round < 150; ++round) {
    const auto moduli = [&] {
      const auto bits = static_cast<unsigned>(round % 3 == 0 ? random.between(2, 64)
                                                             : random.between(0, 1) * 10 + random.between(49, 52));
      return random.moduli(random.between(0, round % 10 == 0 ? 110 : 20), round % 4 == 0 ? 1 : bits, bits);
    };
    const Basis from(moduli(), Options().threads(1 + round % 2).memory_budget(round % 16 == 5 ? 20000 : 1 << 30));
    Moduli to = moduli();
    // Targets need not be coprime to anything.
    if (round % 5 == 0 && from.count() != 0)
      to.insert(to.end(), {from.moduli()[0], 1, from.moduli()[0], 6, 4});
    const mpz_class last = from.count() != 0 ? big(from.moduli()[from.count() - 1]) : 2;
    const Scale scales[] = {{},
                            {},
                            {65537, from.product()},
                            {1, last},
                            {-3, 2},
                            {0, 7},
                            {random.integer(3000), random.magnitude(2000) + 1},
                            {random.integer(100), 1}};
    const size_t n = round % 25 == 1 ? 1000 : random.between(0, 110);
    check_extension(from, to, scales[random.between(0, std::size(scales) - 1)], mixed_values(random, from, n), random);
  }
}

TEST_CASE("scaling rounds a tie up, and its neighbours to the nearest") {
  Random random;
  const Basis from = Basis::primes(400, 60);
  for (const mpz_class &d : Integers{power_of_two(200), big(from.moduli()[0]) * big(from.moduli()[1]) * 2,
                                     from.product() / big(from.moduli()[0])}) {
    Integers xs;
    for (size_t k = 0; k < 18; ++k)
      xs.emplace_back(random.integer(50) * d + d / 2 + static_cast<int>(k % 3) - 1);
    check_extension(from, {65537, 1 << 30}, {1, d}, xs, random);
  }
}

TEST_CASE("the largest and least factors are summed exactly, up to the longest matrix and beyond" *
          doctest::test_suite("long")) {
  Random random;
  for (const unsigned bits : {50, 60, 61, 64})
    for (const size_t count : {9, 10, 14, 29, 200, 1022, 1023}) {
      const Basis from = Basis::primes(count * bits - bits / 2, bits);
      const Moduli to = random.moduli(5, bits, bits);
      check_extension(
          from, to, {},
          Integers{with_factors(from, true) - from.product() / 3, with_factors(from, true), with_factors(from, false)},
          random);
    }
}

TEST_CASE("an extension works in place") {
  Random random;
  const Basis from = Basis::primes(350, 60);
  const Moduli to(from.moduli().begin(), from.moduli().end() - 1);
  const mpz_class last = big(from.moduli()[to.size()]);
  const Extension rescale(from, to, 1, last);
  const Integers xs = all_in_range(mixed_values(random, from, 61), from.product(), Range::Unsigned);
  Moduli rows(xs.size() * from.count());
  from.reduce_batch(rows, xs.size(), xs);
  rescale.extend(by_modulus(rows), by_modulus(rows), xs.size());
  for (size_t i = 0; i < to.size(); ++i)
    for (size_t k = 0; k < xs.size(); ++k)
      REQUIRE(big(rows[i * xs.size() + k]) == (xs[k] + last / 2) / last % big(to[i]));
}

} // namespace
} // namespace sunzi::tests
