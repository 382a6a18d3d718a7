#include "bench/peers.hpp"

#include <flint/flint.h>
#include <flint/fmpq.h>
#include <flint/fmpz.h>
#include <flint/fmpz_vec.h>
#include <flint/mpn_extras.h>

namespace sunzi::bench {
namespace {

struct Comb {
  explicit Comb(const std::vector<uint64_t> &moduli) {
    fmpz_comb_init(comb, moduli.data(), static_cast<slong>(moduli.size()));
    fmpz_comb_temp_init(temp, comb);
  }
  ~Comb() {
    fmpz_comb_temp_clear(temp);
    fmpz_comb_clear(comb);
  }
  Comb(const Comb &) = delete;
  Comb &operator=(const Comb &) = delete;

  fmpz_comb_t comb;
  fmpz_comb_temp_t temp;
};

using Integers = std::shared_ptr<fmpz[]>;

Integers zeros(size_t n) {
  const auto length = static_cast<slong>(n);
  return {_fmpz_vec_init(length), [length](fmpz *xs) { _fmpz_vec_clear(xs, length); }};
}

} // namespace

const char *flint_version_text() { return FLINT_VERSION; }

tools::Entrant flint_entrant(const tools::Workload &workload, tools::Direction direction) {
  const size_t n = workload.integers.size(), count = workload.moduli.size();
  const auto comb = std::make_shared<Comb>(workload.moduli);
  const Integers integers = zeros(n), out = zeros(n);
  for (size_t k = 0; k < n; ++k)
    fmpz_set_mpz(integers.get() + k, workload.integers[k].get_mpz_t());
  if (direction == tools::Direction::reduce)
    return workload.reducing_each(
        "flint", [=](uint64_t *r, size_t k) { fmpz_multi_mod_ui(r, integers.get() + k, comb->comb, comb->temp); });
  return {"flint",
          [=, &workload] {
            for (size_t k = 0; k < n; ++k)
              fmpz_multi_CRT_ui(out.get() + k, &workload.residues[k * count], comb->comb, comb->temp, 0);
          },
          [=] { return _fmpz_vec_equal(out.get(), integers.get(), static_cast<slong>(n)) != 0; }};
}

tools::Entrant flint_product_entrant(const Operands &operands) {
  return operands.entrant("flint", [&operands](mp_limb_t *r) {
    const auto an = static_cast<mp_size_t>(operands.a.size()), bn = static_cast<mp_size_t>(operands.b.size());
#if __FLINT_RELEASE >= 30100
    flint_mpn_mul(r, operands.a.data(), an, operands.b.data(), bn);
#else
    mpn_mul(r, operands.a.data(), an, operands.b.data(), bn);
#endif
  });
}

tools::Entrant flint_setup_entrant(const std::vector<uint64_t> &moduli) {
  const auto comb = std::make_shared<std::unique_ptr<Comb>>();
  return {"flint",
          [comb, &moduli] {
            comb->reset();
            *comb = std::make_unique<Comb>(moduli);
          },
          [comb, &moduli] {
            const std::vector<uint64_t> ones(moduli.size(), 1);
            const Integers x = zeros(1);
            fmpz_multi_CRT_ui(x.get(), ones.data(), (*comb)->comb, (*comb)->temp, 0);
            return fmpz_is_one(x.get()) != 0;
          }};
}

tools::Entrant flint_solve_entrant(const std::vector<uint64_t> &moduli, const std::vector<uint64_t> &residues,
                                   const mpz_class &x) {
  const Integers both = zeros(2);
  fmpz_set_mpz(both.get() + 1, x.get_mpz_t());
  return {"flint",
          [both, &moduli, &residues] {
            Comb comb(moduli);
            fmpz_multi_CRT_ui(both.get(), residues.data(), comb.comb, comb.temp, 0);
          },
          [both] { return fmpz_equal(both.get(), both.get() + 1) != 0; }};
}

tools::Entrant flint_decimal_entrant(const mpz_class &x, const std::string &text, bool writing) {
  const Integers both = zeros(2);
  fmpz_set_mpz(both.get(), x.get_mpz_t());
  if (!writing)
    return {"flint", [both, &text] { fmpz_set_str(both.get() + 1, text.c_str(), 10); },
            [both] { return fmpz_equal(both.get(), both.get() + 1) != 0; }};
  const auto out = std::make_shared<std::string>(text.size() + 3, '\0');
  return {"flint", [=] { fmpz_get_str(out->data(), 10, both.get()); },
          [out, &text] { return out->starts_with(text + '\0'); }};
}

tools::Entrant flint_rational_entrant(const Fractions &fractions) {
  // The residues, then the modulus; and a numerator and a denominator for each.
  const size_t n = fractions.values.size();
  const Integers in = zeros(n + 1), out = zeros(2 * n);
  for (size_t k = 0; k <= n; ++k)
    fmpz_set_mpz(in.get() + k, (k < n ? fractions.residues[k] : fractions.modulus).get_mpz_t());
  return {"flint",
          [=] {
            for (size_t k = 0; k < n; ++k)
              _fmpq_reconstruct_fmpz(out.get() + 2 * k, out.get() + 2 * k + 1, in.get() + k, in.get() + n);
          },
          [=, &fractions] {
            std::vector<mpq_class> values(n);
            for (size_t k = 0; k < n; ++k) {
              fmpz_get_mpz(values[k].get_num_mpz_t(), out.get() + 2 * k);
              fmpz_get_mpz(values[k].get_den_mpz_t(), out.get() + 2 * k + 1);
            }
            return values == fractions.values;
          }};
}

} // namespace sunzi::bench
