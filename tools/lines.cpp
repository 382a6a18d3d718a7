// Cuts the text into lines, drops comments and headings, and joins continued lines.
#include "tools/lines.hpp"

#include "tools/failed_cell.hpp"
#include "tools/heading.hpp"
#include "tools/text.hpp"
#include "tools/unicode.hpp"

#include <cstdio>
#include <utility>

namespace sunzi::tools {
namespace {

constexpr size_t preamble_bytes = 1 << 14, most_headings = 8, long_line_bytes = 1 << 16;

} // namespace

Lines::Lines(const std::string &path, std::function<void()> before_read)
    : file_(path), before_read_(std::move(before_read)) {
  whereabouts = {name(), {}};
}

void Lines::reject(const std::string &cause, size_t line) const {
  throw std::runtime_error(place(line != 0 ? line : number_) + ": " + cause);
}

void Lines::remark(const char *kind, const std::string &cause, size_t line) const {
  std::fprintf(stderr, "sunzi: %s: %s: %s\n", kind, place(line != 0 ? line : number_).c_str(), cause.c_str());
}

bool Lines::next(std::string &line) {
  for (line.clear(); line.empty();) {
    whereabouts.line = number_ = physical_lines_ + 1;
    checked_length_ = 0;
    if (!append_physical_line(line)) {
      whereabouts.line = 0;
      return false;
    }
    simplify(line);
    const std::string whole = in_preamble_ ? line.substr(0, preamble_bytes) : "";
    if (is_comment_ && is_comment_(after_blanks(line)))
      line.clear();
    cut_comment(line, 0);
    const bool dropped = in_preamble_ && !line.empty() && drop_heading(line);
    in_preamble_ = in_preamble_ && line.empty() && preamble_.size() < preamble_bytes;
    if (in_preamble_)
      preamble_ += (dropped ? "" : whole) + '\n';
    if (line.ends_with('\\'))
      join_continued(line);
    line.erase(0, line.find_first_not_of(" \t"));
  }
  return true;
}

// And the trailing blanks, from `start` on.
void Lines::cut_comment(std::string &line, size_t start) const {
  size_t end = line.find('#', start);
  for (; end != std::string::npos; end = line.find('#', end + 1)) {
    if (end != 0 && !is_blank(line[end - 1]))
      continue;
    const std::string_view rest = std::string_view(line).substr(end);
    const Hashed meaning = meaning_of_hash(rest);
    if (meaning == Hashed::either)
      warn("skipped " + quote(rest) + " as a comment, but it could be " + cell_cause(rest));
    if (meaning != Hashed::cell)
      break;
  }
  line.resize(std::min(end, line.size()));
  line.resize(std::max(start, line.find_last_not_of(" \t") + 1));
}

void Lines::join_continued(std::string &line) {
  while (line.ends_with('\\')) {
    line.pop_back();
    const size_t start = line.size();
    const bool more = append_physical_line(line);
    cut_comment(line, start);
    if (!more || line.size() == start)
      reject("the line ends in a backslash, but nothing continues it");
    const size_t first = line.find_first_not_of(" \t", start);
    if (start != 0 && first != start && is_hexadecimal(line[start - 1]) && is_hexadecimal(line[first]))
      reject("the number before the backslash could go on or end there; remove the indent, or put a blank before it");
  }
  simplify(line);
}

// A spreadsheet's empty rows go too.
bool Lines::drop_heading(std::string &line) {
  if (line.find_first_not_of(" \t,;\"") != std::string::npos) {
    const std::string_view text = after_blanks(line);
    if (headings_.size() == most_headings || !is_heading(text))
      return false;
    headings_.push_back({number_, std::string(text)});
    note("skipped " + quote(text) + " as a heading");
  } else if (line.find('"') != std::string::npos) {
    note("skipped an empty row above the data");
  }
  line.clear();
  return true;
}

bool Lines::append_physical_line(std::string &line) {
  bool any = false;
  while (position_ < text_.size() || refill()) {
    if (std::exchange(after_carriage_return_, false) && text_[position_] == '\n') {
      ++position_;
      continue;
    }
    const char *start = text_.data() + position_, *limit = text_.data() + text_.size();
    const char *end = std::find_if(start, limit, [](char c) { return c == '\n' || c == '\r'; });
    line.append(start, end);
    if (line.size() > std::max({most_digits_, long_line_bytes, 2 * checked_length_}))
      require_few_digits(line);
    any = true;
    position_ += static_cast<size_t>(end - start) + 1;
    line_ended_ = end != limit;
    if (line_ended_) {
      after_carriage_return_ = *end == '\r';
      break;
    }
  }
  physical_lines_ += any;
  return any;
}

void Lines::require_few_digits(std::string_view line) {
  checked_length_ = line.size();
  size_t digits = 0;
  for (const char c : line.substr(0, line.find('#'))) {
    digits = is_hexadecimal(c) && (digits != 0 || c != '0') ? digits + 1 : 0;
    if (digits > most_digits_)
      reject("a number here has more digits than the limit of " + std::to_string(most_digits_));
  }
}

bool Lines::refill() {
  position_ = 0;
  for (text_.clear(); text_.empty() && !file_.ended();) {
    before_read_();
    try {
      file_.read(text_);
    } catch (const NotText &error) {
      reject(error.what(), physical_lines_ + 1);
    }
  }
  return !text_.empty();
}

} // namespace sunzi::tools
