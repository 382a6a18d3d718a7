// Files of little-endian words that end in a checksum: the words before it, first to last, as the digits of a number in
// base 2^64, modulo 2^64 - 59. A failure of the system is SUNZI_IO_ERROR.
#pragma once

#include "support/word.hpp"

#include <cstdio>
#include <memory>
#include <span>
#include <string>

namespace sunzi::cra {

class Checksum {
public:
  void add(std::span<const uint64_t> words);
  [[nodiscard]] uint64_t value() const { return value_; }

private:
  uint64_t value_ = 0;
};

struct CloseFile {
  void operator()(std::FILE *file) const { std::fclose(file); }
};
using File = std::unique_ptr<std::FILE, CloseFile>;

// Until `finish` succeeds, the file at the path stays as it was, even if the machine stops.
class WordWriter {
public:
  explicit WordWriter(const char *path);
  ~WordWriter();
  WordWriter(const WordWriter &) = delete;
  WordWriter &operator=(const WordWriter &) = delete;

  void write(std::span<const uint64_t> words);
  void finish();

private:
  std::string path_, draft_;
  File file_;
  Checksum checksum_;
};

class WordReader {
public:
  explicit WordReader(const char *path);

  [[nodiscard]] uint64_t bytes() const { return bytes_; }
  // The file has that many more.
  void read(std::span<uint64_t> words);
  // Reads the checksum.
  [[nodiscard]] bool is_intact();

private:
  const char *path_;
  File file_;
  uint64_t bytes_;
  Checksum checksum_;
};

} // namespace sunzi::cra
