// Residues in any layout, with guard bytes in every gap. They are placed by the formulas of sunzi/layout.h.
#pragma once

#include "tests/reference.hpp"

#include <algorithm>
#include <cstring>

namespace sunzi::tests {

struct Form {
  sunzi_residue_type type = SUNZI_RESIDUE_UINT64;
  sunzi_arrangement arrangement = SUNZI_BY_MODULUS;
  size_t gap = 0, offset = 0, step = 0; // the gap is between rows

  [[nodiscard]] bool is_double() const { return type >= SUNZI_RESIDUE_DOUBLE; }
};

// Each type that takes the moduli, in each arrangement; some plain, and some with gaps.
inline std::vector<Form> forms_for(Span<const uint64_t> moduli, Random &random) {
  const uint64_t largest = moduli.empty() ? 1 : *std::ranges::max_element(moduli);
  std::vector<Form> forms;
  for (const auto type :
       {SUNZI_RESIDUE_UINT64, SUNZI_RESIDUE_UINT32, SUNZI_RESIDUE_DOUBLE, SUNZI_RESIDUE_BALANCED_DOUBLE})
    for (const auto arrangement :
         {SUNZI_BY_MODULUS, SUNZI_BY_INTEGER, SUNZI_POINTER_PER_MODULUS, SUNZI_POINTER_PER_INTEGER})
      if (type == SUNZI_RESIDUE_UINT64 || largest <= uint64_t{1} << (type == SUNZI_RESIDUE_UINT32 ? 32 : 53))
        forms.push_back({type, arrangement, random.between(0, 2), random.between(0, 2), random.between(0, 2)});
  return forms;
}

inline Form any_form(Span<const uint64_t> moduli, Random &random) {
  const std::vector<Form> forms = forms_for(moduli, random);
  return forms[random.between(0, forms.size() - 1)];
}

class Table {
public:
  // For n integers, with guard bytes everywhere.
  Table(const Form &form, Span<const uint64_t> moduli, size_t n)
      : form_(form), moduli_(moduli.begin(), moduli.end()), n_(n), step_(std::max<size_t>(form.step, 1)),
        stride_((by_integer() ? moduli.size() : n) * step_ + form.gap), rows_(by_integer() ? n : moduli.size()),
        bytes_((rows_.size() * stride_ + form.offset + 1) * width(), 0xa5) {
    // Pointers go to the rows in the opposite order.
    for (size_t r = 0; r < rows_.size(); ++r)
      rows_[r] = &bytes_[(has_pointers() ? rows_.size() - 1 - r : r) * stride_ * width()];
  }
  // With the residues of xs, as they come out.
  Table(const Form &form, Span<const uint64_t> moduli, const Integers &xs) : Table(form, moduli, xs.size()) {
    for (size_t i = 0; i < moduli_.size(); ++i)
      for (size_t k = 0; k < n_; ++k) {
        const uint64_t m = moduli_[i], r = mpz_fdiv_ui(xs[k].get_mpz_t(), m);
        if (form.is_double())
          set(i, k,
              form.type == SUNZI_RESIDUE_BALANCED_DOUBLE && r > m / 2 ? -static_cast<double>(m - r)
                                                                      : static_cast<double>(r));
        else
          width() == 4 ? set(i, k, static_cast<uint32_t>(r)) : set(i, k, r);
      }
  }
  Table(const Table &) = delete;
  Table &operator=(const Table &) = delete;

  [[nodiscard]] sunzi_layout layout() const {
    return {form_.type, form_.arrangement, form_.gap != 0 ? stride_ : 0, form_.offset, form_.step};
  }
  void *data() { return has_pointers() ? static_cast<void *>(rows_.data()) : bytes_.data(); }
  Laid<void> laid() { return {data(), has_pointers() ? rows_.size() : bytes_.size() / width(), layout()}; }
  bool operator==(const Table &other) const { return bytes_ == other.bytes_; }

  template <class T> void set(size_t i, size_t k, T value) { std::memcpy(at(i, k), &value, sizeof value); }

  // Moves most residues to other members of their classes: as far as the type allows, or a double to either side.
  void unreduce(Random &random) {
    for (size_t i = 0; i < moduli_.size(); ++i)
      for (size_t k = i % 2; k < n_; k += 1 + k % 2) {
        const uint64_t m = moduli_[i];
        if (form_.is_double()) {
          const uint64_t room = ((uint64_t{1} << 53) / m - 1) >> random.between(0, 1) * 20;
          set(i, k, get<double>(i, k) + static_cast<double>(room * m) * (random.between(0, 1) == 0 ? 1 : -1));
        } else if (width() == 4) {
          set(i, k, static_cast<uint32_t>(get<uint32_t>(i, k) + (UINT32_MAX - get<uint32_t>(i, k)) / m * m));
        } else {
          set(i, k, get<uint64_t>(i, k) + (UINT64_MAX - get<uint64_t>(i, k)) / m * m);
        }
      }
  }

private:
  [[nodiscard]] bool by_integer() const {
    return form_.arrangement == SUNZI_BY_INTEGER || form_.arrangement == SUNZI_POINTER_PER_INTEGER;
  }
  [[nodiscard]] bool has_pointers() const { return form_.arrangement >= SUNZI_POINTER_PER_MODULUS; }
  [[nodiscard]] size_t width() const { return form_.type == SUNZI_RESIDUE_UINT32 ? 4 : 8; }
  unsigned char *at(size_t i, size_t k) {
    return rows_[by_integer() ? k : i] + (form_.offset + (by_integer() ? i : k) * step_) * width();
  }
  template <class T> T get(size_t i, size_t k) {
    T value;
    std::memcpy(&value, at(i, k), sizeof value);
    return value;
  }

  Form form_;
  Moduli moduli_;
  size_t n_, step_, stride_;
  std::vector<unsigned char *> rows_;
  std::vector<unsigned char> bytes_;
};

// The edge values, among so many random ones that they fall in whole vectors and after them.
inline Integers mixed_values(Random &random, const Basis &basis, size_t n) {
  Integers xs(n);
  const Integers edges = edge_values(basis);
  for (size_t k = 0; k < n; ++k)
    xs[k] = k % 3 == 2 ? edges[random.between(0, edges.size() - 1)]
                       : random.magnitude(64 * basis.limbs() + 9) * 0x9e3779b9 % basis.product();
  return xs;
}

inline Integers all_in_range(Integers xs, const mpz_class &product, Range range) {
  for (mpz_class &x : xs)
    x = in_range(x, product, range);
  return xs;
}

} // namespace sunzi::tests
