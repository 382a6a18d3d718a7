// Bad arguments and lack of memory, for the calls that take a layout and for prepared large integers.
#include "tests/api/checks.hpp"

#include <cmath>
#include <functional>
#include <utility>

namespace sunzi::tests {
namespace {

using LaidCall = std::function<sunzi_status(void *, sunzi_layout, size_t n)>;

TEST_CASE("every call that takes a layout checks it") {
  const uint64_t wide = (uint64_t{1} << 53) + 1;
  const Basis basis({wide, 7}), small({11});
  const Extension from(basis, small.moduli()), to(small, basis.moduli());
  const ModPlan plan(basis, 1000);
  Integers xs(3, 77);
  mpz_ptr x = xs[0].get_mpz_t();
  Moduli words(12, 5), other(3);
  LimbArray limbs(3);
  double values[3] = {};
  const sunzi_layout plain = sunzi_layout_of(SUNZI_RESIDUE_UINT64, SUNZI_BY_MODULUS, 0);
  const LaidCall calls[] = {
      [&](void *r, sunzi_layout l, size_t n) { return sunzi_reduce_to(r, l, x, n, basis.get()); },
      [&](void *r, sunzi_layout l, size_t n) { return sunzi_reconstruct_from(x, r, l, n, SUNZI_SIGNED, basis.get()); },
      [&](void *r, sunzi_layout l, size_t n) {
        return sunzi_reduce_limbs_to(r, l, limbs.data(), 1, nullptr, n, basis.get());
      },
      [&](void *r, sunzi_layout l, size_t n) {
        return sunzi_reconstruct_limbs_from(limbs.data(), 1, nullptr, r, l, n, SUNZI_UNSIGNED, basis.get());
      },
      [&](void *r, sunzi_layout l, size_t n) {
        return sunzi_reconstruct_to_doubles(values, 1, r, l, n, SUNZI_SIGNED, basis.get());
      },
      [&](void *r, sunzi_layout l, size_t n) {
        return sunzi_extend(other.data(), plain, r, l, n, SUNZI_SIGNED, from.get());
      },
      [&](void *r, sunzi_layout l, size_t n) {
        return sunzi_extend(r, l, other.data(), plain, n, SUNZI_SIGNED, to.get());
      },
      [&](void *r, sunzi_layout l, size_t n) { return sunzi_reconstruct_mod(x, r, l, n, SUNZI_SIGNED, plan.get()); },
      [&](void *r, sunzi_layout l, size_t n) {
        return sunzi_reconstruct_mod_limbs(limbs.data(), 1, r, l, n, SUNZI_SIGNED, plan.get());
      }};
  uint64_t *rows[] = {words.data(), nullptr};
  for (const LaidCall &call : calls) {
    const auto with = [&](sunzi_layout layout) { return call(words.data(), layout, 3); };
    sunzi_layout unknown = plain;
    std::memset(&unknown.type, 0xff, sizeof unknown.type);
    CHECK(invalid(with(unknown), "-1 is not a type"));
    unknown = plain;
    std::memset(&unknown.arrangement, 0xff, sizeof unknown.arrangement);
    CHECK(invalid(with(unknown), "-1 is not an arrangement"));
    CHECK(invalid(with({SUNZI_RESIDUE_UINT32, SUNZI_BY_MODULUS, 0, 0, 0}),
                  "modulus 0 (9007199254740993) is too large for uint32_t"));
    CHECK(invalid(with({SUNZI_RESIDUE_DOUBLE, SUNZI_BY_MODULUS, 0, 0, 0}), "too large for double"));
    CHECK(invalid(with({SUNZI_RESIDUE_UINT64, SUNZI_BY_MODULUS, 4, 0, 2}), "stride (4)"));
    CHECK(invalid(with({SUNZI_RESIDUE_UINT64, SUNZI_BY_INTEGER, 1, 0, 0}), "stride (1)"));
    CHECK(with({SUNZI_RESIDUE_UINT64, SUNZI_BY_MODULUS, SIZE_MAX, 0, 0}) == SUNZI_TOO_LARGE);
    CHECK(with({SUNZI_RESIDUE_UINT64, SUNZI_BY_MODULUS, 0, SIZE_MAX, 0}) == SUNZI_TOO_LARGE);
    CHECK(with({SUNZI_RESIDUE_UINT64, SUNZI_BY_MODULUS, 0, 0, SIZE_MAX}) == SUNZI_TOO_LARGE);
    CHECK(call(words.data(), plain, SIZE_MAX) == SUNZI_TOO_LARGE);
    CHECK(invalid(call(nullptr, plain, 3), "null pointer"));
    CHECK(invalid(call(static_cast<void *>(rows), {SUNZI_RESIDUE_UINT64, SUNZI_POINTER_PER_MODULUS, 0, 0, 0}, 3),
                  "row 1"));
    CHECK(call(nullptr, plain, 0) == SUNZI_OK);
  }
  CHECK(words == Moduli(12, 5));
  CHECK(xs == Integers(3, 77));

  for (const double scale : {0.0, -1.0, double{INFINITY}, double{NAN}})
    CHECK(invalid(sunzi_reconstruct_to_doubles(values, scale, words.data(), plain, 3, SUNZI_SIGNED, basis.get()),
                  "scale"));
  CHECK(invalid(sunzi_reconstruct_mod_limbs(limbs.data(), 0, words.data(), plain, 3, SUNZI_SIGNED, plan.get()),
                "too few"));
  CHECK(invalid(sunzi_reconstruct_mod(nullptr, words.data(), plain, 3, SUNZI_SIGNED, plan.get()), "xs"));
  CHECK(invalid(sunzi_reconstruct_mod(x, words.data(), plain, 3, SUNZI_SIGNED, nullptr), "plan"));
  CHECK(invalid(sunzi_extend(other.data(), plain, words.data(), plain, 3, static_cast<sunzi_range>(3), from.get()),
                "range"));
  CHECK(invalid(sunzi_extend(other.data(), plain, words.data(), plain, 3, SUNZI_SIGNED, nullptr), "extension"));
  CHECK(invalid(sunzi_reduce_to(words.data(), plain, x, 3, nullptr), "basis"));
}

TEST_CASE("the C++ views know their type, and their length") {
  const Basis basis({7, 10});
  const Integers xs{-1, 5, 6};
  std::vector<double> doubles(6);
  basis.reduce_to(by_integer(doubles).balanced(), xs);
  CHECK(doubles == std::vector<double>{-1, -1, -2, 5, -1, -4});
  std::vector<uint32_t> halves(8);
  uint32_t *const rows[] = {&halves[4], halves.data()};
  basis.reduce_to(by_modulus(rows).offset(1), xs);
  CHECK(halves == std::vector<uint32_t>{0, 9, 5, 6, 0, 6, 5, 6});

  Integers back(3);
  basis.reconstruct_from(back, by_modulus(std::as_const(halves), 4).offset(1));
  CHECK(back == Integers{16, 5, 6});
  CHECK_THROWS_AS(basis.reduce_to(by_modulus(halves, 4).offset(2), xs), Error);
  CHECK_THROWS_AS(basis.reduce_to(by_modulus(halves).step(2), xs), Error);
  CHECK_THROWS_AS(basis.reduce_to(by_integer(rows), xs), Error);
  CHECK_THROWS_AS(basis.reduce_to(by_modulus(halves).balanced(), xs), Error);
}

TEST_CASE("plans and divisors refuse bad moduli") {
  const Basis basis({5, 7});
  const Integers numbers{3, 0, -2};
  mpz_srcptr three = numbers[0].get_mpz_t(), zero = three + 1, negative = three + 2;
  const uint64_t moduli[] = {3, 0};
  sunzi_extension *extension = nullptr;
  CHECK(invalid(sunzi_extension_create(&extension, moduli, 2, nullptr, nullptr, basis.get()), "modulus 1 is 0"));
  CHECK(invalid(sunzi_extension_create(&extension, moduli, 1, nullptr, zero, basis.get()), "denominator is 0"));
  CHECK(invalid(sunzi_extension_create(&extension, moduli, 1, nullptr, negative, basis.get()),
                "denominator is negative"));
  CHECK(invalid(sunzi_extension_create(&extension, nullptr, 1, nullptr, nullptr, basis.get()), "moduli"));
  CHECK(invalid(sunzi_extension_create(&extension, moduli, 1, nullptr, nullptr, nullptr), "from"));
  CHECK(sunzi_extension_create(&extension, moduli, SIZE_MAX, nullptr, nullptr, basis.get()) == SUNZI_TOO_LARGE);
  sunzi_mod_plan *plan = nullptr;
  CHECK(invalid(sunzi_mod_plan_create(&plan, zero, basis.get()), "modulus is 0"));
  CHECK(invalid(sunzi_mod_plan_create(&plan, three, nullptr), "basis"));
  sunzi_stream *stream = nullptr;
  CHECK(invalid(sunzi_stream_create(&stream, 1, nullptr), "plan"));
  CHECK(sunzi_stream_create(&stream, SIZE_MAX, ModPlan(basis, 3).get()) == SUNZI_TOO_LARGE);
  sunzi_big_basis *big_basis = nullptr;
  CHECK(invalid(sunzi_big_basis_create(&big_basis, three, 2, nullptr), "modulus 1 is 0"));
  CHECK(invalid(sunzi_big_basis_create(&big_basis, nullptr, 2, nullptr), "moduli"));
  sunzi_divisor *divisor = nullptr;
  CHECK(invalid(sunzi_divisor_create(&divisor, negative, nullptr), "divisor is negative"));
  CHECK((extension == nullptr && plan == nullptr && stream == nullptr && big_basis == nullptr && divisor == nullptr));

  mpz_class r;
  const BigBasis one({numbers.data(), 1});
  CHECK(invalid(sunzi_big_reduce(r.get_mpz_t(), 1, three, 2, one.get()), "stride"));
  CHECK(invalid(sunzi_big_reconstruct(r.get_mpz_t(), nullptr, 1, 1, SUNZI_SIGNED, one.get()), "residues"));
  CHECK(invalid(sunzi_big_cofactors(nullptr, one.get()), "rs"));
  CHECK(sunzi_big_basis_product(nullptr) == nullptr);
  CHECK(invalid(sunzi_divide(r.get_mpz_t(), r.get_mpz_t(), three, PreparedDivisor(2).get()), "same integer"));
  CHECK(invalid(sunzi_product(r.get_mpz_t(), nullptr, 2, nullptr), "xs"));
}

TEST_CASE("extensions, plans modulo N and big bases survive any failed allocation" * doctest::test_suite("medium")) {
  constexpr size_t n = 50;
  const Basis basis = Basis::primes(1200, 60), to = Basis::primes(200, 50);
  // Small values are in doubt.
  Integers xs(n, basis.product() / 3), back(n);
  xs[3] = xs[n - 1] = 5;
  Moduli rows(n * basis.count()), out(n * to.count()), expected = out;
  basis.reduce_batch(rows, n, xs);
  to.reduce_batch(expected, n, xs);
  const sunzi_layout plain = sunzi_layout_of(SUNZI_RESIDUE_UINT64, SUNZI_BY_MODULUS, 0);
  const auto survives = [](const auto &call) {
    release_scratch();
    CHECK(fail_each_allocation(call, release_scratch) != 0);
  };

  sunzi_extension *extension = nullptr;
  survives([&] {
    return sunzi_extension_create(&extension, to.moduli().data(), to.count(), nullptr, nullptr, basis.get());
  });
  survives([&] { return sunzi_extend(out.data(), plain, rows.data(), plain, n, SUNZI_UNSIGNED, extension); });
  sunzi_extension_destroy(extension);
  CHECK(out == expected);

  const mpz_class modulus = to.product();
  const ModPlan plan(basis, modulus);
  survives(
      [&] { return sunzi_reconstruct_mod(back[0].get_mpz_t(), rows.data(), plain, n, SUNZI_UNSIGNED, plan.get()); });
  CHECK((back[0] == xs[0] % modulus && back[3] == 5));

  const Integers moduli{power_of_two(4000), power_of_two(4000) - 1, power_of_two(4000) + 1, 7, 13};
  const mpz_class x = power_of_two(11000) / 9;
  Integers residues(moduli.size());
  sunzi_big_basis *big_basis = nullptr;
  survives([&] { return sunzi_big_basis_create(&big_basis, moduli[0].get_mpz_t(), moduli.size(), nullptr); });
  survives([&] { return sunzi_big_reduce(residues[0].get_mpz_t(), 1, x.get_mpz_t(), 1, big_basis); });
  survives([&] {
    return sunzi_big_reconstruct(back[0].get_mpz_t(), residues[0].get_mpz_t(), 1, 1, SUNZI_UNSIGNED, big_basis);
  });
  sunzi_big_basis_destroy(big_basis);
  CHECK(back[0] == x);
}

} // namespace
} // namespace sunzi::tests
