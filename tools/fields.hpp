// The grammar: rows of fields, from lines of tokens.
//
//   file  = { [label] (row | lists) line-end }
//   lists = list { [delimiter] list }
//   list  = opener (row | lists) closer
//   row   = field { [delimiter] field }, with one kind of separator throughout
//
// Attributes may stand in a named list. Within a list a line end is a blank.
#pragma once

#include "tools/lines.hpp"
#include "tools/tokens.hpp"

namespace sunzi::tools {

// What a reader takes besides. In a matrix, a semicolon or a line end parts the rows of [1, 2; 3, 4], and the sizes in
// Matrix(2, 2, [...]) are a row. A congruence is the row Mod(2, 3).
enum class Dialect { plain, matrix, congruences };

class Fields {
public:
  explicit Fields(Lines &lines, Dialect dialect = Dialect::plain) : lines_(lines), dialect_(dialect) {}

  // Moves to the next row; false at the end.
  bool next();

  [[nodiscard]] size_t size() const { return fields_.size(); }
  [[nodiscard]] std::string_view text(size_t field) const {
    return {&text_[fields_[field].start], fields_[field].length};
  }
  [[nodiscard]] size_t line(size_t field) const { return fields_[field].line; }
  // The characters before a field, since the one before.
  [[nodiscard]] std::string_view gap(size_t field) const;
  [[nodiscard]] bool is_list() const { return around_.closer != 0; }
  [[nodiscard]] Token::Name name() const { return around_.name; }
  void drop_first() { fields_.erase(fields_.begin()); }

  [[nodiscard]] const Lines &lines() const { return lines_; }
  [[noreturn]] void reject(size_t field, const std::string &cause) const { lines_.reject(cause, line(field)); }
  // Rejects the like of 1,234 or 1 234, which could be one integer or several.
  void require_ungrouped() const;

private:
  struct Field {
    size_t start, length, line;
  };
  struct List {
    char closer = 0; // 0 for the line itself
    Token::Name name = Token::Name::none;
    size_t line = 0;
    bool may_hold_one = true, has_lists = false, has_rows = false;
  };

  [[nodiscard]] std::string_view rest() const { return std::string_view(text_).substr(position_); }
  [[nodiscard]] bool ends_row(const Token &token) const;
  bool append_line();
  void take_field(const Token &token);
  void open_list(const Token &token);
  void close_list(const Token &token);
  [[nodiscard]] bool looks_grouped(size_t first, size_t end, char separator) const;
  [[nodiscard]] std::string quoted_row() const;

  Lines &lines_;
  Dialect dialect_;
  std::string text_;
  size_t position_ = 0;
  std::vector<Field> fields_;
  std::vector<List> open_{List{}};
  List around_; // the row
  // The row's separator, and the delimiters since its last field.
  char separator_ = 0, delimiter_ = 0;
  size_t delimiters_ = 0, named_line_ = 0;
};

} // namespace sunzi::tools
