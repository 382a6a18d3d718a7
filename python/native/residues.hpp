// Residues to and from NumPy: a row for each modulus, or one flat row for a single integer.
#pragma once

#include "python/native/array.hpp"

#include <algorithm>
#include <span>

namespace sunzi::python {

// A word of the same class as x, which need not be below the modulus.
inline uint64_t residue_of(Short x, uint64_t modulus) {
  if (!x.negative)
    return x.magnitude;
  return modulus - (x.magnitude <= modulus ? x.magnitude : x.magnitude % modulus);
}

inline uint64_t residue_of(py::handle x, uint64_t modulus) {
  // An int's own %, whatever a subclass has made of it.
  return owned(PyLong_Type.tp_as_number->nb_remainder(x.ptr(), py::int_(modulus).ptr())).cast<uint64_t>();
}

// An argument in a layout of the library's. Where it has none, this holds a copy.
class Residues {
public:
  Residues(py::handle source, std::span<const uint64_t> moduli)
      : array_(source, "residues", 1, 2), integers_(is_batch() ? array_.columns() : 1) {
    if (const size_t given = is_batch() ? array_.rows() : array_.columns(); given != moduli.size())
      throw py::value_error(std::to_string(given) + (is_batch() ? " rows of residues for " : " residues for ") +
                            std::to_string(moduli.size()) + " moduli");
    if (const std::optional<Strided> &strided = array_.strided(); strided && borrow(*strided, moduli))
      return;
    copy_.resize(array_.size());
    uint64_t *next = copy_.data();
    array_.for_each(
        [&](size_t row, size_t column, auto x) { *next++ = residue_of(x, moduli[is_batch() ? row : column]); });
    data_ = copy_.data();
  }

  [[nodiscard]] bool is_batch() const { return array_.dimensions() == 2; }
  [[nodiscard]] size_t integers() const { return integers_; }
  [[nodiscard]] const void *data() const { return data_; }
  [[nodiscard]] sunzi_layout layout() const { return layout_; }

private:
  // The library reads aligned words or half words, in ascending rows that do not overlap.
  bool borrow(const Strided &from, std::span<const uint64_t> moduli) {
    const size_t bytes = from.element.bytes;
    const bool is_half = bytes == 4 && std::ranges::all_of(moduli, [](uint64_t m) { return m <= uint64_t{1} << 32; });
    if ((bytes != 8 && !is_half) || from.element.is_big_endian || reinterpret_cast<uintptr_t>(from.start) % bytes != 0)
      return false;
    struct Axis {
      size_t length, step;
    };
    // A step of 0 stands for one that the library cannot take.
    const auto axis = [&](size_t length, Py_ssize_t step) {
      const auto forward = static_cast<size_t>(std::max<Py_ssize_t>(step, 0));
      return Axis{length, length == 1 ? 1 : forward % bytes == 0 ? forward / bytes : 0};
    };
    const Axis down = axis(moduli.size(), is_batch() ? from.row_step : from.column_step);
    const Axis across = axis(integers_, from.column_step);
    const bool by_integer = across.step > down.step;
    const Axis outer = by_integer ? across : down, inner = by_integer ? down : across;
    if (array_.size() == 0 || inner.step == 0 || outer.step <= (inner.length - 1) * inner.step)
      return false;
    if (from.element.is_signed &&
        (is_half ? has_negative<int32_t>(from.start, outer, inner) : has_negative<int64_t>(from.start, outer, inner)))
      return false;
    data_ = from.start;
    layout_ = {is_half ? SUNZI_RESIDUE_UINT32 : SUNZI_RESIDUE_UINT64, by_integer ? SUNZI_BY_INTEGER : SUNZI_BY_MODULUS,
               outer.step, 0, inner.step};
    return true;
  }

  template <class T> static bool has_negative(const char *start, auto outer, auto inner) {
    T signs = 0;
    for (size_t i = 0; i < outer.length && signs >= 0; ++i)
      for (size_t k = 0; k < inner.length; ++k)
        signs |= load<T>(start + (i * outer.step + k * inner.step) * sizeof(T));
    return signs < 0;
  }

  Array array_;
  size_t integers_;
  std::vector<uint64_t> copy_;
  const void *data_ = nullptr;
  sunzi_layout layout_ = sunzi_layout_of(SUNZI_RESIDUE_UINT64, SUNZI_BY_MODULUS, 0);
};

// A new array of uint64.
class NewResidues {
public:
  NewResidues(size_t moduli, size_t integers, bool is_batch)
      : array_(
            NumPy::empty(is_batch ? py::make_tuple(moduli, integers) : py::object(py::int_(moduli)), NumPy::word_type)),
        buffer_(buffer_of(array_, PyBUF_WRITABLE)) {
    if (!buffer_)
      throw std::runtime_error("NumPy's new array has no buffer");
  }

  [[nodiscard]] uint64_t *data() const { return static_cast<uint64_t *>(buffer_->buf); }
  [[nodiscard]] py::object array() const { return array_; }

private:
  py::object array_;
  Buffer buffer_;
};

} // namespace sunzi::python
