// A spreadsheet writes a failed cell as #DIV/0! or ########. To drop that as a comment would lose a row.
#pragma once

#include <string>
#include <string_view>

namespace sunzi::tools {

enum class Hashed { comment, either, cell };

// Of the rest of a line, from a # on.
Hashed meaning_of_hash(std::string_view text);

// What such a cell is, for a message.
std::string cell_cause(std::string_view cell);

} // namespace sunzi::tools
