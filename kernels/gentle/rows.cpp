// Tries each even number of moduli, and each number of digits, on the first row. The others have to match it.
#include "kernels/gentle/rows.hpp"

#include "support/limbs.hpp"

namespace sunzi::gentle {
namespace {

// The b with a product of 2^b - d and d < 2^64, or 0.
size_t bits_of_row(const Word *row, size_t count) {
  mp_limb_t product[most_row_moduli + 1] = {1};
  for (size_t i = 0; i < count; ++i) {
    if (row[i] % 2 == 0 || row[i] < 3 || row[i] > largest_modulus)
      return 0;
    product[i + 1] = mpn_mul_1(product, product, mp_size(i + 1), row[i]);
  }
  const size_t bits = bit_length(product, trimmed_size(product, count + 1));
  return 64 + mpn_popcount(product + 1, mp_size(count)) == bits ? bits : 0;
}

bool is_row(const Word *row, const RowShape &shape) {
  return bits_of_row(row, shape.moduli) == shape.bits() && delta_of(row, shape) <= shape.largest_delta();
}

} // namespace

Prefix find_rows(const Word *moduli, size_t count) {
  for (size_t size = 2; size <= lesser(count, most_row_moduli); size += 2) {
    const size_t bits = bits_of_row(moduli, size);
    for (size_t digits = least_digits; bits != 0 && digits <= most_digits; ++digits) {
      Prefix prefix{{size, digits, bits / digits}};
      if (prefix.shape.digit_bits < least_digit_bits || prefix.shape.digit_bits > most_digit_bits)
        continue;
      while (prefix.moduli() + size <= count && is_row(moduli + prefix.moduli(), prefix.shape))
        ++prefix.rows;
      if (prefix.rows != 0)
        return prefix;
    }
  }
  return {};
}

} // namespace sunzi::gentle
