// The names of errors differ with the language, so a cell is known by its shape and by what stands beside it.
#include "tools/failed_cell.hpp"

#include "tools/text.hpp"
#include "tools/unicode.hpp"

namespace sunzi::tools {
namespace {

constexpr std::string_view between_cells = " \t,;";

std::string_view first_cell(std::string_view text) { return text.substr(0, text.find_first_of(between_cells)); }

bool is_all_hashes(std::string_view cell) { return cell.find_first_not_of('#') == std::string_view::npos; }

// A run of hashes, or one before a name in capitals.
bool has_shape_of_cell(std::string_view cell) {
  if (cell.size() < 2 || cell[0] != '#' || (!is_letter(cell[1]) && (cell[1] & 0x80) == 0))
    return cell.size() >= 2 && is_all_hashes(cell);
  for (; !cell.empty(); cell.remove_prefix(first_character(cell).length))
    if (!may_be_capital(first_character(cell).code))
      return false;
  return true;
}

bool has_only_data(std::string_view rest) {
  for (size_t start = 0; (start = rest.find_first_not_of(between_cells)) != std::string_view::npos;) {
    const std::string_view cell = first_cell(rest.substr(start));
    if (!starts_value(cell) && !has_shape_of_cell(cell))
      return false;
    rest.remove_prefix(start + cell.size());
  }
  return true;
}

} // namespace

Hashed meaning_of_hash(std::string_view text) {
  // Three hashes and a number may well be a title.
  constexpr size_t most_title_hashes = 3;
  const std::string_view cell = first_cell(text), rest = text.substr(cell.size());
  const bool shouts = std::ranges::none_of(cell, [](char c) { return c >= 'a' && c <= 'z'; });
  if ((shouts && cell.size() > 3 && (cell.ends_with('!') || cell.ends_with('?'))) || cell == "#NV" ||
      (cell.size() == 4 && cell.starts_with("#N/")))
    return Hashed::cell;
  if (!has_shape_of_cell(cell) || !has_only_data(rest))
    return Hashed::comment;
  const bool has_neighbours = !after_blanks(rest).empty();
  const bool is_in_row =
      has_neighbours &&
      (rest[0] != ' ' || (is_all_hashes(cell) && cell.size() > most_title_hashes && starts_value(rest)));
  return is_in_row || cell.find('/') != std::string_view::npos ? Hashed::cell : Hashed::either;
}

std::string cell_cause(std::string_view cell) {
  return is_all_hashes(first_cell(cell)) ? "a spreadsheet's cell that did not fit its column"
                                         : "a spreadsheet's error cell";
}

} // namespace sunzi::tools
