// Laplace's expansion, a column at a time: each minor of the first k columns is a sum over those of the first k - 1. It
// has no division, and one factor of each product is an entry, so it wins on the least orders.
#include "applications/determinant/methods.hpp"
#include "costs/crossovers.hpp"
#include "kernels/matrix/signed_sum.hpp"
#include "support/scratch.hpp"

namespace sunzi::applications {

void expand_by_minors(mpz_ptr det, matrix::Input a, size_t entry_bits, const sunzi_options &options) {
  const size_t n = a.rows, all = low_mask(n), entry_limbs = limbs_for(entry_bits);
  assert(n <= costs::most_expanded_order);
  // A set of rows is a mask, and comes after its subsets. Half of the sets have any one row.
  IntegerView minors[size_t{1} << costs::most_expanded_order];
  const size_t product_limbs = n * entry_limbs + 1;
  Scratch scratch(product_limbs + (n * entry_limbs << (n - 1)) + all);
  Word *room = scratch.data() + product_limbs;
  for (size_t rows = 1; rows <= all; ++rows) {
    options.report_progress(rows, all);
    if ((rows & (rows - 1)) == 0) {
      minors[rows] = view_of(a.at(static_cast<size_t>(trailing_zeros(rows)), 0));
      continue;
    }
    size_t order = 0;
    for (size_t rest = rows; rest != 0; rest &= rest - 1)
      ++order;
    matrix::SignedSum sum(room, order * entry_limbs + 1, scratch.data());
    room += order * entry_limbs + 1;
    bool negated = order % 2 == 0;
    for (size_t rest = rows; rest != 0; rest &= rest - 1, negated = !negated) {
      const auto i = static_cast<size_t>(trailing_zeros(rest));
      sum.add(minors[rows ^ size_t{1} << i], view_of(a.at(i, order - 1)), negated, options);
    }
    minors[rows] = sum.finish();
  }
  assign_signed(det, minors[all]);
}

} // namespace sunzi::applications
