// Batches of candidates, with and without the test in vectors, against GMP.
#include "kernels/lane_primes.hpp"

#include "tests/reference.hpp"

#include <algorithm>

using namespace sunzi;
using namespace sunzi::tests;

TEST_CASE("a batch keeps just its primes, in their order") {
  Random random;
  const auto check = [](const std::vector<Word> &numbers) {
    std::vector<Word> expected;
    std::ranges::copy_if(numbers, std::back_inserter(expected),
                         [](Word n) { return mpz_probab_prime_p(big(n).get_mpz_t(), 25) != 0; });
    for (const StrongTest test : {StrongTest{}, SUNZI_ACTIVE(strong_test)}) {
      std::vector<Word> kept = numbers;
      kept.resize(keep_primes(std::span<Word, sieved_together>(kept), test));
      REQUIRE(kept == expected);
    }
  };
  std::vector<Word> numbers(sieved_together);
  for (const unsigned bits : {2, 7, 8, 13, 25, 32, 33, 49, 50, 51, 64}) {
    std::ranges::generate(numbers,
                          [&] { return random.between(Word{1} << (bits - 1), UINT64_MAX >> (64 - bits)) | 1; });
    check(numbers);
  }
  // Primes that divide a base, and strong pseudoprimes to the base 2 with no small factor.
  const Word hard[] = {193,
                       407521,
                       299210837,
                       1373653,
                       25326001,
                       3215031751,
                       4759123141,
                       2152302898747,
                       (Word{7} << 26) + 1,
                       3825123056546413051,
                       UINT64_MAX - 58};
  for (const size_t count : {size_t{6}, size_t{9}, std::size(hard)}) {
    for (size_t i = 0; i < numbers.size(); ++i)
      numbers[i] = hard[i % count];
    check(numbers);
  }
}
