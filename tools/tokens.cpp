// Only known names may wrap numbers, since an unknown one may be a function: factorial(5) is not 5.
#include "tools/tokens.hpp"

#include "tools/text.hpp"

#include <optional>

namespace sunzi::tools {
namespace {

using Kind = Token::Kind;
using Name = Token::Name;

bool is_delimiter(char c) { return c == ',' || c == ';'; }
bool is_opener(char c) { return c == '[' || c == '(' || c == '{'; }
bool is_closer(char c) { return c == ']' || c == ')' || c == '}'; }
bool is_in_word(char c) { return is_decimal(c) || !(is_blank(c) || is_delimiter(c) || is_opener(c) || is_closer(c)); }
bool is_in_name(char c) { return is_letter(c) || is_decimal(c) || c == '_' || c == '.'; }

// Names are compared without their module, case and width: np.Int64 is "int".
std::string stem_of(std::string_view name) {
  name.remove_prefix(name.rfind('.') + 1);
  return lower_case(name.substr(0, name.find_last_not_of("0123456789_") + 1));
}

bool is_number_type(std::string_view stem) {
  return is_among(stem, {"int",       "uint",  "intc",       "uintc",   "long",   "ulong", "longlong",
                         "ulonglong", "float", "integer",    "big",     "bigint", "mpz",   "xmpz",
                         "fmpz",      "zz",    "zzringelem", "decimal", "any",    "real",  "str"});
}

bool is_fraction_type(std::string_view stem) {
  return is_among(stem, {"fraction", "rational", "mpq", "fmpq", "qq", "qqfieldelem"});
}

Name list_name(std::string_view stem) {
  if (is_among(stem, {"vecsmall", "list", "vector", "vec", "col", "array", "tensor", "c", "mat"}))
    return Name::list;
  if (is_among(stem,
               {"matrix", "immutablematrix", "immutabledensematrix", "mutabledensematrix", "fmpz_mat", "fmpq_mat"}))
    return Name::matrix;
  return stem == "mod" ? Name::congruence : Name::none;
}

// Up to the end of a line, or the first delimiter or closer outside brackets.
size_t argument_length(std::string_view text) {
  size_t length = 0;
  for (size_t depth = 0; length < text.size(); ++length) {
    const char c = text[length];
    if (depth == 0 && (is_delimiter(c) || is_closer(c)))
      break;
    depth += is_opener(c) ? 1 : 0;
    depth -= is_closer(c) ? 1 : 0;
  }
  return length;
}

// A word, or what stands between matching quotes. Python 2 and R end a long integer in L.
Token plain_field(std::string_view text) {
  const size_t close = text.starts_with('"') || text.starts_with('\'') ? text.find(text[0], 1) : std::string_view::npos;
  if (close != std::string_view::npos && (close + 1 == text.size() || !is_in_word(text[close + 1]))) {
    const std::string_view inner = after_blanks(text.substr(1, close - 1));
    return {Kind::field, close + 1, inner.substr(0, inner.find_last_not_of(" \t") + 1)};
  }
  const std::string_view word = text.substr(0, run_length(text, is_in_word));
  const bool is_long = word.ends_with('L') && is_integer(word.substr(0, word.size() - 1));
  return {Kind::field, word.size(), word.substr(0, word.size() - (is_long ? 1 : 0))};
}

// The arguments of mpz(5) or Fraction(1, 2), which start at `at`.
std::optional<Token> wrapped_field(std::string_view text, size_t at, bool is_fraction) {
  const auto take_part = [&] {
    at += run_length(text.substr(at), is_blank);
    const Token part = plain_field(text.substr(at));
    at += part.length + run_length(text.substr(at + part.length), is_blank);
    return part.text;
  };
  Token token{Kind::field, 0, take_part()};
  if (is_fraction && text.substr(at).starts_with(',')) {
    ++at;
    if (token.denominator = take_part(); token.denominator.empty())
      return std::nullopt;
  }
  token.length = at + 1;
  return !token.text.empty() && text.substr(at).starts_with(')') ? std::optional(token) : std::nullopt;
}

std::optional<Token> named_token(std::string_view text) {
  size_t at = run_length(text, is_in_name);
  const std::string stem = stem_of(text.substr(0, at));
  const std::string_view rest = after_blanks(text.substr(at));
  if ((is_among(stem, {"zz", "qq"}) && rest.starts_with(',')) ||
      (is_among(stem, {"dtype", "datatype", "device", "storage", "order"}) && rest.starts_with('=')) ||
      text.starts_with("shape=(") || text.starts_with("shape = []")) {
    at = argument_length(text);
    at += text.substr(at).starts_with(',') ? 1 : 0;
    return Token{Kind::attribute, at, text.substr(0, at)};
  }
  const Name name = list_name(stem);
  // Macaulay2 puts a blank before its brace. Before another bracket, as in "Matrix (3 x 3)", that makes a title.
  if (name != Name::none && (rest.starts_with('{') || (at < text.size() && is_opener(text[at])))) {
    at = text.size() - rest.size() + 1;
    return Token{Kind::opener, at, text.substr(0, at), name};
  }
  if (!is_number_type(stem) && !is_fraction_type(stem))
    return std::nullopt;
  // Julia's Rational{BigInt}[1//2].
  if (text.substr(at).starts_with('{'))
    at = std::min(at + 2 + argument_length(text.substr(at + 1)), text.size());
  if (text.substr(at).starts_with('['))
    return Token{Kind::opener, at + 1, text.substr(0, at + 1), Name::list};
  return text.substr(at).starts_with('(') ? wrapped_field(text, at + 1, is_fraction_type(stem)) : std::nullopt;
}

Token unindented_token(std::string_view text) {
  if (text.empty())
    return {Kind::end, 0, text};
  // PARI marks a column with ~.
  if (is_closer(text[0]))
    return {Kind::closer, text.substr(1).starts_with('~') ? 2U : 1U, text.substr(0, 1)};
  if (!is_in_word(text[0]))
    return {is_opener(text[0]) ? Kind::opener : Kind::delimiter, 1, text.substr(0, 1)};
  const std::optional named = is_letter(text[0]) ? named_token(text) : std::nullopt;
  return named ? *named : plain_field(text);
}

// Of `before`, digits and `after`, or 0.
size_t numbered_length(std::string_view line, std::string_view before, std::string_view after) {
  const size_t digits = line.starts_with(before) ? run_length(line.substr(before.size()), is_decimal) : 0;
  return digits != 0 && line.substr(before.size() + digits).starts_with(after) ? before.size() + digits + after.size()
                                                                               : 0;
}

} // namespace

Token first_token(std::string_view text) {
  const size_t blanks = run_length(text, is_blank);
  Token token = unindented_token(text.substr(blanks));
  token.length += blanks;
  return token;
}

bool opens_data(std::string_view text) {
  Token token = first_token(text);
  if (token.kind != Kind::opener)
    return token.kind == Kind::field && starts_value(token.text) && is_letter(after_blanks(text)[0]);
  for (; token.kind == Kind::opener || token.kind == Kind::attribute; token = first_token(text))
    text.remove_prefix(token.length);
  return token.kind == Kind::end || starts_value(token.text) ||
         starts_value(text.substr(std::min(text.find('['), text.size())));
}

Label label_of(std::string_view line) {
  if (line.empty() || is_decimal(line[0]))
    return {};
  // PARI's, IPython's, Mathematica's and Maxima's.
  constexpr std::string_view prompts[][2] = {{"%", " ="}, {"Out[", "]:"}, {"Out[", "]="}, {"(%o", ")"}};
  for (const auto &[before, after] : prompts)
    if (const size_t length = numbered_length(line, before, after); length != 0)
      return {length};
  const std::string_view rest = after_blanks(line.substr(run_length(line, is_in_name)));
  for (const std::string_view sign : {"=", ":=", "<-"})
    if (is_letter(line[0]) && rest.starts_with(sign) && opens_data(rest.substr(sign.size())) &&
        first_token(rest.substr(sign.size())).kind == Kind::opener)
      return {line.size() - rest.size() + sign.size(), true};
  return {};
}

} // namespace sunzi::tools
