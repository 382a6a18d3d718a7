// The checks on FFTW, and the way back to the NTT.
#include "fft/fftw/shape.hpp"
#include "kernels/mul/pieces.hpp"
#include "support/buffer.hpp"
#include "tests/naturals.hpp"

#include <bit>
#include <complex>
#include <numbers>

using namespace sunzi;
using namespace sunzi::tests;

TEST_CASE("FFTW's spectrum holds the polynomial's values") {
  constexpr size_t length = 384, width = 16;
  Random random;
  const auto transform = make_transform({EngineKind::fftw, width * length, length});
  mpz_class x;
  std::vector<double> digits;
  for (size_t j = 0; j < length; ++j) {
    const size_t digit = random.between(0, 32767);
    digits.push_back(static_cast<double>(digit));
    x += mpz_class(digit) << j * width;
  }
  Buffer spectrum(transform->spectrum_words());
  transform->forward(spectrum.data(), limbs_of(x), {});
  for (size_t k = 0; k <= length / 2; ++k) {
    std::complex value(std::bit_cast<double>(spectrum.data()[2 * k]),
                       std::bit_cast<double>(spectrum.data()[2 * k + 1]));
    for (size_t j = 0; j < length; ++j)
      value -= std::polar(digits[j], -2 * std::numbers::pi * static_cast<double>(j * k % length) / length);
    REQUIRE(std::abs(value) < 1e-6);
  }
}

TEST_CASE("oversized digits fail the check, and the NTT takes over") {
  constexpr size_t length = 1024;
  gmp_randclass uniform(gmp_randinit_default);
  for (size_t width = 20; width <= 32; ++width) {
    CAPTURE(width);
    const Shape shape{EngineKind::fftw, width * length, length};
    const mpz_class a = uniform.get_z_bits(shape.bits), b = uniform.get_z_bits(shape.bits);
    const Window whole{0, shape.limbs()};
    const auto transform = fftw::make_transform(shape);
    Buffer scratch(transform->product_scratch_words({})), r(whole.count);
    const bool passed = transform->product(r.data(), whole, limbs_of(a), limbs_of(b), scratch.data(), {});
    CHECK((width <= 21 ? passed : width < 25 || !passed));

    Factor factor(limbs_of(b), shape.bits, fftw::make_transform(shape), {.engine = SUNZI_ENGINE_FFTW});
    const auto product = [&](Window window) {
      return result_of(window.count, [&](mp_limb_t *out) { factor.multiply(out, window, limbs_of(a)); });
    };
    const mpz_class expected = cyclic_residue(a * b, shape.bits);
    CHECK((product(whole) == expected));
    factor.cache(scratch.data());
    CHECK((product({100, 50}) == (expected >> 6400 & all_ones(3200))));
  }
}

TEST_CASE("an error of whole units passes the rounding check, and fails the checksum") {
  constexpr size_t length = 256;
  const auto transform = make_transform({EngineKind::fftw, 16 * length, length});
  // A constant in every point, or every other, is an error in coefficient 0, or in that and the middle one.
  for (const size_t stride : {2, 4}) {
    for (const double error : {0, 2}) {
      Buffer sum(transform->spectrum_words()), r(transform->shape().limbs());
      transform->forward(sum.data(), limbs_of(mpz_class(12345)), {});
      transform->multiply(sum.data(), sum.data(), sum.data(), {});
      for (size_t k = 0; k <= length; k += stride)
        sum.data()[k] = std::bit_cast<uint64_t>(std::bit_cast<double>(sum.data()[k]) + error);
      CHECK(transform->inverse(r.data(), {0, transform->shape().limbs()}, sum.data(), {}) == (error == 0));
    }
  }
}

TEST_CASE("a wrong full product is redone") {
  const mpz_class a = all_ones(6400) / 7, b = all_ones(6400) / 11, wrong = a * b + power_of_two(999);
  CHECK((result_of(200, [&](mp_limb_t *r) {
           copy_limbs(r, 200, limbs_of(wrong));
           confirm_product(r, limbs_of(a), limbs_of(b), {EngineKind::fftw}, {.engine = SUNZI_ENGINE_FFTW});
         }) == a * b));
}
