#include "tools/fields.hpp"

#include <algorithm>
#include <charconv>

namespace sunzi::tools {
namespace {

bool is_blank(char c) { return c == ' ' || c == '\t'; }
bool is_delimiter(char c) { return c == ',' || c == ';'; }
bool is_decimal(char c) { return c >= '0' && c <= '9'; }
bool is_hexadecimal(char c) { return is_decimal(c) || ((c | 0x20) >= 'a' && (c | 0x20) <= 'f'); }

std::string_view without_sign(std::string_view text) {
  return text.substr(text.starts_with('-') || text.starts_with('+') ? 1 : 0);
}

std::string quote(std::string_view text) {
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

std::string hint_for(std::string_view field) {
  if (field.find('\0') != std::string_view::npos)
    return "; save the file as UTF-8, or as UTF-16 with a byte-order mark";
  if (field.find('.') != std::string_view::npos || field.find("E+") != std::string_view::npos)
    return "; write it out in full, with no point or exponent";
  return is_decimal(field[0]) || field[0] == '#' || field.size() != without_sign(field).size()
             ? ""
             : "; start a line of text with #";
}

} // namespace

bool Row::next() {
  for (fields_.clear(); fields_.empty(); split())
    if (!lines_.next(line_))
      return false;
  return true;
}

void Row::assign(std::string line) {
  line_ = std::move(line);
  fields_.clear();
  split();
}

void Row::split() {
  std::string_view rest = line_;
  const bool round = rest.starts_with('(') && rest.ends_with(')');
  bracketed_ = round || (rest.starts_with('[') && rest.ends_with(']'));
  if (bracketed_)
    rest = rest.substr(1, rest.size() - 2);
  // Spreadsheets leave delimiters at the end of a row.
  while (!rest.empty() && (is_blank(rest.back()) || is_delimiter(rest.back())))
    rest.remove_suffix(1);

  for (bool delimited = true; !rest.empty();) {
    size_t length = 1;
    if (is_delimiter(rest[0])) {
      if (delimited)
        lines_.reject("field " + std::to_string(size() + 1) + " is empty");
      delimited = true;
    } else if (!is_blank(rest[0])) {
      while (length < rest.size() && !is_blank(rest[length]) && !is_delimiter(rest[length]))
        ++length;
      const bool in_quotes = length > 2 && rest[0] == '"' && rest[length - 1] == '"';
      fields_.push_back(in_quotes ? rest.substr(1, length - 2) : rest.substr(0, length));
      delimited = false;
    }
    rest.remove_prefix(length);
  }
  if (round && size() == 1)
    lines_.reject(quote(line_) + " could be negative, as in accounts; write it with a sign or without brackets");
}

// Thousands, or the Indian pairs before them. In square brackets only a leading zero gives a group away.
bool Row::looks_grouped(size_t first, size_t end, char separator) const {
  bool leading_zero = false;
  for (size_t i = first + 1; i < end; ++i) {
    const bool pair = fields_[i].size() == 2 && separator == ',' && i + 1 < end;
    if ((fields_[i].size() != 3 && !pair) || !std::ranges::all_of(fields_[i], is_decimal))
      return false;
    leading_zero |= fields_[i].starts_with('0');
  }
  return end - first > 1 && without_sign(fields_[first]).size() <= 3 && (leading_zero || !line_.starts_with('['));
}

void Row::require_ungrouped() const {
  for (const char separator : {',', ' '}) {
    const auto joined = [&](size_t i) {
      const char *gap = fields_[i - 1].data() + fields_[i - 1].size();
      return *gap == separator && gap + 1 == fields_[i].data();
    };
    for (size_t first = 0, end = 1; first < size(); first = end++) {
      while (end < size() && joined(end))
        ++end;
      if (looks_grouped(first, end, separator))
        lines_.reject(quote(line_) +
                      " could be one integer or several; drop the separators, or write a list as [1, 2]");
    }
  }
}

std::optional<uint64_t> Row::word(size_t field) const {
  const char *begin = fields_[field].data(), *end = begin + fields_[field].size();
  uint64_t value = 0;
  const auto [stop, error] = std::from_chars(begin, end, value);
  return stop == end && error == std::errc{} ? std::optional(value) : std::nullopt;
}

void Row::read(mpq_class &q, size_t field) {
  const size_t slash = fields_[field].find('/');
  read(q.get_num(), fields_[field].substr(0, slash), field);
  q.get_den() = 1;
  if (slash == std::string_view::npos)
    return;
  read(q.get_den(), fields_[field].substr(slash + 1), field);
  if (q.get_den() == 0)
    lines_.reject(quoted(field) + " has the denominator 0");
  q.canonicalize();
}

void Row::read_real(mpq_class &q, size_t field) {
  constexpr long most_exponent = 10'000;
  const std::string_view text = without_sign(fields_[field]);
  if (text.find_first_of("/xX") != std::string_view::npos)
    return read(q, field);
  // Fortran writes D for E.
  const size_t mark = std::min(text.find_first_of("eEdD"), text.size());
  const std::string_view exponent_text = mark < text.size() ? text.substr(mark + 1) : "0",
                         places = without_sign(exponent_text);
  digits_ = text.substr(0, mark);
  const size_t point = std::min(digits_.find('.'), digits_.size());
  digits_.erase(point, 1);
  if (digits_.empty() || places.empty() || !std::ranges::all_of(digits_, is_decimal) ||
      !std::ranges::all_of(places, is_decimal))
    lines_.reject(quoted(field) + " is not a number");
  long exponent = 0;
  if (std::from_chars(places.data(), places.data() + places.size(), exponent).ec != std::errc{} ||
      exponent > most_exponent)
    lines_.reject(quoted(field) + " has an exponent beyond the limit of " + std::to_string(most_exponent));
  exponent = (exponent_text.starts_with('-') ? -exponent : exponent) - static_cast<long>(digits_.size() - point);
  mpz_class scale;
  mpz_ui_pow_ui(scale.get_mpz_t(), 10, static_cast<unsigned long>(std::abs(exponent)));
  q = from_decimal(digits_);
  (exponent < 0 ? q.get_den() : q.get_num()) *= scale;
  q.canonicalize();
  if (fields_[field].starts_with('-'))
    q = -q;
}

void Row::read(mpz_class &x, std::string_view text, size_t field) {
  const std::string_view magnitude = without_sign(text);
  const bool hexadecimal = magnitude.starts_with("0x") || magnitude.starts_with("0X");
  digits_ = magnitude.substr(hexadecimal ? 2 : 0);
  if (digits_.empty() ||
      !std::ranges::all_of(digits_, [=](char c) { return hexadecimal ? is_hexadecimal(c) : is_decimal(c); }))
    lines_.reject(quoted(field) + (text == fields_[field] ? " is not an integer" : " is not a fraction of integers") +
                  hint_for(fields_[field]));
  if (hexadecimal)
    x.set_str(digits_, 16);
  else
    detail::check(sunzi_from_decimal(x.get_mpz_t(), digits_.data(), digits_.size(), nullptr));
  if (text.starts_with('-'))
    x = -x;
}

std::string Row::quoted(size_t field) const { return quote(fields_[field]); }

std::string fraction_text(const mpq_class &q) {
  std::string text = to_decimal(q.get_num());
  if (q.get_den() != 1)
    text.append(1, '/').append(to_decimal(q.get_den()));
  return text;
}

} // namespace sunzi::tools
