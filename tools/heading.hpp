// Titles and column names above the data.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace sunzi::tools {

// Whether a trimmed line is text that cannot stand for data. In doubt it is not, and the reader then refuses it.
bool is_heading(std::string_view line);

// The words that are integers, as in "x mod 977, x mod 983".
std::vector<uint64_t> integers_in(std::string_view heading);

// What a heading or a comment says of the two columns of congruences. Prose may name moduli first and mean no order.
enum class Columns { unnamed, residue_first, modulus_first, modulus_first_in_prose };
Columns columns_named_by(std::string_view line);

} // namespace sunzi::tools
