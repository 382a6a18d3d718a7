// The ranges are those of Unicode 14.
#include "tools/unicode.hpp"

#include "tools/text.hpp"

namespace sunzi::tools {
namespace {

bool is_within(char32_t code, char32_t first, char32_t last) { return code >= first && code <= last; }

// Each starts a run of ten decimal digits.
constexpr char32_t zeros[] = {0x660,   0x6F0,   0x7C0,   0x966,   0x9E6,   0xA66,   0xAE6,   0xB66,   0xBE6,   0xC66,
                              0xCE6,   0xD66,   0xDE6,   0xE50,   0xED0,   0xF20,   0x1040,  0x1090,  0x17E0,  0x1810,
                              0x1946,  0x19D0,  0x1A80,  0x1A90,  0x1B50,  0x1BB0,  0x1C40,  0x1C50,  0xA620,  0xA8D0,
                              0xA900,  0xA9D0,  0xA9F0,  0xAA50,  0xABF0,  0xFF10,  0x104A0, 0x10D30, 0x11066, 0x110F0,
                              0x11136, 0x111D0, 0x112F0, 0x11450, 0x114D0, 0x11650, 0x116C0, 0x11730, 0x118E0, 0x11950,
                              0x11C50, 0x11D50, 0x11DA0, 0x16A60, 0x16AC0, 0x16B50, 0x1D7CE, 0x1D7D8, 0x1D7E2, 0x1D7EC,
                              0x1D7F6, 0x1E140, 0x1E2F0, 0x1E950, 0x1FBF0};

// Or 0.
char ascii_form(char32_t code) {
  constexpr std::u32string_view typographic =
      U"\u2212\u2013\u2010\u2011\u2012\uFE63\u2044\u2215\u3000\u3001\u2018\u2019"
      U"\u201C\u201D\u23A1\u23A2\u23A3\u23A4\u23A5\u23A6";
  constexpr std::string_view plain = "------// ,''\"\"[[[]]]";
  static_assert(typographic.size() == plain.size());
  if (code < 0x80 || is_within(code, 0xFF01, 0xFF5E))
    return static_cast<char>(code < 0x80 ? code : code - 0xFF01 + '!');
  if (const size_t at = typographic.find(code); at != std::u32string_view::npos)
    return plain[at];
  const auto *zero = std::ranges::find_if(zeros, [=](char32_t first) { return is_within(code, first, first + 9); });
  return zero != std::end(zeros) ? static_cast<char>('0' + code - *zero) : '\0';
}

bool is_narrow_blank(char32_t code) {
  return code == 0xA0 || is_within(code, 0x2000, 0x200A) || code == 0x202F || code == 0x205F;
}

bool is_invisible(char32_t code) {
  return code == 0xAD || code == 0x61C || is_within(code, 0x200B, 0x200F) || is_within(code, 0x2028, 0x202E) ||
         is_within(code, 0x2060, 0x206F) || code == 0xFEFF;
}

} // namespace

Character first_character(std::string_view text) {
  constexpr char32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80)
    return {lead, 1};
  const size_t length = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
  char32_t code = lead & 0x7FU >> length;
  bool is_valid = is_within(lead, 0xC2, 0xF4) && length <= text.size();
  for (size_t i = 1; is_valid && i < length; ++i) {
    is_valid = (text[i] & 0xC0) == 0x80;
    code = code << 6 | (text[i] & 0x3F);
  }
  is_valid = is_valid && is_within(code, least[length], 0x10FFFF) && !is_within(code, 0xD800, 0xDFFF);
  return is_valid ? Character{code, length} : Character{Character::invalid, 1};
}

void append_character(std::string &text, char32_t code) {
  const unsigned more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>(more == 0 ? code : 0xFF80U >> more | code >> 6 * more);
  for (unsigned i = more; i-- != 0;)
    text += static_cast<char>(0x80 | (code >> 6 * i & 0x3F));
}

void simplify(std::string &line) {
  unsigned char bits = 0;
  for (const unsigned char c : line)
    bits |= c;
  if (bits < 0x80)
    return;
  std::string simple, pending; // the narrow blanks and marks since the last other character
  bool has_blank = false;
  for (std::string_view rest = line; !rest.empty();) {
    const auto [code, length] = first_character(rest);
    const std::string_view bytes = rest.substr(0, length);
    rest.remove_prefix(length);
    if (is_narrow_blank(code) || is_invisible(code)) {
      pending += bytes;
      has_blank = has_blank || is_narrow_blank(code);
      continue;
    }
    const char plain = ascii_form(code);
    simple += is_decimal(plain) && !simple.empty() && is_decimal(simple.back()) ? pending : has_blank ? " " : "";
    simple += plain != 0 ? std::string_view(&plain, 1) : bytes;
    pending.clear();
    has_blank = false;
  }
  line.swap(simple);
}

bool is_numeral(char32_t code) {
  return code == 0xB2 || code == 0xB3 || code == 0xB9 || is_within(code, 0xBC, 0xBE) ||
         is_within(code, 0x2070, 0x208B) || is_within(code, 0x2150, 0x2189) || is_within(code, 0x2460, 0x249B);
}

bool may_be_capital(char32_t code) {
  return code == Character::invalid || (code < 0x590 && !is_within(code, 'a', 'z') && !is_within(code, 0xDF, 0xFF) &&
                                        !is_within(code, 0x3AC, 0x3CE) && !is_within(code, 0x430, 0x45F));
}

std::string quote(std::string_view text) {
  constexpr size_t most_shown = 40;
  std::string quoted = "\"";
  for (size_t shown = 0; shown < most_shown && !text.empty(); ++shown) {
    const auto [code, length] = first_character(text);
    const bool is_printable = is_within(code, ' ', '~') || (code > 0xA0 && code != Character::invalid &&
                                                            !is_narrow_blank(code) && !is_invisible(code));
    for (const unsigned char c : text.substr(0, length)) {
      if (is_printable)
        quoted += static_cast<char>(c);
      else
        quoted += {'\\', 'x', "0123456789abcdef"[c >> 4], "0123456789abcdef"[c & 15]};
    }
    text.remove_prefix(length);
  }
  return quoted + (text.empty() ? "\"" : "...\"");
}

} // namespace sunzi::tools
