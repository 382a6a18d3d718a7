// What is the complex engine's own: its widths, its carries, its roots and its bound. transform_test.cpp has the rest.
#include "fft/complex/engine/kernels.hpp"
#include "fft/shapes.hpp"
#include "kernels/mul/planner.hpp"
#include "simd/rounding.hpp"
#include "support/buffer.hpp"
#include "tests/naturals.hpp"

#include <bit>

using namespace sunzi;
using namespace sunzi::tests;
namespace engine = complex::engine;

namespace {

const engine::Kernels &engine_kernels() { return SUNZI_ACTIVE(engine_kernels); }

std::optional<mpz_class> engine_product(const Transform &transform, Window window, const mpz_class &a,
                                        const mpz_class &b, const Team &team = alone) {
  Buffer scratch(transform.product_scratch_words(team));
  bool done = false;
  const mpz_class r = result_of(window.count, [&](mp_limb_t *out) {
    done = transform.product(out, window, limbs_of(a), limbs_of(b), scratch.data(), team);
  });
  return done ? std::optional(r) : std::nullopt;
}

// Digits of the largest magnitude, or one less, with the signs that `is_negative` gives.
template <class Sign> mpz_class extreme_digits(size_t limbs, size_t digit_bits, Sign is_negative) {
  std::vector<Word> words(limbs + 1);
  for (size_t j = 0; (j + 1) * digit_bits <= 64 * limbs; ++j) {
    const uint128 field = uint128{(Word{1} << (digit_bits - 1)) - (is_negative(j) ? 0 : 1)} << (j * digit_bits % 64);
    words[j * digit_bits / 64] |= low_word(field);
    words[j * digit_bits / 64 + 1] |= high_word(field);
  }
  return result_of(limbs, [&](mp_limb_t *r) { std::copy_n(words.data(), limbs, r); });
}

// The longest operands that the bound allows on a shape, up to `most` limbs.
size_t longest_operands(const Shape &shape, size_t most) {
  size_t limbs = 0;
  for (size_t step = std::bit_floor(most); step != 0; step /= 2)
    if (limbs + step <= most && engine::holds(shape.length, shape.bits / shape.length, {1, limbs + step, limbs + step}))
      limbs += step;
  return limbs;
}

void check_extremes(Random &random, size_t length, size_t digit_bits, size_t patterns) {
  INFO("length ", length, ", digits of ", digit_bits, " bits");
  const Shape shape{EngineKind::complex, length * digit_bits, length};
  const auto transform = make_transform(shape);
  const size_t limbs = longest_operands(shape, shape.limbs());
  for (size_t pattern = 0; pattern < patterns; ++pattern) {
    // One sign, which gives the greatest coefficients; a square wave, which gives the greatest points; and noise.
    const size_t period = random.between(2, 40);
    const mpz_class a = extreme_digits(limbs, digit_bits, [&](size_t j) {
      return pattern == 0 || (pattern == 1 ? j % period < period / 2 : random.between(0, 1) == 0);
    });
    const mpz_class b = pattern == 0 ? extreme_digits(limbs, digit_bits, [](size_t) { return false; }) : a;
    CHECK((engine_product(*transform, {0, shape.limbs()}, a, b) == cyclic_residue(a * b, shape.bits)));
  }
}

} // namespace

TEST_CASE("the complex engine takes extreme digits of every width, on operands as long as its bound allows") {
  Random random;
  for (size_t digit_bits = complex::least_digit_bits; digit_bits <= complex::most_digit_bits; ++digit_bits)
    for (const size_t length : {192, 320, 448, 512, 3072})
      check_extremes(random, length, digit_bits, 3);
}

TEST_CASE("the complex engine's long transforms derive their roots") {
  Random random;
  for (const size_t length : {8192, 16384, 24576})
    check_extremes(random, length, 17, 1);
}

TEST_CASE("the complex engine takes extreme digits at every length" * doctest::test_suite("long")) {
  Random random;
  for (size_t length = engine::least_length; length <= engine::most_length; length = engine::next_length(length))
    if (length <= 200000 || length == engine::most_length)
      check_extremes(random, length, engine::widest_unwrapped(length), length <= 40000 ? 3 : 1);
}

TEST_CASE("the complex engine refuses operands and sums beyond its bound") {
  const Shape shape{EngineKind::complex, size_t{19} * 4096, 4096, 0, 2};
  const auto transform = make_transform(shape);
  const size_t limbs = longest_operands(shape, shape.limbs());
  const mpz_class fits = all_ones(64 * (limbs * 9 / 10)), beyond = all_ones(64 * (limbs + 1));
  CHECK((engine_product(*transform, {0, shape.limbs()}, fits, fits) == fits * fits));
  CHECK(!engine_product(*transform, {0, shape.limbs()}, beyond, beyond));

  Buffer x(transform->spectrum_words()), sum(transform->spectrum_words());
  LimbVector r(shape.limbs());
  transform->forward(x.data(), limbs_of(fits), alone);
  CHECK(!transform->product(r.data(), {0, r.size()}, limbs_of(beyond * beyond), x.data(), sum.data(), alone));
  transform->multiply(sum.data(), x.data(), x.data(), alone);
  transform->multiply_add(sum.data(), x.data(), x.data(), alone);
  CHECK(!transform->inverse(r.data(), {0, r.size()}, sum.data(), alone));

  transform->forward(x.data(), limbs_of(mpz_class(3)), alone);
  transform->multiply(sum.data(), x.data(), x.data(), alone);
  for (size_t terms = 1; terms <= shape.terms; ++terms)
    transform->multiply_add(sum.data(), x.data(), x.data(), alone);
  CHECK(!transform->inverse(r.data(), {0, r.size()}, sum.data(), alone));
}

