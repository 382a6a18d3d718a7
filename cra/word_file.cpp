// The checksum runs along with the words, so a file of any size is read or written in one pass.
#include "cra/word_file.hpp"

#include <sys/stat.h>

#include <bit>

namespace sunzi::cra {

static_assert(std::endian::native == std::endian::little, "words are written as they lie");

void Checksum::add(std::span<const Word> words) {
  static constexpr Divisor prime = make_divisor(0 - Word{59});
  for (const Word word : words)
    value_ = shifted_remainder(join_words(value_, word), prime);
}

void WordWriter::write(std::span<const Word> words) {
  checksum_.add(words);
  draft_.write(words.data(), words.size_bytes());
}

void WordWriter::finish() {
  write({{checksum_.value()}});
  draft_.replace_target();
}

WordReader::WordReader(const char *path) : path_(path), file_(std::fopen(path, "rbe")) {
  struct stat status{};
  if (!file_ || fstat(fileno(file_.get()), &status) != 0)
    fail_on(path);
  if (S_ISDIR(status.st_mode))
    fail_on(path, EISDIR);
  bytes_ = static_cast<Word>(status.st_size);
}

void WordReader::read(std::span<Word> words) {
  if (!words.empty() && std::fread(words.data(), 8, words.size(), file_.get()) != words.size())
    fail_on(path_, std::ferror(file_.get()) != 0 ? errno : EIO);
  checksum_.add(words);
}

bool WordReader::is_intact() {
  const Word expected = checksum_.value();
  Word stored = 0;
  read({&stored, 1});
  return stored == expected;
}

} // namespace sunzi::cra
