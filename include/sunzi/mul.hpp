// The C++ form of sunzi/mul.h.
#ifndef SUNZI_MUL_HPP
#define SUNZI_MUL_HPP

#include <sunzi/core.hpp>

#include <limits>

namespace sunzi {
inline namespace v1 {
namespace detail {

inline Span<const mp_limb_t> limbs_of(const mpz_class &x) {
  return {mpz_limbs_read(x.get_mpz_t()), mpz_size(x.get_mpz_t())};
}

inline void check_product_size(std::size_t size, std::size_t an, std::size_t bn) {
  if (size != an + bn)
    throw Error(SUNZI_INVALID_ARGUMENT,
                std::to_string(size) + " limbs for a product of " + std::to_string(an) + " and " + std::to_string(bn));
}

template <class Write> mpz_class written(std::size_t limbs, bool negative, Write write) {
  if (limbs > static_cast<std::size_t>(std::numeric_limits<int>::max()))
    throw Error(SUNZI_TOO_LARGE, "an mpz cannot hold " + std::to_string(limbs) + " limbs");
  const auto size = static_cast<mp_size_t>(limbs);
  mpz_class r;
  write(Span<mp_limb_t>(mpz_limbs_write(r.get_mpz_t(), size + (size == 0)), limbs));
  mpz_limbs_finish(r.get_mpz_t(), negative ? -size : size);
  return r;
}

} // namespace detail

inline void mul(Span<mp_limb_t> r, Span<const mp_limb_t> a, Span<const mp_limb_t> b, const Options &options = {}) {
  detail::check_product_size(r.size(), a.size(), b.size());
  detail::check(sunzi_mul(r.data(), a.data(), a.size(), b.data(), b.size(), options.get()));
}

[[nodiscard]] inline mpz_class mul(const mpz_class &a, const mpz_class &b, const Options &options = {}) {
  const Span<const mp_limb_t> x = detail::limbs_of(a), y = detail::limbs_of(b);
  return detail::written(x.size() + y.size(), sgn(a) * sgn(b) < 0, [&](Span<mp_limb_t> r) { mul(r, x, y, options); });
}

[[nodiscard]] inline mpz_class mulmod_2expm1(const mpz_class &a, const mpz_class &b, std::size_t f,
                                             const Options &options = {}) {
  mpz_class r;
  detail::check(sunzi_mulmod_2expm1(r.get_mpz_t(), a.get_mpz_t(), b.get_mpz_t(), f, options.get()));
  return r;
}

class Prepared {
public:
  Prepared(Span<const mp_limb_t> b, std::size_t partner_limbs, const Options &options = {}) : limbs_(b.size()) {
    sunzi_prepared *created = nullptr;
    detail::check(sunzi_prepared_create(&created, b.data(), b.size(), partner_limbs, options.get()));
    handle_.reset(created);
  }
  Prepared(const mpz_class &b, std::size_t partner_limbs, const Options &options = {})
      : Prepared(detail::limbs_of(b), partner_limbs, options) {
    negative_ = sgn(b) < 0;
  }

  [[nodiscard]] const sunzi_prepared *get() const noexcept { return handle_.get(); }
  [[nodiscard]] std::size_t limbs() const noexcept { return limbs_; }

  // Of magnitudes.
  void mul(Span<mp_limb_t> r, Span<const mp_limb_t> a) const {
    detail::check_product_size(r.size(), a.size(), limbs_);
    detail::check(sunzi_mul_prepared(r.data(), a.data(), a.size(), get()));
  }
  [[nodiscard]] mpz_class mul(const mpz_class &a) const {
    const Span<const mp_limb_t> x = detail::limbs_of(a);
    return detail::written(x.size() + limbs_, (sgn(a) < 0) != negative_, [&](Span<mp_limb_t> r) { mul(r, x); });
  }

private:
  std::unique_ptr<sunzi_prepared, detail::Destroy> handle_;
  std::size_t limbs_;
  bool negative_ = false;
};

[[nodiscard]] inline mpz_class product_of(Span<const mpz_class> xs, const Options &options = {}) {
  mpz_class r;
  detail::check(sunzi_product(r.get_mpz_t(), detail::adjacent(xs), xs.size(), options.get()));
  return r;
}

class PreparedDivisor {
public:
  explicit PreparedDivisor(const mpz_class &d, const Options &options = {})
      : handle_(detail::owned(sunzi_divisor_create, d.get_mpz_t(), options.get())) {}

  [[nodiscard]] const sunzi_divisor *get() const noexcept { return handle_.get(); }

  void divide(mpz_class &q, mpz_class &r, const mpz_class &x) const {
    detail::check(sunzi_divide(q.get_mpz_t(), r.get_mpz_t(), x.get_mpz_t(), get()));
  }
  [[nodiscard]] mpz_class remainder(const mpz_class &x) const {
    mpz_class r;
    detail::check(sunzi_divide(nullptr, r.get_mpz_t(), x.get_mpz_t(), get()));
    return r;
  }

private:
  detail::Owner<sunzi_divisor> handle_;
};

} // namespace v1
} // namespace sunzi

#endif
