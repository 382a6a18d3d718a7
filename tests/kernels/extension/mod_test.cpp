// Values modulo N, in batches and streamed, against GMP.
#include "tests/api/checks.hpp"
#include "tests/layouts.hpp"

#include <numeric>

namespace sunzi::tests {
namespace {

Integers values_mod(const Integers &xs, const Basis &basis, Range range, const mpz_class &modulus) {
  return all_in_range(all_in_range(xs, basis.product(), range), modulus, Range::Unsigned);
}

void check_mod(const Basis &basis, const mpz_class &modulus, const Integers &xs, Random &random) {
  const ModPlan plan(basis, modulus);
  for (const Range range : every_range) {
    INFO(basis.count(), " moduli, ", xs.size(), " integers, range ", static_cast<int>(range), ", modulo ",
         modulus.get_str());
    const Integers expected = values_mod(xs, basis, range, modulus);
    Table table(any_form(basis.moduli(), random), basis.moduli(), xs);
    Integers back(xs.size(), -77);
    plan.reconstruct(back, table.laid(), range);
    REQUIRE(back == expected);
    table.unreduce(random);
    const size_t limbs = mpz_size(modulus.get_mpz_t()) + xs.size() % 2;
    LimbArray magnitudes(xs.size() * limbs, 77);
    plan.reconstruct_limbs(magnitudes, limbs, table.laid(), range);
    REQUIRE(magnitudes == magnitudes_of(expected, limbs));
  }
}

// With values next to multiples of N, where the second quotient is hardest to tell.
Integers values_for(Random &random, const Basis &basis, const mpz_class &modulus, size_t n) {
  Integers xs = mixed_values(random, basis, n);
  for (size_t k = 0; k < n; k += 3)
    xs[k] = xs[k] / modulus * modulus + static_cast<int>(random.between(0, 2)) - 1;
  return xs;
}

mpz_class any_modulus(Random &random, const Basis &basis) {
  const size_t bits = random.between(1, 80 * basis.limbs());
  const Integers choices{1,
                         power_of_two(bits),
                         power_of_two(bits) - 1,
                         power_of_two(bits / 64 * 64 + 64) - 1,
                         basis.product(),
                         basis.count() != 0 ? big(basis.moduli()[0]) * (random.magnitude(bits) + 1) : mpz_class(2)};
  const size_t choice = random.between(0, 2 * choices.size());
  return choice < choices.size() ? choices[choice] : random.magnitude(bits) + 1;
}

TEST_CASE("a value modulo N is exact on narrow and wide words") {
  Random random;
  for (const unsigned bits : {25, 50, 64}) {
    const Basis basis(random.moduli(9, bits, bits));
    const mpz_class modulus = power_of_two(4 * size_t{bits}) - 189;
    for (const size_t n : {1, 53})
      check_mod(basis, modulus, values_for(random, basis, modulus, n), random);
  }
}

TEST_CASE("values modulo any N, on any basis" * doctest::test_suite("medium")) {
  Random random;
  for (size_t round = 0; round < 200; ++round) {
    const auto bits = static_cast<unsigned>(random.between(2, 64));
    const Basis basis(random.moduli(random.between(0, round % 10 == 0 ? 120 : 16), round % 4 == 0 ? 1 : bits, bits),
                      Options().threads(1 + round % 2).memory_budget(round % 16 == 5 ? 20000 : 1 << 30));
    const mpz_class modulus = any_modulus(random, basis);
    check_mod(basis, modulus,
              values_for(random, basis, modulus, round % 40 == 1 ? 1000 : random.between(0, round % 3 == 0 ? 3 : 100)),
              random);
  }
}

TEST_CASE("the largest factors modulo N, up to the longest vector kernel and beyond" * doctest::test_suite("long")) {
  Random random;
  for (const unsigned bits : {50, 64})
    for (const size_t count : {1022, 1023}) {
      const Basis basis = Basis::primes(count * bits - bits / 2, bits);
      Integers xs = values_for(random, basis, power_of_two(300) - 1, 6);
      xs[1] = basis.product() / big(basis.moduli()[0]) * big(basis.moduli()[0] / 3);
      for (const uint64_t m : basis.moduli())
        xs[1] -= basis.product() / big(m);
      for (const mpz_class &modulus : Integers{power_of_two(300) - 1, 3, basis.product() / 5})
        check_mod(basis, modulus, xs, random);
    }
}

TEST_CASE("a stream takes its images in any order" * doctest::test_suite("medium")) {
  Random random;
  for (size_t round = 0; round < 60; ++round) {
    const Basis basis(random.moduli(random.between(0, 40), round % 2 == 0 ? 1 : 30, round % 3 == 0 ? 31 : 64));
    const mpz_class modulus = any_modulus(random, basis), most = (basis.product() - 1) / 2 - (basis.product() >> 36);
    Integers xs{0, most, -most};
    for (size_t k = random.between(0, 40); k != 0; --k)
      xs.emplace_back(random.integer(64 * basis.limbs()) % (most + 1));
    const ModPlan plan(basis, modulus);
    Stream stream(plan, xs.size());
    std::vector<size_t> order(basis.count());
    std::iota(order.begin(), order.end(), 0);
    for (size_t left = order.size(); left != 0; --left) {
      std::swap(order[left - 1], order[random.between(0, left - 1)]);
      const Span<const uint64_t> m(&basis.moduli()[order[left - 1]], 1);
      Table image(any_form(m, random), m, xs);
      image.unreduce(random);
      stream.put(image.laid(), order[left - 1]);
    }
    const Integers expected = all_in_range(xs, modulus, Range::Unsigned);
    REQUIRE(stream.values() == expected);
    Integers last(2);
    stream.values(last, xs.size() - 2);
    REQUIRE(last == Integers(expected.end() - 2, expected.end()));
  }
}

TEST_CASE("a stream refuses what it cannot know, and loses nothing") {
  const Basis basis = Basis::primes(140, 50);
  const ModPlan plan(basis, 1000003);
  const Integers xs{-5, basis.product() / 2, 7};
  Stream stream(plan, xs.size());
  Integers back(3, 9);
  const auto get = [&](size_t first, size_t n) {
    return sunzi_stream_get(back[0].get_mpz_t(), first, n, stream.get());
  };
  for (size_t i = 0; i < basis.count(); ++i) {
    CHECK(invalid(get(0, 1), "missing, the first for modulus " + std::to_string(i)));
    Table image({SUNZI_RESIDUE_DOUBLE}, {&basis.moduli()[i], 1}, xs),
        wrong({SUNZI_RESIDUE_DOUBLE}, {&basis.moduli()[i], 1}, xs);
    wrong.set(0, 2, 0.5);
    CHECK(invalid(sunzi_stream_put(stream.get(), wrong.data(), wrong.layout(), i), "no integer"));
    CHECK(invalid(sunzi_stream_put(stream.get(), image.data(), image.layout(), 3), "no modulus 3"));
    stream.put(image.laid(), i);
    CHECK(invalid(sunzi_stream_put(stream.get(), image.data(), image.layout(), i), "put before"));
  }
  CHECK(invalid(get(2, 2), "3 entries"));
  CHECK(refused(get(0, 3), SUNZI_NO_SOLUTION, "entry 1"));
  CHECK(sunzi_last_position(0) == 1);
  CHECK(back == Integers(3, 9));
  CHECK(get(0, 1) == SUNZI_OK);
  CHECK(back[0] == 1000003 - 5);
}

TEST_CASE("a stream's memory does not grow with the number of moduli" * doctest::test_suite("medium")) {
  constexpr size_t length = 1000;
  const Basis basis = Basis::primes(60000, 30);
  const size_t before = bytes_without_scratch();
  const ModPlan plan(basis, power_of_two(255) - 19);
  Stream stream(plan, length);
  for (size_t i = 0; i < basis.count(); ++i)
    stream.put(by_modulus(Moduli(length, basis.moduli()[i] - 12345)), i);
  CHECK(bytes_without_scratch() - before <= length * 8 * (4 + 4) + 2000);
  CHECK(stream.values()[length - 1] == power_of_two(255) - 19 - 12345);
}

} // namespace
} // namespace sunzi::tests
