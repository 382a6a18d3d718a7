// A file of moduli is a list, or a gentle table if it has the mark of one.
#include "tools/moduli.hpp"

#include "tools/named_pair.hpp"

#include <algorithm>
#include <limits>

namespace sunzi::tools {
namespace {

struct Numbers {
  std::vector<uint64_t> values;
  std::vector<size_t> lines;
};

// As in a table that has lost its header.
bool is_gentle_row(std::span<const uint64_t> row) {
  constexpr size_t most_fields = 65;
  if (row.size() % 2 == 0 || row.size() == 1 || row.size() > most_fields)
    return false;
  mpz_class sum = 1;
  for (const unsigned long m : row.subspan(1))
    sum *= m;
  const unsigned long epsilon = row[0];
  sum += mpz_class(epsilon) * epsilon;
  return mpz_popcount(sum.get_mpz_t()) == 1 && mpz_scan1(sum.get_mpz_t(), 0) % (row.size() - 1) == 0;
}

constexpr char count_options[] = "; --counted says that it is, and --uncounted that it is a modulus";

// As in a table of padded columns, whose first happens to have the right number.
bool is_aligned(const Row &row) {
  for (size_t i = 2; i < row.size(); ++i)
    if (row.text(i).size() != row.text(1).size() + 1)
      return false;
  return row.size() > 2;
}

// Returns whether the first number is kept although it could be a count.
bool drop_count(Row &row, Counted counted) {
  if (!row.has_count(counted))
    return false;
  if (counted == Counted::unknown && is_aligned(row))
    return true;
  if (counted == Counted::unknown)
    row.lines().note("took " + row.quoted(0) + " for the length of a FLINT vector" + count_options);
  row.drop_first();
  return false;
}

// A count at the head of the file has no mark, except that it is far below the moduli.
void drop_leading_count(Numbers &numbers, const Lines &lines, Counted counted, bool is_in_doubt) {
  constexpr uint64_t least_ratio = 16;
  const std::vector<uint64_t> &values = numbers.values;
  const bool could_count = values.size() > 1 && values[0] == values.size() - 1;
  if (could_count && counted == Counted::yes) {
    numbers.values.erase(numbers.values.begin());
    numbers.lines.erase(numbers.lines.begin());
  } else if (is_in_doubt || (could_count && counted == Counted::unknown &&
                             *std::min_element(values.begin() + 1, values.end()) / least_ratio >= values[0])) {
    lines.warn("took " + std::to_string(values[0]) + " for a modulus, but it could be the length of the list" +
                   count_options,
               numbers.lines[0]);
  }
}

// The library gets the same lines in plain text, and names the one at fault.
Basis from_table(const Numbers &numbers, const Lines &lines, const Options &options) {
  std::string text = lines.preamble();
  auto line = static_cast<size_t>(std::ranges::count(text, '\n')) + 1;
  for (size_t i = 0; i < numbers.values.size(); line = numbers.lines[i++])
    text.append(numbers.lines[i] - line, '\n').append(std::to_string(numbers.values[i])).push_back(' ');
  try {
    return Basis::from_table(text, options);
  } catch (const Error &error) {
    const std::string cause = error.what(), start = "line ";
    throw std::runtime_error(lines.name() +
                             (cause.starts_with(start) ? ":" + cause.substr(start.size()) : ": " + cause));
  }
}

Basis from_list(const Numbers &numbers, const Lines &lines, const Options &options) {
  if (numbers.values.empty())
    throw std::runtime_error(lines.name() + ": there are no moduli");
  try {
    return Basis(numbers.values, options);
  } catch (const Conflict &conflict) {
    const NamedPair pair(conflict, numbers.lines);
    lines.reject("the moduli " + pair.text(), pair.later_line());
  } catch (const Error &error) {
    throw std::runtime_error(lines.name() + ": " + error.what());
  }
}

} // namespace

Basis read_basis(const std::string &path, Counted counted, const Options &options) {
  Lines lines(path);
  lines.limit_digits(std::numeric_limits<uint64_t>::digits10 + 1);
  Row row(lines);
  Numbers numbers;
  mpz_class m;
  bool more = row.next();
  const bool table = lines.preamble().find(SUNZI_GENTLE_TABLE_MARK) != std::string::npos;
  const size_t first_size = row.size();
  const bool is_in_doubt = !table && drop_count(row, counted), had_count = row.size() != first_size;
  for (; more; more = row.next()) {
    const size_t size = numbers.values.empty() ? first_size : row.size();
    if (had_count && !numbers.values.empty())
      drop_count(row, counted);
    if (!table && row.size() == size)
      row.require_ungrouped();
    for (size_t i = 0; i < row.size(); ++i) {
      row.read_short(m, i);
      if (m == 0 || !m.fits_ulong_p())
        row.reject(i, "the modulus " + row.quoted(i) + " is not from 1 to 2^64 - 1");
      if (!table && m == 1 && row.size() > 1)
        row.reject(i, "this 1 could be a row's number or an exponent; give the moduli alone, or one on each line");
      numbers.values.push_back(m.get_ui());
      numbers.lines.push_back(row.line(i));
    }
    if (!table && is_gentle_row(std::span(numbers.values).last(row.size())))
      lines.reject("this could be a row of a gentle table; start the file with \"" SUNZI_GENTLE_TABLE_MARK
                   "1\", or put one modulus on each line");
  }
  if (!table && !had_count)
    drop_leading_count(numbers, lines, counted, is_in_doubt);
  return (table ? from_table : from_list)(numbers, lines, options);
}

} // namespace sunzi::tools
