// Reads the formats that have a header: Matrix Market and SMS. Any other file is a dense matrix.
#include "tools/matrix_file.hpp"

#include "tools/text.hpp"

#include <array>
#include <tuple>

namespace sunzi::tools {
namespace {

enum class Layout { coordinate, array, sms };
enum class Values { integer, real, pattern };
enum class Symmetry { general, symmetric, skew };

bool is_banner(std::string_view line) { return lower_case(line.substr(0, 14)) == "%%matrixmarket"; }

// Some collections write it with one percent sign, or a blank after.
bool is_loose_banner(std::string_view line) {
  const std::string words = lower_case(line.substr(std::min(line.find_first_not_of("% \t"), line.size()), 64));
  return line.starts_with('%') &&
         (words.starts_with("matrixmarket matrix coordinate ") || words.starts_with("matrixmarket matrix array "));
}

// PARI's "%1 = [2, 3; 6, 11]", and its "%1 =" above the rows.
bool is_labelled_matrix(std::string_view line) {
  const std::string_view rest = line.substr(label_of(line).length);
  return rest.size() != line.size() && (after_blanks(rest).empty() || opens_data(rest));
}

bool is_sms_header(const Row &row) {
  return row.size() == 3 && is_among(lower_case(row.text(2)), {"m", "i", "r", "p"});
}

class MatrixReader {
public:
  // The row has the header.
  MatrixReader(Lines &lines, Row &row) : lines_(lines), row_(row) {}

  SparseMatrix read() && {
    read_header();
    if (layout_ == Layout::array)
      read_array();
    else
      read_coordinates();
    // Nothing else would show a cut within the last number.
    if (layout_ != Layout::sms && unended_line_ != 0)
      lines_.warn("the last line has no end, so the file may be truncated", unended_line_);
    if (row_.next())
      lines_.reject("there is more after the last entry");
    return std::move(matrix_);
  }

private:
  // Of the banner's field, in the choices.
  [[nodiscard]] size_t choice(size_t field, std::initializer_list<std::string_view> choices) const {
    const auto *found = std::ranges::find(choices, lower_case(row_.text(field)));
    if (found != choices.end())
      return static_cast<size_t>(found - choices.begin());
    std::string known;
    for (const std::string_view name : choices)
      known.append(known.empty() ? "" : ", ").append(name);
    lines_.reject(row_.quoted(field) + " is not supported; expected one of " + known);
  }

  void read_banner() {
    if (row_.text(0).find_first_not_of('%') == std::string_view::npos)
      row_.drop_first();
    require_fields(5, "%%MatrixMarket matrix, then the format, the field and the symmetry");
    std::ignore = choice(1, {"matrix"});
    layout_ = choice(2, {"coordinate", "array"}) == 0 ? Layout::coordinate : Layout::array;
    values_ = std::array{Values::integer, Values::integer, Values::real, Values::real,
                         Values::pattern}[choice(3, {"integer", "unsigned-integer", "real", "double", "pattern"})];
    symmetry_ = std::array{Symmetry::general, Symmetry::symmetric, Symmetry::symmetric,
                           Symmetry::skew}[choice(4, {"general", "symmetric", "hermitian", "skew-symmetric"})];
    if (values_ == Values::pattern && (layout_ == Layout::array || symmetry_ == Symmetry::skew))
      lines_.reject("a pattern can be neither an array nor skew-symmetric");
  }

  void read_header() {
    lines_.also_skip([](std::string_view text) { return text.starts_with('%') && !is_banner(text); });
    if (!is_sms_header(row_)) {
      read_banner();
      require_line("its sizes");
      require_fields(layout_ == Layout::array ? 2 : 3,
                     layout_ == Layout::array ? "the rows and the columns" : "the rows, the columns and the entries");
    }
    matrix_.order = count(0);
    require_square(lines_, matrix_.order, count(1));
  }

  // By columns, and only from the diagonal down where the rest follows. A skew matrix should leave its diagonal out,
  // but not every writer does, and only the number of values tells.
  void read_array() {
    const size_t n = matrix_.order, triangle = n * (n + 1) / 2;
    const size_t least = symmetry_ == Symmetry::general ? n * n : symmetry_ == Symmetry::skew ? triangle - n : triangle;
    std::deque<SparseMatrix::Entry> nonzero; // each with its position for a row
    size_t done = 0;
    for (; done < least || (symmetry_ == Symmetry::skew && done < triangle && next_row()); ++done) {
      if (done < least)
        require_entry(done, least);
      require_fields(1, "one value");
      if (mpq_class x = value(0); x != 0)
        nonzero.push_back({done, 0, lines_.number(), std::move(x)});
    }
    if (done != least && done != triangle)
      throw std::runtime_error(lines_.name() + ": there are " + std::to_string(done) +
                               " entries, where a skew matrix has " + std::to_string(least) + ", or " +
                               std::to_string(triangle) + " with its diagonal");
    const auto height = [&](size_t j) {
      return symmetry_ == Symmetry::general ? n : n - j - (done < triangle ? 1 : 0);
    };
    for (size_t j = 0, end = 0; !nonzero.empty(); nonzero.pop_front()) {
      SparseMatrix::Entry &entry = nonzero.front();
      while (entry.row >= end)
        end += height(j++);
      add({n - (end - entry.row), j - 1, entry.line, std::move(entry.value)});
    }
  }

