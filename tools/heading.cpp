#include "tools/heading.hpp"

#include "tools/text.hpp"

#include <algorithm>
#include <span>
#include <vector>

namespace sunzi::tools {
namespace {

std::vector<std::string> words_of(std::string_view line) {
  std::vector<std::string> words;
  while (!line.empty()) {
    const size_t length = std::min(line.find_first_of(" \t,;:\"'"), line.size());
    if (length != 0)
      words.push_back(lower_case(line.substr(0, length)));
    line.remove_prefix(std::min(length + 1, line.size()));
  }
  return words;
}

bool is_missing_value(std::string_view word) {
  constexpr std::string_view names[] = {"nan", "inf",  "infinity", "oo",   "na",    "n/a",   "none",
                                        "nil", "null", "missing",  "true", "false", "error", "undefined"};
  return std::ranges::find(names, word) != std::end(names);
}

bool is_bare_hexadecimal(std::string_view word) { return std::ranges::all_of(word, is_hexadecimal); }

bool starts_value(std::string_view text) {
  const size_t first = text.find_first_not_of(" \t+-[({");
  return first < text.size() && is_decimal(text[first]);
}

// As in x = 5, Mod(2, 3) or v[1].
bool has_expression(std::string_view line) {
  for (size_t i = 1; i < line.size(); ++i) {
    const bool call = (line[i] == '(' || line[i] == '[') && !is_blank(line[i - 1]);
    if ((call || line[i] == '=') && (starts_value(line.substr(i + 1)) || line.ends_with('[')))
      return true;
  }
  return false;
}

} // namespace

bool is_heading(std::string_view line) {
  const std::vector words = words_of(line);
  if (words.empty() || line.ends_with('\\') || line.ends_with('[') || has_expression(line))
    return false;
  // A number may hide behind a typographic minus or an invisible mark, so other scripts count only without digits.
  const bool foreign = (words[0][0] & 0x80) != 0 || words[0][0] == '?';
  if (foreign ? std::ranges::any_of(words[0], is_decimal) : !is_letter(words[0][0]))
    return false;
  const bool labelled_row = words.size() > 1 && std::ranges::all_of(std::span(words).subspan(1), starts_value);
  return !labelled_row && std::ranges::none_of(words, is_missing_value) &&
         !std::ranges::all_of(words, is_bare_hexadecimal) && line.find('\0') == std::string_view::npos;
}

} // namespace sunzi::tools
