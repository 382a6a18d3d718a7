// The characters beyond ASCII.
#pragma once

#include <string>
#include <string_view>

namespace sunzi::tools {

// A byte that starts no UTF-8 character stands alone, as `invalid`.
struct Character {
  static constexpr char32_t invalid = 0xFFFD;

  char32_t code;
  size_t length;
};
Character first_character(std::string_view text);
void append_character(std::string &text, char32_t code);

// Gives the digits of every script, and typographic signs, blanks and brackets, their ASCII forms. Invisible marks go.
// Between two digits, a narrow blank or a mark could join or part them, so it stays and is refused later.
void simplify(std::string &line);

// A superscript, a vulgar fraction, a Roman or a circled number.
bool is_numeral(char32_t code);
// Whether it may be a capital letter. The small letters of Latin, Greek and Cyrillic are not, nor is any later script.
bool may_be_capital(char32_t code);

// In quotes, cut short and made printable, for a message.
std::string quote(std::string_view text);

} // namespace sunzi::tools
