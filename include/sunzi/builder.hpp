// The C++ form of sunzi/builder.h.
#ifndef SUNZI_BUILDER_HPP
#define SUNZI_BUILDER_HPP

#include <sunzi/core.hpp>

#include <atomic>
#include <cstdint>
#include <exception>
#include <functional>
#include <vector>

namespace sunzi {
inline namespace v1 {

enum class Termination {
  AtBound = SUNZI_AT_BOUND,
  Earliest = SUNZI_EARLIEST,
  Balanced = SUNZI_BALANCED,
  Amortised = SUNZI_AMORTISED
};

enum class Verdict {
  Good = SUNZI_IMAGE_GOOD,
  Skip = SUNZI_IMAGE_SKIP,
  Restart = SUNZI_IMAGE_RESTART,
  Failed = SUNZI_IMAGE_FAILED
};

using Image = sunzi_image;

namespace detail {

// A word of the same class. The prime 0 is left for the C function to refuse.
template <class Residue> std::uint64_t as_word(Residue residue, [[maybe_unused]] std::uint64_t prime) {
  static_assert(std::is_integral_v<Residue> && sizeof residue <= 8, "a residue is an integer of one word");
  const auto word = static_cast<std::uint64_t>(residue);
  if constexpr (std::is_signed_v<Residue>)
    if (residue < 0 && prime != 0)
      return prime - (0 - word) % prime;
  return word;
}

struct Controller;

// Takes a lambda through a C controller, and the first exception that it throws back out.
template <class Box> class BlackBox {
public:
  explicit BlackBox(Box &box) : box_(box) {}

  static sunzi_verdict call(void *erased, Image *image) noexcept {
    BlackBox &self = *static_cast<BlackBox *>(erased);
    try {
      return static_cast<sunzi_verdict>(self.fill(*image));
    } catch (...) {
      if (!self.threw_.exchange(true))
        self.thrown_ = std::current_exception();
      return SUNZI_IMAGE_FAILED;
    }
  }

  void rethrow() const {
    if (thrown_)
      std::rethrow_exception(thrown_);
  }

private:
  Verdict fill(Image &image) {
    if constexpr (std::is_invocable_v<Box &, std::uint64_t>) {
      check_length(1, image.length);
      *image.residues = as_word(box_(std::uint64_t{image.prime}), image.prime);
    } else if constexpr (std::is_void_v<std::invoke_result_t<Box &, Image &>>) {
      box_(image);
    } else {
      return box_(image);
    }
    return Verdict::Good;
  }

  Box &box_;
  std::atomic<bool> threw_{false};
  std::exception_ptr thrown_;
};

} // namespace detail

class Builder {
public:
  // Takes the pool, and returns a prime or 0, as a sunzi_prime_source does.
  using PrimeSource = std::function<std::uint64_t(std::uint64_t &)>;

  Builder(std::size_t length, std::uint64_t bits, const Options &options = {}) {
    sunzi_builder *created = nullptr;
    detail::check(sunzi_builder_create(&created, length, bits, options.get()));
    handle_.reset(created);
  }
  static Builder rational(std::size_t length, std::uint64_t num_bits, std::uint64_t den_bits,
                          const Options &options = {}) {
    sunzi_builder *created = nullptr;
    detail::check(sunzi_builder_create_rational(&created, length, num_bits, den_bits, options.get()));
    return Builder(Handle(created));
  }

  [[nodiscard]] sunzi_builder *get() noexcept { return handle_.get(); }
  [[nodiscard]] const sunzi_builder *get() const noexcept { return handle_.get(); }

  Builder &termination(Termination when, double failure_probability) {
    return checked(sunzi_builder_set_termination(get(), static_cast<sunzi_termination>(when), failure_probability));
  }
  Builder &modulus_bits(unsigned bits) { return checked(sunzi_builder_set_modulus_bits(get(), bits)); }
  Builder &seed(std::uint64_t value) { return checked(sunzi_builder_set_seed(get(), value)); }
  Builder &patience(std::uint64_t count) { return checked(sunzi_builder_set_patience(get(), count)); }
  Builder &tolerance(std::uint64_t wrong_bits) { return checked(sunzi_builder_set_tolerance(get(), wrong_bits)); }
  Builder &checkpoint(const std::string &path, unsigned seconds) {
    return checked(sunzi_builder_set_checkpoint(get(), path.c_str(), seconds));
  }
  // An empty one restores the builder's own.
  Builder &prime_source(PrimeSource source) {
    auto held = std::make_unique<Source>(Source{std::move(source), nullptr});
    checked(sunzi_builder_set_prime_source(get(), held->draw ? Source::call : nullptr, held.get()));
    source_ = std::move(held);
    return *this;
  }

  // The box takes an Image &, and returns a Verdict or nothing. For one value it may instead take the prime, and return
  // the residue. What it throws ends the run, and passes on.
  template <class Box> Builder &run(Box box) {
    detail::BlackBox<Box> carrier(box);
    const sunzi_status status = sunzi_builder_run(get(), carrier.call, &carrier);
    carrier.rethrow();
    return checked(status);
  }

  [[nodiscard]] std::uint64_t next() {
    std::uint64_t prime = 0;
    checked(sunzi_builder_next(&prime, get()));
    return prime;
  }
  void put(std::uint64_t prime, Span<const std::uint64_t> residues, Verdict verdict = Verdict::Good,
           std::uint64_t grade = 0) {
    detail::check_length(residues.size(), length());
    checked(sunzi_builder_put(get(), static_cast<sunzi_verdict>(verdict), prime, residues.data(), grade));
  }
  template <class Residue, class = std::enable_if_t<std::is_arithmetic_v<Residue>>>
  void put(std::uint64_t prime, Residue residue) {
    const std::uint64_t word = detail::as_word(residue, prime);
    put(prime, {&word, 1});
  }
  void skip(std::uint64_t prime) { checked(sunzi_builder_put(get(), SUNZI_IMAGE_SKIP, prime, nullptr, 0)); }
  void recall() { checked(sunzi_builder_recall(get())); }

  [[nodiscard]] bool done() const noexcept { return sunzi_builder_get_state(get()) != SUNZI_RUNNING; }
  [[nodiscard]] bool proved() const noexcept { return sunzi_builder_get_state(get()) == SUNZI_PROVED; }
  [[nodiscard]] std::size_t length() const noexcept { return sunzi_builder_length(get()); }
  [[nodiscard]] std::size_t prime_count() const noexcept { return sunzi_builder_prime_count(get()); }
  [[nodiscard]] std::vector<mpz_class> integers() const {
    std::vector<mpz_class> xs(length());
    detail::check(sunzi_builder_get(detail::adjacent(Span<mpz_class>(xs)), get()));
    return xs;
  }
  [[nodiscard]] std::vector<mpq_class> rationals() const {
    std::vector<mpq_class> qs(length());
    detail::check(sunzi_builder_get_rationals(detail::adjacent_rationals(Span<mpq_class>(qs)), get()));
    return qs;
  }
  [[nodiscard]] std::vector<std::uint64_t> wrong_primes() const {
    std::size_t count = 0;
    const std::uint64_t *primes = sunzi_builder_wrong_primes(&count, get());
    return {primes, primes + count};
  }

  void save(const std::string &path) const { detail::check(sunzi_builder_save(get(), path.c_str())); }
  Builder &resume(const std::string &path) { return checked(sunzi_builder_resume(get(), path.c_str())); }

private:
  friend struct detail::Controller;

  // Throws for a failure of the C builder, and prefers what the prime source threw.
  Builder &checked(sunzi_status status) {
    if (source_ && source_->thrown)
      std::rethrow_exception(std::exchange(source_->thrown, nullptr));
    detail::check(status);
    return *this;
  }

  struct Source {
    PrimeSource draw;
    std::exception_ptr thrown;

    static std::uint64_t call(void *erased, std::uint64_t *pool) noexcept {
      Source &self = *static_cast<Source *>(erased);
      try {
        return self.thrown ? 0 : self.draw(*pool);
      } catch (...) {
        self.thrown = std::current_exception();
        return 0;
      }
    }
  };

  using Handle = std::unique_ptr<sunzi_builder, detail::Destroy>;
  explicit Builder(Handle handle) : handle_(std::move(handle)) {}

  Handle handle_;
  std::unique_ptr<Source> source_;
};

} // namespace v1
} // namespace sunzi

#endif
