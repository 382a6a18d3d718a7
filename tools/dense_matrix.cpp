// A dense matrix is n rows of n entries. Its sizes may come first, and then the entries may also be one row or one
// column. Only the shape of the whole file tells, so the numbers are read first and placed afterwards.
#include "tools/matrix_file.hpp"

#include "tools/text.hpp"

namespace sunzi::tools {
namespace {

class DenseReader {
public:
  DenseReader(Row &row, Counted counted)
      : row_(row), lines_(row.lines()), counted_(counted), first_line_(row.line(0)) {}

  SparseMatrix read() && {
    const std::optional<size_t> declared = take_first_row();
    while (row_.next())
      take_later_row(declared.has_value());
    if (pointed_ != 0 && pointed_ == grouped_ && pointed_ != numbers_)
      lines_.warn("took every point for a decimal one, but each could be a thousands separator", first_line_);
    if (!has_sizes_ && (rows_ == 0 || width_ == first_width_) && rows_ + 1 == first_width_) {
      if (could_be_coordinates_ && first_width_ == 3 && counted_ != Counted::no)
        lines_.reject(std::string("this could be a 3 x 3 matrix, which --uncounted says, or sizes and two entries") +
                          coordinates_advice,
                      first_line_);
      return placed(first_width_, 0);
    }
    // FLINT's sizes share the line of the entries.
    const size_t sizes = rows_ == 0 && first_width_ > 2 ? 2 : first_width_, entries = numbers_ - sizes;
    if (!declared || sizes > 2 || entries != *declared * *declared || (rows_ > 1 && width_ != 1 && width_ != *declared))
      reject_shape(declared);
    if (!has_sizes_ && !is_from_flint_ && counted_ != Counted::yes)
      lines_.note("took the first " + std::string(sizes == 1 ? "number for the order" : "two numbers for the sizes") +
                      "; --counted says so, and --uncounted denies it",
                  first_line_);
    return placed(*declared, sizes);
  }

private:
  static constexpr char coordinates_advice[] =
      "; coordinates need a first line like \"%%MatrixMarket matrix coordinate integer general\", or \"3 3 M\" for SMS";

  // Returns the order, if the row could start with it.
  std::optional<size_t> take_first_row() {
    first_width_ = row_.size();
    has_sizes_ = row_.name() == Token::Name::matrix;
    const std::optional order = row_.word(0), columns = row_.word(first_width_ == 1 ? 0 : 1);
    const bool is_bare = !row_.is_list() && counted_ != Counted::no;
    is_from_flint_ = is_bare && order && columns && first_width_ > 2 && row_.is_spaced_from(2) &&
                     *order <= first_width_ && *columns <= first_width_ && *order * *columns + 2 == first_width_;
    if (has_sizes_ && (!order || !columns))
      row_.reject(0, "expected the sizes of the matrix, found " + row_.quoted(order ? 1 : 0));
    if (has_sizes_ && order && columns)
      require_square(lines_, *order, *columns);
    const bool declares = (has_sizes_ || is_bare) && order == columns && order.value_or(SIZE_MAX) <= most_order;
    could_be_coordinates_ = !row_.is_list() && first_width_ == 3 && order && order == columns && row_.word(2) == 2;
    leading_[0] = order.value_or(0);
    leading_[1] = columns.value_or(0);
    if (first_width_ > most_order && !declares)
      reject_size();
    take_numbers();
    return declares ? order : std::nullopt;
  }

  void take_later_row(bool may_have_sizes) {
    const bool follows_sizes = may_have_sizes && first_width_ <= 2;
    const size_t expected = rows_ != 0 ? width_ : follows_sizes ? row_.size() : first_width_;
    width_ = row_.size();
    if (width_ != expected)
      row_.reject(0, "this row has " + std::to_string(width_) + (width_ == 1 ? " entry" : " entries") +
                         ", and the one before has " + std::to_string(expected));
    if (++rows_ >= most_order && (!follows_sizes || numbers_ >= most_order * most_order + 2))
      reject_size();
    for (size_t i = 0; i < 2 && could_be_coordinates_; ++i)
      could_be_coordinates_ = row_.word(i).value_or(SIZE_MAX) <= leading_[0];
    take_numbers();
  }

