// A libFuzzer target for everything that reads a file. The first byte picks the reader.
#include "cra/word_file.hpp"
#include "tools/commands.hpp"
#include "tools/matrix_file.hpp"
#include "tools/moduli.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <cstdlib>
#include <cstring>

namespace {

using namespace sunzi;

class MemoryFile {
public:
  explicit MemoryFile(std::string_view bytes) : descriptor_(memfd_create("input", 0)) {
    if (write(descriptor_, bytes.data(), bytes.size()) != std::ssize(bytes))
      std::abort();
  }
  ~MemoryFile() { close(descriptor_); }
  MemoryFile(const MemoryFile &) = delete;
  MemoryFile &operator=(const MemoryFile &) = delete;

  [[nodiscard]] std::string path() const { return "/proc/self/fd/" + std::to_string(descriptor_); }

private:
  int descriptor_;
};

// The fuzzer could never guess the checksum, so it is mended, and the images get as far as a result.
void resume_from(std::string_view bytes, bool rational) {
  std::vector<Word> words(bytes.size() / 8);
  std::ranges::copy(bytes.substr(0, 8 * words.size()), reinterpret_cast<char *>(words.data()));
  cra::Checksum checksum;
  checksum.add(words);
  words.push_back(checksum.value());
  const MemoryFile file({reinterpret_cast<const char *>(words.data()), 8 * words.size()});
  sunzi_builder *created = nullptr;
  detail::check(rational ? sunzi_builder_create_rational(&created, 2, 70, 30, nullptr)
                         : sunzi_builder_create(&created, 2, 70, nullptr));
  const std::unique_ptr<sunzi_builder, detail::Destroy> builder(created);
  detail::check(sunzi_builder_resume(created, file.path().c_str()));
  detail::check(sunzi_builder_run(created, [](void *, sunzi_image *) { return SUNZI_IMAGE_GOOD; }, nullptr));
}

void read_as(char kind, std::string_view bytes) {
  static const MemoryFile moduli("7\n9\n");
  const MemoryFile file(bytes);
  // The length picks the options.
  const tools::Input input{file.path(), moduli.path(), static_cast<tools::Counted>(bytes.size() % 4 % 3),
                           bytes.size() % 5 == 0 ? std::optional(true) : std::nullopt};
  if (kind == 'r') {
    tools::reduce_file(input, {});
  } else if (kind == 'x' || kind == 'q') {
    tools::reconstruct_file(input, Range::Unsigned, kind == 'q', {});
  } else if (kind == 's') {
    tools::solve_file(input, Range::Signed, {});
  } else if (kind == 'm' || kind == 't') {
    const Basis basis = kind == 'm' ? tools::read_basis(file.path(), input.counted, {}) : Basis::from_table(bytes);
    if (basis.reconstruct(basis.reduce(-1)) != basis.product() - 1)
      std::abort();
  } else if (kind == 'd') {
    tools::Lines lines(file.path());
    const tools::SparseMatrix matrix = tools::read_matrix(lines, input.counted);
    for (const auto &entry : matrix.entries)
      if (entry.row >= matrix.order || entry.column >= matrix.order || entry.value.get_den() <= 0)
        std::abort();
  } else if (kind == 'c' || kind == 'f') {
    resume_from(bytes, kind == 'f');
  }
}

} // namespace

// Bad input may end in a message, and in nothing else.
extern "C" int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  try {
    if (size != 0)
      read_as(static_cast<char>(data[0]), {reinterpret_cast<const char *>(data) + 1, size - 1});
  } catch (const Error &error) {
    if (error.status() == SUNZI_INTERNAL_ERROR || error.status() == SUNZI_OUT_OF_MEMORY)
      std::abort();
  } catch (const std::runtime_error &error) {
    if (std::strstr(error.what(), "/proc/self/fd/") == nullptr)
      std::abort();
  }
  return 0;
}
