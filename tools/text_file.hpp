// A file's text as UTF-8, a piece at a time.
#pragma once

#include <stdexcept>
#include <string>
#include <vector>

namespace sunzi::tools {

// Its message lacks the file and the line.
struct NotText : std::runtime_error {
  using runtime_error::runtime_error;
};

inline constexpr char unmarked_advice[] = "save the file as UTF-8, or as UTF-16 with a byte-order mark";

// A byte-order mark says UTF-16 or UTF-32. Any other file's bytes pass as they are.
class TextFile {
public:
  // "-" is standard input.
  explicit TextFile(const std::string &path);
  ~TextFile();
  TextFile(const TextFile &) = delete;
  TextFile &operator=(const TextFile &) = delete;

  static std::string name_of(const std::string &path) { return path == "-" ? "standard input" : path; }
  [[nodiscard]] const std::string &name() const { return name_; }

  // One read from the system, which may wait. It replaces the text, perhaps with nothing.
  void read(std::string &text);
  [[nodiscard]] bool ended() const { return ended_; }

private:
  void detect_encoding();
  void decode(std::string &text);
  [[nodiscard]] char32_t unit_at(size_t byte) const;

  std::string name_, undecoded_;
  std::vector<char> chunk_;
  int descriptor_;
  size_t unit_bytes_ = 0; // 0 until it is known
  bool is_big_endian_ = false, ended_ = false;
};

} // namespace sunzi::tools
