// Arguments and results in the forms that the library has for integers: words, and adjacent mpz structs.
#pragma once

#include "python/native/array.hpp"

#include <array>
#include <climits>
#include <memory_resource>

namespace sunzi::python {

inline uint64_t word_of(Short x, const Place &place) {
  if (x.negative)
    throw py::value_error(place.text() + " is negative");
  return x.magnitude;
}

inline uint64_t word_of(py::handle x, const Place &place) {
  const py::object value = as_int(x, place);
  const Digits digits = digits_of(value);
  const std::optional<Short> word = as_short(digits);
  if (!word && !digits.negative)
    throw py::value_error(place.text() + " is not below 2^64");
  return word_of(word.value_or(Short{0, true}), place);
}

// A larger value becomes the largest, which is as many bits too many, or seconds as good as forever.
inline unsigned unsigned_of(py::handle x, const Place &place) {
  return static_cast<unsigned>(std::min<uint64_t>(word_of(x, place), UINT_MAX));
}

inline std::vector<uint64_t> words_of(py::handle source, const Place &place) {
  const Array array(source, place, 1, 1);
  std::vector<uint64_t> words(array.size());
  array.for_each([&](size_t, size_t k, auto x) { words[k] = word_of(x, place[k]); });
  return words;
}

// Read-only copies of an array's entries, row after row. They own no memory of GMP's, and a few need no heap at all.
class Integers {
public:
  explicit Integers(const Array &array) : Integers(array, 0, array.columns()) {}
  // Of some columns. This needs no GIL.
  Integers(const Array &array, size_t first, size_t last)
      : arena_(at_hand_.data(), sizeof at_hand_), count_(array.rows() * (last - first)),
        structs_(take<__mpz_struct>(count_)) {
    mpz_ptr next = structs_;
    array.for_each(first, last, [&](size_t, size_t, auto x) { copy(next++, x); });
  }
  // One integer.
  Integers(py::handle x, const Place &place)
      : arena_(at_hand_.data(), sizeof at_hand_), count_(1), structs_(take<__mpz_struct>(1)) {
    copy(structs_, as_int(x, place));
  }

  operator mpz_srcptr() const { return structs_; }
  [[nodiscard]] size_t count() const { return count_; }
  [[nodiscard]] size_t limbs() const { return limbs_; }

private:
  template <class T> T *take(size_t count) { return std::pmr::polymorphic_allocator<T>(&arena_).allocate(count); }

  void point(mpz_ptr to, mp_limb_t *limbs, size_t size, bool negative) {
    if (size > INT_MAX)
      throw std::overflow_error("an integer has more than 2^31 limbs");
    const auto length = static_cast<int>(size);
    *to = {0, negative ? -length : length, limbs};
    limbs_ += size;
  }
  void copy(mpz_ptr to, Short x) {
    auto *limb = take<mp_limb_t>(1);
    *limb = x.magnitude;
    point(to, limb, x.magnitude != 0 ? 1 : 0, x.negative);
  }
  void copy(mpz_ptr to, py::handle x) {
    const Digits digits = digits_of(x);
    auto *limbs = take<mp_limb_t>(digits.room());
    point(to, limbs, pack(limbs, digits), digits.negative);
  }

  std::array<mp_limb_t, 128> at_hand_;
  std::pmr::monotonic_buffer_resource arena_;
  size_t count_, limbs_ = 0;
  mpz_ptr structs_;
};

// An argument that may be None, which the library takes as a null pointer.
class OptionalInteger {
public:
  OptionalInteger(py::handle x, const Place &place) {
    if (!x.is_none())
      value_.emplace(x, place);
  }
  operator mpz_srcptr() const { return value_ ? static_cast<mpz_srcptr>(*value_) : nullptr; }

private:
  std::optional<Integers> value_;
};

// Adjacent mpz or mpq structs for the library to fill.
template <class Struct, void (*init)(Struct *), void (*clear)(Struct *)> class Results {
public:
  explicit Results(size_t count) : structs_(count) {
    for (Struct &each : structs_)
      init(&each);
  }
  ~Results() {
    for (Struct &each : structs_)
      clear(&each);
  }
  Results(const Results &) = delete;
  Results &operator=(const Results &) = delete;

  operator Struct *() { return structs_.data(); }
  [[nodiscard]] py::object take(size_t k) const { return value_of(&structs_[k]); }
  [[nodiscard]] py::list list() const {
    return list_of(structs_.size(), [this](size_t k) { return take(k); });
  }

private:
  static py::object value_of(mpz_srcptr x) { return int_of(x); }
  static py::object value_of(mpq_srcptr q) { return py::make_tuple(int_of(mpq_numref(q)), int_of(mpq_denref(q))); }

  std::vector<Struct> structs_;
};

using IntegerResults = Results<__mpz_struct, mpz_init, mpz_clear>;
// Each comes out as a pair of ints in lowest terms.
using RationalResults = Results<__mpq_struct, mpq_init, mpq_clear>;

} // namespace sunzi::python
