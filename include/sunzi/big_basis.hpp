// The C++ form of sunzi/big_basis.h.
#ifndef SUNZI_BIG_BASIS_HPP
#define SUNZI_BIG_BASIS_HPP

#include <sunzi/core.hpp>

namespace sunzi {
inline namespace v1 {

class BigBasis {
public:
  explicit BigBasis(Span<const mpz_class> moduli, const Options &options = {})
      : handle_(detail::owned(sunzi_big_basis_create, detail::adjacent(moduli), moduli.size(), options.get())),
        count_(moduli.size()) {}

  [[nodiscard]] const sunzi_big_basis *get() const noexcept { return handle_.get(); }
  [[nodiscard]] std::size_t count() const noexcept { return count_; }
  [[nodiscard]] mpz_class product() const { return handle_ ? mpz_class(sunzi_big_basis_product(get())) : mpz_class(); }

  // Batches: integer k modulo modulus i is residues[i * stride + k].
  void reduce_batch(Span<mpz_class> residues, std::size_t stride, Span<const mpz_class> xs) const {
    detail::check_rows(residues.size(), stride, xs.size(), count_);
    detail::check(sunzi_big_reduce(detail::adjacent(residues), stride, detail::adjacent(xs), xs.size(), get()));
  }
  void reconstruct_batch(Span<mpz_class> xs, Span<const mpz_class> residues, std::size_t stride,
                         Range range = Range::Unsigned) const {
    detail::check_rows(residues.size(), stride, xs.size(), count_);
    detail::check(sunzi_big_reconstruct(detail::adjacent(xs), detail::adjacent(residues), stride, xs.size(),
                                        static_cast<sunzi_range>(range), get()));
  }

  // One integer.
  [[nodiscard]] std::vector<mpz_class> reduce(const mpz_class &x) const {
    std::vector<mpz_class> residues(count_);
    reduce_batch(residues, 1, {&x, 1});
    return residues;
  }
  [[nodiscard]] mpz_class reconstruct(Span<const mpz_class> residues, Range range = Range::Unsigned) const {
    detail::check_length(residues.size(), count_);
    mpz_class x;
    reconstruct_batch({&x, 1}, residues, 1, range);
    return x;
  }

  [[nodiscard]] std::vector<mpz_class> cofactors() const {
    std::vector<mpz_class> rs(count_);
    detail::check(sunzi_big_cofactors(detail::adjacent(Span<mpz_class>(rs)), get()));
    return rs;
  }

private:
  detail::Owner<sunzi_big_basis> handle_;
  std::size_t count_;
};

} // namespace v1
} // namespace sunzi

#endif
