// What a save does to the file that it replaces.
#include <doctest/doctest.h>
#include <sunzi/sunzi.hpp>
#include <sys/stat.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/xattr.h>
#endif

#include <filesystem>
#include <fstream>

namespace sunzi::tests {
namespace {

namespace fs = std::filesystem;

struct SavesFolder {
  SavesFolder() { fs::create_directories(path / "inner"); }
  ~SavesFolder() { fs::remove_all(path); }
  SavesFolder(const SavesFolder &) = delete;
  SavesFolder &operator=(const SavesFolder &) = delete;

  [[nodiscard]] sunzi_status save(const char *name) const {
    Builder builder(1, 100);
    builder.run([](uint64_t) { return 7U; });
    return sunzi_builder_save(builder.get(), (path / name).c_str());
  }
  [[nodiscard]] bool resumes(const char *name) const {
    Builder builder(1, 100);
    return sunzi_builder_resume(builder.get(), (path / name).c_str()) == SUNZI_OK && builder.prime_count() == 3;
  }
  [[nodiscard]] struct stat status_of(const char *name) const {
    struct stat status{};
    REQUIRE(stat((path / name).c_str(), &status) == 0);
    return status;
  }

  fs::path path = fs::temp_directory_path() / ("sunzi-files-" + std::to_string(getpid()));
};

TEST_CASE_FIXTURE(SavesFolder, "a save keeps the file's mode and owner, and a new file follows the umask") {
  const mode_t mask = umask(027);
  CHECK(save("a") == SUNZI_OK);
  CHECK((status_of("a").st_mode & 0777) == 0640);
  // Only root may give a file away.
  const bool given = chown((path / "a").c_str(), 1234, 5678) == 0;
  for (const mode_t mode : {0600, 0664, 0400}) {
    REQUIRE(chmod((path / "a").c_str(), mode) == 0);
    CHECK(save("a") == SUNZI_OK);
    CHECK((status_of("a").st_mode & 0777) == mode);
    CHECK((!given || (status_of("a").st_uid == 1234 && status_of("a").st_gid == 5678)));
  }
  umask(mask);
}

#ifdef __linux__
TEST_CASE_FIXTURE(SavesFolder, "a save keeps an access list, and gives the group nothing by it") {
  // Version 2. Then the tag and rights of the owner, of user 1234, of the group, of the mask and of others.
  const uint32_t list[] = {2, 0x60001, ~0U, 0x60002, 1234, 0x00004, ~0U, 0x60010, ~0U, 0x00020, ~0U};
  uint32_t found[std::size(list)] = {};
  REQUIRE(save("a") == SUNZI_OK);
  if (setxattr((path / "a").c_str(), "system.posix_acl_access", list, sizeof list, 0) != 0) {
    MESSAGE("skipped: this file system has no access lists");
    return;
  }
  REQUIRE(save("a") == SUNZI_OK);
  CHECK(getxattr((path / "a").c_str(), "system.posix_acl_access", found, sizeof found) == sizeof list);
  CHECK(std::ranges::equal(list, found));
}
#endif

TEST_CASE_FIXTURE(SavesFolder, "a save goes through symbolic links, to a file that need not exist") {
  fs::create_symlink("inner/second", path / "first");
  fs::create_symlink("../inner/file", path / "inner/second");
  fs::create_symlink(path / "first", path / "absolute");
  for (const char *name : {"first", "absolute"}) {
    CHECK(save(name) == SUNZI_OK);
    CHECK((is_symlink(path / name) && is_symlink(path / "inner/second") && resumes("inner/file")));
  }
  fs::create_symlink("loop", path / "loop");
  CHECK(save("loop") == SUNZI_IO_ERROR);
}

TEST_CASE_FIXTURE(SavesFolder, "a save harms no other file") {
  std::ofstream(path / "precious") << "text";
  fs::create_symlink("precious", path / "a.tmp");
  CHECK((save("a") == SUNZI_OK && resumes("a") && file_size(path / "precious") == 4));
  REQUIRE(mkfifo((path / "pipe").c_str(), 0600) == 0);
  CHECK((save("pipe") == SUNZI_IO_ERROR && is_fifo(path / "pipe")));
  CHECK((save("inner") == SUNZI_IO_ERROR && !exists(path / "inner.tmp")));
}

} // namespace
} // namespace sunzi::tests
