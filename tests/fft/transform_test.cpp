// The spectrum interface, on each engine. Comparisons are in parentheses, so that a failure prints no huge number.
#include "fft/fftw/shape.hpp"
#include "fft/shapes.hpp"
#include "support/buffer.hpp"
#include "support/failure.hpp"
#include "tests/naturals.hpp"

using namespace sunzi;
using namespace sunzi::tests;

namespace {

// The widest shapes of each length in the range: plain, weighted and FFTW's.
std::vector<Shape> widest_shapes(size_t least_length, size_t most_length, size_t terms) {
  std::vector<Shape> shapes;
  for (size_t n = least_length; n <= most_length; n = ntt::next_length(n)) {
    for (const size_t primes : {3, 4}) {
      shapes.push_back({EngineKind::ntt, n * ntt::widest(n, primes, terms, false), n, primes, terms});
      shapes.push_back({EngineKind::ntt, n * ntt::widest(n, primes, terms, true) - 1, n, primes, terms});
    }
    if (fftw::is_available())
      shapes.push_back({EngineKind::fftw, n * fftw::widest(n, terms), n, 0, terms});
  }
  return shapes;
}

// With those of the complex engine, for operands of any length.
std::vector<Shape> all_shapes(size_t most_length, size_t most_complex_length, size_t terms) {
  std::vector<Shape> shapes = widest_shapes(256, most_length, terms);
  complex::engine::for_shapes_from(
      1, [terms](size_t limbs) { return Sums{terms, limbs, limbs}; },
      [&](const Shape &shape) {
        shapes.push_back(shape);
        return shape.length < most_complex_length;
      });
  return shapes;
}

struct Spectrum : Buffer {
  explicit Spectrum(const Transform &transform) : Buffer(transform.spectrum_words()) {}
  Spectrum(const Transform &transform, const mpz_class &x) : Spectrum(transform) {
    transform.forward(data(), limbs_of(x), alone);
  }
};

mpz_class inverse(const Transform &transform, Spectrum &sum) {
  const size_t size = transform.shape().limbs();
  return result_of(size, [&](mp_limb_t *r) { REQUIRE(transform.inverse(r, {0, size}, sum.data(), alone)); });
}

mpz_class product(const Transform &transform, Window window, const mpz_class &a, const mpz_class &b,
                  const Team &team = alone) {
  Buffer scratch(transform.product_scratch_words(team));
  return result_of(window.count, [&](mp_limb_t *r) {
    REQUIRE(transform.product(r, window, limbs_of(a), limbs_of(b), scratch.data(), team));
  });
}

#define CAPTURE_SHAPE(shape) INFO("bits ", (shape).bits, ", length ", (shape).length, ", primes ", (shape).primes)

} // namespace

TEST_CASE("sums of products come back from spectra") {
  Random random;
  for (const Shape &shape : all_shapes(3072, 8192, 3)) {
    CAPTURE_SHAPE(shape);
    const auto transform = make_transform(shape);
    Spectrum sum(*transform);
    mpz_class expected;
    for (size_t term = 0; term < shape.terms; ++term) {
      const mpz_class a = random.magnitude(shape.bits), b = random.magnitude(random.between(1, shape.bits));
      const Spectrum x(*transform, a), y(*transform, b);
      (transform.get()->*(term == 0 ? &Transform::multiply : &Transform::multiply_add))(sum.data(), x.data(), y.data(),
                                                                                        alone);
      expected += a * b;
    }
    CHECK((inverse(*transform, sum) == cyclic_residue(expected, shape.bits)));
  }
}

// All ones is 0 modulo 2^bits - 1, so one bit is cleared. The result is then minus the product of the cleared bits.
TEST_CASE("the greatest coefficients fit, with the most terms that a width allows" * doctest::test_suite("long")) {
  for (const size_t least_terms : {1, 5, 100}) {
    for (Shape shape : widest_shapes(256, least_terms == 1 ? 49152 : 768, least_terms)) {
      const auto allows = shape.engine == EngineKind::ntt ? ntt::is_exact : fftw::is_safe;
      while (allows(shape))
        ++shape.terms;
      CHECK_THROWS_AS(make_transform(shape), Failure);
      --shape.terms;
      CAPTURE_SHAPE(shape);
      const auto transform = make_transform(shape);
      const Spectrum x(*transform, all_ones(shape.bits) - 2), y(*transform, all_ones(shape.bits) - 4);
      Spectrum sum(*transform);
      transform->multiply(sum.data(), x.data(), y.data(), alone);
      for (size_t term = 1; term < shape.terms; ++term)
        transform->multiply_add(sum.data(), x.data(), y.data(), alone);
      CHECK((inverse(*transform, sum) == 8 * shape.terms));
    }
  }
}

