// Files on the host's disk. A failure of the system is SUNZI_IO_ERROR.
#pragma once

#include <cerrno>
#include <cstdio>
#include <memory>
#include <string>

namespace sunzi {

struct CloseFile {
  void operator()(std::FILE *file) const { std::fclose(file); }
};
using File = std::unique_ptr<std::FILE, CloseFile>;

[[noreturn]] void fail_on(const char *path, int error = errno);

// The next contents of a file, written beside it under its name plus ".tmp". The file stays as it was until
// replace_target succeeds, even if the machine stops.
//
// Symbolic links are followed, and stay. Those who may use the file stay the same, or become fewer where this process
// cannot give it its owner or group again.
class Draft {
public:
  explicit Draft(const char *path);
  ~Draft();
  Draft(const Draft &) = delete;
  Draft &operator=(const Draft &) = delete;

  void write(const void *bytes, std::size_t count);
  void replace_target();

private:
  std::string target_, path_;
  File file_;
};

} // namespace sunzi
