// The first bytes tell the encoding, or that this is no text.
#include "tools/text_file.hpp"

#include "tools/unicode.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

namespace sunzi::tools {
namespace {

using namespace std::string_view_literals;

constexpr size_t chunk_bytes = size_t{1} << 20;

struct Signature {
  std::string_view bytes;
  size_t unit_bytes;
  bool is_big_endian = false;
  const char *refusal = nullptr;
};

constexpr Signature refused(std::string_view bytes, const char *cause) { return {bytes, 1, false, cause}; }

// The first that fits counts.
constexpr Signature signatures[] = {
    {"\xEF\xBB\xBF", 1},
    {"\xFF\xFE\0\0"sv, 4},
    {"\0\0\xFE\xFF"sv, 4, true},
    {"\xFF\xFE", 2},
    {"\xFE\xFF", 2, true},
    refused("\x1F\x8B", "this is compressed with gzip; pipe it in: gzip -dc FILE | sunzi ..."),
    refused("BZh", "this is compressed with bzip2; pipe it in: bzip2 -dc FILE | sunzi ..."),
    refused("\xFD\x37zXZ", "this is compressed with xz; pipe it in: xz -dc FILE | sunzi ..."),
    refused("\x28\xB5\x2F\xFD", "this is compressed with zstd; pipe it in: zstd -dc FILE | sunzi ..."),
    refused("PK\3\4",
            "this is a zip archive or a workbook; pipe it in, with unzip -p FILE | sunzi ..., or save it as CSV"),
    refused("\xD0\xCF\x11\xE0", "this is a workbook; save it as CSV"),
    refused("\x93NUMPY", "this is NumPy's binary format; write it with numpy.savetxt and fmt=\"%d\""),
    refused("MATLAB 5.0 MAT-file", "this is MATLAB's binary format; write it with writematrix")};

} // namespace

TextFile::TextFile(const std::string &path)
    : name_(name_of(path)), chunk_(chunk_bytes),
      descriptor_(path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY)) {
  if (descriptor_ < 0)
    throw std::system_error(errno, std::generic_category(), name_);
}

TextFile::~TextFile() { close(descriptor_); }

void TextFile::read(std::string &text) {
  text.clear();
  const ssize_t size = ::read(descriptor_, chunk_.data(), chunk_.size());
  if (size < 0 && errno == EINTR)
    return;
  if (size < 0)
    throw std::system_error(errno, std::generic_category(), name_);
  ended_ = size == 0;
  undecoded_.append(chunk_.data(), static_cast<size_t>(size));
  if (unit_bytes_ == 0)
    detect_encoding();
  if (unit_bytes_ == 1)
    text.swap(undecoded_);
  else if (unit_bytes_ != 0)
    decode(text);
}

// Waits for more bytes only while those so far could still be the start of a signature.
void TextFile::detect_encoding() {
  for (const Signature &signature : signatures) {
    if (undecoded_.starts_with(signature.bytes)) {
      if (signature.refusal != nullptr)
        throw NotText(signature.refusal);
      undecoded_.erase(0, signature.bytes.size());
      unit_bytes_ = signature.unit_bytes;
      is_big_endian_ = signature.is_big_endian;
      return;
    }
    if (signature.bytes.starts_with(undecoded_) && !ended_)
      return;
  }
  if (std::string_view(undecoded_).substr(0, 2).find('\0') != std::string_view::npos)
    throw NotText(std::string("this starts with a zero byte, as binary data and unmarked UTF-16 do; ") +
                  unmarked_advice);
  unit_bytes_ = 1;
}

char32_t TextFile::unit_at(size_t byte) const {
  char32_t unit = 0;
  for (size_t i = 0; i < unit_bytes_; ++i)
    unit = unit << 8 | static_cast<unsigned char>(undecoded_[byte + (is_big_endian_ ? i : unit_bytes_ - 1 - i)]);
  return unit;
}

// A comment may hold anything, so an invalid unit is no error here.
void TextFile::decode(std::string &text) {
  size_t byte = 0;
  for (; byte + unit_bytes_ <= undecoded_.size(); byte += unit_bytes_) {
    char32_t code = unit_at(byte);
    const bool leads_pair = code >> 10 == 0x36, has_next = byte + 2 * unit_bytes_ <= undecoded_.size();
    if (leads_pair && !has_next && !ended_)
      break;
    if (leads_pair && has_next && unit_at(byte + unit_bytes_) >> 10 == 0x37) {
      byte += unit_bytes_;
      code = 0x10000 + ((code & 0x3FF) << 10 | (unit_at(byte) & 0x3FF));
    }
    append_character(text, code <= 0x10FFFF ? code : Character::invalid);
  }
  undecoded_.erase(0, byte);
  if (ended_ && !undecoded_.empty())
    throw NotText("the file ends in the middle of a UTF-" + std::to_string(8 * unit_bytes_) + " character");
}

} // namespace sunzi::tools