TEST_CASE("every width and remainder is cut and joined") {
  Random random;
  for (size_t width = ntt::least_width; width <= ntt::most_plain_width; ++width) {
    for (const size_t excess : {size_t{0}, size_t{1}, random.between(2, 254), size_t{255}}) {
      const Shape shape{EngineKind::ntt, 256 * width + excess, 256, width < 69 ? size_t{3} : 4};
      if (!ntt::is_exact(shape))
        continue;
      CAPTURE_SHAPE(shape);
      const auto transform = make_transform(shape);
      const mpz_class a = random.magnitude(shape.bits), ones = all_ones(shape.bits);
      for (const mpz_class &b : Integers{random.magnitude(shape.bits), 0, 1, ones, ones - 1})
        CHECK((product(*transform, {0, shape.limbs()}, a, b) == cyclic_residue(a * b, shape.bits)));
    }
  }
}

TEST_CASE("a doubled spectrum is the spectrum at twice the length" * doctest::test_suite("long")) {
  Random random;
  for (const Shape &half : all_shapes(24576, 40000, 4)) {
    if (half.length > 3072 && half.primes == 4)
      continue;
    CAPTURE_SHAPE(half);
    const Shape shape = Shape{half.engine, half.bits, half.length, half.primes}.doubled();
    const auto small = make_transform(half), large = make_transform(shape);
    const mpz_class a = random.magnitude(half.bits) | power_of_two(half.bits - 1), b = random.magnitude(shape.bits);
    Spectrum x(*large);
    large->forward_doubled(x.data(), limbs_of(a), *small, Spectrum(*small, a).data(), alone);
    large->multiply(x.data(), x.data(), Spectrum(*large, b).data(), alone);
    CHECK((inverse(*large, x) == cyclic_residue(a * b, shape.bits)));
  }
}

TEST_CASE("a window is exact from the bottom, and short by at most one elsewhere") {
  Random random;
  for (const Shape &shape : all_shapes(512, 4096, 1)) {
    CAPTURE_SHAPE(shape);
    const auto transform = make_transform(shape);
    for (int round = 0; round < 10; ++round) {
      const size_t size = random.between(1, shape.limbs() - 1), split = random.between(0, 64 * size);
      mpz_class a = random.magnitude(split), b = random.magnitude(64 * size - split);
      CHECK((product(*transform, {0, size}, a, b) == a * b));

      const size_t first = random.between(Window::least_skipped, shape.limbs() - 2);
      const size_t count = random.between(1, shape.bits / 64 - first);
      a = random.magnitude(shape.bits);
      b = random.magnitude(shape.bits);
      const mpz_class exact = cyclic_residue(a * b, shape.bits) >> 64 * first;
      CHECK((((exact - product(*transform, {first, count}, a, b)) & all_ones(64 * count)) <= 1));
    }
  }
}

TEST_CASE("threads share long transforms" * doctest::test_suite("long")) {
  Random random;
  const Team team(2);
  std::vector<Shape> shapes = widest_shapes(16384, 24576, 1);
  for (const size_t length : {40960, 49152, 57344, 131072})
    shapes.push_back({EngineKind::complex, 14 * length, length});
  for (const Shape &shape : shapes) {
    CAPTURE_SHAPE(shape);
    const auto transform = make_transform(shape);
    const mpz_class a = random.magnitude(shape.bits), b = all_ones(shape.bits) - 1;
    CHECK(
        (product(*transform, {0, shape.limbs()}, a, b, team) == cyclic_residue(all_ones(shape.bits) - a, shape.bits)));
  }
}

TEST_CASE("shapes that are not exact are refused") {
  for (const Shape &shape : {Shape{EngineKind::ntt, 256 * 72, 256, 3}, Shape{EngineKind::ntt, 256 * 55, 256, 3},
                             Shape{EngineKind::ntt, 320 * 60, 320, 3}, Shape{EngineKind::ntt, 256 * 60, 256, 5},
                             Shape{EngineKind::ntt, (size_t{60} << 21) + 1, size_t{1} << 21, 4},
                             Shape{EngineKind::fftw, 256 * 22, 256}, Shape{EngineKind::complex, 576 * 16, 576},
                             Shape{EngineKind::complex, 512 * 21, 512}, Shape{EngineKind::complex, 512 * 16 + 64, 512}})
    CHECK_THROWS_AS(make_transform(shape), Failure);
}
