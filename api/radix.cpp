// Digits and decimal text.
#include "api/boundary.hpp"
#include "kernels/mul/integers.hpp"
#include "kernels/radix/decimal.hpp"

#include <cinttypes>

using namespace sunzi;

namespace {

constexpr size_t most_converted_limbs = size_t{1} << 29;

radix::Radix checked_radix(uint64_t base) {
  if (base < 2)
    fail(SUNZI_INVALID_ARGUMENT, "the base is %" PRIu64 "; it must be at least 2", base);
  return radix::Radix(base);
}

Limbs checked_magnitude(mpz_srcptr x) {
  require_pointer(x, "x");
  if (mpz_size(x) > most_converted_limbs)
    fail(SUNZI_TOO_LARGE, "x has %zu limbs, more than the limit of %zu", mpz_size(x), most_converted_limbs);
  return magnitude(x);
}

void require_digits(const void *digits, const char *name, size_t count, uint64_t base) {
  if (count > most_converted_limbs && count > radix::digits_for(64 * most_converted_limbs, base))
    fail(SUNZI_TOO_LARGE, "%zu digits could make more than the limit of %zu limbs", count, most_converted_limbs);
  require_array(digits, name, count, 1);
}

} // namespace

size_t sunzi_digit_count(mpz_srcptr x, uint64_t base) {
  [[maybe_unused]] const NearestRounding rounding;
  return x != nullptr && base >= 2 ? radix::digits_for(bit_count(x), base) : 0;
}

sunzi_status sunzi_to_digits(uint64_t *digits, size_t count, mpz_srcptr x, uint64_t base,
                             const sunzi_options *options) {
  return computing([&] {
    require_array(digits, "digits", count, 1);
    radix::to_digits({words_at(digits), count}, checked_magnitude(x), checked_radix(base), or_defaults(options));
  });
}

sunzi_status sunzi_from_digits(mpz_ptr x, const uint64_t *digits, size_t count, uint64_t base,
                               const sunzi_options *options) {
  return computing_on(x, "x", [&] {
    const radix::Radix radix = checked_radix(base);
    require_digits(digits, "digits", count, base);
    assign(x, trimmed(radix::from_digits({words_at(digits), count}, radix, or_defaults(options))));
  });
}

sunzi_status sunzi_to_decimal(char *text, size_t size, mpz_srcptr x, const sunzi_options *options) {
  return computing_on(text, "text", [&] {
    const Limbs limbs = checked_magnitude(x);
    if (const size_t needed = mpz_sizeinbase(x, 10) + 2; size < needed)
      fail(SUNZI_INVALID_ARGUMENT, "the text needs room for %zu bytes, but has %zu", needed, size);
    *radix::to_decimal(text + (mpz_sgn(x) < 0 ? 1 : 0), limbs, or_defaults(options)) = '\0';
    if (mpz_sgn(x) < 0)
      *text = '-';
  });
}

sunzi_status sunzi_from_decimal(mpz_ptr x, const char *text, size_t length, const sunzi_options *options) {
  return computing_on(x, "x", [&] {
    require_digits(text, "text", length, 10);
    const size_t first = length != 0 && (*text == '-' || *text == '+') ? 1 : 0;
    const std::string_view digits(text + first, length - first);
    if (digits.empty())
      fail(SUNZI_INVALID_ARGUMENT, "the text has no digits");
    if (const size_t bad = first + radix::count_decimal_digits(digits); bad != length) {
      const auto byte = static_cast<unsigned char>(text[bad]);
      if (byte >= ' ' && byte <= '~')
        fail(SUNZI_INVALID_ARGUMENT, "byte %zu, '%c', is not a decimal digit", bad, byte);
      fail(SUNZI_INVALID_ARGUMENT, "byte %zu, 0x%02x, is not a decimal digit", bad, byte);
    }
    assign(x, trimmed(radix::from_decimal(digits, or_defaults(options))));
    if (*text == '-')
      mpz_neg(x, x);
  });
}
