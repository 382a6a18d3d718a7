// Errors, spans and options of the C++ interface.
#ifndef SUNZI_CORE_HPP
#define SUNZI_CORE_HPP

#include <sunzi/sunzi.h>

#include <gmpxx.h>

#include <cstddef>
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

enum class Engine {
  Auto = SUNZI_ENGINE_AUTO,
  Ntt = SUNZI_ENGINE_NTT,
  Fftw = SUNZI_ENGINE_FFTW,
  Complex = SUNZI_ENGINE_COMPLEX
};

enum class Strategy {
  Auto = SUNZI_STRATEGY_AUTO,
  Plain = SUNZI_STRATEGY_PLAIN,
  Scaled = SUNZI_STRATEGY_SCALED,
  Wrapped = SUNZI_STRATEGY_WRAPPED,
  Cached = SUNZI_STRATEGY_CACHED
};

// What every failure throws.
class Error : public std::runtime_error {
public:
  Error(sunzi_status status, const std::string &cause) : std::runtime_error(cause), status_(status) {}
  [[nodiscard]] sunzi_status status() const noexcept { return status_; }

private:
  sunzi_status status_;
};

// The Error for SUNZI_NOT_COPRIME and SUNZI_NO_SOLUTION, with the data that sunzi/core.h lists.
class Conflict : public Error {
public:
  // From this thread's last failure.
  explicit Conflict(sunzi_status status) : Error(status, sunzi_last_error()), data_(last_data()) {}

  [[nodiscard]] const std::vector<std::size_t> &positions() const noexcept { return data_->positions; }
  // 0 if there is none.
  [[nodiscard]] const mpz_class &factor() const noexcept { return data_->factor; }

private:
  struct Data {
    std::vector<std::size_t> positions;
    mpz_class factor;
  };
  static std::shared_ptr<const Data> last_data() {
    auto data = std::make_shared<Data>();
    while (sunzi_last_position(data->positions.size()) != SUNZI_NO_POSITION)
      data->positions.push_back(sunzi_last_position(data->positions.size()));
    if (sunzi_last_factor() != nullptr)
      data->factor = mpz_class(sunzi_last_factor());
    return data;
  }

  std::shared_ptr<const Data> data_; // so that a copy cannot throw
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
  if (status == SUNZI_NOT_COPRIME || status == SUNZI_NO_SOLUTION)
    throw Conflict(status);
  if (status != SUNZI_OK)
    throw Error(status, sunzi_last_error());
}

inline void check_length(std::size_t residues, std::size_t length) {
  if (residues != length)
    throw Error(SUNZI_INVALID_ARGUMENT,
                std::to_string(residues) + " residues for a vector of length " + std::to_string(length));
}

// A short stride is left for the C function to name.
inline void check_rows(std::size_t size, std::size_t stride, std::size_t n, std::size_t count) {
  if (n != 0 && count != 0 && stride >= n && (size < n || (size - n) / stride < count - 1))
    throw Error(SUNZI_INVALID_ARGUMENT, std::to_string(size) + " residues are too few for " + std::to_string(count) +
                                            " rows of " + std::to_string(n) + " at stride " + std::to_string(stride));
}

inline std::size_t magnitudes(std::size_t size, std::size_t limbs, std::size_t flags) {
  if (limbs == 0 || size % limbs != 0)
    throw Error(SUNZI_INVALID_ARGUMENT,
                std::to_string(size) + " limbs do not divide into integers of " + std::to_string(limbs));
  if (flags != 0 && flags != size / limbs)
    throw Error(SUNZI_INVALID_ARGUMENT,
                std::to_string(flags) + " signs for " + std::to_string(size / limbs) + " integers");
  return size / limbs;
}

struct Destroy {
  void operator()(sunzi_options *options) const noexcept { sunzi_options_destroy(options); }
  void operator()(sunzi_basis *basis) const noexcept { sunzi_basis_destroy(basis); }
  void operator()(sunzi_builder *builder) const noexcept { sunzi_builder_destroy(builder); }
  void operator()(sunzi_ladder *ladder) const noexcept { sunzi_ladder_destroy(ladder); }
  void operator()(sunzi_poly_basis *basis) const noexcept { sunzi_poly_basis_destroy(basis); }
  void operator()(sunzi_prepared *prepared) const noexcept { sunzi_prepared_destroy(prepared); }
  void operator()(sunzi_big_basis *basis) const noexcept { sunzi_big_basis_destroy(basis); }
  void operator()(sunzi_divisor *divisor) const noexcept { sunzi_divisor_destroy(divisor); }
  void operator()(sunzi_extension *extension) const noexcept { sunzi_extension_destroy(extension); }
  void operator()(sunzi_mod_plan *plan) const noexcept { sunzi_mod_plan_destroy(plan); }
  void operator()(sunzi_stream *stream) const noexcept { sunzi_stream_destroy(stream); }
};

template <class T> using Owner = std::unique_ptr<T, Destroy>;

template <class T, class... Parameters, class... Arguments>
Owner<T> owned(sunzi_status (*create)(T **, Parameters...), Arguments... arguments) {
  T *created = nullptr;
  check(create(&created, arguments...));
  return Owner<T>(created);
}

static_assert(sizeof(mpz_class) == sizeof(mpz_t), "an array of mpz_class must be an array of mpz structs");
template <class Mpz> auto adjacent(Span<Mpz> xs) { return xs.empty() ? nullptr : xs[0].get_mpz_t(); }
static_assert(sizeof(mpq_class) == sizeof(mpq_t), "an array of mpq_class must be an array of mpq structs");
template <class Mpq> auto adjacent_rationals(Span<Mpq> qs) { return qs.empty() ? nullptr : qs[0].get_mpq_t(); }

} // namespace detail

inline std::string version() { return sunzi_version(); }

inline std::string features() { return sunzi_features(); }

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
  Options &threads(std::size_t count) & {
    detail::check(sunzi_options_set_threads(writable(), count));
    return *this;
  }
  Options &engine(Engine choice) & {
    detail::check(sunzi_options_set_engine(writable(), static_cast<sunzi_engine>(choice)));
    return *this;
  }
  Options &strategy(Strategy choice) & {
    detail::check(sunzi_options_set_strategy(writable(), static_cast<sunzi_strategy>(choice)));
    return *this;
  }
  Options &arity(std::size_t children) & {
    detail::check(sunzi_options_set_arity(writable(), children));
    return *this;
  }
  Options &progress(sunzi_progress callback, void *context) & {
    detail::check(sunzi_options_set_progress(writable(), callback, context));
    return *this;
  }
  // Takes a Device, or nullptr for the CPU.
  Options &device(std::shared_ptr<sunzi_device> choice) & {
    detail::check(sunzi_options_set_device(writable(), choice.get()));
    device_ = std::move(choice);
    return *this;
  }
  Options device(std::shared_ptr<sunzi_device> choice) && { return std::move(device(std::move(choice))); }
  Options memory_budget(std::size_t bytes) && { return std::move(memory_budget(bytes)); }
  Options max_leaf_moduli(std::size_t count) && { return std::move(max_leaf_moduli(count)); }
  Options threads(std::size_t count) && { return std::move(threads(count)); }
  Options engine(Engine choice) && { return std::move(engine(choice)); }
  Options strategy(Strategy choice) && { return std::move(strategy(choice)); }
  Options arity(std::size_t children) && { return std::move(arity(children)); }
  Options progress(sunzi_progress callback, void *context) && { return std::move(progress(callback, context)); }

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
  std::shared_ptr<sunzi_device> device_;
};

} // namespace v1
} // namespace sunzi

#endif
