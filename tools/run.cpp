// sunzi run. The command becomes the program, so that its signals and its exit status need no passing on.
#include "tools/commands.hpp"

#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <sstream>

#include <unistd.h>
#ifdef SUNZI_PRELOAD_NAME
#include <elf.h>
#endif

namespace sunzi::tools {

#ifdef SUNZI_PRELOAD_NAME
namespace {

namespace fs = std::filesystem;

// In the build folder, installed beside the command, or installed where the build said.
fs::path preload_library() {
  std::error_code unknown;
  const fs::path here = fs::read_symlink("/proc/self/exe", unknown).parent_path();
  const fs::path installed = fs::path(SUNZI_LIBDIR).lexically_relative(SUNZI_BINDIR);
  for (const fs::path &folder : {here / "../preload", here / installed, fs::path(SUNZI_LIBDIR)})
    if (folder.is_absolute() && fs::exists(folder / SUNZI_PRELOAD_NAME, unknown))
      return fs::canonical(folder) / SUNZI_PRELOAD_NAME;
  throw std::runtime_error(SUNZI_PRELOAD_NAME " is neither beside the command nor in " SUNZI_LIBDIR);
}

// At the end, since some libraries, such as ASan's, insist on being first.
void add_to_list(const char *variable, const std::string &item) {
  const char *earlier = std::getenv(variable);
  setenv(variable, (earlier != nullptr && *earlier != 0 ? earlier + (':' + item) : item).c_str(), 1);
}

void preload(const fs::path &library) {
  if (library.string().find_first_of(":;$") != std::string::npos)
    throw std::runtime_error("the loader cannot take a path with any of \":;$\" in it: " + library.string());
  // A blank ends an item of LD_PRELOAD, but not one of LD_LIBRARY_PATH.
  const bool has_blank = library.string().find(' ') != std::string::npos;
  if (has_blank)
    add_to_list("LD_LIBRARY_PATH", library.parent_path());
  add_to_list("LD_PRELOAD", has_blank ? library.filename() : library);
}

// As execvp will find it.
fs::path file_of(const std::string &program) {
  const char *path = std::getenv("PATH");
  std::istringstream folders(path != nullptr && program.find('/') == std::string::npos ? path : "");
  for (std::string folder; std::getline(folders, folder, ':');)
    if (access((fs::path(folder) / program).c_str(), X_OK) == 0)
      return fs::path(folder) / program;
  return program;
}

// Such a program names no loader, so nothing is preloaded that could report.
bool is_static(const fs::path &program) {
  std::ifstream file(program, std::ios::binary);
  Elf64_Ehdr header{};
  if (!file.read(reinterpret_cast<char *>(&header), sizeof header) ||
      std::memcmp(header.e_ident, ELFMAG, SELFMAG) != 0 || header.e_ident[EI_CLASS] != ELFCLASS64)
    return false;
  file.seekg(static_cast<std::streamoff>(header.e_phoff));
  Elf64_Phdr segment{};
  for (size_t k = 0; k < header.e_phnum; ++k)
    if (!file.read(reinterpret_cast<char *>(&segment), sizeof segment) || segment.p_type == PT_INTERP)
      return false;
  return true;
}

} // namespace

int run_program(char **arguments, std::optional<size_t> threads, bool report) {
  tier(); // refuses a wrong SUNZI_ISA, under which nothing would be taken
  preload(preload_library());
  if (threads)
    setenv("SUNZI_PRELOAD_THREADS", std::to_string(*threads).c_str(), 1);
  if (report)
    setenv("SUNZI_PRELOAD_REPORT", std::to_string(getpid()).c_str(), 1);
  if (report && is_static(file_of(*arguments)))
    std::fprintf(stderr, "sunzi: nothing was taken from %s. It is linked statically.\n", *arguments);
  execvp(*arguments, arguments);
  const int cause = errno;
  std::fprintf(stderr, "sunzi: %s: %s\n", *arguments, std::strerror(cause));
  return cause == ENOENT ? 127 : 126; // as from a shell
}
#else
int run_program(char **, std::optional<size_t>, bool) {
  throw std::runtime_error("this build has no libsunzi-preload, which needs Linux and the GNU C library");
}
#endif

} // namespace sunzi::tools
