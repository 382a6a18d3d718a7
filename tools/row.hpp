// The numbers in a row.
#pragma once

#include "tools/fields.hpp"

#include <sunzi/radix.hpp>

#include <cstdint>
#include <optional>

namespace sunzi::tools {

// Each is decimal or hexadecimal (0x), with an optional sign. Whatever else is found is rejected, with the place.
class Row : public Fields {
public:
  using Fields::Fields;

  // The quick way, for plain digits that fit a word.
  [[nodiscard]] std::optional<uint64_t> word(size_t field) const;
  void read(mpz_class &x, size_t field) { read(x, text(field), field); }
  // An integer or n/d, which comes out in lowest terms.
  void read(mpq_class &q, size_t field);
  // The same, or a decimal like -1.25e3, which is taken exactly.
  void read_real(mpq_class &q, size_t field);

  [[nodiscard]] std::string quoted(size_t field) const;

private:
  void read(mpz_class &x, std::string_view part, size_t field);

  std::string digits_;
};

// n, or n/d.
std::string fraction_text(const mpq_class &q);

} // namespace sunzi::tools
