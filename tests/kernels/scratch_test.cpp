// The entry points round their scratch up, which would hide a kernel that overruns what it asked for.
#include "api/boundary.hpp"
#include "tests/reference.hpp"

#include <algorithm>

using namespace sunzi;
using namespace sunzi::tests;

namespace {

template <class Converter, class Run> void check_stays_within(const Route<Converter> &route, size_t n, Run run) {
  constexpr size_t guard_words = 512;
  constexpr uint64_t guard = 0xfff123456789abcd; // a NaN too, which spoils any result that reads it
  Buffer scratch(route.scratch_words + guard_words);
  std::fill_n(scratch.data(), route.scratch_words + guard_words, guard);
  for (size_t first = 0; first < n; first += route.run)
    run(*route.converter, first, std::min(route.run, n - first), scratch.data());
  REQUIRE(std::count(scratch.data() + route.scratch_words, scratch.data() + route.scratch_words + guard_words, guard) ==
          guard_words);
}

void check_round_trip(const Basis &basis, const Integers &xs) {
  const size_t n = xs.size(), limbs = basis.limbs();
  std::vector<Word> rows(n * basis.count()), magnitudes(n * limbs);
  std::vector<IntegerView> views(n);
  std::vector<IntegerSlot> slots(n);
  for (size_t k = 0; k < n; ++k) {
    views[k] = {mpz_limbs_read(xs[k].get_mpz_t()), mpz_size(xs[k].get_mpz_t()), false};
    slots[k].limbs = &magnitudes[k * limbs];
  }
  check_stays_within(basis.get()->route<Reducer>(n, [&] { return n * basis.limbs(); }), n,
                     [&](const Reducer &plan, size_t k, size_t run, Word *scratch) {
                       plan.reduce(rows.data() + k, n, &views[k], run, scratch);
                     });
  check_stays_within(basis.get()->route<Reconstructor>(n, [&] { return n * basis.limbs(); }), n,
                     [&](const Reconstructor &plan, size_t k, size_t run, Word *scratch) {
                       plan.reconstruct(&slots[k], rows.data() + k, n, run, SUNZI_UNSIGNED, scratch);
                     });
  for (size_t k = 0; k < n; ++k) {
    mpz_t x;
    REQUIRE(mpz_class(mpz_roinit_n(x, slots[k].limbs, static_cast<mp_size_t>(limbs))) == xs[k] % basis.product());
  }
}

} // namespace

TEST_CASE("gentle kernels stay within their scratch") {
  Random random;
  for (const unsigned bits : {25, 31, 50})
    for (const size_t capacity : {100, 1500, 8000}) {
      const Basis basis = Basis::gentle(capacity, bits);
      Integers xs(35);
      for (mpz_class &x : xs)
        x = random.magnitude(capacity == 100 ? 40'000 : capacity);
      check_round_trip(basis, xs);
    }
}

TEST_CASE("kernels stay within their scratch, and need nothing of its contents") {
  Random random;
  for (int round = 0; round < 80; ++round) {
    const auto bits = static_cast<unsigned>(random.between(8, 64));
    const Basis basis(random.moduli(random.between(1, round % 8 == 0 ? 200 : 30), bits - 7, bits),
                      Options().max_leaf_moduli(round % 3 == 0 ? random.between(1, 12) : 0));
    for (const size_t n : {1, 2, 3, 27}) {
      Integers xs(n);
      for (mpz_class &x : xs)
        x = random.magnitude(64 * basis.limbs() * (round % 2 == 0 ? 1 : 9));
      check_round_trip(basis, xs);
    }
  }
}
