// The lines of a text file that hold data, whatever its encoding and line ends.
#pragma once

#include "tools/text_file.hpp"

#include <functional>
#include <string_view>

namespace sunzi::tools {

// What the command is at, for when memory runs out and no message can be built.
struct Whereabouts {
  std::string file, remark;
  size_t line = 0; // 0 once the file is read
};
inline Whereabouts whereabouts;

// Drops `#` comments and blank lines, and joins a line that ends in a backslash to the next. Headings above the data
// are dropped with a note on standard error.
class Lines {
public:
  // "-" is standard input. before_read runs before each read from the system, which may wait.
  explicit Lines(const std::string &path, std::function<void()> before_read = [] {});

  // Gives the next line, trimmed and simplified, or false at the end.
  bool next(std::string &line);

  // Drops these lines too. They come without leading blanks, and are never continued.
  void also_skip(std::function<bool(std::string_view)> is_comment) { is_comment_ = std::move(is_comment); }
  // A long line with a number of more digits is refused before all of it is read.
  void limit_digits(size_t most) { most_digits_ = most; }
  // Whether the line last given ran into the end of the file.
  [[nodiscard]] bool lacks_line_end() const { return file_.ended() && !line_ended_; }

  [[nodiscard]] const std::string &name() const { return file_.name(); }
  // The comments and blank lines before the first data, as far as some thousand bytes.
  [[nodiscard]] const std::string &preamble() const { return preamble_; }
  struct Heading {
    size_t line;
    std::string text;
  };
  // Those that were dropped.
  [[nodiscard]] const std::vector<Heading> &headings() const { return headings_; }
  // Of the line last given, from 1.
  [[nodiscard]] size_t number() const { return number_; }
  [[nodiscard]] std::string place(size_t line) const { return name() + ":" + std::to_string(line); }
  // These say "file:line: cause", by default of the line last given. A note tells how the line was read, and a warning
  // that the result may not be the one meant.
  [[noreturn]] void reject(const std::string &cause, size_t line = 0) const;
  void note(const std::string &cause, size_t line = 0) const { remark("note", cause, line); }
  void warn(const std::string &cause, size_t line = 0) const { remark("warning", cause, line); }

private:
  void remark(const char *kind, const std::string &cause, size_t line) const;
  void cut_comment(std::string &line, size_t start) const;
  void join_continued(std::string &line);
  bool drop_heading(std::string &line);
  bool append_physical_line(std::string &line);
  void require_few_digits(std::string_view line);
  bool refill();

  TextFile file_;
  std::function<void()> before_read_;
  std::function<bool(std::string_view)> is_comment_;
  std::string text_, preamble_;
  std::vector<Heading> headings_;
  size_t most_digits_ = 10'343'311'892; // those of the library's longest integer, of 2^35 bits
  size_t position_ = 0, physical_lines_ = 0, number_ = 0, checked_length_ = 0;
  bool after_carriage_return_ = false, line_ended_ = true, in_preamble_ = true;
};

} // namespace sunzi::tools
