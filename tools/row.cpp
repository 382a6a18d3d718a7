// Turns fields into integers, fractions and decimals, and says what is wrong with one that is none.
#include "tools/row.hpp"

#include "tools/text.hpp"

#include <algorithm>
#include <charconv>

namespace sunzi::tools {
namespace {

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
  read(q.get_den(), text(field).substr(slash + 1), field);
  if (q.get_den() == 0)
    reject(field, quoted(field) + " has the denominator 0");
  q.canonicalize();
}

void Row::read_real(mpq_class &q, size_t field) {
  constexpr long most_exponent = 10'000;
  const std::string_view magnitude = without_sign(text(field));
  if (magnitude.find_first_of("/xX") != std::string_view::npos)
    return read(q, field);
  // Fortran writes D for E.
  const size_t mark = std::min(magnitude.find_first_of("eEdD"), magnitude.size());
  const std::string_view exponent_text = mark < magnitude.size() ? magnitude.substr(mark + 1) : "0",
                         places = without_sign(exponent_text);
  digits_ = magnitude.substr(0, mark);
  const size_t point = std::min(digits_.find('.'), digits_.size());
  digits_.erase(point, 1);
  if (digits_.empty() || places.empty() || !std::ranges::all_of(digits_, is_decimal) ||
      !std::ranges::all_of(places, is_decimal))
    reject(field, quoted(field) + " is not a number");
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

void Row::read(mpz_class &x, std::string_view part, size_t field) {
  const std::string_view magnitude = without_sign(part);
  const bool hexadecimal = magnitude.starts_with("0x") || magnitude.starts_with("0X");
  digits_ = magnitude.substr(hexadecimal ? 2 : 0);
  if (digits_.empty() ||
      !std::ranges::all_of(digits_, [=](char c) { return hexadecimal ? is_hexadecimal(c) : is_decimal(c); }))
    reject(field, quoted(field) + (part == text(field) ? " is not an integer" : " is not a fraction of integers") +
                      hint_for(text(field)));
  if (hexadecimal)
    x.set_str(digits_, 16);
  else
    detail::check(sunzi_from_decimal(x.get_mpz_t(), digits_.data(), digits_.size(), nullptr));
  if (part.starts_with('-'))
    x = -x;
}

std::string Row::quoted(size_t field) const { return quote(text(field)); }

std::string fraction_text(const mpq_class &q) {
  std::string text = to_decimal(q.get_num());
  if (q.get_den() != 1)
    text.append(1, '/').append(to_decimal(q.get_den()));
  return text;
}

} // namespace sunzi::tools
