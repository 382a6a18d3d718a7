// Every row is multiplied out as it is read, so a table cannot claim what it does not hold.
#include "kernels/gentle/table_text.hpp"

#include "support/failure.hpp"
#include "support/mpz.hpp"
#include "support/primes.hpp"
#include "tables/gentle/built_in.hpp"

#include <sunzi/gentle.h>

#include <charconv>
#include <numeric>
#include <span>

namespace sunzi::gentle {
namespace {

constexpr std::string_view mark = SUNZI_GENTLE_TABLE_MARK, blanks = " \t", byte_order_mark = "\xEF\xBB\xBF";
constexpr size_t most_factors = 64;

// Cuts the text at the first of the separators, and returns what came before.
std::string_view take_until(std::string_view &text, std::string_view separators) {
  const size_t end = lesser(text.find_first_of(separators), text.size());
  const std::string_view taken = text.substr(0, end);
  text.remove_prefix(lesser(end + 1, text.size()));
  return taken;
}

// It ends in LF, CRLF or CR.
std::string_view take_line(std::string_view &text) {
  const std::string_view whole = text, line = take_until(text, "\r\n");
  text.remove_prefix(whole.substr(line.size()).starts_with("\r\n") ? 1 : 0);
  return line;
}

void read_words(std::vector<Word> &words, std::string_view text, size_t line) {
  for (words.clear(); !text.empty();) {
    const std::string_view field = take_until(text, blanks);
    if (field.empty())
      continue;
    const auto [stop, error] = std::from_chars(field.begin(), field.end(), words.emplace_back());
    if (stop != field.end() || error != std::errc{})
      fail(SUNZI_INVALID_ARGUMENT, "line %zu: field %zu is not a whole number below 2^64", line, words.size());
    if (words.size() > most_factors + 1)
      fail(SUNZI_INVALID_ARGUMENT, "line %zu: a row has at most %zu moduli", line, most_factors);
  }
}

void verify_row(Word epsilon, std::span<const Word> moduli, size_t line) {
  if (moduli.empty() || moduli.size() % 2 != 0)
    fail(SUNZI_INVALID_ARGUMENT, "line %zu: a row is epsilon and an even number of moduli, but this has %zu", line,
         moduli.size());
  Integer sum, square;
  mpz_set_ui(sum, 1);
  for (const Word m : moduli) {
    if (m < 2)
      fail(SUNZI_INVALID_ARGUMENT, "line %zu: a modulus is %" PRI_WORD, line, m);
    mpz_mul(sum, sum, AsMpz(m));
  }
  mpz_pow_ui(square, AsMpz(epsilon), 2);
  mpz_add(sum, sum, square);
  if (mpz_popcount(sum) != 1 || mpz_scan1(sum, 0) % moduli.size() != 0)
    fail(SUNZI_INVALID_ARGUMENT, "line %zu: the moduli do not multiply out to 2^(%zu w) - %" PRI_WORD "^2 for any w",
         line, moduli.size(), epsilon);
}

const BuiltIn *table_for(size_t capacity_bits, unsigned modulus_bits, bool all_prime) {
  const BuiltIn *chosen = nullptr;
  for (const BuiltIn &table : built_in)
    if (table.all_prime == all_prime && table.max_bits <= modulus_bits &&
        (chosen == nullptr || chosen->max_bits < table.max_bits || chosen->bits() <= capacity_bits))
      chosen = &table;
  return chosen;
}

// So few rows fall short of their power of two by less than a bit.
size_t rows_for(size_t capacity_bits, const BuiltIn &table) {
  return capacity_bits / (size_t{table.factors} * table.digit_bits) + 1;
}

} // namespace

Table read_table(std::string_view text) {
  text.remove_prefix(text.starts_with(byte_order_mark) ? byte_order_mark.size() : 0);
  Table table;
  std::vector<Word> words;
  for (size_t line = 1; !text.empty(); ++line) {
    std::string_view rest = take_line(text);
    if (rest.starts_with(mark)) {
      rest.remove_prefix(mark.size());
      if (take_until(rest, " \t,;") != "1")
        fail(SUNZI_INVALID_ARGUMENT, "line %zu: this version of sunzi reads only tables of format 1", line);
      continue;
    }
    read_words(words, take_until(rest, "#"), line);
    if (words.empty())
      continue;
    verify_row(words[0], std::span(words).subspan(1), line);
    table.moduli.insert(table.moduli.end(), words.begin() + 1, words.end());
    table.lines.resize(table.moduli.size(), line);
  }
  if (table.moduli.empty())
    fail(SUNZI_INVALID_ARGUMENT, "the table has no rows");
  return table;
}

void fail_not_coprime(const Table &table, size_t i, size_t j) {
  const Word a = table.moduli[i], b = table.moduli[j], factor = std::gcd(a, b);
  fail_at({i, j, {&factor, 1}}, SUNZI_NOT_COPRIME,
          "line %zu: the modulus %" PRI_WORD " shares the factor %" PRI_WORD " with %" PRI_WORD " on line %zu%s",
          table.lines[j], b, factor, a, table.lines[i],
          table.lines[i] != table.lines[j] ? "; `sunzi gentle --coprime` keeps such rows out" : "");
}

Prefix rows_for_capacity(size_t capacity_bits, unsigned modulus_bits) {
  const BuiltIn *table = table_for(capacity_bits, modulus_bits, false);
  if (table == nullptr || table->bits() <= capacity_bits)
    return {};
  const size_t bits = size_t{table->factors} * table->digit_bits, digits = ceil_div(bits, most_digit_bits);
  return {{table->factors, digits, bits / digits}, rows_for(capacity_bits, *table)};
}

std::vector<Word> moduli_for_capacity(size_t capacity_bits, unsigned modulus_bits, bool all_prime) {
  const BuiltIn *chosen = table_for(capacity_bits, modulus_bits, all_prime);
  if (chosen == nullptr || capacity_bits == 0)
    return primes_for_capacity(capacity_bits, modulus_bits);

  const size_t rows = rows_for(capacity_bits, *chosen);
  std::string_view rest = chosen->text;
  for (size_t taken = 0; taken < rows && !rest.empty();)
    taken += take_line(rest).starts_with('#') ? 0 : 1;
  return primes_for_capacity(capacity_bits, modulus_bits, read_table({chosen->text.begin(), rest.begin()}).moduli);
}

} // namespace sunzi::gentle
