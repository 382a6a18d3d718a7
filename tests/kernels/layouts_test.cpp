// Every layout on every kind of converter, against GMP.
#include "tests/layouts.hpp"

#include <cmath>
#include <limits>

namespace sunzi::tests {
namespace {

void check_layout(const Basis &basis, const Form &form, const Integers &xs, Range range, Random &random) {
  INFO(basis.count(), " moduli, ", xs.size(), " integers, type ", form.type, ", arrangement ", form.arrangement,
       ", step ", form.step);
  const size_t n = xs.size(), limbs = basis.limbs() + n % 2;
  const Integers expected = all_in_range(xs, basis.product(), range);
  Table right(form, basis.moduli(), xs), from_mpz(form, basis.moduli(), n), from_limbs(form, basis.moduli(), n);
  basis.reduce_to(from_mpz.laid(), xs);
  REQUIRE((from_mpz == right));
  basis.reduce_limbs_to(from_limbs.laid(), magnitudes_of(expected, limbs), limbs, signs_of(expected));
  REQUIRE((from_limbs == right));

  Integers back(n, -77);
  basis.reconstruct_from(back, right.laid(), range);
  REQUIRE(back == expected);
  right.unreduce(random);
  LimbArray magnitudes(n * limbs, 77);
  std::vector<unsigned char> signs(n, 77);
  basis.reconstruct_limbs_from(magnitudes, limbs, signs, right.laid(), range);
  REQUIRE(magnitudes == magnitudes_of(expected, limbs));
  REQUIRE(signs == signs_of(expected));
}

void check_layouts(const Basis &basis, size_t n, Random &random) {
  const Integers xs = mixed_values(random, basis, n);
  for (const Form &form : forms_for(basis.moduli(), random))
    check_layout(basis, form, xs, every_range[random.between(0, 2)], random);
}

// Whether no double is nearer to q, and it is the even one if another is as near.
bool is_nearest(double x, const mpq_class &q) {
  const auto value = [](double a) {
    return std::isinf(a) ? mpq_class(power_of_two(1024) * (a < 0 ? -1 : 1)) : mpq_class(a);
  };
  const auto beats = [&](double other) {
    const int order = cmp(abs(value(x) - q), abs(value(other) - q));
    return other == x || order < 0 || (order == 0 && std::bit_cast<uint64_t>(x) % 2 == 0);
  };
  return beats(std::nextafter(x, INFINITY)) && beats(std::nextafter(x, -INFINITY));
}

TEST_CASE("every layout gives what GMP does") {
  Random random;
  for (const unsigned bits : {21, 32, 50, 62})
    check_layouts(Basis(random.moduli(5, bits - 2, bits)), 27, random);
}

TEST_CASE("layouts take the extreme moduli of their types, and batches of any length" * doctest::test_suite("medium")) {
  Random random;
  constexpr uint64_t one = 1;
  for (const Moduli &moduli : std::vector<Moduli>{{},
                                                  {1},
                                                  {2, 1, 3},
                                                  {one << 32, (one << 32) - 1},
                                                  {one << 53, (one << 53) - 1, 5},
                                                  {one << 51, (one << 52) - 1, (one << 51) - 1},
                                                  {UINT64_MAX, 2}})
    for (const size_t n : {0, 1, 2, 7, 50, 200})
      check_layouts(Basis(moduli), n, random);
}

TEST_CASE("layouts reach gentle kernels, trees and threads" * doctest::test_suite("long")) {
  Random random;
  check_layouts(Basis::gentle(2000, 31), 70, random);
  check_layouts(Basis::primes(2000, 21, Options().threads(2)), 700, random);
  check_layouts(Basis::primes(3000, 26, Options().strategy(Strategy::Cached).max_leaf_moduli(8)), 20, random);
  const Basis lanes = Basis::primes(20000, 50);
  lanes.prepare();
  check_layouts(lanes, 35, random);
}

TEST_CASE("a double may be an integer of any size, and anything else is refused by name") {
  constexpr size_t n = 50;
  const Basis basis({3, 1 << 20, 2097143, (uint64_t{1} << 53) - 111});
  const Integers zeros(n);
  Integers xs(n);
  for (const auto arrangement : {SUNZI_BY_MODULUS, SUNZI_POINTER_PER_INTEGER})
    for (size_t i = 0; i < basis.count(); ++i) {
      const size_t k = i == 1 ? n - 1 : 5 * i;
      Table table({SUNZI_RESIDUE_DOUBLE, arrangement}, basis.moduli(), zeros);
      for (const double a : {-0.0, 0x1p53 + 2, -0x1.8p53, -0x1.23456789abcdfp64, 0x1.fffffffffffffp116, -1e300,
                             std::numeric_limits<double>::max()}) {
        table.set(i, k, a);
        basis.reconstruct_from(xs, table.laid());
        REQUIRE((xs[k] - mpz_class(a)) % big(basis.moduli()[i]) == 0);
      }
      for (const double a : {0.5, -1e-300, 0x1p-1074, 0x1p52 - 0.5, double{INFINITY}, -double{INFINITY}, double{NAN}}) {
        table.set(i, k, a);
        const std::string cause = "integer " + std::to_string(k) + " for modulus " + std::to_string(i) + " is ";
        REQUIRE(sunzi_reconstruct_from(xs[0].get_mpz_t(), table.data(), table.layout(), n, SUNZI_SIGNED, basis.get()) ==
                SUNZI_INVALID_ARGUMENT);
        REQUIRE(std::string(sunzi_last_error()).find(cause) != std::string::npos);
        REQUIRE(std::ranges::all_of(xs, [](const mpz_class &x) { return mpz_class(x.get_str()) == x; }));
      }
    }
}

TEST_CASE("a value as a double is rounded once" * doctest::test_suite("medium")) {
  Random random;
  const Basis basis = Basis::primes(2300, 60);
  Integers xs{0, 1, -1, 3};
  for (const size_t shift : {0, 1, 10, 74, 75, 76, 200, 970, 971})
    for (const mpz_class &top :
         Integers{power_of_two(53) + 1, power_of_two(53) + 3, power_of_two(54) - 1, (power_of_two(53) + 1) * 3})
      for (const int offset : {-1, 0, 1})
        xs.emplace_back((top << shift) + offset);
  for (size_t k = 0; k < 100; ++k)
    xs.push_back(random.integer(k % 2 == 0 ? 2200 : 70));
  Table table({}, basis.moduli(), xs);
  std::vector<double> values(xs.size());
  for (const double scale :
       {1.0, 0x1p40, 3.0, 1e15 + 1, 0.1, 0x1p-1074, 0x1p1023, std::numeric_limits<double>::max()}) {
    basis.reconstruct_to_doubles(values, scale, table.laid(), Range::Signed);
    for (size_t k = 0; k < xs.size(); ++k)
      REQUIRE_MESSAGE(is_nearest(values[k], mpq_class(xs[k]) / mpq_class(scale)), xs[k].get_str(), " over ", scale);
  }
}

} // namespace
} // namespace sunzi::tests
