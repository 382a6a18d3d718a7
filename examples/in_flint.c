/* From FLINT: a stand-in for fmpz_comb, and a product of matrices. */
#include <flint/fmpz.h>
#include <stdio.h>
#include <sunzi/adapters/flint.h>

int main(void) {
  const mp_limb_t primes[] = {977, 983, 991, 997};
  mp_limb_t residues[4];
  sunzi_fmpz_comb_t comb;
  fmpz_mat_t a, square;
  fmpz_t x;
  fmpz_mat_init(a, 1, 1);
  fmpz_mat_init(square, 1, 1);
  fmpz_init_set_si(x, -314159265358);

  if (sunzi_fmpz_comb_init(comb, primes, 4) != SUNZI_OK || sunzi_fmpz_multi_mod_ui(residues, x, comb) != SUNZI_OK ||
      sunzi_fmpz_multi_CRT_ui(fmpz_mat_entry(a, 0, 0), residues, comb, 1) != SUNZI_OK ||
      sunzi_fmpz_mat_mul(square, a, a, NULL) != SUNZI_OK)
    fprintf(stderr, "%s\n", sunzi_last_error());
  fmpz_print(fmpz_mat_entry(square, 0, 0));
  putchar('\n');

  fmpz_mul(x, x, x);
  const int right = fmpz_equal(x, fmpz_mat_entry(square, 0, 0));
  sunzi_fmpz_comb_clear(comb);
  fmpz_mat_clear(a);
  fmpz_mat_clear(square);
  fmpz_clear(x);
  flint_cleanup_master();
  return !right;
}
