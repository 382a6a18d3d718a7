// The C++ form of sunzi/radix.h.
#ifndef SUNZI_RADIX_HPP
#define SUNZI_RADIX_HPP

#include <sunzi/core.hpp>

#include <cstdint>
#include <string_view>
#include <vector>

namespace sunzi {
inline namespace v1 {

// With no zero on top, so 0 has none.
[[nodiscard]] inline std::vector<std::uint64_t> to_digits(const mpz_class &x, std::uint64_t base,
                                                          const Options &options = {}) {
  std::vector<std::uint64_t> digits(sunzi_digit_count(x.get_mpz_t(), base));
  detail::check(sunzi_to_digits(digits.data(), digits.size(), x.get_mpz_t(), base, options.get()));
  if (digits.back() == 0)
    digits.pop_back();
  return digits;
}

[[nodiscard]] inline mpz_class from_digits(Span<const std::uint64_t> digits, std::uint64_t base,
                                           const Options &options = {}) {
  mpz_class x;
  detail::check(sunzi_from_digits(x.get_mpz_t(), digits.data(), digits.size(), base, options.get()));
  return x;
}

[[nodiscard]] inline std::string to_decimal(const mpz_class &x, const Options &options = {}) {
  std::string text(mpz_sizeinbase(x.get_mpz_t(), 10) + 2, '\0');
  detail::check(sunzi_to_decimal(text.data(), text.size(), x.get_mpz_t(), options.get()));
  text.resize(text.find_last_not_of('\0') + 1);
  return text;
}

[[nodiscard]] inline mpz_class from_decimal(std::string_view text, const Options &options = {}) {
  mpz_class x;
  detail::check(sunzi_from_decimal(x.get_mpz_t(), text.data(), text.size(), options.get()));
  return x;
}

} // namespace v1
} // namespace sunzi

#endif