  void take_numbers() {
    if (!is_from_flint_)
      row_.require_ungrouped();
    for (size_t i = 0; i < row_.size(); ++i, ++numbers_) {
      if (row_.text(i) == "0")
        continue;
      mpq_class &value = nonzero_.emplace_back(SparseMatrix::Entry{numbers_, 0, row_.line(i), 0}).value;
      row_.read_real(value, i);
      if (row_.text(i).find('.') != std::string_view::npos) {
        ++pointed_;
        grouped_ += has_thousands(row_.text(i)) && abs(value) >= 1 ? 1 : 0;
      }
      if (!has_warned_ && could_be_rounded(row_.text(i), value)) {
        lines_.warn(row_.quoted(i) + " is taken exactly, but it may be a longer integer that was rounded",
                    row_.line(i));
        has_warned_ = true;
      }
    }
  }

  // As a spreadsheet's 1.23E+18, or a double beyond its 53 bits.
  static bool could_be_rounded(std::string_view text, const mpq_class &value) {
    constexpr size_t least_bits = 20, exact_bits = 53;
    const size_t bits = mpz_sizeinbase(value.get_num_mpz_t(), 2), mark = text.find_first_of("eE");
    if (value.get_den() != 1 || bits < least_bits || text.find_first_of("xX") != std::string_view::npos ||
        mark == std::string_view::npos)
      return false;
    return bits > exact_bits || mark < mpz_sizeinbase(value.get_num_mpz_t(), 10);
  }

  [[noreturn]] void reject_size() const {
    lines_.reject("the matrix has more rows or columns than the limit of " + std::to_string(most_order));
  }

  [[noreturn]] void reject_shape(std::optional<size_t> declared) const {
    if (is_from_flint_ && rows_ == 0)
      require_square(lines_, leading_[0], leading_[1], first_line_);
    if (declared && (has_sizes_ || (rows_ != 0 && width_ != first_width_)))
      lines_.reject("the order " + std::to_string(*declared) + " is followed by " + std::to_string(rows_) + " x " +
                        std::to_string(width_) + " entries",
                    first_line_);
    lines_.reject("a matrix of " + std::to_string(rows_ + 1) + " x " + std::to_string(first_width_) + " is not square" +
                      (first_width_ == 3 && declared                        ? coordinates_advice
                       : rows_ == first_width_ || rows_ + 2 == first_width_ ? "; leave out any row or column of labels"
                                                                            : ""),
                  first_line_);
  }

  SparseMatrix placed(size_t order, size_t skipped) {
    while (!nonzero_.empty() && nonzero_.front().row < skipped)
      nonzero_.pop_front();
    for (SparseMatrix::Entry &entry : nonzero_) {
      entry.column = (entry.row - skipped) % order;
      entry.row = (entry.row - skipped) / order;
    }
    return {order, std::move(nonzero_)};
  }

  Row &row_;
  const Lines &lines_;
  Counted counted_;
  std::deque<SparseMatrix::Entry> nonzero_; // each with its position among the numbers for a row
  size_t first_line_, first_width_ = 0, numbers_ = 0;
  size_t rows_ = 0, width_ = 0;      // after the first
  size_t pointed_ = 0, grouped_ = 0; // the numbers with a point, and those like 1.500
  size_t leading_[2] = {};           // the first two numbers, where they could be sizes
  bool has_sizes_ = false, is_from_flint_ = false, could_be_coordinates_ = false, has_warned_ = false;
};

} // namespace

SparseMatrix read_dense(Row &row, Counted counted) { return DenseReader(row, counted).read(); }

} // namespace sunzi::tools
