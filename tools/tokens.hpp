// The words and signs of a line, as people and algebra systems write them.
#pragma once

#include <string_view>

namespace sunzi::tools {

struct Token {
  enum class Kind {
    end,
    field,     // 5, "5", np.int64(5), Fraction(1, 2), or any other word
    delimiter, // , ;
    opener,    // ( [ {, perhaps after a name: Vecsmall( BigInt[
    closer,
    attribute, // dtype=uint64, or the ring in matrix(ZZ, ...), with a comma that follows
  };
  // What an opener's name says.
  enum class Name { none, list, matrix, congruence };

  Token(Kind its_kind, size_t its_length, std::string_view its_text, Name its_name = Name::none)
      : kind(its_kind), length(its_length), text(its_text), name(its_name) {}

  Kind kind;
  size_t length;
  std::string_view text, denominator; // a field's are without its wrapping, and any other's is all of it
  Name name;
};

// The length includes the blanks before it.
Token first_token(std::string_view text);

// Whether a list of numbers starts here, or a wrapped number, or a list that the next line fills.
bool opens_data(std::string_view text);

// What stands before a value at the start of a line: "%12 =", "Out[3]:" and "(%o1)", or else "xs =" before a list.
struct Label {
  size_t length = 0;
  bool is_name = false;
};
Label label_of(std::string_view line);

} // namespace sunzi::tools
