// The lines of a text file that hold data, whatever its encoding and line ends.
#pragma once

#include <functional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace sunzi::tools {

// Drops a byte-order mark, `#` comments and blank lines, and joins a line that ends in a backslash to the next.
// Headings above the data are dropped with a note on standard error.
class Lines {
public:
  // "-" is standard input. before_read runs before each read from the system, which may wait.
  explicit Lines(const std::string &path, std::function<void()> before_read = [] {});
  ~Lines();
  Lines(const Lines &) = delete;
  Lines &operator=(const Lines &) = delete;

  // Gives the next line, trimmed, or false at the end.
  bool next(std::string &line);

  // Drops these lines too. They come without leading blanks, and are never continued.
  void also_skip(std::function<bool(std::string_view)> is_comment) { is_comment_ = std::move(is_comment); }
  // Whether the line last given ran into the end of the file.
  [[nodiscard]] bool lacks_line_end() const { return ended_ && !line_ended_; }

  static std::string name_of(const std::string &path) { return path == "-" ? "standard input" : path; }
  [[nodiscard]] const std::string &name() const { return name_; }
  // The comments and blank lines before the first data, as far as some thousand bytes.
  [[nodiscard]] const std::string &preamble() const { return preamble_; }
  struct Heading {
    size_t line = 0;
    std::string text;
  };
  // The last that was dropped, or an empty one.
  [[nodiscard]] const Heading &heading() const { return heading_; }
  // Of the line last given, from 1.
  [[nodiscard]] size_t number() const { return number_; }
  [[nodiscard]] std::string place(size_t line) const { return name_ + ":" + std::to_string(line); }
  // Throws "file:line: cause".
  [[noreturn]] void reject(const std::string &cause, size_t line = 0) const;

private:
  enum class Encoding { unknown, bytes, utf16_little, utf16_big };

  bool drop_heading(std::string &line);
  bool append_physical_line(std::string &line);
  bool refill();
  void detect_encoding();

  std::string name_;
  std::function<void()> before_read_;
  std::function<bool(std::string_view)> is_comment_;
  std::vector<char> chunk_;
  int descriptor_ = 0;
  Encoding encoding_ = Encoding::unknown;
  std::string undecoded_, text_, preamble_;
  Heading heading_;
  size_t position_ = 0, physical_lines_ = 0, number_ = 0, headings_ = 0;
  bool after_carriage_return_ = false, ended_ = false, line_ended_ = true, in_preamble_ = true;
};

} // namespace sunzi::tools
