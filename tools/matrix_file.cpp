// Reads a matrix in whichever of the formats the file has.
#include "tools/matrix_file.hpp"

#include "tools/row.hpp"
#include "tools/text.hpp"

#include <algorithm>
#include <array>
#include <cstdio>
#include <tuple>

namespace sunzi::tools {
namespace {

constexpr size_t most_order = 16384;

enum class Layout { coordinate, array, sms };
enum class Values { integer, real, pattern };
enum class Symmetry { general, symmetric, skew };

bool is_banner(std::string_view line) { return lower_case(line.substr(0, 14)) == "%%matrixmarket"; }

class MatrixReader {
public:
  explicit MatrixReader(Lines &lines) : lines_(lines), row_(lines) {}

  SparseMatrix read() && {
    read_header();
    if (layout_ == Layout::array)
      read_array();
    else
      read_coordinates();
    // Nothing else would show a cut within the last number.
    if (layout_ != Layout::sms && lines_.lacks_line_end())
      std::fprintf(stderr, "sunzi: warning: %s: the last line has no end, so the file may be truncated\n",
                   lines_.place(lines_.number()).c_str());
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
    require_fields(5, "%%MatrixMarket matrix, then the format, the field and the symmetry");
    std::ignore = choice(1, {"matrix"});
    layout_ = choice(2, {"coordinate", "array"}) == 0 ? Layout::coordinate : Layout::array;
    values_ = std::array{Values::integer, Values::real, Values::real,
                         Values::pattern}[choice(3, {"integer", "real", "double", "pattern"})];
    symmetry_ = std::array{Symmetry::general, Symmetry::symmetric,
                           Symmetry::skew}[choice(4, {"general", "symmetric", "skew-symmetric"})];
    if (values_ == Values::pattern && (layout_ == Layout::array || symmetry_ == Symmetry::skew))
      lines_.reject("a pattern can be neither an array nor skew-symmetric");
  }

  void read_header() {
    lines_.also_skip([](std::string_view text) { return text.starts_with('%') && !is_banner(text); });
    if (!row_.next())
      throw std::runtime_error(lines_.name() + ": there is no matrix");
    if (is_banner(row_.text(0))) {
      read_banner();
      require_line("its sizes");
      require_fields(layout_ == Layout::array ? 2 : 3,
                     layout_ == Layout::array ? "the rows and the columns" : "the rows, the columns and the entries");
    } else if (row_.size() != 3 || row_.text(2).size() != 1 ||
               std::string_view("MIRmir").find(row_.text(2)) == std::string_view::npos) {
      lines_.reject("expected a %%MatrixMarket line, or an SMS header like \"3 3 M\"");
    }
    matrix_.order = count(0);
    if (count(1) != matrix_.order)
      lines_.reject("a matrix of " + std::to_string(count(0)) + " x " + std::to_string(count(1)) + " is not square");
    if (matrix_.order > most_order)
      lines_.reject("the order " + std::to_string(matrix_.order) + " is more than the limit of " +
                    std::to_string(most_order));
  }

  // By columns, and only below the diagonal where the rest follows.
  void read_array() {
    const size_t n = matrix_.order, skipped = symmetry_ == Symmetry::skew ? 1 : 0;
    const size_t total = symmetry_ == Symmetry::general ? n * n : n * (n + 1) / 2 - skipped * n;
    for (size_t j = 0, done = 0; j < n; ++j)
      for (size_t i = symmetry_ == Symmetry::general ? 0 : j + skipped; i < n; ++i) {
        require_entry(done++, total);
        require_fields(1, "one value");
        add(i, j, 0);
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
      const size_t i = index(0, "row");
      add(i, index(1, "column"), 2);
    }
    require_distinct_places();
  }

  void add(size_t i, size_t j, size_t field) {
    SparseMatrix::Entry &entry = matrix_.entries.emplace_back(SparseMatrix::Entry{i, j, lines_.number(), 1});
    if (values_ == Values::integer)
      row_.read(entry.value.get_num(), field);
    else if (values_ == Values::real)
      row_.read_real(entry.value, field);
    if (symmetry_ == Symmetry::skew && i == j && entry.value != 0)
      lines_.reject("a skew-symmetric matrix has only zeros on its diagonal");
    if (symmetry_ != Symmetry::general && i != j)
      matrix_.entries.push_back(
          {j, i, entry.line, symmetry_ == Symmetry::skew ? mpq_class(-entry.value) : entry.value});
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

  void require_line(const std::string &wanted) {
    if (!row_.next())
      throw std::runtime_error(lines_.name() + ": the file is truncated: it ends before " + wanted);
  }
  void require_entry(size_t done, size_t total) {
    if (!row_.next())
      throw std::runtime_error(lines_.name() + ": the file is truncated: it has " + std::to_string(done) + " of " +
                               std::to_string(total) + " entries");
  }
  void require_fields(size_t fields, const char *wanted) const {
    if (row_.size() != fields)
      lines_.reject(std::string("expected ") + wanted + ", found " + std::to_string(row_.size()) +
                    (row_.size() == 1 ? " field" : " fields"));
  }

  size_t count(size_t field) {
    row_.read(number_, field);
    if (!number_.fits_ulong_p())
      lines_.reject("the size " + row_.quoted(field) + (number_ < 0 ? " is negative" : " is more than the limit"));
    return number_.get_ui();
  }
  size_t index(size_t field, const char *name) {
    row_.read(number_, field);
    if (number_ < 1 || number_ > matrix_.order)
      lines_.reject(std::string("the ") + name + " " + row_.quoted(field) + " is not from 1 to " +
                    std::to_string(matrix_.order));
    return number_.get_ui() - 1;
  }

  Lines &lines_;
  Row row_;
  Layout layout_ = Layout::sms;
  Values values_ = Values::real;
  Symmetry symmetry_ = Symmetry::general;
  mpz_class number_;
  SparseMatrix matrix_;
};

} // namespace

SparseMatrix read_matrix(Lines &lines) { return MatrixReader(lines).read(); }

} // namespace sunzi::tools
