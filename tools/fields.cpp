// Splits lines and bracketed lists into fields, and refuses whatever could be read in two ways.
#include "tools/fields.hpp"

#include "tools/text.hpp"

#include <algorithm>
#include <utility>

namespace sunzi::tools {
namespace {

constexpr size_t most_nested_lists = 16;

bool is_delimiter(char c) { return c == ',' || c == ';'; }
bool is_opener(char c) { return c == '[' || c == '(' || c == '{'; }
bool is_closer(char c) { return c == ']' || c == ')' || c == '}'; }

// The length of a list's opening at the start of the text, or 0. The names are PARI's, Sage's and NumPy's.
size_t opening_length(std::string_view text) {
  if (is_letter(text[0]))
    for (const std::string_view name : {"Vecsmall(", "List(", "vector(", "array("})
      if (text.starts_with(name))
        return name.size();
  return is_opener(text[0]) ? 1 : 0;
}

// PARI prints "%12 = " before a result.
size_t history_length(std::string_view line) {
  const size_t end = line.starts_with('%') ? line.find_first_not_of("0123456789", 1) : 0;
  return end > 1 && end < line.size() && line.substr(end).starts_with(" =") ? end + 2 : 0;
}

} // namespace

bool Fields::next() {
  fields_.clear();
  closer_ = separator_ = 0;
  if (2 * position_ >= text_.size())
    text_.erase(0, std::exchange(position_, 0));
  for (;;) {
    if (position_ == text_.size()) {
      if (open_.size() == 1 && size() != 0)
        return true;
      if (!append_line())
        return false;
    } else if (const char c = text_[position_]; is_blank(c)) {
      ++position_;
    } else if (is_delimiter(c)) {
      take_delimiter();
    } else if (is_closer(c)) {
      close_list();
      if (size() != 0)
        return true;
    } else if (const size_t length = opening_length(std::string_view(text_).substr(position_)); length != 0) {
      open_list(length);
    } else {
      take_field();
    }
  }
}

bool Fields::append_line() {
  if (open_.size() == 1) {
    open_[0].has_lists = false;
    delimiters_ = 0;
    const bool more = lines_.next(text_);
    position_ = history_length(text_);
    return more;
  }
  std::string more;
  if (!lines_.next(more))
    lines_.reject("this list is never closed", open_.back().line);
  text_.append(1, '\t').append(more);
  return true;
}

// Spreadsheets leave several at the end of a row, so only the next field shows that one was empty.
void Fields::take_delimiter() {
  delimiter_ = text_[position_++];
  ++delimiters_;
}

void Fields::take_field() {
  const size_t start = position_;
  const auto ends_field = [](char c) { return is_blank(c) || is_delimiter(c) || is_opener(c) || is_closer(c); };
  while (position_ < text_.size() && !ends_field(text_[position_]))
    ++position_;
  const size_t length = position_ - start;
  if (open_.back().has_lists)
    lines_.reject(quote({&text_[start], length}) + " stands beside a list");
  if (delimiters_ > (size() != 0 ? 1U : 0U))
    lines_.reject("field " + std::to_string(size() + 1) + " is empty");
  const bool in_quotes =
      length > 2 && (text_[start] == '"' || text_[start] == '\'') && text_[position_ - 1] == text_[start];
  fields_.push_back({start + (in_quotes ? 1 : 0), length - (in_quotes ? 2 : 0), lines_.number()});
  const char separator = std::exchange(delimiters_, 0) != 0 ? delimiter_ : ' ';
  // Decimal commas, groups of digits and PARI's matrices all look like this.
  if (size() > 1 && std::exchange(separator_, separator) != separator && size() > 2)
    lines_.reject(quoted_row() + " mixes separators, so a number could be one integer or several; use one kind");
}

void Fields::open_list(size_t length) {
  if (size() != 0)
    lines_.reject(quote(std::string_view(text_).substr(fields_[0].start)) +
                  " has something beside a list; give numbers alone, and start a line of text with #");
  if (open_.size() > most_nested_lists)
    lines_.reject("the lists are nested more than " + std::to_string(most_nested_lists) + " deep");
  position_ += length;
  const char opener = text_[position_ - 1];
  open_.back().has_lists = true;
  open_.push_back({opener == '[' ? ']' : opener == '{' ? '}' : ')', lines_.number(), false});
  delimiters_ = 0;
}

void Fields::close_list() {
  const List list = open_.back();
  if (text_[position_] != list.closer)
    lines_.reject(quote({&text_[position_], 1}) + " closes no list");
  open_.pop_back();
  // PARI marks a column with ~.
  position_ += text_[position_ + 1] == '~' ? 2 : 1;
  closer_ = size() != 0 ? list.closer : '\0';
  if (closer_ == ')' && size() == 1 && delimiters_ == 0)
    lines_.reject("(" + quoted_row() + ") could be negative, as in accounts; write it with a sign or without brackets");
  // Dropping it would shift the rows that follow.
  if (size() == 0 && !list.has_lists && open_.size() > 1 && open_.back().closer != ')')
    lines_.reject("a list within a list is empty");
}

// Thousands, or the Indian pairs before them. In square brackets or braces only a leading zero gives a group away.
bool Fields::looks_grouped(size_t first, size_t end, char separator) const {
  bool leading_zero = false;
  for (size_t i = first + 1; i < end; ++i) {
    const bool pair = text(i).size() == 2 && separator == ',' && i + 1 < end;
    if ((text(i).size() != 3 && !pair) || !std::ranges::all_of(text(i), is_decimal))
      return false;
    leading_zero |= text(i).starts_with('0');
  }
  return end - first > 1 && without_sign(text(first)).size() <= 3 && (leading_zero || closer_ == 0 || closer_ == ')');
}

void Fields::require_ungrouped() const {
  for (const char separator : {',', ' '}) {
    const auto joined = [&](size_t i) {
      const size_t gap = fields_[i - 1].start + fields_[i - 1].length;
      return text_[gap] == separator && gap + 1 == fields_[i].start;
    };
    for (size_t first = 0, end = 1; first < size(); first = end++) {
      while (end < size() && joined(end))
        ++end;
      if (looks_grouped(first, end, separator))
        reject(first,
               quoted_row() + " could be one integer or several; drop the separators, or write a list as [1, 2]");
    }
  }
}

std::string Fields::quoted_row() const {
  return quote({&text_[fields_[0].start], fields_.back().start + fields_.back().length - fields_[0].start});
}

} // namespace sunzi::tools