  void read_coordinates() {
    const size_t total = layout_ == Layout::sms ? SIZE_MAX : count(2);
    for (size_t done = 0; done < total; ++done) {
      layout_ == Layout::sms ? require_line("its closing \"0 0 0\"") : require_entry(done, total);
      require_fields(values_ == Values::pattern ? 2 : 3,
                     values_ == Values::pattern ? "a row and a column" : "a row, a column and a value");
      if (layout_ == Layout::sms && row_.word(0) == 0 && row_.word(1) == 0 && row_.word(2) == 0)
        break;
      add({index(0, "row"), index(1, "column"), lines_.number(), value(2)});
    }
    require_distinct_places();
  }

  mpq_class value(size_t field) {
    mpq_class x = 1;
    if (values_ == Values::integer)
      row_.read(x.get_num(), field);
    else if (values_ == Values::real)
      row_.read_real(x, field);
    return x;
  }

  void add(SparseMatrix::Entry &&given) {
    const SparseMatrix::Entry &entry = matrix_.entries.emplace_back(std::move(given));
    if (symmetry_ == Symmetry::skew && entry.row == entry.column && entry.value != 0)
      lines_.reject("a skew-symmetric matrix has only zeros on its diagonal", entry.line);
    if (symmetry_ != Symmetry::general && entry.row != entry.column)
      matrix_.entries.push_back(
          {entry.column, entry.row, entry.line, symmetry_ == Symmetry::skew ? mpq_class(-entry.value) : entry.value});
  }

  // Some programs add such entries up, and others keep the last.
  void require_distinct_places() const {
    std::vector<std::array<size_t, 3>> places;
    places.reserve(matrix_.entries.size());
    for (const SparseMatrix::Entry &entry : matrix_.entries)
      places.push_back({entry.row, entry.column, entry.line});
    std::ranges::sort(places);
    const auto first =
        std::ranges::adjacent_find(places, [](const auto &a, const auto &b) { return a[0] == b[0] && a[1] == b[1]; });
    if (first != places.end())
      lines_.reject("line " + std::to_string(first[0][2]) + " has already given this entry" +
                        (symmetry_ != Symmetry::general ? ", or its mirror image" : ""),
                    first[1][2]);
  }

  bool next_row() {
    const bool more = row_.next();
    unended_line_ = more && lines_.lacks_line_end() ? lines_.number() : unended_line_;
    return more;
  }
  void require_line(const std::string &wanted) {
    if (!next_row())
      throw std::runtime_error(lines_.name() + ": the file is truncated: it ends before " + wanted);
  }
  void require_entry(size_t done, size_t total) {
    if (!next_row())
      throw std::runtime_error(lines_.name() + ": the file is truncated: it has " + std::to_string(done) + " of " +
                               std::to_string(total) + " entries");
  }
  void require_fields(size_t fields, const char *wanted) const {
    if (row_.size() != fields)
      lines_.reject(std::string("expected ") + wanted + ", found " + std::to_string(row_.size()) +
                    (row_.size() == 1 ? " field" : " fields"));
  }

  size_t count(size_t field) {
    row_.read_short(number_, field);
    if (!number_.fits_ulong_p())
      lines_.reject("the size " + row_.quoted(field) + (number_ < 0 ? " is negative" : " is more than the limit"));
    return number_.get_ui();
  }
  size_t index(size_t field, const char *name) {
    row_.read_short(number_, field);
    if (number_ < 1 || number_ > matrix_.order)
      lines_.reject(std::string("the ") + name + " " + row_.quoted(field) + " is not from 1 to " +
                    std::to_string(matrix_.order));
    return number_.get_ui() - 1;
  }

  Lines &lines_;
  Row &row_;
  Layout layout_ = Layout::sms;
  Values values_ = Values::real;
  Symmetry symmetry_ = Symmetry::general;
  size_t unended_line_ = 0;
  mpz_class number_;
  SparseMatrix matrix_;
};

} // namespace

void require_square(const Lines &lines, size_t rows, size_t columns, size_t line) {
  if (rows != columns)
    lines.reject("a matrix of " + std::to_string(rows) + " x " + std::to_string(columns) + " is not square", line);
  if (rows > most_order)
    lines.reject("the order " + std::to_string(rows) + " is more than the limit of " + std::to_string(most_order),
                 line);
}

SparseMatrix read_matrix(Lines &lines, Counted counted) {
  lines.also_skip([](std::string_view text) {
    return text.starts_with('%') && !is_banner(text) && !is_loose_banner(text) && !is_labelled_matrix(text);
  });
  Row row(lines, Dialect::matrix);
  if (!row.next())
    throw std::runtime_error(lines.name() + ": there is no matrix");
  return row.text(0).starts_with('%') || is_sms_header(row) ? MatrixReader(lines, row).read()
                                                            : read_dense(row, counted);
}

} // namespace sunzi::tools
