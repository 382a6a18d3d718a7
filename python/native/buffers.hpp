// Buffers of integers, and NumPy's arrays. Those are reached through Python alone, so one build serves every NumPy.
#pragma once

#include "python/native/ints.hpp"

#include <algorithm>
#include <string_view>

namespace sunzi::python {

// How a buffer stores an integer, from its format in the notation of the struct module.
struct Element {
  size_t bytes;
  bool is_signed, is_big_endian;

  static std::optional<Element> of(const Py_buffer &view) {
    std::string_view format = view.format;
    const bool is_big_endian = format.starts_with('>') || format.starts_with('!');
    format.remove_prefix(std::min(format.find_first_not_of("@=<>!"), format.size()));
    if (format.size() != 1 || format.find_first_of("bhilqnBHILQN") != 0)
      return std::nullopt;
    return Element{static_cast<size_t>(view.itemsize), format[0] >= 'a', is_big_endian};
  }

  [[nodiscard]] Short read(const char *at) const {
    const uint64_t stored = bytes == 8   ? load<uint64_t>(at)
                            : bytes == 4 ? load<uint32_t>(at)
                            : bytes == 2 ? load<uint16_t>(at)
                                         : load<uint8_t>(at);
    const size_t spare = 64 - 8 * bytes;
    const uint64_t on_top = is_big_endian ? __builtin_bswap64(stored) : stored << spare;
    const bool negative = is_signed && on_top >> 63 != 0;
    return {(negative ? 0 - on_top : on_top) >> spare, negative};
  }
};

// A buffer of integers. A single row has a row_step of 0.
struct Strided {
  const char *start;
  Py_ssize_t row_step, column_step; // in bytes, of any sign
  Element element;
};

struct ReleaseBuffer {
  void operator()(Py_buffer *view) const {
    PyBuffer_Release(view);
    delete view;
  }
};
using Buffer = std::unique_ptr<Py_buffer, ReleaseBuffer>;

// Null if the object has none to give.
inline Buffer buffer_of(py::handle source, int flags) {
  if (PyObject_CheckBuffer(source.ptr()) == 0)
    return nullptr;
  auto view = std::make_unique<Py_buffer>();
  if (PyObject_GetBuffer(source.ptr(), view.get(), flags) == 0)
    return Buffer(view.release());
  PyErr_Clear();
  return nullptr;
}

// The references are taken on import, and kept for good.
struct NumPy {
  static inline py::handle ndarray, empty, word_type;

  static void find() {
    const py::module_ numpy = py::module_::import("numpy");
    ndarray = py::object(numpy.attr("ndarray")).release();
    empty = py::object(numpy.attr("empty")).release();
    word_type = numpy.attr("dtype")("uint64").release();
  }
};

} // namespace sunzi::python
