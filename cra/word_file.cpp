#include "cra/word_file.hpp"

#include "support/failure.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <bit>
#include <cerrno>
#include <system_error>

namespace sunzi::cra {
namespace {

static_assert(std::endian::native == std::endian::little, "words are written as they lie");

[[noreturn]] void fail_on(const char *path, int error = errno) {
  fail(SUNZI_IO_ERROR, "%.180s: %s", path, std::generic_category().message(error).c_str());
}

// Makes a rename last. Not every file system can, and the file is whole either way.
void sync_folder_of(const std::string &path) {
  const size_t slash = path.rfind('/');
  const int folder = open(slash == std::string::npos ? "." : path.substr(0, slash + 1).c_str(), O_RDONLY | O_CLOEXEC);
  if (folder >= 0) {
    fsync(folder);
    close(folder);
  }
}

} // namespace

void Checksum::add(std::span<const uint64_t> words) {
  static constexpr Divisor prime = make_divisor(0 - uint64_t{59});
  for (const uint64_t word : words)
    value_ = shifted_remainder(join_words(value_, word), prime);
}

WordWriter::WordWriter(const char *path)
    : path_(path), draft_(path_ + ".tmp"), file_(std::fopen(draft_.c_str(), "wbe")) {
  if (!file_)
    fail_on(draft_.c_str());
}

WordWriter::~WordWriter() {
  if (!draft_.empty())
    unlink(draft_.c_str());
}

void WordWriter::write(std::span<const uint64_t> words) {
  checksum_.add(words);
  if (!words.empty() && std::fwrite(words.data(), 8, words.size(), file_.get()) != words.size())
    fail_on(draft_.c_str());
}

void WordWriter::finish() {
  write({{checksum_.value()}});
  if (std::fflush(file_.get()) != 0 || fsync(fileno(file_.get())) != 0 || std::fclose(file_.release()) != 0)
    fail_on(draft_.c_str());
  if (std::rename(draft_.c_str(), path_.c_str()) != 0)
    fail_on(path_.c_str());
  draft_.clear();
  sync_folder_of(path_);
}

WordReader::WordReader(const char *path) : path_(path), file_(std::fopen(path, "rbe")) {
  struct stat status{};
  if (!file_ || fstat(fileno(file_.get()), &status) != 0)
    fail_on(path);
  if (S_ISDIR(status.st_mode))
    fail_on(path, EISDIR);
  bytes_ = static_cast<uint64_t>(status.st_size);
}

void WordReader::read(std::span<uint64_t> words) {
  if (!words.empty() && std::fread(words.data(), 8, words.size(), file_.get()) != words.size())
    fail_on(path_, std::ferror(file_.get()) != 0 ? errno : EIO);
  checksum_.add(words);
}

bool WordReader::is_intact() {
  const uint64_t expected = checksum_.value();
  uint64_t stored = 0;
  read({&stored, 1});
  return stored == expected;
}

} // namespace sunzi::cra
