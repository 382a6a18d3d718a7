// Between mpz_class and the kernels' arrays.
#pragma once

#include "support/limbs.hpp"
#include "tests/reference.hpp"

#include <string>

namespace sunzi::tests {

inline Limbs limbs_of(const mpz_class &x) { return {mpz_limbs_read(x.get_mpz_t()), mpz_size(x.get_mpz_t())}; }

inline mpz_class all_ones(size_t bits) { return power_of_two(bits) - 1; }

// x mod 2^bits - 1 for x >= 0, by shifts alone.
inline mpz_class cyclic_residue(mpz_class x, size_t bits) {
  const mpz_class modulus = all_ones(bits);
  while (x > modulus)
    x = (x & modulus) + (x >> bits);
  return x == modulus ? 0 : x;
}

// Of exactly that many limbs.
inline mpz_class natural(Random &random, size_t limbs) {
  return limbs == 0 ? mpz_class(0) : random.magnitude(64 * limbs) | power_of_two(64 * limbs - random.between(1, 64));
}

// What write(r) leaves in `size` limbs, which start as rubbish and lie between guards.
template <class Write> mpz_class result_of(size_t size, Write write) {
  constexpr mp_limb_t guard = 0xdeadbeefdeadbeef;
  std::vector<mp_limb_t> r(size + 2, guard);
  write(r.data() + 1);
  REQUIRE((r.front() == guard && r.back() == guard));
  mpz_t view;
  return mpz_class(mpz_roinit_n(view, r.data() + 1, mp_size(size)));
}

inline bool has_feature(const char *name) { return features().find(name) != std::string::npos; }

// Each engine of this build, forced, and the planner's own choice.
inline std::vector<sunzi_engine> engine_choices() {
  std::vector choices{SUNZI_ENGINE_AUTO, SUNZI_ENGINE_NTT, SUNZI_ENGINE_COMPLEX};
  if (has_feature("fftw"))
    choices.push_back(SUNZI_ENGINE_FFTW);
  return choices;
}

} // namespace sunzi::tests
