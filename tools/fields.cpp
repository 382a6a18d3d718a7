// Follows the grammar with a stack of open lists, and refuses whatever could be read in two ways.
#include "tools/fields.hpp"

#include "tools/text.hpp"
#include "tools/unicode.hpp"

#include <utility>

namespace sunzi::tools {
namespace {

using Kind = Token::Kind;
using Name = Token::Name;

constexpr size_t most_nested_lists = 16;

// As NumPy, Julia, PARI and Mathematica shorten what they print.
bool marks_omission(std::string_view field) {
  if (field.empty() || (is_decimal(field.front()) && is_decimal(field.back())))
    return false;
  return std::ranges::any_of(std::initializer_list<std::string_view>{"...", "+++", "<<", "\u2026", "\u22EE", "\u22EF"},
                             [&](std::string_view mark) { return field.starts_with(mark) || field.ends_with(mark); });
}

constexpr char omission_advice[] = " shows that the list was abbreviated; print all of it";
constexpr char r_advice[] = " is R's index; write the numbers alone, with cat or write.table";

} // namespace

bool Fields::next() {
  fields_.clear();
  separator_ = 0;
  if (2 * position_ >= text_.size())
    text_.erase(0, std::exchange(position_, 0));
  for (;;) {
    const Token token = first_token(rest());
    if (size() != 0 && ends_row(token)) {
      around_ = open_.back();
      open_.back().has_rows = true;
      position_ += token.kind == Kind::delimiter ? token.length : 0;
      delimiters_ = 0;
      return true;
    }
    position_ += token.length;
    switch (token.kind) {
    case Kind::end:
      if (!append_line())
        return false;
      break;
    case Kind::delimiter:
      // Spreadsheets leave several at the end of a row, so only the next field shows that one was empty.
      delimiter_ = token.text[0];
      ++delimiters_;
      break;
    case Kind::attribute:
      if (open_.back().name == Name::none)
        take_field(token);
      break;
    case Kind::field:
      take_field(token);
      break;
    case Kind::opener:
      open_list(token);
      break;
    case Kind::closer:
      close_list(token);
      if (size() != 0)
        return true;
    }
  }
}

// Other than by the end of its list.
bool Fields::ends_row(const Token &token) const {
  if (open_.size() == 1 || dialect_ != Dialect::matrix)
    return open_.size() == 1 && token.kind == Kind::end;
  if (token.kind == Kind::opener)
    return open_.back().name == Name::matrix && size() <= 2;
  const char outer = open_[open_.size() - 2].closer;
  return open_.back().closer == ']' && outer != ']' && outer != '}' &&
         (token.kind == Kind::end ? delimiters_ == 0 : token.kind == Kind::delimiter && token.text == ";");
}

bool Fields::append_line() {
  if (open_.size() != 1) {
    std::string more;
    if (!lines_.next(more))
      lines_.reject("this list is never closed", open_.back().line);
    text_.append(1, '\t').append(more);
    return true;
  }
  open_[0] = {};
  delimiters_ = 0;
  const bool more = lines_.next(text_);
  const Label label = label_of(text_);
  position_ = label.length;
  if (label.is_name && named_line_ != 0)
    lines_.reject("this list has a name of its own, as has the one on line " + std::to_string(named_line_) +
                  "; give one of them");
  named_line_ = label.is_name ? lines_.number() : named_line_;
  return more;
}

void Fields::take_field(const Token &token) {
  // Empty quotes are as nothing between two delimiters.
  if (token.text.empty() && size() != 0)
    return;
  if (marks_omission(token.text))
    lines_.reject(quote(token.text) + omission_advice);
  if (open_.back().has_lists)
    lines_.reject(quote(token.text) + " stands beside a list");
  if (token.text.empty() || delimiters_ > (size() != 0 ? 1U : 0U))
    lines_.reject("field " + std::to_string(size() + 1) + " is empty");
  Field field{static_cast<size_t>(token.text.data() - text_.data()), token.text.size(), lines_.number()};
  // The two parts of Fraction(1, 2) close up to 1/2.
  if (!token.denominator.empty()) {
    text_[field.start + field.length++] = '/';
    std::char_traits<char>::move(&text_[field.start + field.length], token.denominator.data(),
                                 token.denominator.size());
    field.length += token.denominator.size();
  }
  fields_.push_back(field);
  const char separator = std::exchange(delimiters_, 0) != 0 ? delimiter_ : ' ';
  // Decimal commas, groups of digits and PARI's matrices all look like this.
  if (size() > 1 && std::exchange(separator_, separator) != separator && size() > 2)
    lines_.reject(quoted_row() + " mixes separators, so a number could be one integer or several; use one kind");
}

void Fields::open_list(const Token &token) {
  if (const std::string_view inner = first_token(rest()).text; marks_omission(inner))
    lines_.reject(quote(inner) + omission_advice);
  if (size() != 0)
    lines_.reject(quote(std::string_view(text_).substr(fields_[0].start)) +
                  " has something beside a list; give numbers alone");
  if (open_.size() > most_nested_lists)
    lines_.reject("the lists are nested more than " + std::to_string(most_nested_lists) + " deep");
  if (token.name == Name::congruence && dialect_ != Dialect::congruences)
    lines_.reject(quote(std::string(token.text) += rest().substr(0, rest().find(')') + 1)) +
                  " is a congruence, which only `sunzi solve` reads; give the residue alone");
  if (token.text == "[" && rest().starts_with(",1]"))
    lines_.reject(quote("[,1]") + r_advice);
  const char opener = token.text.back();
  open_.back().has_lists = true;
  open_.push_back({opener == '['   ? ']'
                   : opener == '{' ? '}'
                                   : ')',
                   token.name, lines_.number(),
                   opener != '(' || is_among(token.text, {"Mat(", "Mod(", "array(", "c("})});
  delimiters_ = 0;
}

void Fields::close_list(const Token &token) {
  around_ = open_.back();
  if (token.text[0] != around_.closer)
    lines_.reject(quote(token.text) + " closes no list");
  open_.pop_back();
  if (size() == 0) {
    // Dropping it would shift the rows that follow.
    if (!around_.has_lists && !around_.has_rows && open_.size() > 1 && open_.back().closer != ')')
      lines_.reject("a list within a list is empty");
    return;
  }
  if (size() == 1 && around_.closer == ']' && starts_value(rest()) && first_token(rest()).kind == Kind::field)
    lines_.reject(quote('[' + std::string(text(0)) + ']') + r_advice);
  const bool is_single = size() == 1 && delimiters_ == 0 && !around_.may_hold_one;
  if (is_single && around_.name == Name::none)
    lines_.reject('(' + quoted_row() + ") could be negative, as in accounts; write it with a sign or without brackets");
  if (is_single || around_.name == Name::matrix)
    lines_.reject(quoted_row() + " could be sizes or entries; write the entries in square brackets");
}

std::string_view Fields::gap(size_t field) const {
  const size_t start = fields_[field - 1].start + fields_[field - 1].length;
  return {&text_[start], fields_[field].start - start};
}

// Thousands, or the Indian pairs before them. In square brackets or braces, and in a matrix, whose shape is a check of
// its own, only a leading zero gives a group away.
bool Fields::looks_grouped(size_t first, size_t end, char separator) const {
  bool leading_zero = false;
  for (size_t i = first + 1; i < end; ++i) {
    const bool pair = text(i).size() == 2 && separator == ',' && i + 1 < end;
    if ((text(i).size() != 3 && !pair) || !std::ranges::all_of(text(i), is_decimal))
      return false;
    leading_zero |= text(i).starts_with('0');
  }
  const bool is_open = dialect_ != Dialect::matrix && (around_.closer == 0 || around_.closer == ')');
  return end - first > 1 && without_sign(text(first)).size() <= 3 && (leading_zero || is_open);
}

void Fields::require_ungrouped() const {
  for (const char separator : {',', ' '})
    for (size_t first = 0, end = 1; first < size(); first = end++) {
      while (end < size() && gap(end) == std::string_view(&separator, 1))
        ++end;
      if (looks_grouped(first, end, separator))
        reject(first, quoted_row() +
                          " could be one integer or several; drop the thousands separators, or write a list as [1, 2]");
    }
}

std::string Fields::quoted_row() const {
  return quote({&text_[fields_[0].start], fields_.back().start + fields_.back().length - fields_[0].start});
}

} // namespace sunzi::tools
