/* One integer to residues and back. */
#include <stdio.h>
#include <sunzi/sunzi.h>

int main(void) {
  const uint64_t moduli[] = {977, 983, 991, 997};
  uint64_t residues[4];
  sunzi_basis *basis = NULL;
  mpz_t x, y;
  mpz_init_set_si(x, -314159265358);
  mpz_init(y);

  if (sunzi_basis_create(&basis, moduli, 4, NULL) != SUNZI_OK || sunzi_reduce(residues, x, basis) != SUNZI_OK ||
      sunzi_reconstruct(y, residues, SUNZI_SIGNED, basis) != SUNZI_OK)
    fprintf(stderr, "%s\n", sunzi_last_error());
  gmp_printf("%Zd\n", y);

  const int wrong = mpz_cmp(x, y) != 0;
  sunzi_basis_destroy(basis);
  mpz_clears(x, y, NULL);
  return wrong;
}
