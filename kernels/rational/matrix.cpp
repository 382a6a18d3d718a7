#include "kernels/rational/matrix.hpp"

namespace sunzi::rational {

void apply_matrix(Pair &pair, std::span<Pair> rows, const Matrix &m, const sunzi_options &options) {
  Pair cross;
  for (size_t side = 0; side < 2; ++side)
    set_product(cross[side], m[side][1 - side], pair[1 - side], options);
  for (size_t side = 0; side < 2; ++side) {
    set_product(pair[side], pair[side], m[1 - side][1 - side], options);
    mpz_sub(pair[side], pair[side], cross[side]);
  }
  for (Pair &row : rows) {
    for (size_t side = 0; side < 2; ++side)
      set_product(cross[side], row[1 - side], m[1 - side][side], options);
    for (size_t side = 0; side < 2; ++side) {
      set_product(row[side], row[side], m[side][side], options);
      mpz_add(row[side], row[side], cross[side]);
    }
  }
}

} // namespace sunzi::rational
