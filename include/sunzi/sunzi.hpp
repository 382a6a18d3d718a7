// The C++ interface: owners, spans and exceptions over the C one, whose headers hold the contracts. Needs C++17.
#ifndef SUNZI_SUNZI_HPP
#define SUNZI_SUNZI_HPP

#include <sunzi/sunzi.h>

#include <gmpxx.h>

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <iterator>
#include <memory>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

// The inline namespace keeps these names apart from the library's own in a static link.
namespace sunzi {
inline namespace v1 {

enum class Range { Unsigned = SUNZI_UNSIGNED, Signed = SUNZI_SIGNED, SignedLow = SUNZI_SIGNED_LOW };

// What every failure throws.
class Error : public std::runtime_error {
public:
  Error(sunzi_status status, const std::string &cause) : std::runtime_error(cause), status_(status) {}
  [[nodiscard]] sunzi_status status() const noexcept { return status_; }

private:
  sunzi_status status_;
};

// A view of contiguous elements, so that C++17 hosts need no std::span. A std::span, vector or array converts to it.
template <class T> class Span {
public:
  Span() = default;
  Span(T *data, std::size_t size) : data_(data), size_(size) {}
  template <class Container, class Pointer = decltype(std::data(std::declval<Container &>())),
            class = std::enable_if_t<std::is_convertible_v<std::remove_pointer_t<Pointer> (*)[], T (*)[]>>>
  Span(Container &&elements) : data_(std::data(elements)), size_(std::size(elements)) {}

  [[nodiscard]] T *data() const noexcept { return data_; }
  [[nodiscard]] std::size_t size() const noexcept { return size_; }
  [[nodiscard]] bool empty() const noexcept { return size_ == 0; }
  [[nodiscard]] T *begin() const noexcept { return data_; }
  [[nodiscard]] T *end() const noexcept { return data_ + size_; }
  T &operator[](std::size_t i) const { return data_[i]; }

private:
  T *data_ = nullptr;
  std::size_t size_ = 0;
};

namespace detail {

inline void check(sunzi_status status) {
  if (status != SUNZI_OK)
    throw Error(status, sunzi_last_error());
}

struct Destroy {
  void operator()(sunzi_options *options) const noexcept { sunzi_options_destroy(options); }
  void operator()(sunzi_basis *basis) const noexcept { sunzi_basis_destroy(basis); }
};

static_assert(sizeof(mpz_class) == sizeof(mpz_t), "an array of mpz_class must be an array of mpz structs");
template <class Mpz> auto adjacent(Span<Mpz> xs) { return xs.empty() ? nullptr : xs[0].get_mpz_t(); }

} // namespace detail

inline std::string version() { return sunzi_version(); }

inline std::string tier() {
  const char *name = nullptr;
  detail::check(sunzi_tier(&name));
  return name;
}

inline void release_scratch() noexcept { sunzi_release_scratch(); }

class Options {
public:
  Options &memory_budget(std::size_t bytes) & {
    detail::check(sunzi_options_set_memory_budget(writable(), bytes));
    return *this;
  }
  Options &max_leaf_moduli(std::size_t count) & {
    detail::check(sunzi_options_set_max_leaf_moduli(writable(), count));
    return *this;
  }
  Options memory_budget(std::size_t bytes) && { return std::move(memory_budget(bytes)); }
  Options max_leaf_moduli(std::size_t count) && { return std::move(max_leaf_moduli(count)); }

  // Null while nothing is set.
  [[nodiscard]] const sunzi_options *get() const noexcept { return handle_.get(); }

private:
  sunzi_options *writable() {
    if (!handle_) {
      sunzi_options *created = nullptr;
      detail::check(sunzi_options_create(&created));
      handle_.reset(created);
    }
    return handle_.get();
  }

  std::unique_ptr<sunzi_options, detail::Destroy> handle_;
};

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
    sunzi_basis *created = nullptr;
    detail::check(sunzi_basis_create_primes(&created, capacity_bits, modulus_bits, options.get()));
    return Basis(Handle(created));
  }

