// The sizes and values at which the kernels change their method, or their sums are fullest.
#include "kernels/gpu/two_levels.hpp"
#include "tests/kernels/gpu/devices.hpp"

#include <cmath>

namespace sunzi::tests {
namespace {

std::optional<gpu::Split> split_of(const Basis &basis) {
  return gpu::Split::of(PlannedBasis(std::vector<Word>(basis.moduli().begin(), basis.moduli().end()), sunzi_options{}),
                        SIZE_MAX);
}

// With all limbs full, and with carries that run through every segment.
Integers extremes(const Basis &basis) {
  const mpz_class product = basis.product(), top = power_of_two(64 * (basis.limbs() - 1));
  return {0,
          1,
          -1,
          product - 1,
          product / 2,
          product / 2 + 1,
          -(product / 2),
          top,
          top - 1,
          product - top,
          1 - top,
          power_of_two(64 * basis.limbs()) - 1,
          1 - power_of_two(64 * (3 * basis.limbs() + 1100))};
}

TEST_CASE("extreme values on the device, in one level and in two") {
  const Options options = Options().device(new_device());
  for (const auto &[count, bits] :
       {std::pair<size_t, unsigned>{1, 64}, {31, 32}, {33, 33}, {256, 64}, {200, 32}, {1100, 64}, {2500, 32}}) {
    INFO(count, " moduli of ", bits, " bits");
    const Basis basis = Basis::primes(count * bits - bits / 2, bits, options);
    CHECK(split_of(basis).has_value() == (count > 1000));
    check_conversions(basis, extremes(basis));
  }
  for (const Moduli &moduli : {Moduli{1UL << 32, (1UL << 32) - 1}, {(1UL << 32) + 1, 3}})
    check_conversions(Basis(moduli, options), extremes(Basis(moduli)));
}

// Then a level's sums have more terms than fit without a carry.
TEST_CASE("a large basis keeps to one level where two have no room") {
  const Basis ample = Basis::primes(size_t{1100} * 64, 64);
  const std::optional split = split_of(ample);
  REQUIRE(split.has_value());
  const size_t bytes = split.value_or(gpu::Split{}).table_bytes();
  const Basis basis(ample.moduli(), Options().device(new_device()).memory_budget(5 * bytes / 2));
  check_conversions(basis, extremes(basis));
}

TEST_CASE("the device's products grow no faster than the 1.5th power of the moduli") {
  double before = INFINITY;
  for (size_t count = 1024; count <= 16384; count *= 2) {
    const Basis basis = Basis::primes(62 * count - 31, 62);
    const std::optional split = split_of(basis);
    REQUIRE(split.has_value());
    const auto products = static_cast<double>(split.value_or(gpu::Split{}).products(basis.limbs()));
    const double share = products / std::pow(static_cast<double>(count), 1.5);
    CHECK(share < before);
    before = share;
  }
  CHECK(before < 7);
}

} // namespace
} // namespace sunzi::tests
