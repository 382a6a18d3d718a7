// Each stated limit refuses before the work or the memory that it stands for.
#include "tests/api/checks.hpp"
#include "tests/api/child.hpp"

#include <sys/mman.h>
#include <sys/resource.h>

#include <fstream>
#include <functional>

namespace sunzi::tests {
namespace {

constexpr size_t two_to(int exponent) { return size_t{1} << exponent; }

bool cap_memory_growth(size_t bytes) {
  size_t pages = 0;
  std::ifstream("/proc/self/statm") >> pages;
  const size_t cap = pages * static_cast<size_t>(getpagesize()) + bytes;
  const rlimit limit{cap, cap};
  return setrlimit(RLIMIT_AS, &limit) == 0;
}

TEST_CASE("every limit refuses under a memory cap" * doctest::test_suite("long")) {
  // Only the pages that are touched exist.
  constexpr size_t huge_limbs = two_to(29) + 1;
  auto *words = static_cast<uint64_t *>(
      mmap(nullptr, 8 * huge_limbs, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0));
  REQUIRE(words != MAP_FAILED);
  words[huge_limbs - 1] = 1;
  auto *limbs = reinterpret_cast<mp_limb_t *>(words);
  const __mpz_struct huge{0, static_cast<int>(huge_limbs), limbs};
  mpq_class q;
  mpz_ptr x = q.get_num_mpz_t();
  mpz_srcptr one = q.get_den_mpz_t();
  sunzi_basis *basis = nullptr;
  sunzi_builder *builder = nullptr;
  sunzi_ladder *ladder = nullptr;
  sunzi_poly_basis *poly = nullptr;
  sunzi_prepared *prepared = nullptr;
  const size_t degree = two_to(28) + 1;
  const auto zeros = [](void *, sunzi_image *) { return SUNZI_IMAGE_GOOD; };

  const std::function<sunzi_status()> calls[] = {
      [&] { return sunzi_basis_create(&basis, words, two_to(26) + 1, nullptr); },
      [&] { return sunzi_basis_create_primes(&basis, two_to(30) + 1, 50, nullptr); },
      [&] { return sunzi_basis_create_gentle(&basis, two_to(30) + 1, 50, nullptr); },
      [&] { return sunzi_basis_create_primes(&basis, two_to(30), 50, nullptr); },
      [&] { return sunzi_basis_create_gentle_primes(&basis, two_to(30), 50, nullptr); },
      [&] { return sunzi_mul(limbs, limbs + 1, SUNZI_MAX_PRODUCT_LIMBS, limbs + 1, 1, nullptr); },
      [&] { return sunzi_prepared_create(&prepared, limbs, 1, SUNZI_MAX_PRODUCT_LIMBS, nullptr); },
      [&] { return sunzi_mulmod_2expm1(x, one, one, 32 * SUNZI_MAX_PRODUCT_LIMBS + 1, nullptr); },
      [&] { return sunzi_remainders(x, one, &huge, 1, nullptr); },
      [&] { return sunzi_solve(x, nullptr, one, &huge, 1, SUNZI_SIGNED, nullptr); },
      [&] { return sunzi_rational_reconstruct(q.get_mpq_t(), one, &huge, nullptr, nullptr); },
      [&] { return sunzi_to_digits(words, huge_limbs, &huge, 10, nullptr); },
      [&] { return sunzi_from_digits(x, words, huge_limbs + 2, UINT64_MAX, nullptr); },
      [&] { return sunzi_matrix_mul(x, 1, &huge, 1, one, 1, 1, 1, 1, nullptr); },
      [&] { return sunzi_matrix_det(x, one, two_to(25), two_to(25), nullptr); },
      [&] { return sunzi_poly_basis_create(&poly, words, &degree, 1, 7, nullptr); },
      [&] { return sunzi_poly_basis_create_points(&poly, words, degree, 7, nullptr); },
      [&] { return sunzi_poly_basis_create_points(&poly, words, degree - 1, two_to(61) - 1, nullptr); },
      [&] { return sunzi_ladder_create(&ladder, two_to(40) + 1, nullptr); },
      [&] { return sunzi_builder_create(&builder, 1, two_to(40) + 1, nullptr); },
      [&] {
        sunzi_builder_create(&builder, 1, two_to(40), nullptr);
        return sunzi_builder_run(builder, zeros, nullptr);
      },
  };
  for (const auto &call : calls) {
    INFO("call ", &call - calls);
    CHECK(holds_in_a_child([&] { return cap_memory_growth(two_to(26)) && call() == SUNZI_TOO_LARGE; }));
  }
  munmap(words, 8 * huge_limbs);
}

TEST_CASE("an early refusal turns away no basis that would fit" * doctest::test_suite("long")) {
  for (const unsigned bits : {22, 64})
    for (const size_t leaf : {0, 1, 8}) {
      Options options = Options().max_leaf_moduli(leaf).strategy(Strategy::Plain).memory_budget(1);
      const auto bytes_named = [&](const char *wording) {
        sunzi_basis *basis = nullptr;
        REQUIRE(refused(sunzi_basis_create_primes(&basis, bits * (two_to(16) + 1), bits, options.get()),
                        SUNZI_TOO_LARGE, wording));
        return std::stoul(std::strrchr(sunzi_last_error(), ' '));
      };
      const size_t bound = bytes_named("more than");
      options.memory_budget(bound);
      CHECK(bytes_named("at least") > bound);
    }
}

} // namespace
} // namespace sunzi::tests
