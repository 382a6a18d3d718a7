// A builder for LinBox's ChineseRemainder, on sunzi's ladder. A failure throws sunzi::Error.
#ifndef SUNZI_ADAPTERS_LINBOX_HPP
#define SUNZI_ADAPTERS_LINBOX_HPP

#include <sunzi/ladder.hpp>

#include <givaro/givinteger.h>

#include <memory>
#include <mutex>
#include <set>

namespace sunzi {
inline namespace v1 {
namespace linbox {

// In the place of CRABuilderFullMultip, for one integer too. It ends once the product of the primes passes
// 2^log2_bound, and gives results in [-M/2, M/2). An image may be shorter or longer than those before; what is missing
// counts as 0.
template <class Field> class Builder {
public:
  using Domain = Field;
  using DomainElement = typename Field::Element;

  explicit Builder(double log2_bound, Options options = {})
      : log2_bound_(log2_bound), options_(std::make_shared<const Options>(std::move(options))) {}

  // The images give the length anyway.
  Builder(double log2_bound, std::size_t /*length*/) : Builder(log2_bound) {}

  // LinBox's OpenMP and MPI loops copy a builder. The copy goes on by itself.
  Builder(const Builder &other)
      : log2_bound_(other.log2_bound_), log2_product_(other.log2_product_), options_(other.options_),
        ladder_(other.ladder_of_length(other.length_)), length_(other.length_), primes_(other.primes_) {}
  // NOLINTNEXTLINE(bugprone-unhandled-self-assignment): the copy is made first
  Builder &operator=(const Builder &other) {
    *this = Builder(other);
    return *this;
  }
  Builder(Builder &&) noexcept = default;
  Builder &operator=(Builder &&) noexcept = default;

  template <class Image> void initialize(const Field &field, const Image &image) {
    ladder_ = Ladder(0);
    length_ = 0;
    primes_.clear();
    log2_product_ = 0;
    progress(field, image);
  }

  template <class Image> void progress(const Field &field, const Image &image) {
    if constexpr (std::is_same_v<Image, DomainElement>)
      insert(field, &image, 1);
    else
      insert(field, image.begin(), image.size());
  }

  [[nodiscard]] bool terminated() const { return log2_product_ > log2_bound_; }
  [[nodiscard]] bool noncoprime(const Givaro::Integer &prime) const { return primes_.count(prime) != 0; }

  Givaro::Integer &result(Givaro::Integer &x) {
    std::vector<mpz_class> xs = ladder_.value(Range::SignedLow).xs;
    xs.resize(1);
    mpz_swap(x.get_mpz(), xs[0].get_mpz_t());
    return x;
  }

  template <class Vector> Vector &result(Vector &vector) {
    std::vector<mpz_class> xs = ladder_.value(Range::SignedLow).xs;
    vector.resize(length_);
    auto entry = vector.begin();
    for (mpz_class &x : xs)
      mpz_swap((*entry++).get_mpz(), x.get_mpz_t());
    return vector;
  }

  template <class Result> Result &getResidue(Result &residue) { return result(residue); }

  Givaro::Integer &getModulus(Givaro::Integer &modulus) {
    mpz_class product = ladder_.value().modulus;
    mpz_swap(modulus.get_mpz(), product.get_mpz_t());
    return modulus;
  }

private:
  // A new ladder with the same values, and zeros after them.
  [[nodiscard]] Ladder ladder_of_length(std::size_t length) const {
    Ladder ladder = options_ ? Ladder(length, *options_) : Ladder(length);
    if (!primes_.empty()) {
      // Several threads may copy one builder, and reading a ladder joins its shelves.
      static std::mutex reading;
      std::unique_lock<std::mutex> lock(reading);
      Ladder::Value known = ladder_.value();
      lock.unlock();
      known.xs.resize(length);
      ladder.insert(known.xs, known.modulus);
    }
    return ladder;
  }

  template <class Iterator> void insert(const Field &field, Iterator element, std::size_t size) {
    if (size > length_) {
      ladder_ = ladder_of_length(size);
      length_ = size;
    }
    Givaro::Integer prime;
    field.characteristic(prime);
    if (prime.bitsize() < 64) {
      const auto word = static_cast<std::int64_t>(prime);
      words_.assign(length_, 0);
      for (std::size_t k = 0; k < size; ++k, ++element) {
        // A balanced field has negative elements.
        std::int64_t residue = 0;
        field.convert(residue, *element);
        words_[k] = static_cast<std::uint64_t>(residue < 0 ? residue + word : residue);
      }
      ladder_.insert_words(words_, static_cast<std::uint64_t>(word));
    } else {
      std::vector<mpz_class> residues(length_);
      for (std::size_t k = 0; k < size; ++k, ++element) {
        Givaro::Integer residue;
        field.convert(residue, *element);
        mpz_swap(residues[k].get_mpz_t(), residue.get_mpz());
      }
      ladder_.insert(residues, mpz_class(prime.get_mpz_const()));
    }
    log2_product_ += Givaro::logtwo(prime);
    primes_.insert(std::move(prime));
  }

  double log2_bound_, log2_product_ = 0;
  std::shared_ptr<const Options> options_;
  mutable Ladder ladder_{0};
  std::size_t length_ = 0;
  std::set<Givaro::Integer> primes_;
  std::vector<std::uint64_t> words_;
};

} // namespace linbox
} // namespace v1
} // namespace sunzi

#endif
