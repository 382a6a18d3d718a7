// Classes of ASCII characters, whatever the locale.
#pragma once

#include <algorithm>
#include <string>
#include <string_view>

namespace sunzi::tools {

inline bool is_blank(char c) { return c == ' ' || c == '\t'; }
inline bool is_decimal(char c) { return c >= '0' && c <= '9'; }
inline bool is_letter(char c) { return (c | 0x20) >= 'a' && (c | 0x20) <= 'z'; }
inline bool is_hexadecimal(char c) { return is_decimal(c) || ((c | 0x20) >= 'a' && (c | 0x20) <= 'f'); }

inline std::string_view without_sign(std::string_view text) {
  return text.substr(text.starts_with('-') || text.starts_with('+') ? 1 : 0);
}

inline std::string_view after_blanks(std::string_view text) {
  while (!text.empty() && is_blank(text.front()))
    text.remove_prefix(1);
  return text;
}

// Of the run of such characters at the start.
template <class Test> size_t run_length(std::string_view text, Test test) {
  return static_cast<size_t>(std::ranges::find_if_not(text, test) - text.begin());
}

inline bool is_integer(std::string_view text) {
  return !without_sign(text).empty() && std::ranges::all_of(without_sign(text), is_decimal);
}

// As 5, -5 or [(5 do.
inline bool starts_value(std::string_view text) {
  const size_t first = text.find_first_not_of(" \t+-[({\"'");
  return first < text.size() && is_decimal(text[first]);
}

inline bool is_among(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

inline std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char &c : lower)
    c = is_letter(c) ? static_cast<char>(c | 0x20) : c;
  return lower;
}

} // namespace sunzi::tools
