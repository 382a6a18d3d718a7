// A batch's residues as the caller keeps them. The kernels' own layout is rows of words, one for each modulus. The
// dense and extending kernels read and write any other directly, through lane_residues.hpp; the rest copy a tile at a
// time.
#pragma once

#include "simd/tier.hpp"
#include "support/word.hpp"

#include <sunzi/layout.h>

namespace sunzi {

// A row belongs to a modulus, or else to an integer. Those that are only read are not written, for all the pointers
// say.
struct Residues {
  sunzi_residue_type type;
  bool by_integer, through_pointers;
  char *start;                 // of the first row, or of the pointers to the rows
  size_t stride, offset, step; // in bytes
  const Word *moduli;          // which fit the type
  size_t count;
  size_t first_integer = 0; // for messages

  // The kernels' own layout.
  SUNZI_INLINE static Residues of_words(const Word *words, size_t stride, const Word *moduli, size_t count) {
    return {SUNZI_RESIDUE_UINT64,
            false,
            false,
            reinterpret_cast<char *>(const_cast<Word *>(words)),
            8 * stride,
            0,
            8,
            moduli,
            count};
  }
  [[nodiscard]] SUNZI_INLINE bool is_words() const {
    return type == SUNZI_RESIDUE_UINT64 && !through_pointers && is_contiguous();
  }
  [[nodiscard]] SUNZI_INLINE Word *words() const { return reinterpret_cast<Word *>(start + offset); }

  // Whether the residues modulo one modulus are.
  [[nodiscard]] SUNZI_INLINE bool is_contiguous() const {
    return !by_integer && step == (type == SUNZI_RESIDUE_UINT32 ? 4 : 8);
  }
  [[nodiscard]] SUNZI_INLINE char *row(size_t r) const {
    char *first = start + r * stride;
    if (through_pointers)
      __builtin_memcpy(static_cast<void *>(&first), start + r * stride, sizeof(void *));
    return first + offset;
  }
  [[nodiscard]] SUNZI_INLINE char *at(size_t modulus, size_t integer) const {
    return by_integer ? row(integer) + modulus * step : row(modulus) + integer * step;
  }
  // Those of the integers from k on.
  [[nodiscard]] SUNZI_INLINE Residues from(size_t k) const {
    Residues rest = *this;
    by_integer ? void(rest.start += k * stride) : void(rest.offset += k * step);
    rest.first_integer += k;
    return rest;
  }

  // Any word that has the residue. Fails for a double that is no integer.
  [[nodiscard]] Word get(size_t modulus, size_t integer) const;
  void get_row(Word *words, size_t modulus, size_t first, size_t n) const;
  // r is in [0, m).
  void set(size_t modulus, size_t integer, Word r) const;
};

// The same for n integers, from and to the kernels' own layout.
struct ResidueCopies {
  void (*read)(Word *words, size_t stride, const Residues &residues, size_t n);
  void (*write)(const Residues &residues, const Word *words, size_t stride, size_t n);
};

// On the active tier.
const ResidueCopies &copies();

} // namespace sunzi

SUNZI_IN_EACH_TIER(extern const ResidueCopies residue_copies)
