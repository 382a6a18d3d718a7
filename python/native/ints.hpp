// Python's int to limbs and back. An int keeps 30 bits in each digit, so four digits are exactly 15 bytes, and a few
// shifts move them. Python's own conversions go a byte at a time, and would take longer than the kernels do.
#pragma once

#include <pybind11/pybind11.h>
#if PY_VERSION_HEX < 0x030B0000
#include <longintrepr.h>
#endif

#include <sunzi/sunzi.h>

#include <bit>
#include <cstring>
#include <optional>

namespace sunzi::python {

namespace py = pybind11;

constexpr size_t digit_bits = 30, group_digits = 4, group_bytes = 15;
constexpr uint64_t digit_mask = (uint64_t{1} << digit_bits) - 1;
static_assert(PyLong_SHIFT == digit_bits && std::endian::native == std::endian::little,
              "the package needs a little-endian Python with 30-bit digits");

// Takes a new reference from Python's C interface, where null means an exception.
inline py::object owned(PyObject *created) {
  if (created == nullptr)
    throw py::error_already_set();
  return py::reinterpret_steal<py::object>(created);
}

// The digits of an int, lowest first. They last as long as the int.
struct Digits {
  const digit *data;
  size_t count;
  bool negative;

  // In limbs. `pack` stores 16 bytes for each group, however few digits the last one has.
  [[nodiscard]] size_t room() const { return (count / group_digits * group_bytes + 16 + 7) / 8; }
};

inline Digits digits_of(py::handle x) {
  const auto *object = reinterpret_cast<const PyLongObject *>(x.ptr());
#if PY_VERSION_HEX >= 0x030C0000
  constexpr uintptr_t negative_sign = 2;
  const uintptr_t tag = object->long_value.lv_tag;
  return {object->long_value.ob_digit, tag >> _PyLong_NON_SIZE_BITS, (tag & _PyLong_SIGN_MASK) == negative_sign};
#else
  const Py_ssize_t size = Py_SIZE(x.ptr());
  return {object->ob_digit, static_cast<size_t>(size < 0 ? -size : size), size < 0};
#endif
}

// An integer whose magnitude is below 2^64.
struct Short {
  uint64_t magnitude;
  bool negative;
};

inline std::optional<Short> as_short(Digits x) {
  if (x.count > 3 || (x.count == 3 && x.data[2] >> (64 - 2 * digit_bits) != 0))
    return std::nullopt;
  uint64_t magnitude = 0;
  for (size_t i = 0; i < x.count; ++i)
    magnitude |= uint64_t{x.data[i]} << (i * digit_bits);
  return Short{magnitude, x.negative};
}

// fill(digits) writes them all, and the highest is not 0.
template <class Fill> py::object new_int(size_t count, bool negative, const Fill &fill) {
  const auto size = static_cast<Py_ssize_t>(count);
#if PY_VERSION_HEX >= 0x030E0000
  void *digits = nullptr;
  PyLongWriter *writer = PyLongWriter_Create(negative, size, &digits);
  if (writer == nullptr)
    throw py::error_already_set();
  fill(static_cast<digit *>(digits));
  return owned(PyLongWriter_Finish(writer));
#else
  PyLongObject *object = _PyLong_New(size);
  py::object x = owned(reinterpret_cast<PyObject *>(object));
#if PY_VERSION_HEX >= 0x030C0000
  object->long_value.lv_tag |= negative ? 2 : 0;
  fill(object->long_value.ob_digit);
#else
  Py_SET_SIZE(object, negative ? -size : size);
  fill(object->ob_digit);
#endif
  return x;
#endif
}

template <class T> T load(const void *from) {
  T value;
  std::memcpy(&value, from, sizeof value);
  return value;
}
inline void store(void *to, uint64_t word) { std::memcpy(to, &word, sizeof word); }

// Writes the magnitude into x.room() limbs, and returns how many it has.
inline size_t pack(mp_limb_t *limbs, Digits x) {
  auto *to = reinterpret_cast<unsigned char *>(limbs);
  const auto put_group = [&](uint64_t d0, uint64_t d1, uint64_t d2, uint64_t d3) {
    store(to, d0 | d1 << 30 | d2 << 60);
    store(to + 8, d2 >> 4 | d3 << 26);
    to += group_bytes;
  };
  limbs[x.room() - 1] = 0;
  const digit *d = x.data;
  size_t left = x.count;
  for (; left >= group_digits; left -= group_digits, d += group_digits)
    put_group(d[0], d[1], d[2], d[3]);
  put_group(left > 0 ? d[0] : 0, left > 1 ? d[1] : 0, left > 2 ? d[2] : 0, 0);
  const size_t size = (x.count * digit_bits + 63) / 64;
  return size != 0 && limbs[size - 1] == 0 ? size - 1 : size;
}

// The limbs may have zeros on top.
inline py::object int_of(const mp_limb_t *limbs, size_t size, bool negative) {
  while (size != 0 && limbs[size - 1] == 0)
    --size;
  // Python keeps one copy of each small int.
  if (size == 0 || (size == 1 && limbs[0] <= INT64_MAX)) {
    const auto magnitude = static_cast<long long>(size == 0 ? 0 : limbs[0]);
    return owned(PyLong_FromLongLong(negative ? -magnitude : magnitude));
  }
  const size_t bits = 64 * size - static_cast<size_t>(std::countl_zero(limbs[size - 1]));
  const size_t count = (bits + digit_bits - 1) / digit_bits, grouped = bits / (8 * group_bytes) * group_digits;
  return new_int(count, negative, [=](digit *digits) {
    const auto put_pair = [](digit *to, uint64_t x) { store(to, (x & digit_mask) | (x << 2 & digit_mask << 32)); };
    const auto *from = reinterpret_cast<const unsigned char *>(limbs);
    for (size_t i = 0; i < grouped; i += group_digits, from += group_bytes) {
      put_pair(digits + i, load<uint64_t>(from));
      put_pair(digits + i + 2, load<uint64_t>(from + 7) >> 4);
    }
    for (size_t i = grouped; i < count; ++i) {
      const size_t limb = i * digit_bits / 64, shift = i * digit_bits % 64;
      const uint64_t above = limb + 1 < size ? limbs[limb + 1] << 1 << (63 - shift) : 0;
      digits[i] = static_cast<digit>((limbs[limb] >> shift | above) & digit_mask);
    }
  });
}

inline py::object int_of(mpz_srcptr x) { return int_of(mpz_limbs_read(x), mpz_size(x), mpz_sgn(x) < 0); }

// The list of item(0) to item(count - 1).
template <class Item> py::list list_of(size_t count, const Item &item) {
  py::list items(count);
  for (size_t k = 0; k < count; ++k)
    PyList_SET_ITEM(items.ptr(), static_cast<Py_ssize_t>(k), item(k).release().ptr());
  return items;
}

} // namespace sunzi::python
