// Files of little-endian words that end in a checksum: the words before it, first to last, as the digits of a number in
// base 2^64, modulo 2^64 - 59. A failure of the system is SUNZI_IO_ERROR.
#pragma once

#include "support/files.hpp"
#include "support/word.hpp"

#include <span>

namespace sunzi::cra {

class Checksum {
public:
  void add(std::span<const Word> words);
  [[nodiscard]] Word value() const { return value_; }

private:
  Word value_ = 0;
};

// Until `finish` succeeds, the file at the path stays as it was.
class WordWriter {
public:
  explicit WordWriter(const char *path) : draft_(path) {}

  void write(std::span<const Word> words);
  void finish();

private:
  Draft draft_;
  Checksum checksum_;
};

class WordReader {
public:
  explicit WordReader(const char *path);

  [[nodiscard]] Word bytes() const { return bytes_; }
  // The file has that many more.
  void read(std::span<Word> words);
  // Reads the checksum.
  [[nodiscard]] bool is_intact();

private:
  const char *path_;
  File file_;
  Word bytes_;
  Checksum checksum_;
};

} // namespace sunzi::cra
