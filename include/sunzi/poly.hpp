// The C++ form of sunzi/poly.h.
#ifndef SUNZI_POLY_HPP
#define SUNZI_POLY_HPP

#include <sunzi/core.hpp>

#include <cstdint>
#include <vector>

namespace sunzi {
inline namespace v1 {

class PolyBasis {
public:
  using Coefficients = std::vector<std::uint64_t>;

  PolyBasis(Span<const Coefficients> moduli, std::uint64_t prime, const Options &options = {}) {
    Coefficients all;
    std::vector<std::size_t> degrees;
    for (const Coefficients &m : moduli) {
      all.insert(all.end(), m.begin(), m.end());
      degrees.push_back(m.empty() ? 0 : m.size() - 1);
    }
    sunzi_poly_basis *created = nullptr;
    detail::check(sunzi_poly_basis_create(&created, all.data(), degrees.data(), degrees.size(), prime, options.get()));
    handle_.reset(created);
  }

  [[nodiscard]] static PolyBasis points(Span<const std::uint64_t> xs, std::uint64_t prime,
                                        const Options &options = {}) {
    sunzi_poly_basis *created = nullptr;
    detail::check(sunzi_poly_basis_create_points(&created, xs.data(), xs.size(), prime, options.get()));
    return PolyBasis(created);
  }

  [[nodiscard]] std::size_t degree() const noexcept { return sunzi_poly_basis_degree(get()); }

  [[nodiscard]] Coefficients reduce(Span<const std::uint64_t> f) const {
    Coefficients remainders(degree());
    detail::check(sunzi_poly_reduce(remainders.data(), f.data(), f.size(), get()));
    return remainders;
  }

  [[nodiscard]] Coefficients reconstruct(Span<const std::uint64_t> remainders) const {
    detail::check_length(remainders.size(), degree());
    Coefficients f(degree());
    detail::check(sunzi_poly_reconstruct(f.data(), remainders.data(), get()));
    return f;
  }

  [[nodiscard]] const sunzi_poly_basis *get() const noexcept { return handle_.get(); }

private:
  explicit PolyBasis(sunzi_poly_basis *handle) : handle_(handle) {}

  std::unique_ptr<sunzi_poly_basis, detail::Destroy> handle_;
};

} // namespace v1
} // namespace sunzi

#endif