  [[nodiscard]] const sunzi_basis *get() const noexcept { return handle_.get(); }
  [[nodiscard]] std::size_t count() const noexcept { return sunzi_basis_count(get()); }
  [[nodiscard]] Span<const std::uint64_t> moduli() const & noexcept { return {sunzi_basis_moduli(get()), count()}; }
  // A view would outlive a temporary basis.
  [[nodiscard]] std::vector<std::uint64_t> moduli() const && { return {moduli().begin(), moduli().end()}; }
  [[nodiscard]] mpz_class product() const { return handle_ ? mpz_class(sunzi_basis_product(get())) : mpz_class(); }
  // The length of M.
  [[nodiscard]] std::size_t limbs() const noexcept { return handle_ ? mpz_size(sunzi_basis_product(get())) : 0; }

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
    check_rows(residues.size(), stride, xs.size());
    detail::check(sunzi_reduce_batch(residues.data(), stride, detail::adjacent(xs), xs.size(), get()));
  }
  void reconstruct_batch(Span<mpz_class> xs, Span<const std::uint64_t> residues, std::size_t stride,
                         Range range = Range::Unsigned) const {
    check_rows(residues.size(), stride, xs.size());
    detail::check(sunzi_reconstruct_batch(detail::adjacent(xs), residues.data(), stride, xs.size(),
                                          static_cast<sunzi_range>(range), get()));
  }

  // Batches of magnitudes of `limbs` limbs each. `negative` is empty where no sign is needed.
  void reduce_limbs(Span<std::uint64_t> residues, std::size_t stride, Span<const mp_limb_t> xs, std::size_t limbs,
                    Span<const unsigned char> negative = {}) const {
    const std::size_t n = magnitudes(xs.size(), limbs, negative.size());
    check_rows(residues.size(), stride, n);
    detail::check(sunzi_reduce_limbs(residues.data(), stride, xs.data(), limbs,
                                     negative.empty() ? nullptr : negative.data(), n, get()));
  }
  void reconstruct_limbs(Span<mp_limb_t> xs, std::size_t limbs, Span<unsigned char> negative,
                         Span<const std::uint64_t> residues, std::size_t stride, Range range = Range::Unsigned) const {
    const std::size_t n = magnitudes(xs.size(), limbs, negative.size());
    check_rows(residues.size(), stride, n);
    detail::check(sunzi_reconstruct_limbs(xs.data(), limbs, negative.empty() ? nullptr : negative.data(),
                                          residues.data(), stride, n, static_cast<sunzi_range>(range), get()));
  }

private:
  using Handle = std::unique_ptr<sunzi_basis, detail::Destroy>;
  explicit Basis(Handle handle) : handle_(std::move(handle)) {}

  void check_count(std::size_t size) const {
    if (size != count())
      throw Error(SUNZI_INVALID_ARGUMENT,
                  std::to_string(size) + " residues for " + std::to_string(count()) + " moduli");
  }
  // A short stride is left for the C function to name.
  void check_rows(std::size_t size, std::size_t stride, std::size_t n) const {
    if (n != 0 && count() != 0 && stride >= n && (size < n || (size - n) / stride < count() - 1))
      throw Error(SUNZI_INVALID_ARGUMENT, std::to_string(size) + " residues are too few for " +
                                              std::to_string(count()) + " rows of " + std::to_string(n) +
                                              " at stride " + std::to_string(stride));
  }
  static std::size_t magnitudes(std::size_t size, std::size_t limbs, std::size_t flags) {
    if (limbs == 0 || size % limbs != 0)
      throw Error(SUNZI_INVALID_ARGUMENT,
                  std::to_string(size) + " limbs do not divide into integers of " + std::to_string(limbs));
    if (flags != 0 && flags != size / limbs)
      throw Error(SUNZI_INVALID_ARGUMENT,
                  std::to_string(flags) + " signs for " + std::to_string(size / limbs) + " integers");
    return size / limbs;
  }

  Handle handle_;
};

} // namespace v1
} // namespace sunzi

#endif
