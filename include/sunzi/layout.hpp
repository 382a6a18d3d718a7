// The C++ form of sunzi/layout.h.
#ifndef SUNZI_LAYOUT_HPP
#define SUNZI_LAYOUT_HPP

#include <sunzi/core.hpp>

#include <cstdint>

namespace sunzi {
inline namespace v1 {

// Residues with their layout, for reading if Void is const. by_modulus and by_integer make one.
template <class Void> class Laid {
public:
  // `size` counts the elements, or the pointers.
  Laid(Void *data, std::size_t size, sunzi_layout layout) : data_(data), size_(size), layout_(layout) {}
  operator Laid<const void>() const { return {data_, size_, layout_}; }

  // Doubles come out in (-m/2, m/2].
  [[nodiscard]] Laid balanced() const {
    if (layout_.type == SUNZI_RESIDUE_UINT64 || layout_.type == SUNZI_RESIDUE_UINT32)
      throw Error(SUNZI_INVALID_ARGUMENT, "only doubles can be balanced");
    return with(&sunzi_layout::type, SUNZI_RESIDUE_BALANCED_DOUBLE);
  }
  [[nodiscard]] Laid offset(std::size_t elements) const { return with(&sunzi_layout::offset, elements); }
  [[nodiscard]] Laid step(std::size_t elements) const { return with(&sunzi_layout::step, elements); }

  [[nodiscard]] sunzi_layout layout() const noexcept { return layout_; }
  // Throws if there is no room for n integers on that many moduli. Rows behind pointers cannot be checked.
  [[nodiscard]] Void *data(std::size_t moduli, std::size_t n) const {
    const bool by_integer = layout_.arrangement == SUNZI_BY_INTEGER || layout_.arrangement == SUNZI_POINTER_PER_INTEGER;
    if (moduli != 0 && n != 0 && !holds(by_integer ? n : moduli, by_integer ? moduli : n))
      throw Error(SUNZI_INVALID_ARGUMENT, "an array of " + std::to_string(size_) + " is too short for " +
                                              std::to_string(n) + " integers on " + std::to_string(moduli) +
                                              " moduli in this layout");
    return data_;
  }

private:
  template <class Field> [[nodiscard]] Laid with(Field sunzi_layout::*field, Field value) const {
    Laid changed = *this;
    changed.layout_.*field = value;
    return changed;
  }

  [[nodiscard]] bool holds(std::size_t rows, std::size_t length) const {
    if (layout_.arrangement >= SUNZI_POINTER_PER_MODULUS)
      return rows <= size_;
    const std::size_t step = layout_.step != 0 ? layout_.step : 1;
    if (layout_.offset >= size_ || (size_ - 1 - layout_.offset) / step < length - 1)
      return false;
    const std::size_t left = size_ - 1 - layout_.offset - (length - 1) * step;
    return rows - 1 <= (layout_.stride != 0 ? left / layout_.stride : left / step / length);
  }

  Void *data_;
  std::size_t size_;
  sunzi_layout layout_;
};

namespace detail {

template <class Element> auto laid(Element *data, std::size_t size, bool by_integer, std::size_t stride) {
  using T = std::remove_pointer_t<std::conditional_t<std::is_pointer_v<Element>, Element, Element *>>;
  constexpr bool is_double = std::is_same_v<const T, const double>;
  static_assert(is_double || (std::is_unsigned_v<T> && (sizeof(T) == 4 || sizeof(T) == 8)),
                "residues are uint64_t, uint32_t or double");
  const sunzi_residue_type type = is_double        ? SUNZI_RESIDUE_DOUBLE
                                  : sizeof(T) == 4 ? SUNZI_RESIDUE_UINT32
                                                   : SUNZI_RESIDUE_UINT64;
  const sunzi_arrangement arrangement = std::is_pointer_v<Element>
                                            ? (by_integer ? SUNZI_POINTER_PER_INTEGER : SUNZI_POINTER_PER_MODULUS)
                                            : (by_integer ? SUNZI_BY_INTEGER : SUNZI_BY_MODULUS);
  using Void = std::conditional_t<std::is_const_v<T>, const void, void>;
  // An array of pointers is never written.
  const void *start = static_cast<const void *>(data);
  return Laid<Void>(const_cast<Void *>(start), size, sunzi_layout_of(type, arrangement, stride));
}

} // namespace detail

// These view a contiguous container of uint64_t, uint32_t or double, or of pointers to rows of those. It has a row for
// each modulus, or for each integer.
template <class Container> [[nodiscard]] auto by_modulus(Container &&residues, std::size_t stride = 0) {
  return detail::laid(std::data(residues), std::size(residues), false, stride);
}
template <class Container> [[nodiscard]] auto by_integer(Container &&residues, std::size_t stride = 0) {
  return detail::laid(std::data(residues), std::size(residues), true, stride);
}

} // namespace v1
} // namespace sunzi

#endif
