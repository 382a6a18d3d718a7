// Montgomery's curves and ladder, with Suyama's parameters, from Montgomery, "Speeding the Pollard and elliptic curve
// methods of factorization". Numbers are so short that a general library would spend its time on calls.
#include "kernels/gentle/hunt/curves.hpp"

#include "support/mpz.hpp"

#include <array>
#include <numeric>
#include <utility>

namespace sunzi::gentle {
namespace {

// Residues in [0, n), in Montgomery's form.
template <size_t Size> class Ring {
public:
  using Element = std::array<Word, Size>;

  explicit Ring(mpz_srcptr n) : modulus_(n), n_(limbs_of(n)), minus_inverse_(-word_inverse(n_[0])) {}

  // x is overwritten.
  Element from(mpz_ptr x) const {
    mpz_mul_2exp(x, x, 64 * Size);
    mpz_mod(x, x, modulus_);
    return limbs_of(x);
  }

  [[nodiscard]] SUNZI_INLINE Element minus(Element a, const Element &b) const {
    add(a, n_, subtract(a, b));
    return a;
  }
  [[nodiscard]] SUNZI_INLINE Element plus(Element a, const Element &b) const {
    const Word carry = add(a, b, ~Word{0});
    return below_modulus(a, carry);
  }
  [[nodiscard]] SUNZI_INLINE Element times(const Element &a, const Element &b) const {
    Element t{};
    Word top = 0;
    SUNZI_UNROLL for (size_t i = 0; i < Size; ++i) {
      uint128 product = full_product(a[0], b[i]) + t[0];
      const Word q = low_word(product) * minus_inverse_;
      uint128 reduced = full_product(q, n_[0]) + low_word(product);
      SUNZI_UNROLL for (size_t j = 1; j < Size; ++j) {
        product = full_product(a[j], b[i]) + t[j] + high_word(product);
        reduced = full_product(q, n_[j]) + low_word(product) + high_word(reduced);
        t[j - 1] = low_word(reduced);
      }
      const uint128 rest = uint128{top} + high_word(product) + high_word(reduced);
      t[Size - 1] = low_word(rest);
      top = high_word(rest);
    }
    return below_modulus(t, top);
  }

private:
  static Element limbs_of(mpz_srcptr x) {
    Element limbs;
    copy_limbs(limbs.data(), Size, magnitude(x));
    return limbs;
  }
  // Returns the carry.
  SUNZI_INLINE static Word add(Element &a, const Element &b, Word mask) {
    uint128 sum = 0;
    SUNZI_UNROLL for (size_t j = 0; j < Size; ++j) {
      sum = uint128{a[j]} + (b[j] & mask) + high_word(sum);
      a[j] = low_word(sum);
    }
    return high_word(sum);
  }
  // Returns the borrow, as a mask.
  SUNZI_INLINE static Word subtract(Element &a, const Element &b) {
    uint128 difference = 0;
    SUNZI_UNROLL for (size_t j = 0; j < Size; ++j) {
      difference = uint128{a[j]} - b[j] - (high_word(difference) & 1);
      a[j] = low_word(difference);
    }
    return high_word(difference);
  }
  [[nodiscard]] SUNZI_INLINE Element below_modulus(Element a, Word carry) const {
    add(a, n_, subtract(a, n_) + carry);
    return a;
  }

  mpz_srcptr modulus_;
  Element n_;
  Word minus_inverse_;
};

template <size_t Size> struct Curve {
  using Element = typename Ring<Size>::Element;
  struct Point {
    Element x, z;
  };

  [[nodiscard]] Point twice(const Point &p) const {
    const Element sum = ring.plus(p.x, p.z), difference = ring.minus(p.x, p.z);
    const Element s = ring.times(sum, sum), d = ring.times(difference, difference), gap = ring.minus(s, d);
    return {ring.times(s, d), ring.times(gap, ring.plus(d, ring.times(quarter, gap)))};
  }

  [[nodiscard]] Point sum(const Point &p, const Point &q, const Point &p_less_q) const {
    const Element u = ring.times(ring.minus(p.x, p.z), ring.plus(q.x, q.z));
    const Element v = ring.times(ring.plus(p.x, p.z), ring.minus(q.x, q.z));
    const Element s = ring.plus(u, v), d = ring.minus(u, v);
    return {ring.times(p_less_q.z, ring.times(s, s)), ring.times(p_less_q.x, ring.times(d, d))};
  }

  // k >= 1.
  [[nodiscard]] Point multiple(const Point &p, Word k) const {
    Point pair[2] = {p, twice(p)};
    for (unsigned bit = bit_length(k) - 1; bit-- != 0;) {
      const size_t side = k >> bit & 1;
      pair[1 - side] = sum(pair[0], pair[1], p);
      pair[side] = twice(pair[side]);
    }
    return pair[0];
  }

  // By every prime power up to the bound.
  [[nodiscard]] Point first_stage(Point p, Word bound) const {
    std::vector<bool> composite(bound + 1);
    Word k = 1;
    for (Word prime = 2; prime <= bound; ++prime) {
      if (composite[prime])
        continue;
      for (Word j = prime * prime; j <= bound; j += prime)
        composite[j] = true;
      for (Word power = prime; power <= bound; power *= prime) {
        if (high_word(full_product(k, prime)) != 0)
          p = multiple(p, std::exchange(k, 1));
        k *= prime;
      }
    }
    return multiple(p, k);
  }

  // Vanishes modulo those factors where the order of p is a prime up to the bound.
  [[nodiscard]] Element second_stage(const Point &p, Word bound) const {
    constexpr size_t giant = 210, babies = 24;
    const Point two = twice(p);
    Point baby[babies], before = p, odd = p;
    Element baby_xz[babies], product = p.z;
    for (size_t j = 1, count = 0; j < giant / 2; j += 2, before = std::exchange(odd, sum(odd, two, before)))
      if (std::gcd(j, giant) == 1) {
        baby_xz[count] = ring.times(odd.x, odd.z);
        baby[count++] = odd;
      }
    const Point step = twice(odd);
    Point here = step, next = twice(step);
    for (Word j = giant; j < bound; j += giant, here = std::exchange(next, sum(next, step, here))) {
      const Element xz = ring.times(here.x, here.z);
      for (size_t i = 0; i < babies; ++i) {
        const Element cross = ring.times(ring.minus(here.x, baby[i].x), ring.plus(here.z, baby[i].z));
        product = ring.times(product, ring.plus(ring.minus(cross, xz), baby_xz[i]));
      }
    }
    return product;
  }

  const Ring<Size> &ring;
  Element quarter; // (A + 2)/4
};

template <size_t Size> void run_curve(mpz_ptr factor, mpz_srcptr n, Word sigma, Word bound) {
  // The point is (u^3 : v^3), and (A + 2)/4 is (v - u)^3 (3u + v) / (16 u^3 v).
  const Word u = sigma * sigma - 5, v = 4 * sigma;
  Integer x, z, quarter, inverse;
  mpz_pow_ui(x, AsMpz(u), 3);
  mpz_pow_ui(z, AsMpz(v), 3);
  mpz_mul(factor, x, AsMpz(16 * v));
  if (mpz_invert(inverse, factor, n) == 0)
    return mpz_gcd(factor, factor, n);
  mpz_pow_ui(quarter, AsMpz(u - v), 3);
  mpz_mul(quarter, quarter, AsMpz(3 * u + v));
  mpz_neg(quarter, quarter);
  mpz_mul(quarter, quarter, inverse);

  const Ring<Size> ring(n);
  const Curve<Size> curve{ring, ring.from(quarter)};
  const auto point = curve.first_stage({ring.from(x), ring.from(z)}, bound);
  assign(factor, {curve.second_stage(point, 40 * bound).data(), Size});
  mpz_gcd(factor, factor, n);
}

} // namespace

// The bound follows the best one for the size of factor that so many curves are likely to have found.
void try_curve(mpz_ptr factor, mpz_srcptr n, Word curve, Word effort) {
  assert(mpz_size(n) <= most_curve_limbs);
  constexpr std::array runs{run_curve<1>, run_curve<2>, run_curve<3>, run_curve<4>};
  runs[mpz_size(n) - 1](factor, n, 6 + curve, 30 + 40 * effort + effort * effort / 2);
}

} // namespace sunzi::gentle