TEST_CASE("the complex engine wraps the top bit of an operand that has leading zeros") {
  const Shape shape{EngineKind::complex, size_t{16} * 512, 512};
  const auto transform = make_transform(shape);
  Buffer scratch(transform->product_scratch_words(alone));
  LimbVector top(shape.limbs() + 1), r(shape.limbs());
  top[shape.limbs() - 1] = Word{1} << 63;
  const Word one = 1;
  CHECK(transform->product(r.data(), {0, r.size()}, {top.data(), top.size()}, {&one, 1}, scratch.data(), alone));
  CHECK(std::equal(r.begin(), r.end(), top.begin()));
}

TEST_CASE("carries and borrows cross the complex engine's lanes, strips and threads") {
  Random random;
  const Team team(2);
  for (const auto &[length, digit_bits] : {std::pair<size_t, size_t>{512, 19}, {640, 12}, {4096, 17}, {20480, 13}}) {
    const Shape shape{EngineKind::complex, length * digit_bits, length};
    const auto transform = make_transform(shape);
    for (int round = 0; round < 4; ++round) {
      // Their product is a long run of ones, made of coefficients that are nearly all zero.
      const size_t half = random.between(shape.bits / 4, shape.bits / 2 - 200), shift = random.between(0, 200);
      const mpz_class a = all_ones(half) << shift, b = power_of_two(half) + (round % 2 == 0 ? 1 : -1);
      INFO("length ", length, ", ", half, " ones from bit ", shift);
      CHECK((engine_product(*transform, {0, shape.limbs()}, a, b, team) == a * b));
      // The runs start at multiples of this.
      const size_t first = shape.limbs() / (std::has_single_bit(length) ? 8 : 5) + random.between(0, 2) - 1,
                   count = shape.limbs() / 2;
      const std::optional middle = engine_product(*transform, {first, count}, a, b, team);
      CHECK((middle && (((a * b >> 64 * first) - *middle) & all_ones(64 * count)) <= 1));
    }
  }
}

// A node's pass on a 1 in one quarter leaves the root of that quarter in the first.
TEST_CASE("the complex engine's derived roots are as accurate as its bound assumes" * doctest::test_suite("medium")) {
  const NearestRounding rounding;
  Random random;
  const size_t lanes = engine_kernels().lanes;
  Buffer points(8 * lanes);
  for (int round = 0; round < 1500; ++round) {
    const size_t node =
        round == 0 ? complex::complex_tree_nodes - 1 : random.between(1, complex::complex_tree_nodes - 1);
    // From r = i at node 1, each step down takes a square root, and turns it by i for a right child.
    mpf_class re(0, 256), im(1, 256);
    for (size_t bit = bit_length(2 * node) - 1; bit-- != 0;) {
      const mpf_class cosine(sqrt((1 + re) / 2), 256), sine(sqrt((1 - re) / 2), 256);
      re = (2 * node >> bit & 1) != 0 ? mpf_class(-sine) : cosine;
      im = (2 * node >> bit & 1) != 0 ? cosine : sine;
    }
    mpf_class power_re(1, 256), power_im(0, 256);
    for (size_t quarter = 1; quarter < 4; ++quarter) {
      const mpf_class next(power_re * re - power_im * im, 256);
      power_im = power_re * im + power_im * re;
      power_re = next;
      std::fill_n(points.data(), 8 * lanes, 0);
      points.data()[2 * quarter * lanes] = std::bit_cast<Word>(1.0);
      engine_kernels().split(points.data(), lanes, lanes, {node, false});
      const mpf_class x(power_re - std::bit_cast<double>(points.data()[0]), 256),
          y(power_im - std::bit_cast<double>(points.data()[lanes]), 256);
      REQUIRE_MESSAGE(mpf_class(sqrt(x * x + y * y)).get_d() < complex::derived_root_error, "node ", node);
    }
  }
}

// A refusal would cost time only, so no other test would see it.
TEST_CASE("the planner gives the complex engine only what its bound holds") {
  Random random;
  const sunzi_options options{.engine = SUNZI_ENGINE_COMPLEX};
  size_t checked = 0;
  const auto check = [&](const Shape &shape, size_t an, size_t bn) {
    checked += shape.engine == EngineKind::complex ? 1 : 0;
    CHECK((shape.engine != EngineKind::complex || engine::holds(shape.length, shape.bits / shape.length, {1, an, bn})));
  };
  for (int round = 0; round < 1000; ++round) {
    const size_t an = random.between(1, size_t{300000} >> random.between(0, 12)), bn = random.between(1, an);
    INFO(an, " by ", bn);
    const ProductPlan plan = plan_product(an, bn, round % 2 == 0 ? Use::once : Use::prepared, options);
    check(plan.shape, plan.block_limbs, bn);
    if (const std::optional<Shape> shape = plan_cyclic_from(an, an, bn, Use::prepared, options))
      check(*shape, shape->limbs(), bn);
  }
  CHECK(checked > 1000);
}
