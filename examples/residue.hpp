// Integers modulo the thread's prime, with the operators of mpq_class, so that one algorithm serves both.
#pragma once

#include <gmpxx.h>

#include <cstdint>
#include <optional>
#include <vector>

namespace examples {

struct Residue {
  static inline thread_local std::uint64_t prime = 2; // below 2^63

  std::uint64_t value = 0;

  Residue() = default;
  Residue(std::uint64_t reduced) : value(reduced) {}
  explicit Residue(const mpz_class &x) : value(mpz_fdiv_ui(x.get_mpz_t(), prime)) {}

  friend bool operator==(Residue a, Residue b) { return a.value == b.value; }
  friend bool operator!=(Residue a, Residue b) { return a.value != b.value; }
  friend Residue operator-(Residue a, Residue b) { return a.value - b.value + (a.value < b.value ? prime : 0); }
  friend Residue operator+(Residue a, Residue b) { return a - (prime - b.value); }
  friend Residue operator*(Residue a, Residue b) {
    return static_cast<std::uint64_t>(__extension__ static_cast<unsigned __int128>(a.value) * b.value % prime);
  }
  // By Fermat's theorem.
  friend Residue operator/(Residue a, Residue b) {
    for (std::uint64_t exponent = prime - 2; exponent != 0; exponent /= 2, b = b * b)
      a = exponent % 2 != 0 ? a * b : a;
    return a;
  }
};

// None if the prime divides a denominator. One division serves them all.
inline std::optional<std::vector<Residue>> residues_of(const std::vector<mpq_class> &qs) {
  std::vector<Residue> images(qs.size());
  Residue dens = 1;
  for (std::size_t k = 0; k < qs.size(); ++k) {
    images[k] = Residue(qs[k].get_num()) * dens;
    dens = dens * Residue(qs[k].get_den());
  }
  if (dens == 0)
    return std::nullopt;
  Residue inverse = 1 / dens;
  for (std::size_t k = qs.size(); k-- != 0; inverse = inverse * Residue(qs[k].get_den()))
    images[k] = images[k] * inverse;
  return images;
}

// As in Fukaya and Idogawa's experiments: numerators in [-2^31, 2^31), and denominators in [1, 2^31).
inline std::vector<mpq_class> random_rationals(std::size_t count, gmp_randclass &random) {
  std::vector<mpq_class> qs(count);
  for (mpq_class &q : qs) {
    q.get_num() = random.get_z_bits(32) - (1L << 31);
    q.get_den() = random.get_z_range((1L << 31) - 1) + 1;
    q.canonicalize();
  }
  return qs;
}

} // namespace examples
