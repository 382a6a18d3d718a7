// sunzi on NTL's types, for an NTL that is built on GMP. Limbs are read in place. A failure throws sunzi::Error.
#ifndef SUNZI_ADAPTERS_NTL_HPP
#define SUNZI_ADAPTERS_NTL_HPP

#include <sunzi/basis.hpp>

#include <NTL/ZZ_limbs.h>
#include <NTL/mat_ZZ.h>

#include <algorithm>

#ifndef NTL_GMP_LIP
#error "sunzi needs an NTL that is built on GMP"
#endif

namespace sunzi {
inline namespace v1 {
namespace detail {

inline __mpz_struct view_of(const NTL::ZZ &x) {
  static const mp_limb_t zero = 0;
  const auto size = static_cast<int>(NTL::sign(x) * x.size());
  return {0, size, const_cast<mp_limb_t *>(size != 0 ? NTL::ZZ_limbs_get(x) : &zero)};
}

inline std::vector<__mpz_struct> views_of(const NTL::Mat<NTL::ZZ> &a) {
  std::vector<__mpz_struct> views;
  views.reserve(static_cast<std::size_t>(a.NumRows() * a.NumCols()));
  for (long i = 0; i < a.NumRows(); ++i)
    for (const NTL::ZZ &x : a[i])
      views.push_back(view_of(x));
  return views;
}

// NTL drops the zeros on top.
inline void assign(NTL::ZZ &x, const mp_limb_t *limbs, std::size_t size, bool negative) {
  NTL::ZZ_limbs_set(x, limbs, static_cast<long>(size));
  if (negative)
    NTL::negate(x, x);
}

inline void assign(NTL::ZZ &x, const mpz_class &z) {
  assign(x, mpz_limbs_read(z.get_mpz_t()), mpz_size(z.get_mpz_t()), z < 0);
}

} // namespace detail

namespace ntl {

// Entry k modulo modulus i is residues[i * stride + k]. For a ZZX, pass its rep.
inline void reduce_batch(Span<std::uint64_t> residues, std::size_t stride, const NTL::Vec<NTL::ZZ> &xs,
                         const Basis &basis) {
  std::vector<__mpz_struct> views(static_cast<std::size_t>(xs.length()));
  detail::check_rows(residues.size(), stride, views.size(), basis.count());
  std::transform(xs.begin(), xs.end(), views.begin(), detail::view_of);
  detail::check(sunzi_reduce_batch(residues.data(), stride, views.data(), views.size(), basis.get()));
}

// xs keeps its length, so a ZZX needs normalize(). After SUNZI_OUT_OF_MEMORY its entries are unspecified.
inline void reconstruct_batch(NTL::Vec<NTL::ZZ> &xs, Span<const std::uint64_t> residues, std::size_t stride,
                              Range range, const Basis &basis) {
  constexpr std::size_t ample_batch = 480;
  const std::size_t n = static_cast<std::size_t>(xs.length()), limbs = basis.limbs(), batch = std::min(n, ample_batch);
  detail::check_rows(residues.size(), stride, n, basis.count());
  if (stride < n)
    throw Error(SUNZI_INVALID_ARGUMENT, "the stride is less than the length of a row");
  const std::unique_ptr<mp_limb_t[]> magnitudes(new mp_limb_t[batch * limbs]);
  unsigned char negative[ample_batch];
  for (std::size_t first = 0; first < n; first += batch) {
    const std::size_t size = std::min(batch, n - first);
    detail::check(sunzi_reconstruct_limbs(magnitudes.get(), limbs, negative,
                                          residues.empty() ? nullptr : residues.data() + first, stride, size,
                                          static_cast<sunzi_range>(range), basis.get()));
    for (std::size_t k = 0; k < size; ++k)
      detail::assign(xs[static_cast<long>(first + k)], &magnitudes[k * limbs], limbs, negative[k] != 0);
  }
}

inline void reduce(Span<std::uint64_t> residues, const NTL::ZZ &x, const Basis &basis) {
  detail::check_length(residues.size(), basis.count());
  const __mpz_struct view = detail::view_of(x);
  detail::check(sunzi_reduce(residues.data(), &view, basis.get()));
}

inline void reconstruct(NTL::ZZ &x, Span<const std::uint64_t> residues, Range range, const Basis &basis) {
  detail::assign(x, basis.reconstruct(residues, range));
}

// As NTL's mul. c may be a or b.
inline void matrix_mul(NTL::Mat<NTL::ZZ> &c, const NTL::Mat<NTL::ZZ> &a, const NTL::Mat<NTL::ZZ> &b,
                       const Options &options = {}) {
  if (a.NumCols() != b.NumRows())
    throw Error(SUNZI_INVALID_ARGUMENT, "the shapes of the matrices do not fit a product");
  const auto m = static_cast<std::size_t>(a.NumRows()), k = static_cast<std::size_t>(a.NumCols()),
             n = static_cast<std::size_t>(b.NumCols());
  std::vector<mpz_class> product(m * n);
  detail::check(sunzi_matrix_mul(detail::adjacent(Span<mpz_class>(product)), n, detail::views_of(a).data(), k,
                                 detail::views_of(b).data(), n, m, k, n, options.get()));
  c.SetDims(static_cast<long>(m), static_cast<long>(n));
  auto entry = product.begin();
  for (long i = 0; i < c.NumRows(); ++i)
    for (NTL::ZZ &x : c[i])
      detail::assign(x, *entry++);
}

// As NTL's determinant, and always proved.
inline void matrix_det(NTL::ZZ &det, const NTL::Mat<NTL::ZZ> &a, const Options &options = {}) {
  if (a.NumRows() != a.NumCols())
    throw Error(SUNZI_INVALID_ARGUMENT, "the matrix is not square");
  const auto n = static_cast<std::size_t>(a.NumRows());
  mpz_class value;
  detail::check(sunzi_matrix_det(value.get_mpz_t(), detail::views_of(a).data(), n, n, options.get()));
  detail::assign(det, value);
}

} // namespace ntl
} // namespace v1
} // namespace sunzi

#endif
