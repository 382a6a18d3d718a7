// The numbers on a line.
#pragma once

#include "tools/lines.hpp"

#include <sunzi/radix.hpp>

#include <cstdint>
#include <optional>
#include <string_view>

namespace sunzi::tools {

// Fields are separated by blanks, commas or semicolons, and may stand in brackets or quotes. Each is decimal or
// hexadecimal (0x), with an optional sign. Whatever else is found is rejected, with the place.
class Row {
public:
  explicit Row(Lines &lines) : lines_(lines) {}

  // Moves to the next line that has fields; false at the end.
  bool next();
  // Takes the line that `lines` last gave.
  void assign(std::string line);

  [[nodiscard]] size_t size() const { return fields_.size(); }
  [[nodiscard]] bool bracketed() const { return bracketed_; }
  // Rejects a line that holds the like of 1,234 or 1 234, which could be one integer or several.
  void require_ungrouped() const;

  // The quick way, for plain digits that fit a word.
  [[nodiscard]] std::optional<uint64_t> word(size_t field) const;
  void read(mpz_class &x, size_t field) { read(x, fields_[field], field); }
  // An integer or n/d, which comes out in lowest terms.
  void read(mpq_class &q, size_t field);
  // The same, or a decimal like -1.25e3, which is taken exactly.
  void read_real(mpq_class &q, size_t field);
  [[nodiscard]] std::string_view text(size_t field) const { return fields_[field]; }

  // The field in quotes, cut short and made printable, for a message.
  [[nodiscard]] std::string quoted(size_t field) const;

private:
  void split();
  void read(mpz_class &x, std::string_view text, size_t field);
  [[nodiscard]] bool looks_grouped(size_t first, size_t end, char separator) const;

  Lines &lines_;
  std::string line_, digits_;
  std::vector<std::string_view> fields_;
  bool bracketed_ = false;
};

// n, or n/d.
std::string fraction_text(const mpq_class &q);

} // namespace sunzi::tools
