// Decodes the bytes, then drops comments and headings, and joins continued lines.
#include "tools/lines.hpp"

#include "tools/heading.hpp"
#include "tools/text.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <system_error>
#include <utility>

namespace sunzi::tools {
namespace {

constexpr size_t chunk_bytes = size_t{1} << 20, preamble_bytes = 1 << 14, most_headings = 8;

// As #DIV/0!, #NAME? or #N/A, in any language.
bool is_failed_cell(std::string_view text) {
  const std::string_view cell = text.substr(0, text.find_first_of(" \t,;"));
  const bool shouts = std::ranges::none_of(cell, [](char c) { return c >= 'a' && c <= 'z'; });
  return (shouts && cell.size() > 3 && (cell.ends_with('!') || cell.ends_with('?'))) || cell == "#NV" ||
         (cell.size() == 4 && cell.starts_with("#N/"));
}

// A spreadsheet's failed cells look like comments, but dropping them would shift the rows that follow.
bool starts_comment(std::string_view line, size_t position) {
  return (position == 0 || is_blank(line[position - 1])) && !is_failed_cell(line.substr(position));
}

// Cuts the comment and the trailing blanks off the part of the line from `start` on.
void trim_end(std::string &line, size_t start) {
  size_t end = line.find('#', start);
  while (end != std::string::npos && !starts_comment(line, end))
    end = line.find('#', end + 1);
  line.resize(std::min(end, line.size()));
  line.resize(std::max(start, line.find_last_not_of(" \t") + 1));
}

} // namespace

Lines::Lines(const std::string &path, std::function<void()> before_read)
    : name_(name_of(path)), before_read_(std::move(before_read)), chunk_(chunk_bytes),
      descriptor_(path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY)) {
  if (descriptor_ < 0)
    throw std::system_error(errno, std::generic_category(), name_);
}

Lines::~Lines() { close(descriptor_); }

void Lines::reject(const std::string &cause, size_t line) const {
  throw std::runtime_error(place(line != 0 ? line : number_) + ": " + cause);
}

bool Lines::next(std::string &line) {
  for (line.clear(); line.empty();) {
    number_ = physical_lines_ + 1;
    if (!append_physical_line(line))
      return false;
    const std::string whole = in_preamble_ ? line.substr(0, preamble_bytes) : "";
    trim_end(line, 0);
    if (is_comment_ && !line.empty() && is_comment_(std::string_view(line).substr(line.find_first_not_of(" \t"))))
      line.clear();
    const bool dropped = in_preamble_ && !line.empty() && drop_heading(line);
    in_preamble_ = in_preamble_ && line.empty() && preamble_.size() < preamble_bytes;
    if (in_preamble_)
      preamble_ += (dropped ? "" : whole) + '\n';
    while (line.ends_with('\\')) {
      line.pop_back();
      const size_t start = line.size();
      const bool more = append_physical_line(line);
      trim_end(line, start);
      if (!more || line.size() == start)
        reject("the line ends in a backslash, but nothing continues it");
      const size_t first = line.find_first_not_of(" \t", start);
      if (start != 0 && first != start && is_hexadecimal(line[start - 1]) && is_hexadecimal(line[first]))
        reject("the number before the backslash could go on or end there; remove the indent, or put a blank before it");
    }
    line.erase(0, line.find_first_not_of(" \t"));
  }
  return true;
}

// A spreadsheet's empty rows go too.
bool Lines::drop_heading(std::string &line) {
  if (line.find_first_not_of(" \t,;") != std::string::npos) {
    const std::string_view text = std::string_view(line).substr(line.find_first_not_of(" \t"));
    if (headings_ == most_headings || !is_heading(text))
      return false;
    ++headings_;
    heading_ = {number_, std::string(text)};
    std::fprintf(stderr, "sunzi: note: %s: skipped %s as a heading\n", place(number_).c_str(), quote(text).c_str());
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

bool Lines::refill() {
  position_ = 0;
  for (text_.clear(); text_.empty() && !ended_;) {
    before_read_();
    const ssize_t size = read(descriptor_, chunk_.data(), chunk_.size());
    if (size < 0 && errno == EINTR)
      continue;
    if (size < 0)
      throw std::system_error(errno, std::generic_category(), name_);
    ended_ = size == 0;
    undecoded_.append(chunk_.data(), static_cast<size_t>(size));

    if (encoding_ == Encoding::unknown)
      detect_encoding();
    if (encoding_ == Encoding::bytes) {
      text_.swap(undecoded_);
    } else if (encoding_ != Encoding::unknown) {
      // Only comments may hold anything but ASCII, so the rest needs no true decoding.
      const size_t low = encoding_ == Encoding::utf16_big ? 1 : 0;
      for (size_t i = 0; i + 1 < undecoded_.size(); i += 2)
        text_ += undecoded_[i + 1 - low] == 0 && (undecoded_[i + low] & 0x80) == 0 ? undecoded_[i + low] : '?';
      undecoded_.erase(0, 2 * text_.size());
      if (ended_ && !undecoded_.empty())
        reject("the file ends in the middle of a UTF-16 character", physical_lines_ + 1);
    }
  }
  return !text_.empty();
}

// Waits for more bytes only while those so far could still be the start of a mark.
void Lines::detect_encoding() {
  static constexpr std::pair<std::string_view, Encoding> marks[] = {
      {"\xEF\xBB\xBF", Encoding::bytes}, {"\xFF\xFE", Encoding::utf16_little}, {"\xFE\xFF", Encoding::utf16_big}};
  for (const auto &[mark, encoding] : marks) {
    if (undecoded_.starts_with(mark)) {
      undecoded_.erase(0, mark.size());
      encoding_ = encoding;
      return;
    }
    if (mark.starts_with(undecoded_) && !ended_)
      return;
  }
  encoding_ = Encoding::bytes;
}

} // namespace sunzi::tools
