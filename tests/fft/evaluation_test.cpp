// Spectra against direct evaluation of the polynomial.
#include "fft/ntt/layout.hpp"
#include "support/buffer.hpp"
#include "tests/naturals.hpp"

#include <bit>
#include <set>

using namespace sunzi;
using namespace sunzi::tests;

namespace {

uint64_t times(uint64_t a, uint64_t b, uint64_t p) { return low_word(full_product(a, b) % p); }

// Each prime's points as plain residues.
std::vector<uint64_t> points_of(const Shape &shape, const mpz_class &x, size_t prime) {
  const auto transform = make_transform(shape);
  const ntt::Layout layout(shape);
  Buffer spectrum(transform->spectrum_words());
  transform->forward(spectrum.data(), limbs_of(x), {});
  const uint64_t p = layout.family.roots[prime].p;
  std::vector<uint64_t> points(shape.length);
  for (size_t k = 0; k < shape.length; ++k) {
    const uint64_t word = spectrum.data()[prime * layout.plane_words + layout.start_of_point(k)];
    points[k] = layout.kernels.lost_radices != 0
                    ? times(word, uint64_t{1} << 52, p)
                    : (p + static_cast<uint64_t>(static_cast<int64_t>(std::bit_cast<double>(word)))) % p;
  }
  return points;
}

} // namespace

// The spectrum of the polynomial x tells the place of each point.
TEST_CASE("a spectrum holds the polynomial's value at every root of unity") {
  constexpr size_t width = 80;
  Random random;
  for (const size_t length : {256, 384, 512, 768, 1024, 1536, 6144, 32768}) {
    CAPTURE(length);
    const Shape shape{EngineKind::ntt, width * length, length, 4};
    const size_t prime = random.between(0, 3);
    const uint64_t p = plain_primes.members[prime].p;
    mpz_class x;
    std::vector<uint64_t> coefficients;
    for (size_t k = 0; k < length; ++k) {
      const mpz_class coefficient = random.magnitude(width);
      coefficients.push_back(mpz_fdiv_ui(coefficient.get_mpz_t(), p));
      for (size_t bit = 0; bit < width; ++bit)
        if (mpz_tstbit(coefficient.get_mpz_t(), bit) != 0)
          mpz_setbit(x.get_mpz_t(), k * width + bit);
    }
    const std::vector<uint64_t> roots = points_of(shape, power_of_two(width), prime),
                                values = points_of(shape, x, prime);
    CHECK(std::set(roots.begin(), roots.end()).size() == length);
    for (size_t k = 0; k < length; k += length < 1024 ? 1 : random.between(1, length / 16)) {
      uint64_t value = 0, power = 1;
      for (const uint64_t coefficient : coefficients) {
        value = (value + times(coefficient, power, p)) % p;
        power = times(power, roots[k], p);
      }
      REQUIRE(power == 1);
      REQUIRE(values[k] == value);
    }
  }
}

TEST_CASE("the transform primes have the roots that their table states") {
  const auto power = [](uint64_t a, uint64_t exponent, uint64_t p) {
    mpz_class r;
    mpz_powm_ui(r.get_mpz_t(), big(a).get_mpz_t(), exponent, big(p).get_mpz_t());
    return r.get_ui();
  };
  for (const TransformPrimes *family : {&plain_primes, &weighted_primes}) {
    const uint64_t order = uint64_t{3} << family->twos;
    for (const auto &[p, unity, two] : family->members) {
      CHECK(mpz_probab_prime_p(big(p).get_mpz_t(), 30) != 0);
      CHECK((power(unity, order, p) == 1 && power(unity, order / 2, p) != 1 && power(unity, order / 3, p) != 1));
      CHECK(power(two, order, p) == (family == &plain_primes ? 0 : 2));
    }
  }
}
