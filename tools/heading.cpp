// A line counts as a heading only if nothing in it could be data.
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

// As in x = 5, Mod(2, 3), v[1] or 2 (mod 3).
bool has_expression(std::string_view line) {
  if (const size_t mod = line.find("(mod "); mod != std::string_view::npos && line.find_first_of("0123456789") < mod)
    return true;
  for (size_t i = 1; i < line.size(); ++i) {
    const bool call = (line[i] == '(' || line[i] == '[') && !is_blank(line[i - 1]);
    if ((call || line[i] == '=') && (starts_value(line.substr(i + 1)) || line.ends_with('[')))
      return true;
  }
  return false;
}

bool is_integer(std::string_view word) {
  return !without_sign(word).empty() && std::ranges::all_of(without_sign(word), is_decimal);
}

// As in "row 1", "the primes 3 5 7" or "the answer is 12345", and unlike "run 3 of 10".
bool ends_in_data(std::span<const std::string> words) {
  constexpr size_t least_data_digits = 5;
  return words.size() > 1 && (std::ranges::all_of(words.subspan(1), starts_value) ||
                              (is_integer(words.back()) &&
                               (words.back().size() >= least_data_digits || is_integer(words[words.size() - 2]))));
}

} // namespace

bool puts_modulus_first(std::string_view heading) {
  const auto names_modulus = [](const std::string &word) {
    return word.starts_with("mod") || word.starts_with("prime") || word == "m" || word == "n" || word == "p";
  };
  const std::vector words = words_of(heading);
  return words.size() == 2 && names_modulus(words[0]) && !names_modulus(words[1]);
}

bool is_heading(std::string_view line) {
  const std::vector words = words_of(line);
  if (words.empty() || line.ends_with('\\') || line.ends_with('[') || has_expression(line))
    return false;
  // A number may hide behind a typographic minus or an invisible mark, so other scripts count only without digits.
  const bool foreign = (words[0][0] & 0x80) != 0 || words[0][0] == '?';
  if (foreign ? std::ranges::any_of(words[0], is_decimal) : !is_letter(words[0][0]))
    return false;
  return !ends_in_data(words) && std::ranges::none_of(words, is_missing_value) &&
         !std::ranges::all_of(words, is_bare_hexadecimal) && line.find('\0') == std::string_view::npos;
}

} // namespace sunzi::tools
