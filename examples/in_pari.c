/* From PARI: a vector of integers to residues and back. */
#include <sunzi/adapters/pari.h>

int main(void) {
  pari_init(1 << 23, 0);
  sunzi_basis *basis = sunzi_pari_basis(gp_read_str("Vecsmall([977, 983, 991, 997])"), NULL);
  GEN xs = gp_read_str("[-314159265358, 0, 2^38]~");

  GEN rows = sunzi_pari_reduce_vector(xs, basis);
  GEN back = sunzi_pari_reconstruct_vector(rows, SUNZI_SIGNED, basis);
  pari_printf("%Ps\n%Ps\n", rows, back);

  const int right = gequal(xs, back);
  sunzi_basis_destroy(basis);
  pari_close();
  return !right;
}
