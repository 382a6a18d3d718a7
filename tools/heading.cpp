// A line counts as a heading only if nothing in it could be data.
#include "tools/heading.hpp"

#include "tools/text.hpp"
#include "tools/tokens.hpp"
#include "tools/unicode.hpp"

#include <charconv>
#include <span>

namespace sunzi::tools {
namespace {

using Words = std::vector<std::string>;

Words words_of(std::string_view line, std::string_view separators) {
  Words words;
  while (!line.empty()) {
    const size_t length = std::min(line.find_first_of(separators), line.size());
    if (length != 0)
      words.push_back(lower_case(line.substr(0, length)));
    line.remove_prefix(std::min(length + 1, line.size()));
  }
  return words;
}

bool is_missing_value(std::string_view word) {
  return is_among(word, {"nan", "inf", "infinity", "oo", "na", "n/a", "none", "nil", "null", "missing", "true", "false",
                         "error", "undefined"});
}

bool is_bare_hexadecimal(std::string_view word) { return std::ranges::all_of(word, is_hexadecimal); }

// As in x = 5, f(2, 3) or v[1].
bool has_expression(std::string_view line) {
  for (size_t i = 1; i < line.size(); ++i) {
    const bool call = (line[i] == '(' || line[i] == '[') && !is_blank(line[i - 1]);
    if ((call || line[i] == '=') && starts_value(line.substr(i + 1)))
      return true;
  }
  return false;
}

// The number in "x mod 7" is part of a column's name. That in "2 mod 7" is not, and makes this false.
bool drop_named_moduli(Words &words) {
  Words kept;
  for (size_t i = 0; i < words.size(); ++i) {
    const bool is_modulus = i != 0 && is_among(words[i - 1], {"mod", "(mod", "modulo", "%"}) && starts_value(words[i]);
    if (is_modulus && kept.size() >= 2 && starts_value(kept[kept.size() - 2]))
      return false;
    if (!is_modulus)
      kept.push_back(words[i]);
  }
  words.swap(kept);
  return true;
}

// As in "row 1", "the primes 3 5 7" or "the answer is 12345", and unlike "run 3 of 10".
bool ends_in_data(std::span<const std::string> words) {
  constexpr size_t least_data_digits = 5;
  return words.size() > 1 && (std::ranges::all_of(words.subspan(1), starts_value) ||
                              (is_integer(words.back()) &&
                               (words.back().size() >= least_data_digits || is_integer(words[words.size() - 2]))));
}

// A number may hide behind a sign of currency, so other scripts count only without digits.
bool starts_as_text(std::string_view word) {
  const char32_t first = first_character(word).code;
  return first < 0x80 ? is_letter(word[0]) : !is_numeral(first) && std::ranges::none_of(word, is_decimal);
}

enum class Column { other, modulus, residue };

// With the stems in Romance languages, German, Russian, Chinese and Japanese.
Column column_of(std::string_view word) {
  const auto starts_with_any = [&](std::initializer_list<std::string_view> stems) {
    return std::ranges::any_of(stems, [&](std::string_view stem) { return word.starts_with(stem); });
  };
  const std::string_view stem = word.substr(0, word.find_first_of("_0123456789"));
  if (is_among(stem, {"m", "n", "p", "q", "mi", "ni", "pi", "mod", "mods"}) ||
      starts_with_any({"modu", "prim", "divis", "mód", "модул", "Модул", "模", "除数", "法"}))
    return Column::modulus;
  if (is_among(stem, {"r", "a", "b", "c", "x", "ri", "ai", "xi"}) ||
      starts_with_any({"res", "rés", "rem", "val", "остат", "Остат", "вычет", "Вычет", "余", "剰余"}))
    return Column::residue;
  return Column::other;
}

constexpr std::string_view punctuation = " \t,;:|\"'()[]<>#%.-/";

// Of the words that name one.
std::vector<Column> columns_in(std::string_view text) {
  const Words words = words_of(text, punctuation);
  std::vector<Column> columns;
  for (size_t i = 0; i < words.size(); ++i) {
    const bool is_article = words[i] == "a" && i + 1 < words.size() && words.size() > 2 && words[i + 1].size() > 1 &&
                            !is_among(words[i + 1], {"mod", "modulo"});
    if (!is_article && column_of(words[i]) != Column::other)
      columns.push_back(column_of(words[i]));
  }
  return columns;
}

} // namespace

std::vector<uint64_t> integers_in(std::string_view heading) {
  std::vector<uint64_t> integers;
  for (const std::string &word : words_of(heading, std::string(punctuation) + '_')) {
    uint64_t value = 0;
    if (is_integer(word) && std::from_chars(word.data(), word.data() + word.size(), value).ec == std::errc{})
      integers.push_back(value);
  }
  return integers;
}

Columns columns_named_by(std::string_view line) {
  const std::vector all = columns_in(line);
  if (all.empty() || all[0] == Column::residue)
    return all.empty() ? Columns::unnamed : Columns::residue_first;
  Words names = words_of(line.substr(line.find_first_not_of("# \t")), ",;|\t");
  if (names.size() == 1)
    names = words_of(line, punctuation);
  // A column goes by the first word of its name that says something: "x mod p" has residues.
  if (names.size() == 2 && !columns_in(names[0]).empty()) {
    const std::vector second = columns_in(names[1]);
    if (second.empty() || second[0] == Column::residue)
      return second.empty() ? Columns::modulus_first_in_prose : Columns::modulus_first;
  }
  return std::ranges::count(all, Column::residue) != 0 ? Columns::modulus_first_in_prose : Columns::unnamed;
}

bool is_heading(std::string_view line) {
  // Julia's "2-element Vector{BigInt}:".
  if (line.ends_with("}:") && is_decimal(line[0]))
    return true;
  if (is_decimal(line[0]) || line.ends_with('\\') || line.ends_with('[') || label_of(line).length != 0 ||
      opens_data(line) || has_expression(line))
    return false;
  Words words = words_of(line, " \t,;:\"'");
  return !words.empty() && starts_as_text(words[0]) && drop_named_moduli(words) && !ends_in_data(words) &&
         std::ranges::none_of(words, is_missing_value) && !std::ranges::all_of(words, is_bare_hexadecimal) &&
         line.find('\0') == std::string_view::npos;
}

} // namespace sunzi::tools
