/* An exact product of integer matrices through BLAS, as SDPB and FFLAS-FFPACK make theirs: one product of doubles for
 * each prime. The residues are written as balanced doubles, and the sums come back as BLAS left them. */
#include <sunzi/sunzi.h>

#include <cblas.h>
#include <stdio.h>
#include <stdlib.h>

/* A sum has `order` products of two residues within 2^20, so it is exact. */
enum { order = 40, entries = order * order, entry_bits = 500, prime_bits = 21 };

static void check(sunzi_status status) {
  if (status != SUNZI_OK) {
    fprintf(stderr, "%s\n", sunzi_last_error());
    exit(EXIT_FAILURE);
  }
}

static void multiply(mpz_ptr c, mpz_srcptr a, mpz_srcptr b) {
  sunzi_basis *basis = NULL;
  check(sunzi_basis_create_primes(&basis, 2 * entry_bits + 8, prime_bits, NULL));
  const size_t size = sunzi_basis_count(basis) * entries;
  double *x = malloc(3 * size * sizeof *x);
  check(x != NULL ? SUNZI_OK : sunzi_fail(SUNZI_OUT_OF_MEMORY, "out of memory"));
  double *y = x + size, *z = y + size;

  const sunzi_layout layout = sunzi_layout_of(SUNZI_RESIDUE_BALANCED_DOUBLE, SUNZI_BY_MODULUS, entries);
  check(sunzi_reduce_to(x, layout, a, entries, basis));
  check(sunzi_reduce_to(y, layout, b, entries, basis));
  for (size_t i = 0; i < size; i += entries)
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, order, order, order, 1, x + i, order, y + i, order, 0, z + i,
                order);
  check(sunzi_reconstruct_from(c, z, layout, entries, SUNZI_SIGNED, basis));

  free(x);
  sunzi_basis_destroy(basis);
}

int main(void) {
  static mpz_t a[entries], b[entries], c[entries];
  gmp_randstate_t random;
  gmp_randinit_default(random);
  for (int k = 0; k < entries; ++k) {
    mpz_inits(a[k], b[k], c[k], NULL);
    mpz_urandomb(a[k], random, entry_bits);
    mpz_urandomb(b[k], random, entry_bits);
    if (k % 2 == 0)
      mpz_neg(a[k], a[k]);
  }
  multiply(c[0], a[0], b[0]);

  int wrong = 0;
  for (int k = 0; k < entries; ++k) {
    for (int j = 0; j < order; ++j)
      mpz_submul(c[k], a[k - k % order + j], b[j * order + k % order]);
    wrong += mpz_sgn(c[k]) != 0;
  }
  printf("%d of %d entries differ from GMP's\n", wrong, entries);
  for (int k = 0; k < entries; ++k)
    mpz_clears(a[k], b[k], c[k], NULL);
  gmp_randclear(random);
  return wrong == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
