// The adapter beside NTL's own functions.
#include "tests/hosts/samples.hpp"

#include <sunzi/adapters/ntl.hpp>

namespace sunzi::tests {
namespace {

NTL::ZZ to_ntl(const mpz_class &x) { return NTL::conv<NTL::ZZ>(x.get_str().c_str()); }

NTL::Mat<NTL::ZZ> ntl_matrix(long rows, long columns, size_t bits) {
  NTL::Mat<NTL::ZZ> a(NTL::INIT_SIZE, rows, columns);
  for (long i = 0; i < rows; ++i)
    std::ranges::transform(samples(static_cast<size_t>(columns), bits), a[i].begin(), to_ntl);
  return a;
}

TEST_CASE("NTL: there and back") {
  for (const std::vector<uint64_t> &moduli : sample_moduli()) {
    const Basis basis(moduli);
    const size_t n = moduli.size() < 99 ? 500 : 9, stride = n + 1;
    const NTL::ZZ product = to_ntl(basis.product());
    NTL::Vec<NTL::ZZ> xs = ntl_matrix(1, static_cast<long>(n), 70 * moduli.size())[0], back = xs;
    xs[0] = NTL::ZZ();
    std::vector<uint64_t> rows(stride * moduli.size()), one(moduli.size());
    ntl::reduce_batch(rows, stride, xs, basis);
    ntl::reconstruct_batch(back, rows, stride, Range::Signed, basis);
    for (size_t k = 0; k < n; ++k) {
      const NTL::ZZ &x = xs[static_cast<long>(k)], least = x % product;
      ntl::reduce(one, x, basis);
      for (size_t i = 0; i < moduli.size(); ++i)
        REQUIRE((x % NTL::conv<NTL::ZZ>(moduli[i]) == NTL::conv<NTL::ZZ>(one[i]) && rows[i * stride + k] == one[i]));
      NTL::ZZ y;
      ntl::reconstruct(y, one, Range::Unsigned, basis);
      REQUIRE((y == least && back[static_cast<long>(k)] == (2 * least > product ? least - product : least)));
    }
    CHECK_THROWS_AS(ntl::reduce_batch({rows.data(), rows.size() - 2}, stride, xs, basis), Error);
    CHECK_THROWS_AS(ntl::reconstruct_batch(back, rows, n - 1, Range::Signed, basis), Error);
  }
}

TEST_CASE("NTL: products and determinants") {
  for (const auto &[m, k, n, bits] : sample_shapes) {
    NTL::Mat<NTL::ZZ> a = ntl_matrix(m, k, bits), b = ntl_matrix(k, n, bits), expected = a * b;
    ntl::matrix_mul(b, a, b);
    CHECK((b == expected));
    NTL::ZZ det;
    if (m == k) {
      ntl::matrix_det(det, a);
      CHECK((det == determinant(a, 1)));
    } else {
      CHECK_THROWS_AS(ntl::matrix_det(det, a), Error);
      CHECK_THROWS_AS(ntl::matrix_mul(b, a, a), Error);
    }
  }
}

} // namespace
} // namespace sunzi::tests
