// Classes of characters, whatever the locale.
#pragma once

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

inline std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char &c : lower)
    c = is_letter(c) ? static_cast<char>(c | 0x20) : c;
  return lower;
}

// In quotes, cut short and made printable, for a message.
inline std::string quote(std::string_view text) {
  constexpr size_t most_shown = 40;
  std::string quoted = "\"";
  for (const unsigned char c : text.substr(0, most_shown)) {
    if (c >= ' ' && c <= '~')
      quoted += static_cast<char>(c);
    else
      quoted += {'\\', 'x', "0123456789abcdef"[c >> 4], "0123456789abcdef"[c & 15]};
  }
  return quoted + (text.size() > most_shown ? "...\"" : "\"");
}

} // namespace sunzi::tools
