// The short ways of the dense kernels, at the ends of their bounds.
#include "tests/reference.hpp"

using namespace sunzi;
using namespace sunzi::tests;

TEST_CASE("integers of a few limbs are exact on the widest words that take no division") {
  for (const unsigned bits : {60U, 61U, 62U, 63U})
    for (size_t count = 1; count <= 11; ++count) {
      const Basis basis = Basis::primes(count * bits - 1, bits);
      Integers xs;
      for (size_t limbs = 1; limbs <= 12; ++limbs) {
        const mpz_class ones = power_of_two(64 * limbs) - 1, multiple = ones - ones % big(basis.moduli()[count - 1]);
        xs.insert(xs.end(), {ones, -ones, multiple, -multiple, multiple - 1, 1 - multiple});
      }
      check_conversions(basis, xs);
    }
}

TEST_CASE("words split into their members, however uneven those are") {
  Random random;
  for (const unsigned small : {12U, 14U, 15U, 32U}) {
    // Enough pairs that packing pays.
    constexpr size_t pairs = 60;
    const Basis lows = Basis::primes(pairs * small, small), highs = Basis::primes(2 * pairs * (64 - small), 64 - small);
    Moduli moduli;
    for (size_t i = 0; i < pairs; ++i)
      moduli.insert(moduli.end(), {lows.moduli()[i], highs.moduli()[pairs + 1 + i]});
    const Basis basis(moduli);
    check_conversions(basis, edge_values(basis));
    check_conversions(basis, random_values(random, basis, 20));
  }
}
