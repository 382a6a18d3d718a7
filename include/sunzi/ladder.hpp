// The C++ form of sunzi/ladder.h.
#ifndef SUNZI_LADDER_HPP
#define SUNZI_LADDER_HPP

#include <sunzi/layout.hpp>

#include <cstdint>
#include <vector>

namespace sunzi {
inline namespace v1 {

class Ladder {
public:
  struct Value {
    std::vector<mpz_class> xs;
    mpz_class modulus;
  };

  explicit Ladder(std::size_t length = 1, const Options &options = {}) : length_(length) {
    sunzi_ladder *created = nullptr;
    detail::check(sunzi_ladder_create(&created, length, options.get()));
    handle_.reset(created);
  }

  [[nodiscard]] sunzi_ladder *get() noexcept { return handle_.get(); }

  void insert(Span<const mpz_class> residues, const mpz_class &modulus) {
    detail::check_length(residues.size(), length_);
    detail::check(sunzi_ladder_insert(get(), detail::adjacent(residues), modulus.get_mpz_t()));
  }
  void insert(const mpz_class &residue, const mpz_class &modulus) { insert({&residue, 1}, modulus); }
  void insert_words(Span<const std::uint64_t> residues, std::uint64_t modulus) {
    detail::check_length(residues.size(), length_);
    detail::check(sunzi_ladder_insert_words(get(), residues.data(), modulus));
  }
  void merge(Ladder &from) { detail::check(sunzi_ladder_merge(get(), from.get())); }

  [[nodiscard]] Value value(Range range = Range::Unsigned) {
    Value v{std::vector<mpz_class>(length_), 0};
    detail::check(sunzi_ladder_get(detail::adjacent(Span<mpz_class>(v.xs)), v.modulus.get_mpz_t(),
                                   static_cast<sunzi_range>(range), get()));
    return v;
  }

private:
  std::size_t length_;
  std::unique_ptr<sunzi_ladder, detail::Destroy> handle_;
};

// Returns the number of entries that changed.
inline std::size_t join_modulus(Span<mpz_class> xs, const mpz_class &modulus, const Laid<const void> &residues,
                                std::uint64_t m, Range range = Range::Unsigned) {
  std::size_t changed = 0;
  detail::check(sunzi_join_modulus(detail::adjacent(xs), &changed, modulus.get_mpz_t(), residues.data(1, xs.size()),
                                   residues.layout(), xs.size(), m, static_cast<sunzi_range>(range)));
  return changed;
}

} // namespace v1
} // namespace sunzi

#endif
