// Titles and column names above the data.
#pragma once

#include <string_view>

namespace sunzi::tools {

// Whether a trimmed line is text that cannot stand for data. In doubt it is not, and the reader then refuses it.
bool is_heading(std::string_view line);

} // namespace sunzi::tools
