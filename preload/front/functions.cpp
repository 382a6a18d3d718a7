// The functions that the front defines, each with the size by which its calls are judged.
#include "costs/crossovers.hpp"
#include "preload/front/hook.hpp"

#include <algorithm>

#include <dlfcn.h>

using namespace sunzi::preload;
using sunzi::costs::least_opening_limbs, sunzi::costs::least_opening_order;

namespace {

constinit auto mul_hook =
    hook<mp_limb_t>("__gmpn_mul", Trust::any_gmp, &Offers::mul, least_opening_limbs,
                    [](auto, auto, auto an, auto, auto bn) { return sunzi::costs::taken_product_length(an, bn); });
constinit auto mul_n_hook = hook<void>("__gmpn_mul_n", Trust::any_gmp, &Offers::mul_n, least_opening_limbs,
                                       [](auto, auto, auto, auto n) { return n; });
constinit auto sqr_hook =
    hook<void>("__gmpn_sqr", Trust::any_gmp, &Offers::sqr, least_opening_limbs, [](auto, auto, auto n) { return n; });
constinit auto mulmod_bnm1_hook =
    hook<void>("__gmpn_mulmod_bnm1", Trust::checked_gmp, &Offers::mulmod_bnm1, least_opening_limbs,
               [](auto, auto, auto, auto, auto, auto bn, auto) { return bn; });
constinit auto sqrmod_bnm1_hook = hook<void>("__gmpn_sqrmod_bnm1", Trust::checked_gmp, &Offers::sqrmod_bnm1,
                                             least_opening_limbs, [](auto, auto, auto, auto n, auto) { return n; });
constinit auto tdiv_qr_hook =
    hook<void>("__gmpn_tdiv_qr", Trust::any_gmp, &Offers::tdiv_qr, least_opening_limbs,
               [](auto, auto, auto, auto, auto un, auto, auto dn) { return std::min(dn, un - dn + 1); });
constinit auto get_str_hook = hook<size_t>("__gmpn_get_str", Trust::any_gmp, &Offers::get_str, least_opening_limbs,
                                           [](auto, auto base, auto, auto n) { return base == 10 ? n : 0; });
constinit auto set_str_hook =
    hook<mp_size_t>("__gmpn_set_str", Trust::any_gmp, &Offers::set_str, 19 * least_opening_limbs,
                    [](auto, auto, auto count, auto base) { return base == 10 ? count : 0; });
constinit auto flint_fft_hook =
    hook<void>("flint_mpn_mul_fft_main", Trust::checked_flint, &Offers::flint_mul, least_opening_limbs,
               [](auto, auto, auto an, auto, auto bn) { return std::min(an, bn); });
constinit auto flint_vector_fft_hook =
    hook<void>("mpn_mul_default_mpn_ctx", Trust::checked_flint, &Offers::flint_mul, least_opening_limbs,
               [](auto, auto, auto an, auto, auto bn) { return std::min(an, bn); });
// FLINT is quick on entries of one word, so one entry is looked at here.
constinit auto mat_mul_hook = hook<void>(
    "fmpz_mat_mul", Trust::checked_flint, &Offers::mat_mul, least_opening_order,
    [](const Flint &flint, auto, auto a, auto b) {
      const std::int64_t order = std::min(std::min(a->rows, a->columns), b->columns);
      return order != 0 && is_pointer(flint.row(*a, 0)[a->columns - 1]) ? order : std::min<std::int64_t>(order, 1);
    });
constinit auto mat_det_hook = hook<void>("fmpz_mat_det", Trust::checked_flint, &Offers::mat_det, least_opening_order,
                                         [](const Flint &, auto, auto a) { return a->rows; });
constinit auto mat_multi_mod_hook = hook<void>("fmpz_mat_multi_mod_ui", Trust::checked_flint, &Offers::mat_multi_mod,
                                               least_opening_order, [](auto, auto count, auto) { return count; });
constinit auto mat_multi_crt_hook = hook<void>("fmpz_mat_multi_CRT_ui", Trust::checked_flint, &Offers::mat_multi_crt,
                                               least_opening_order, [](auto, auto, auto count, auto) { return count; });

[[gnu::constructor]] void start_hooks() {
  const int host_errno = errno;
  [](auto &...hooks) {
    (hooks.start(), ...);
  }(mul_hook, mul_n_hook, sqr_hook, mulmod_bnm1_hook, sqrmod_bnm1_hook, tdiv_qr_hook, get_str_hook, set_str_hook,
    flint_fft_hook, flint_vector_fft_hook, mat_mul_hook, mat_det_hook, mat_multi_mod_hook, mat_multi_crt_hook);
  errno = host_errno;
}

} // namespace

