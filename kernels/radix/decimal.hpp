// Decimal text, with no sign. Callers hold a NearestRounding.
#pragma once

#include "kernels/radix/radix.hpp"

#include <string_view>

namespace sunzi::radix {

// Returns the end of the digits. There is room for them and a null, as for mpz_get_str.
char *to_decimal(char *text, Limbs x, const sunzi_options &options);

// The position of the first character that is no digit, or the length.
size_t count_decimal_digits(std::string_view text);

// Of digits alone.
LimbVector from_decimal(std::string_view digits, const sunzi_options &options);

} // namespace sunzi::radix
