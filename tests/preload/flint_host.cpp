// A program that knows only FLINT.
#include "tests/preload/digest.hpp"

#include <cstdlib>

#include <gmpxx.h>

#include <flint/fft.h>
#include <flint/fmpz.h>
#include <flint/fmpz_mat.h>
#include <flint/nmod_mat.h>
#include <flint/ulong_extras.h>

namespace {

gmp_randclass source(gmp_randinit_default); // NOLINT(cert-err58-cpp)

struct Matrix {
  // One entry in 32 is 0, and one is at the limit of FLINT's small integers.
  Matrix(slong rows, slong columns, slong bits) {
    fmpz_mat_init(m, rows, columns);
    for (slong k = 0; k < rows * columns; ++k) {
      const mpz_class x = k % 32 == 7                 ? mpz_class(0)
                          : k % 32 == 20 && bits > 62 ? mpz_class((mpz_class(1) << 62) - static_cast<int>(k % 3))
                                                      : mpz_class(source.get_z_bits(bits));
      fmpz_set_mpz(m->entries + k, mpz_class(source.get_z_bits(1) == 0 ? x : -x).get_mpz_t());
    }
  }
  ~Matrix() { fmpz_mat_clear(m); }
  Matrix(const Matrix &) = delete;
  Matrix &operator=(const Matrix &) = delete;

  fmpz_mat_t m;
};

// With the way that it is stored.
void add_integer(Digest &digest, const fmpz *x) {
  digest.add(fmpz_fdiv_ui(x, UWORD(18446744073709551557)));
  digest.add(COEFF_IS_MPZ(*x) ? 1 : 0);
}

void add_matrix(Digest &digest, const fmpz_mat_t a) {
  for (slong i = 0; i < a->r; ++i)
    for (slong j = 0; j < a->c; ++j)
      add_integer(digest, fmpz_mat_entry(a, i, j));
}

void long_products() {
  for (const slong n : {150, 2000, 40000}) {
    std::vector<mp_limb_t> a(2 * n), r(4 * n);
    for (mp_limb_t &limb : a)
      limb = mpz_class(source.get_z_bits(64)).get_ui();
    Digest digest;
    for (const slong bn : {n, 2 * n}) {
      flint_mpn_mul_fft_main(r.data(), a.data(), 2 * n, &a[2 * n - bn], bn);
      digest.add_all(r);
    }
    digest.print("long products", n);
  }
}

void matrix_products() {
  for (const slong bits : {1, 30, 64, 300, 3000})
    for (const slong n : {0, 1, 2, 9, 40}) {
      Matrix a(n, n + 3, bits), b(n + 3, n, bits), c(n, n, 100), large(n + 4, n + 4, bits);
      Digest digest;
      fmpz_mat_mul(c.m, a.m, b.m);
      add_matrix(digest, c.m);
      if (n > 1) {
        // FLINT up to 3.2 swaps the pointers to the rows.
        fmpz_mat_swap_rows(c.m, nullptr, 0, n - 1);
        fmpz_mat_mul(c.m, c.m, c.m);
        add_matrix(digest, c.m);
        fmpz_mat_t window;
        fmpz_mat_window_init(window, large.m, 1, 2, n + 1, n + 2);
        fmpz_mat_mul(c.m, window, window);
        fmpz_mat_mul(window, c.m, c.m);
        fmpz_mat_window_clear(window);
        add_matrix(digest, large.m);
      }
      digest.print("matrix products", n);
    }
}

void determinants() {
  for (const slong bits : {1, 40, 200})
    for (const slong n : {0, 1, 3, 12, 30, 64}) {
      Matrix a(n, n, bits), det(1, 1, 500);
      Digest digest;
      fmpz_mat_det(det.m->entries, a.m);
      add_matrix(digest, det.m);
      for (slong j = 0; j < n; ++j)
        fmpz_set(fmpz_mat_entry(a.m, 0, j), fmpz_mat_entry(a.m, n - 1, j));
      fmpz_mat_det(det.m->entries, a.m);
      add_matrix(digest, det.m);
      digest.print("determinants", n);
    }
}

void conversions() {
  for (const slong count : {1, 2, 20, 150})
    for (const slong n : {1, 30}) {
      Matrix a(n, n + 1, 59 * count + 3);
      std::vector<nmod_mat_struct> images(count);
      mpz_class product = 1;
      mp_limb_t prime = UWORD(1) << 59;
      for (nmod_mat_struct &image : images) {
        nmod_mat_init(&image, n, n + 1, prime = n_nextprime(prime, 1));
        product *= static_cast<unsigned long>(prime);
      }
      for (const int k : {0, 1})
        fmpz_set_mpz(a.m->entries + k, mpz_class(product / 2 + k).get_mpz_t());
      auto *all = reinterpret_cast<nmod_mat_t *>(images.data());
      fmpz_mat_multi_mod_ui(all, count, a.m);
      Digest digest;
      for (const int sign : {0, 1}) {
        fmpz_mat_multi_CRT_ui(a.m, all, count, sign);
        add_matrix(digest, a.m);
      }
      for (nmod_mat_struct &image : images) {
        digest.add_all(std::vector(image.entries, image.entries + n * (n + 1)));
        nmod_mat_clear(&image);
      }
      digest.print("conversions", count);
    }
}

void everything() {
  long_products();
  matrix_products();
  determinants();
  conversions();
  flint_cleanup_master();
}

void with_own_allocator() {
  mp_set_memory_functions([](size_t bytes) { return std::malloc(bytes); }, nullptr, nullptr);
  everything();
}

} // namespace

int main(int argc, char **argv) {
  return play_named(argc, argv, {{"everything", everything}, {"allocator", with_own_allocator}});
}
