// Turns fields into integers, fractions and decimals, and says what is wrong with one that is none.
#include "tools/row.hpp"

#include "tools/failed_cell.hpp"
#include "tools/text.hpp"
#include "tools/unicode.hpp"

#include <charconv>

namespace sunzi::tools {
namespace {

// None says to drop the field, which may be data.
std::string hint_for(std::string_view field) {
  if (field.find('\0') != std::string_view::npos)
    return std::string("; ") + unmarked_advice;
  if (field.starts_with('#'))
    return ": it is " + cell_cause(field);
  if (field.find_first_not_of('*') == std::string_view::npos)
    return ": it is a number that did not fit its Fortran format";
  if (has_thousands(field))
    return std::ranges::count(field, '.') == 1 && field.find_first_not_of("+-.0123456789") == std::string_view::npos
               ? "; write it with no point or exponent, and no thousands separator"
               : "; drop the thousands separators";
  if (starts_value(field) && field.find(',') != std::string_view::npos)
    return "; it has a decimal comma, or is several numbers in one field";
  if (field.find('.') != std::string_view::npos ||
      (starts_value(field) && field.find_first_of("eE^") != std::string_view::npos))
    return "; write it out in full, with no point or exponent";
  return std::ranges::all_of(field, is_hexadecimal) ? "; if it is hexadecimal, start it with 0x" : "";
}

// Fortran writes D for E, and leaves the letter out before three digits.
size_t exponent_start(std::string_view magnitude) {
  const size_t mark = std::min(magnitude.find_first_of("eEdD+-"), magnitude.size());
  const bool is_bare = mark < magnitude.size() && !is_letter(magnitude[mark]);
  return is_bare && (magnitude.find('.') > mark || magnitude.size() - mark <= 3) ? magnitude.size() : mark;
}

} // namespace

std::optional<uint64_t> Row::word(size_t field) const {
  const char *begin = text(field).data(), *end = begin + text(field).size();
  uint64_t value = 0;
  const auto [stop, error] = std::from_chars(begin, end, value);
  return stop == end && error == std::errc{} ? std::optional(value) : std::nullopt;
}

void Row::read(mpq_class &q, size_t field) {
  const size_t slash = text(field).find('/');
  read(q.get_num(), text(field).substr(0, slash), field);
  q.get_den() = 1;
  if (slash == std::string_view::npos)
    return;
  // Julia doubles the slash.
  read(q.get_den(), text(field).substr(slash + (text(field).substr(slash).starts_with("//") ? 2 : 1)), field);
  if (q.get_den() == 0)
    reject(field, quoted(field) + " has the denominator 0");
  q.canonicalize();
}

void Row::read_real(mpq_class &q, size_t field) {
  constexpr long most_exponent = 10'000;
  const std::string_view magnitude = without_sign(text(field));
  if (is_integer(text(field)) || magnitude.find_first_of("/xX") != std::string_view::npos)
    return read(q, field);
  const size_t mark = exponent_start(magnitude);
  const std::string_view exponent_text =
      mark < magnitude.size() ? magnitude.substr(mark + (is_letter(magnitude[mark]) ? 1 : 0)) : "0";
  const std::string_view places = without_sign(exponent_text);
  digits_ = magnitude.substr(0, mark);
  const size_t point = std::min(digits_.find('.'), digits_.size());
  digits_.erase(point, 1);
  if (digits_.empty() || places.empty() || !std::ranges::all_of(digits_, is_decimal) ||
      !std::ranges::all_of(places, is_decimal))
    reject_as_no("a number", field);
  long exponent = 0;
  if (std::from_chars(places.data(), places.data() + places.size(), exponent).ec != std::errc{} ||
      exponent > most_exponent)
    reject(field, quoted(field) + " has an exponent beyond the limit of " + std::to_string(most_exponent));
  exponent = (exponent_text.starts_with('-') ? -exponent : exponent) - static_cast<long>(digits_.size() - point);
  mpz_class scale;
  mpz_ui_pow_ui(scale.get_mpz_t(), 10, static_cast<unsigned long>(std::abs(exponent)));
  q = from_decimal(digits_);
  (exponent < 0 ? q.get_den() : q.get_num()) *= scale;
  q.canonicalize();
  if (text(field).starts_with('-'))
    q = -q;
}

void Row::read(mpz_class &x, std::string_view part, size_t field, size_t most_digits) {
  const std::string_view magnitude = without_sign(part);
  const bool hexadecimal = magnitude.starts_with("0x") || magnitude.starts_with("0X");
  std::string_view digits = magnitude.substr(hexadecimal ? 2 : 0);
  if (digits.empty() ||
      !std::ranges::all_of(digits, [=](char c) { return hexadecimal ? is_hexadecimal(c) : is_decimal(c); }))
    reject_as_no(part == text(field) || !starts_value(text(field)) ? "an integer" : "a fraction of integers", field);
  digits = digits.substr(std::min(digits.find_first_not_of('0'), digits.size() - 1), most_digits);
  if (hexadecimal)
    x.set_str(digits_ = digits, 16);
  else if (const sunzi_status status = sunzi_from_decimal(x.get_mpz_t(), digits.data(), digits.size(), nullptr);
           status != SUNZI_OK)
    reject(field, sunzi_last_error());
  if (part.starts_with('-'))
    x = -x;
}

void Row::reject_as_no(const char *kind, size_t field) const {
  reject(field, quoted(field) + " is not " + kind + hint_for(text(field)));
}

bool Row::has_count(Counted counted) const {
  return !is_list() && size() > 1 && word(0) == size() - 1 &&
         (counted == Counted::unknown ? is_spaced_from(1) : counted == Counted::yes);
}

bool Row::is_spaced_from(size_t field) const {
  for (size_t i = 1; i < size(); ++i)
    if (gap(i) != (i == field ? "  " : " "))
      return false;
  return true;
}

std::string Row::quoted(size_t field) const { return quote(text(field)); }

bool has_thousands(std::string_view field) {
  field = without_sign(field);
  const size_t head = run_length(field, is_decimal);
  if (head == 0 || head == field.size())
    return false;
  const std::string_view separator = field.substr(head, first_character(field.substr(head)).length);
  size_t digits = 0;
  for (field.remove_prefix(head); field.starts_with(separator); field.remove_prefix(separator.size() + digits))
    digits = run_length(field.substr(separator.size()), is_decimal);
  return digits == 3 && !is_letter(separator[0]) && separator != "/";
}

std::string fraction_text(const mpq_class &q) {
  std::string text = to_decimal(q.get_num());
  if (q.get_den() != 1)
    text.append(1, '/').append(to_decimal(q.get_den()));
  return text;
}

} // namespace sunzi::tools
