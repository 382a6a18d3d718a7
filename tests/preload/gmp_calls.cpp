// A program that knows only GMP, and calls each function that is taken on the edges of its contract.
#include "tests/preload/digest.hpp"

#include <gmpxx.h>

#include <algorithm>
#include <functional>
#include <random>

// NOLINTBEGIN(bugprone-reserved-identifier)
extern "C" void __gmpn_mulmod_bnm1(mp_ptr, mp_size_t, mp_srcptr, mp_size_t, mp_srcptr, mp_size_t, mp_ptr);
extern "C" void __gmpn_sqrmod_bnm1(mp_ptr, mp_size_t, mp_srcptr, mp_size_t, mp_ptr);
// NOLINTEND(bugprone-reserved-identifier)

namespace {

using Number = std::vector<mp_limb_t>;

std::mt19937_64 noise; // NOLINT(cert-msc*)
constexpr long lengths[] = {1,   2,   3,   9,   40,  47,   48,   74,   75,   100,  128,
                            199, 256, 373, 512, 700, 1024, 1500, 2304, 4097, 12000};
enum Pattern { noisy, ones, zero, one, top_bit, low_half, patterns };

Number number(long n, int pattern) {
  Number x(n, pattern == ones ? ~mp_limb_t{0} : 0);
  if (pattern == noisy || pattern == low_half)
    std::generate_n(x.begin(), pattern == noisy ? n : n / 2, std::ref(noise));
  x.front() |= pattern == one ? 1 : 0;
  x.back() |= pattern == top_bit ? mp_limb_t{1} << 63 : 0;
  return x;
}

// With limbs to spare, which must stay as they are.
Number room(long n) { return Number(n + 2, 0x5a5a'5a5a); }

void products() {
  for (const long bn : lengths) {
    Digest digest;
    for (int pattern = 0; pattern < patterns; ++pattern)
      for (const long an : {bn, bn + 1, 3 * bn + 7}) {
        const Number a = number(an, pattern), b = number(bn, pattern == zero ? noisy : pattern);
        Number r = room(2 * an);
        digest.add(mpn_mul(r.data(), a.data(), an, b.data(), bn));
        digest.add_all(r);
        digest.add(mpn_mul(r.data(), a.data(), an, a.data(), bn));
        digest.add_all(r);
        mpn_mul_n(r.data(), a.data(), b.data(), bn);
        digest.add_all(r);
        mpn_sqr(r.data(), a.data(), an);
        digest.add_all(r);
      }
    digest.print("products", bn);
  }
}

void wrapping_products() {
  for (const long rn : lengths) {
    Digest digest;
    Number scratch(4 * rn + 100);
    const auto multiply = [&](const Number &a, const Number &b) {
      Number r = room(rn);
      __gmpn_mulmod_bnm1(r.data(), rn, a.data(), std::ssize(a), b.data(), std::ssize(b), scratch.data());
      digest.add_all(r);
      r = room(rn);
      __gmpn_sqrmod_bnm1(r.data(), rn, a.data(), std::ssize(a), scratch.data());
      digest.add_all(r);
    };
    const long half = rn / 2 + 1, third = rn / 3 + 1;
    for (const auto &[an, bn] : {std::pair{rn, rn}, {rn, third}, {half, half}, {half, third}})
      for (int pattern = 0; pattern < (rn < 2000 ? patterns * patterns : patterns); ++pattern)
        multiply(number(an, pattern % patterns), number(bn, pattern / patterns));
    // Neither factor is a multiple of B^rn - 1, but their product is.
    if (rn % 2 == 0) {
      Number above = number(half, one);
      above.back() = 1;
      multiply(above, number(rn / 2, ones));
    }
    digest.print("wrapping products", rn);
  }
}

void divisions() {
  for (const long dn : lengths) {
    Digest digest;
    for (const int pattern : {noisy, ones, top_bit, low_half})
      for (const long un : {dn, dn + dn / 2, 2 * dn, 3 * dn + 5}) {
        Number u = number(un, pattern == top_bit ? ones : pattern), d = number(dn, pattern), q = room(un), r = room(dn);
        d.back() = std::max<mp_limb_t>(d.back(), 1);
        mpn_tdiv_qr(q.data(), r.data(), 0, u.data(), un, d.data(), dn);
        digest.add_all(q);
        digest.add_all(r);
        mpn_tdiv_qr(q.data(), u.data(), 0, u.data(), un, d.data(), dn);
        digest.add_all(q);
        u.resize(dn); // GMP may clobber the rest
        digest.add_all(u);
      }
    digest.print("divisions", dn);
  }
}

void texts() {
  for (const long n : lengths) {
    Digest digest;
    mpz_class power, back;
    mpz_ui_pow_ui(power.get_mpz_t(), 10, 19 * n);
    for (const mpz_class &x : {power, mpz_class(1 - power), mpz_class(power / 7), mpz_class(mpz_class(1) << 64 * n)})
      for (const int base : {10, 7, 16}) {
        const std::string text = x.get_str(base);
        digest.add_all(text);
        digest.add(back.set_str(text, base) == 0 && back == x ? 1 : 0);
      }
    for (const long zeros : {0L, 1L, 10 * n}) {
      std::vector<unsigned char> digits(zeros + 19 * n, 9);
      std::fill_n(digits.begin(), zeros, 0);
      Number r = room(2 * n + 2);
      r.resize(mpn_set_str(r.data(), digits.data(), digits.size(), 10));
      digest.add(r.size());
      digest.add_all(r);
    }
    digest.print("texts", n);
  }
}

// GMP's own functions reach the ones above from within.
void built_on_them() {
  gmp_randclass random(gmp_randinit_default);
  for (const long bits : {3000, 40000, 200000, 900000}) {
    const mpz_class a = random.get_z_bits(2 * bits), b = random.get_z_bits(bits) | 1, c = a * b;
    mpz_class exact, inverse, power;
    mpz_divexact(exact.get_mpz_t(), c.get_mpz_t(), b.get_mpz_t());
    mpz_invert(inverse.get_mpz_t(), mpz_class(a / gcd(a, b) + 1).get_mpz_t(), b.get_mpz_t());
    mpz_powm_ui(power.get_mpz_t(), a.get_mpz_t(), 65537, b.get_mpz_t());
    Digest digest;
    for (const mpz_class &x :
         {exact, inverse, power, mpz_class(a / b), mpz_class(sqrt(a)), mpz_class(factorial(mpz_class(bits / 10)))})
      digest.add_all(x.get_str(32));
    digest.print("built on them", bits);
  }
}

} // namespace

int main(int argc, char **argv) {
  return play_named(argc, argv,
                    {{"products", products},
                     {"wrapping", wrapping_products},
                     {"divisions", divisions},
                     {"texts", texts},
                     {"built", built_on_them}});
}
