// Cuts lines into rows of fields.
#pragma once

#include "tools/lines.hpp"

#include <string_view>

namespace sunzi::tools {

// A row is a line, or an innermost list, which may span lines. Its fields are separated by blanks, by commas or by
// semicolons, and may stand in quotes.
class Fields {
public:
  explicit Fields(Lines &lines) : lines_(lines) {}

  // Moves to the next row; false at the end.
  bool next();

  [[nodiscard]] size_t size() const { return fields_.size(); }
  [[nodiscard]] std::string_view text(size_t field) const {
    return {&text_[fields_[field].start], fields_[field].length};
  }
  [[nodiscard]] size_t line(size_t field) const { return fields_[field].line; }
  [[nodiscard]] bool is_list() const { return closer_ != 0; }

  [[noreturn]] void reject(size_t field, const std::string &cause) const { lines_.reject(cause, line(field)); }
  // Rejects the like of 1,234 or 1 234, which could be one integer or several.
  void require_ungrouped() const;

private:
  struct Field {
    size_t start, length, line;
  };
  struct List {
    char closer; // 0 for the line itself
    size_t line;
    bool has_lists;
  };

  bool append_line();
  void take_delimiter();
  void take_field();
  void open_list(size_t length);
  void close_list();
  [[nodiscard]] bool looks_grouped(size_t first, size_t end, char separator) const;
  [[nodiscard]] std::string quoted_row() const;

  Lines &lines_;
  std::string text_;
  size_t position_ = 0;
  std::vector<Field> fields_;
  std::vector<List> open_{List{}};
  char closer_ = 0;
  // The row's separator, and the delimiters since its last field.
  char separator_ = 0, delimiter_ = 0;
  size_t delimiters_ = 0;
};

} // namespace sunzi::tools
