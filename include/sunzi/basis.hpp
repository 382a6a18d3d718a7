// The C++ form of sunzi/basis.h.
#ifndef SUNZI_BASIS_HPP
#define SUNZI_BASIS_HPP

#include <sunzi/layout.hpp>

#include <cstdint>
#include <initializer_list>
#include <string_view>
#include <vector>

namespace sunzi {
inline namespace v1 {

class Basis {
public:
  explicit Basis(Span<const std::uint64_t> moduli, const Options &options = {}) {
    sunzi_basis *created = nullptr;
    detail::check(sunzi_basis_create(&created, moduli.data(), moduli.size(), options.get()));
    handle_.reset(created);
  }
  Basis(std::initializer_list<std::uint64_t> moduli, const Options &options = {})
      : Basis(Span<const std::uint64_t>(moduli), options) {}

  static Basis primes(std::size_t capacity_bits, unsigned modulus_bits, const Options &options = {}) {
    return made(sunzi_basis_create_primes, capacity_bits, modulus_bits, options.get());
  }
  // These are in sunzi/gentle.h.
  static Basis gentle(std::size_t capacity_bits, unsigned modulus_bits, const Options &options = {}) {
    return made(sunzi_basis_create_gentle, capacity_bits, modulus_bits, options.get());
  }
  static Basis gentle_primes(std::size_t capacity_bits, unsigned modulus_bits, const Options &options = {}) {
    return made(sunzi_basis_create_gentle_primes, capacity_bits, modulus_bits, options.get());
  }
  static Basis from_table(std::string_view text, const Options &options = {}) {
    return made(sunzi_basis_create_from_table, text.data(), text.size(), options.get());
  }

  [[nodiscard]] const sunzi_basis *get() const noexcept { return handle_.get(); }
  [[nodiscard]] std::size_t count() const noexcept { return sunzi_basis_count(get()); }
  [[nodiscard]] Span<const std::uint64_t> moduli() const & noexcept { return {sunzi_basis_moduli(get()), count()}; }
  // A view would outlive a temporary basis.
  [[nodiscard]] std::vector<std::uint64_t> moduli() const && { return {moduli().begin(), moduli().end()}; }
  [[nodiscard]] mpz_class product() const { return handle_ ? mpz_class(sunzi_basis_product(get())) : mpz_class(); }
  // The length of M.
  [[nodiscard]] std::size_t limbs() const noexcept { return handle_ ? mpz_size(sunzi_basis_product(get())) : 0; }
  [[nodiscard]] std::size_t bytes() const noexcept { return sunzi_basis_bytes(get()); }
  [[nodiscard]] std::string describe() const {
    std::string text(sunzi_basis_describe(nullptr, 0, get()), '\0');
    sunzi_basis_describe(text.data(), text.size() + 1, get());
    return text;
  }

  // `uses` has the flags of sunzi/basis.h.
  void prepare(unsigned uses = SUNZI_EVERY_USE) const { detail::check(sunzi_basis_prepare(get(), uses)); }

  // One integer.
  void reduce(Span<std::uint64_t> residues, const mpz_class &x) const {
    check_count(residues.size());
    detail::check(sunzi_reduce(residues.data(), x.get_mpz_t(), get()));
  }
  void reconstruct(mpz_class &x, Span<const std::uint64_t> residues, Range range = Range::Unsigned) const {
    check_count(residues.size());
    detail::check(sunzi_reconstruct(x.get_mpz_t(), residues.data(), static_cast<sunzi_range>(range), get()));
  }
  [[nodiscard]] std::vector<std::uint64_t> reduce(const mpz_class &x) const {
    std::vector<std::uint64_t> residues(count());
    reduce(residues, x);
    return residues;
  }
  [[nodiscard]] mpz_class reconstruct(Span<const std::uint64_t> residues, Range range = Range::Unsigned) const {
    mpz_class x;
    reconstruct(x, residues, range);
    return x;
  }
  [[nodiscard]] mpz_class reconstruct(std::initializer_list<std::uint64_t> residues,
                                      Range range = Range::Unsigned) const {
    return reconstruct(Span<const std::uint64_t>(residues), range);
  }

  // Batches: integer k modulo modulus i is residues[i * stride + k].
  void reduce_batch(Span<std::uint64_t> residues, std::size_t stride, Span<const mpz_class> xs) const {
    detail::check_rows(residues.size(), stride, xs.size(), count());
    detail::check(sunzi_reduce_batch(residues.data(), stride, detail::adjacent(xs), xs.size(), get()));
  }
  void reconstruct_batch(Span<mpz_class> xs, Span<const std::uint64_t> residues, std::size_t stride,
                         Range range = Range::Unsigned) const {
    detail::check_rows(residues.size(), stride, xs.size(), count());
    detail::check(sunzi_reconstruct_batch(detail::adjacent(xs), residues.data(), stride, xs.size(),
                                          static_cast<sunzi_range>(range), get()));
  }

  // Gives a flag for each modulus, 1 if it shares a factor with a denominator.
  std::vector<unsigned char> reduce_rationals(Span<std::uint64_t> residues, std::size_t stride,
                                              Span<const mpq_class> qs) const {
    detail::check_rows(residues.size(), stride, qs.size(), count());
    std::vector<unsigned char> bad(count());
    detail::check(
        sunzi_reduce_rationals(residues.data(), stride, bad.data(), detail::adjacent_rationals(qs), qs.size(), get()));
    return bad;
  }

  // Batches of magnitudes of `limbs` limbs each. `negative` is empty where no sign is needed.
  void reduce_limbs(Span<std::uint64_t> residues, std::size_t stride, Span<const mp_limb_t> xs, std::size_t limbs,
                    Span<const unsigned char> negative = {}) const {
    const std::size_t n = detail::magnitudes(xs.size(), limbs, negative.size());
    detail::check_rows(residues.size(), stride, n, count());
    detail::check(sunzi_reduce_limbs(residues.data(), stride, xs.data(), limbs,
                                     negative.empty() ? nullptr : negative.data(), n, get()));
  }
  void reconstruct_limbs(Span<mp_limb_t> xs, std::size_t limbs, Span<unsigned char> negative,
                         Span<const std::uint64_t> residues, std::size_t stride, Range range = Range::Unsigned) const {
    const std::size_t n = detail::magnitudes(xs.size(), limbs, negative.size());
    detail::check_rows(residues.size(), stride, n, count());
    detail::check(sunzi_reconstruct_limbs(xs.data(), limbs, negative.empty() ? nullptr : negative.data(),
                                          residues.data(), stride, n, static_cast<sunzi_range>(range), get()));
  }

  // The same in any layout; see sunzi/layout.h.
  void reduce_to(const Laid<void> &residues, Span<const mpz_class> xs) const {
    detail::check(
        sunzi_reduce_to(residues.data(count(), xs.size()), residues.layout(), detail::adjacent(xs), xs.size(), get()));
  }
  void reconstruct_from(Span<mpz_class> xs, const Laid<const void> &residues, Range range = Range::Unsigned) const {
    detail::check(sunzi_reconstruct_from(detail::adjacent(xs), residues.data(count(), xs.size()), residues.layout(),
                                         xs.size(), static_cast<sunzi_range>(range), get()));
  }
  void reduce_limbs_to(const Laid<void> &residues, Span<const mp_limb_t> xs, std::size_t limbs,
                       Span<const unsigned char> negative = {}) const {
    const std::size_t n = detail::magnitudes(xs.size(), limbs, negative.size());
    detail::check(sunzi_reduce_limbs_to(residues.data(count(), n), residues.layout(), xs.data(), limbs,
                                        negative.empty() ? nullptr : negative.data(), n, get()));
  }
  void reconstruct_limbs_from(Span<mp_limb_t> xs, std::size_t limbs, Span<unsigned char> negative,
                              const Laid<const void> &residues, Range range = Range::Unsigned) const {
    const std::size_t n = detail::magnitudes(xs.size(), limbs, negative.size());
    detail::check(sunzi_reconstruct_limbs_from(xs.data(), limbs, negative.empty() ? nullptr : negative.data(),
                                               residues.data(count(), n), residues.layout(), n,
                                               static_cast<sunzi_range>(range), get()));
  }
  void reconstruct_to_doubles(Span<double> xs, double scale, const Laid<const void> &residues,
                              Range range = Range::Unsigned) const {
    detail::check(sunzi_reconstruct_to_doubles(xs.data(), scale, residues.data(count(), xs.size()), residues.layout(),
                                               xs.size(), static_cast<sunzi_range>(range), get()));
  }

private:
  using Handle = std::unique_ptr<sunzi_basis, detail::Destroy>;
  explicit Basis(Handle handle) : handle_(std::move(handle)) {}
  template <class Create, class... Arguments> static Basis made(Create create, Arguments... arguments) {
    sunzi_basis *created = nullptr;
    detail::check(create(&created, arguments...));
    return Basis(Handle(created));
  }

  void check_count(std::size_t size) const {
    if (size != count())
      throw Error(SUNZI_INVALID_ARGUMENT,
                  std::to_string(size) + " residues for " + std::to_string(count()) + " moduli");
  }

  Handle handle_;
};

} // namespace v1
} // namespace sunzi

#endif
