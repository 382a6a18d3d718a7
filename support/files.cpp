// A draft is written beside its target, synced, and renamed over it, so a crash leaves one of the two whole.
#include "support/files.hpp"

#include "support/failure.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/xattr.h>
#endif

#include <climits>
#include <system_error>

namespace sunzi {
namespace {

// Up to the last slash, and empty if there is none.
std::string folder_of(const std::string &path) { return path.substr(0, path.rfind('/') + 1); }

// The end of a chain of symbolic links, which need not exist yet.
std::string target_of(const char *path) {
  constexpr int most_links = 40;
  // The system refuses here the links that it would not let this process follow.
  if (struct stat status{}; stat(path, &status) != 0 && errno != ENOENT)
    fail_on(path);
  std::string target = path;
  for (int links = 0; links < most_links; ++links) {
    char next[PATH_MAX];
    const ssize_t length = readlink(target.c_str(), next, sizeof next);
    if (length <= 0)
      return target;
    target = next[0] == '/' ? "" : folder_of(target);
    target.append(next, static_cast<size_t>(length));
  }
  fail_on(path, ELOOP);
}

// Where a file has an access list, the group's bits of its mode bound that list, and mean something else without it.
bool copy_access_list([[maybe_unused]] int file, [[maybe_unused]] const char *from) {
#ifdef __linux__
  constexpr const char *name = "system.posix_acl_access";
  char list[4096];
  if (const ssize_t length = getxattr(from, name, list, sizeof list); length >= 0)
    return fsetxattr(file, name, list, static_cast<size_t>(length), 0) == 0;
  const bool has_none = errno == ENODATA || errno == ENOTSUP;
  // The draft may have inherited one from its folder.
  fremovexattr(file, name);
  return has_none;
#else
  return true;
#endif
}

// The file starts out private, so it errs on that side where a file system has no owners or modes.
void copy_access(int file, const char *from, const struct stat &status) {
  const bool same_group =
      fchown(file, status.st_uid, status.st_gid) == 0 || fchown(file, static_cast<uid_t>(-1), status.st_gid) == 0;
  const mode_t kept = S_IRWXU | S_IRWXO | (same_group && copy_access_list(file, from) ? S_IRWXG : 0);
  fchmod(file, status.st_mode & kept);
}

// Makes a rename last. Not every file system can, and the file is whole either way.
void sync_folder_of(const std::string &path) {
  const int folder = open(folder_of(path).append(".").c_str(), O_RDONLY | O_CLOEXEC);
  if (folder >= 0) {
    fsync(folder);
    close(folder);
  }
}

} // namespace

void fail_on(const char *path, int error) {
  fail(SUNZI_IO_ERROR, "%.180s: %s", path, std::generic_category().message(error).c_str());
}

Draft::Draft(const char *path) : target_(target_of(path)), path_(target_ + ".tmp") {
  struct stat status{};
  const bool exists = stat(target_.c_str(), &status) == 0;
  if (exists && S_ISDIR(status.st_mode))
    fail_on(path, EISDIR);
  if (exists && !S_ISREG(status.st_mode))
    fail(SUNZI_IO_ERROR, "%.180s: not a regular file", path);

  // What a killed run left may be a link, or open to others, so it is never written into.
  unlink(path_.c_str());
  const int file = open(path_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, exists ? 0600 : 0666);
  if (file < 0)
    fail_on(path_.c_str());
  if (exists)
    copy_access(file, target_.c_str(), status);
  file_.reset(fdopen(file, "wb"));
  if (!file_) {
    const int error = errno;
    close(file);
    unlink(path_.c_str());
    fail_on(path_.c_str(), error);
  }
}

Draft::~Draft() {
  if (!path_.empty())
    unlink(path_.c_str());
}

void Draft::write(const void *bytes, size_t count) {
  if (count != 0 && std::fwrite(bytes, 1, count, file_.get()) != count)
    fail_on(path_.c_str());
}

void Draft::replace_target() {
  if (std::fflush(file_.get()) != 0 || fsync(fileno(file_.get())) != 0 || std::fclose(file_.release()) != 0)
    fail_on(path_.c_str());
  if (std::rename(path_.c_str(), target_.c_str()) != 0)
    fail_on(target_.c_str());
  path_.clear();
  sync_folder_of(target_);
}

} // namespace sunzi