// NOLINTBEGIN(bugprone-reserved-identifier, readability-inconsistent-declaration-parameter-name): the names are GMP's
#pragma GCC visibility push(default)
extern "C" {

// By this, one copy of the front knows another.
extern const char sunzi_preload_version[] = SUNZI_VERSION;

mp_limb_t __gmpn_mul(mp_ptr r, mp_srcptr a, mp_size_t an, mp_srcptr b, mp_size_t bn) {
  return mul_hook.call(__builtin_return_address(0), r, a, an, b, bn);
}

void __gmpn_mul_n(mp_ptr r, mp_srcptr a, mp_srcptr b, mp_size_t n) {
  mul_n_hook.call(__builtin_return_address(0), r, a, b, n);
}

void __gmpn_sqr(mp_ptr r, mp_srcptr a, mp_size_t n) { sqr_hook.call(__builtin_return_address(0), r, a, n); }

void __gmpn_mulmod_bnm1(mp_ptr r, mp_size_t rn, mp_srcptr a, mp_size_t an, mp_srcptr b, mp_size_t bn, mp_ptr scratch) {
  mulmod_bnm1_hook.call(__builtin_return_address(0), r, rn, a, an, b, bn, scratch);
}

void __gmpn_sqrmod_bnm1(mp_ptr r, mp_size_t rn, mp_srcptr a, mp_size_t n, mp_ptr scratch) {
  sqrmod_bnm1_hook.call(__builtin_return_address(0), r, rn, a, n, scratch);
}

void __gmpn_tdiv_qr(mp_ptr q, mp_ptr r, mp_size_t fraction_limbs, mp_srcptr u, mp_size_t un, mp_srcptr d,
                    mp_size_t dn) {
  tdiv_qr_hook.call(__builtin_return_address(0), q, r, fraction_limbs, u, un, d, dn);
}

size_t __gmpn_get_str(unsigned char *digits, int base, mp_ptr x, mp_size_t n) {
  return get_str_hook.call(__builtin_return_address(0), digits, base, x, n);
}

mp_size_t __gmpn_set_str(mp_ptr r, const unsigned char *digits, size_t count, int base) {
  return set_str_hook.call(__builtin_return_address(0), r, digits, count, base);
}

void flint_mpn_mul_fft_main(mp_ptr r, mp_srcptr a, mp_size_t an, mp_srcptr b, mp_size_t bn) {
  flint_fft_hook.call(__builtin_return_address(0), r, a, an, b, bn);
}

void mpn_mul_default_mpn_ctx(mp_ptr r, mp_srcptr a, mp_size_t an, mp_srcptr b, mp_size_t bn) {
  flint_vector_fft_hook.call(__builtin_return_address(0), r, a, an, b, bn);
}

void fmpz_mat_mul(FmpzMatrix *c, const FmpzMatrix *a, const FmpzMatrix *b) {
  mat_mul_hook.call(__builtin_return_address(0), c, a, b);
}

void fmpz_mat_det(Fmpz *det, const FmpzMatrix *a) { mat_det_hook.call(__builtin_return_address(0), det, a); }

void fmpz_mat_multi_mod_ui(NmodMatrix *residues, std::int64_t count, const FmpzMatrix *a) {
  mat_multi_mod_hook.call(__builtin_return_address(0), residues, count, a);
}

void fmpz_mat_multi_CRT_ui(FmpzMatrix *a, const NmodMatrix *residues, std::int64_t count, int is_signed) {
  mat_multi_crt_hook.call(__builtin_return_address(0), a, residues, count, is_signed);
}

int dlclose(void *handle) noexcept {
  const unsigned long long before = unloadings();
  ++unloading_depth;
  const int status = reinterpret_cast<decltype(&dlclose)>(dlsym(RTLD_NEXT, "dlclose"))(handle);
  --unloading_depth;
  if (unloadings() != before)
    Callers::forget();
  return status;
}
}
#pragma GCC visibility pop
// NOLINTEND(bugprone-reserved-identifier, readability-inconsistent-declaration-parameter-name)
