// FLINT's matrices, as they lie in the versions that front/versions.cpp admits. The build needs no FLINT.
#pragma once

#include <gmp.h>

#include <cstddef>
#include <cstdint>

namespace sunzi::preload {

// The integer itself, or a tagged pointer to an mpz.
using Fmpz = std::int64_t;
constexpr bool is_pointer(Fmpz x) { return x >> 62 == 1; }

template <class Entry> struct FlintMatrix {
  Entry *entries;
  std::int64_t rows, columns;
  union {
    Entry **row_starts; // up to FLINT 3.2
    std::int64_t stride;
  };
};

using FmpzMatrix = FlintMatrix<Fmpz>;

struct NmodMatrix {
  FlintMatrix<mp_limb_t> residues;
  mp_limb_t modulus, inverse, shift;
};

// The FLINT that a caller is linked to. Only it may allocate that caller's integers.
struct Flint {
  bool has_strides;
  void (*set_mpz)(Fmpz *, mpz_srcptr);
  int (*threads)();

  template <class Entry> [[nodiscard]] Entry *row(const FlintMatrix<Entry> &a, size_t i) const {
    return has_strides ? a.entries + static_cast<std::int64_t>(i) * a.stride : a.row_starts[i];
  }
};

} // namespace sunzi::preload
