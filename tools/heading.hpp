// Titles and column names above the data.
#pragma once

#include <string_view>

namespace sunzi::tools {

// Whether a trimmed line is text that cannot stand for data. In doubt it is not, and the reader then refuses it.
bool is_heading(std::string_view line);

// Whether it names two columns, of which only the first holds moduli.
bool puts_modulus_first(std::string_view heading);

} // namespace sunzi::tools
