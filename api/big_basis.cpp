// Fixed moduli of any size.
#include "api/boundary.hpp"
#include "kernels/solve/kept_forest.hpp"

using namespace sunzi;

struct sunzi_big_basis : KeptForest {
  using KeptForest::KeptForest;
};

namespace {

void require_big_batch(mpz_srcptr residues, size_t stride, mpz_srcptr xs, size_t n, const sunzi_big_basis &basis) {
  require_stride(stride, n);
  require_array(xs, "xs", n, sizeof(mpz_t) / 8);
  require_array(residues, "residues", n == 0 ? 0 : basis.count() * sizeof(mpz_t) / 8, stride);
}

} // namespace

sunzi_status sunzi_big_basis_create(sunzi_big_basis **out, mpz_srcptr moduli, size_t count,
                                    const sunzi_options *options) {
  return creating(out, [&] {
    require_moduli(moduli, count);
    return new sunzi_big_basis(moduli, count, or_defaults(options));
  });
}

void sunzi_big_basis_destroy(sunzi_big_basis *basis) { delete basis; }

mpz_srcptr sunzi_big_basis_product(const sunzi_big_basis *basis) {
  return basis != nullptr ? basis->product() : nullptr;
}

sunzi_status sunzi_big_reduce(mpz_ptr residues, size_t stride, mpz_srcptr xs, size_t n, const sunzi_big_basis *basis) {
  return computing_on(basis, "basis", [&] {
    require_big_batch(residues, stride, xs, n, *basis);
    basis->reduce(residues, stride, xs, n);
  });
}

sunzi_status sunzi_big_reconstruct(mpz_ptr xs, mpz_srcptr residues, size_t stride, size_t n, sunzi_range range,
                                   const sunzi_big_basis *basis) {
  return computing_on(basis, "basis", [&] {
    require_big_batch(residues, stride, xs, n, *basis);
    require_range(range);
    basis->reconstruct(xs, residues, stride, n, range);
  });
}

sunzi_status sunzi_big_cofactors(mpz_ptr rs, const sunzi_big_basis *basis) {
  return computing_on(basis, "basis", [&] {
    require_array(rs, "rs", basis->count(), sizeof(mpz_t) / 8);
    basis->get_cofactors(rs);
  });
}
