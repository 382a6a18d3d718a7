// An argument as an integer, a row of them, or rows of one length. It may be any mix of sequences, iterators and
// buffers of integers; a buffer is read where it lies.
#pragma once

#include "python/native/buffers.hpp"

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

namespace sunzi::python {

// Where a value is, for messages: like "residues[3][7]".
class Place {
public:
  Place(const char *argument) : argument_(argument) {}

  Place operator[](size_t index) const {
    Place inner = *this;
    (first_ == none ? inner.first_ : inner.second_) = index;
    return inner;
  }
  [[nodiscard]] std::string text() const {
    const auto subscript = [](size_t index) { return index == none ? "" : "[" + std::to_string(index) + "]"; };
    return argument_ + subscript(first_) + subscript(second_);
  }

private:
  static constexpr size_t none = SIZE_MAX;
  const char *argument_;
  size_t first_ = none, second_ = none;
};

[[noreturn]] inline void refuse_type(const Place &place, const char *wanted, py::handle given) {
  throw py::type_error(place.text() + " must be " + wanted + ", not " + Py_TYPE(given.ptr())->tp_name);
}

// Takes anything with __index__.
inline py::object as_int(py::handle x, const Place &place) {
  if (PyIndex_Check(x.ptr()) == 0)
    refuse_type(place, "an integer", x);
  return owned(PyNumber_Index(x.ptr()));
}

class Array {
public:
  // The source has from `least` to `most` dimensions, which are at most 2.
  Array(py::handle source, const Place &place, int least, int most) : place_(place) {
    if (!is_sequence(source)) {
      if (least > 0)
        refuse_type(place, "a sequence", source);
      items_ = py::make_tuple(as_int(source, place));
      columns_ = 1;
    } else if (!take_buffer(source, least, most)) {
      take_items(source, least, most);
    }
  }

  [[nodiscard]] int dimensions() const { return dimensions_; }
  // With fewer than two dimensions there is one row.
  [[nodiscard]] size_t rows() const { return rows_; }
  [[nodiscard]] size_t columns() const { return columns_; }
  [[nodiscard]] size_t size() const { return rows_ * columns_; }
  [[nodiscard]] const std::optional<Strided> &strided() const { return strided_; }

  // Calls visit(row, column, x) on each entry in turn, or on those of some columns. x is a Short, or the handle of an
  // int that is too long for one. This needs no GIL.
  template <class Visit> void for_each(const Visit &visit) const { for_each(0, columns_, visit); }
  template <class Visit> void for_each(size_t first, size_t last, const Visit &visit) const {
    for (size_t row = 0; row < rows_; ++row)
      (row_arrays_.empty() ? *this : row_arrays_[row]).visit_row(row, first, last, visit);
  }

private:
  // Text and bytes hold no integers, and sets and dicts have no order to pair residues with moduli by.
  static bool is_sequence(py::handle source) {
    PyObject *object = source.ptr();
    if (PyList_Check(object) || PyTuple_Check(object))
      return true;
    if (PyLong_Check(object) || PyUnicode_Check(object) || PyBytes_Check(object) || PyByteArray_Check(object) ||
        PyAnySet_Check(object) || PyDict_Check(object))
      return false;
    // NumPy's arrays all have __index__.
    if (PyIndex_Check(object) != 0)
      return py::getattr(source, "ndim", py::int_(0)).cast<int>() > 0;
    return Py_TYPE(object)->tp_iter != nullptr || PySequence_Check(object) != 0;
  }

  static bool is_plain(py::handle source) { return PyList_CheckExact(source.ptr()) || PyTuple_Check(source.ptr()); }

  // The buffer of a masked array shows what is under the mask.
  static bool is_masked(py::handle source) {
    return !py::type::handle_of(source).is(NumPy::ndarray) && py::hasattr(source, "mask");
  }

  bool take_buffer(py::handle source, int least, int most) {
    if (is_plain(source) || is_masked(source))
      return false;
    buffer_ = buffer_of(source, PyBUF_RECORDS_RO);
    if (!buffer_)
      return false;
    const Py_buffer &view = *buffer_;
    if (view.ndim < std::max(least, 1) || view.ndim > most)
      throw py::value_error(place_.text() + " cannot be an array of " + std::to_string(view.ndim) +
                            (view.ndim == 1 ? " dimension" : " dimensions"));
    const std::optional<Element> element = Element::of(view);
    if (!element)
      return false;
    dimensions_ = view.ndim;
    rows_ = dimensions_ == 2 ? static_cast<size_t>(view.shape[0]) : 1;
    columns_ = static_cast<size_t>(view.shape[dimensions_ - 1]);
    // ctypes gives no strides, even when asked.
    const Py_ssize_t packed[] = {view.shape[dimensions_ - 1] * view.itemsize, view.itemsize};
    const Py_ssize_t *strides = view.strides != nullptr ? view.strides : packed + 2 - dimensions_;
    strided_ = {static_cast<const char *>(view.buf), dimensions_ == 2 ? strides[0] : 0, strides[dimensions_ - 1],
                *element};
    return true;
  }

  // A tuple, since an __index__ could change a list under our hands.
  void take_items(py::handle source, int least, int most) {
    // The matrices of SymPy and python-flint iterate over their entries, but list their rows.
    const bool lists_rows = !is_plain(source) && py::hasattr(source, "tolist");
    items_ = owned(PySequence_Tuple(lists_rows ? source.attr("tolist")().ptr() : source.ptr()));
    const auto count = static_cast<size_t>(PyTuple_GET_SIZE(items_.ptr()));
    dimensions_ = least == 2 || (most == 2 && count != 0 && is_sequence(item(0))) ? 2 : 1;
    if (dimensions_ == 1) {
      columns_ = count;
      return make_ints();
    }
    rows_ = count;
    row_arrays_.reserve(count);
    for (size_t row = 0; row < count; ++row) {
      const size_t length = row_arrays_.emplace_back(item(row), place_[row], 1, 1).columns_;
      if (row != 0 && length != columns_)
        throw py::value_error(place_[row].text() + " has a length of " + std::to_string(length) + ", and " +
                              place_[0].text() + " of " + std::to_string(columns_));
      columns_ = length;
    }
  }

  [[nodiscard]] py::handle item(size_t k) const { return PyTuple_GET_ITEM(items_.ptr(), static_cast<Py_ssize_t>(k)); }

  void make_ints() {
    size_t k = 0;
    while (k < columns_ && PyLong_Check(item(k).ptr()))
      ++k;
    if (k < columns_)
      items_ = py::tuple(list_of(columns_, [this](size_t i) { return as_int(item(i), place_[i]); }));
  }

  template <class Visit> void visit_row(size_t row, size_t first, size_t last, const Visit &visit) const {
    if (strided_) {
      const Strided from = *strided_;
      const char *start = from.start + static_cast<Py_ssize_t>(row) * from.row_step;
      for (size_t column = first; column < last; ++column)
        visit(row, column, from.element.read(start + static_cast<Py_ssize_t>(column) * from.column_step));
      return;
    }
    for (size_t column = first; column < last; ++column)
      if (const std::optional<Short> word = as_short(digits_of(item(column))))
        visit(row, column, *word);
      else
        visit(row, column, item(column));
  }

  Place place_;
  int dimensions_ = 0;
  size_t rows_ = 1, columns_ = 0;
  Buffer buffer_;
  // The entries are in the first of these three that is set.
  std::optional<Strided> strided_;
  std::vector<Array> row_arrays_;
  py::object items_;
};

} // namespace sunzi::python
