// The numbers in a row.
#pragma once

#include "tools/fields.hpp"

#include <sunzi/radix.hpp>

#include <cstdint>
#include <optional>

namespace sunzi::tools {

// Whether a first number that could count the rest does so.
enum class Counted { unknown, yes, no };

// Each is decimal or hexadecimal (0x), with an optional sign. Whatever else is found is rejected, with the place.
class Row : public Fields {
public:
  using Fields::Fields;

  // The quick way, for plain digits that fit a word.
  [[nodiscard]] std::optional<uint64_t> word(size_t field) const;
  void read(mpz_class &x, size_t field) { read(x, text(field), field); }
  // For what must fit a word. A longer integer is cut short, and so is still too long, but takes no time.
  void read_short(mpz_class &x, size_t field) { read(x, text(field), field, 24); }
  // An integer or n/d, which comes out in lowest terms.
  void read(mpq_class &q, size_t field);
  // The same, or a decimal like -1.25e3, which is taken exactly.
  void read_real(mpq_class &q, size_t field);

  // Whether a bare line starts with the number of its other fields. Unless the user says, FLINT's spacing must show it.
  [[nodiscard]] bool has_count(Counted counted) const;
  // As FLINT writes a vector or a matrix: two blanks before that field, and one between any others.
  [[nodiscard]] bool is_spaced_from(size_t field) const;

  [[nodiscard]] std::string quoted(size_t field) const;

private:
  void read(mpz_class &x, std::string_view part, size_t field, size_t most_digits = SIZE_MAX);
  [[noreturn]] void reject_as_no(const char *kind, size_t field) const;

  std::string digits_;
};

// Whether it has groups of digits, of which the last has three: 1,234 or 1'234 or 1.234.567.
bool has_thousands(std::string_view field);

// n, or n/d.
std::string fraction_text(const mpq_class &q);

} // namespace sunzi::tools
