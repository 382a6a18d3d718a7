// Between the caller's residues and vectors, with an integer in each lane. A kernel sees a panel of `Vectors` vectors
// of integers through one of the two classes here:
//   read(r, i)          any words that have the residues modulo modulus i
//   write(i, r)         residues in [0, m)
//   fetch(first, end)   asks for the next panel's, for those moduli. A batch has too many rows for the CPU to follow.
#pragma once

#include "kernels/residues.hpp"
#include "simd/words.hpp"
#include "support/scratch.hpp"

namespace sunzi::SUNZI_TIER {

// Asks for the `bytes` after those from `row` on.
SUNZI_INLINE void prefetch_after(const void *row, size_t bytes) {
  constexpr size_t line = 8 * cache_line_words;
  for (size_t j = 0; j < bytes; j += line)
    prefetch_far(row, j + bytes + line - 8);
}

// The kernels' own layout. A panel of one vector may have fewer integers than lanes.
template <size_t Vectors, class W> struct WordPanel {
  static constexpr size_t vectors = Vectors;
  W *words;
  size_t stride, n;

  SUNZI_INLINE void read(Words (&r)[Vectors], size_t i) const {
    SUNZI_UNROLL for (size_t v = 0; v < Vectors; ++v) r[v] =
        load_upto(words + i * stride + v * lanes, Vectors == 1 ? n : lanes);
  }
  SUNZI_INLINE void write(size_t i, const Words (&r)[Vectors]) const {
    SUNZI_UNROLL for (size_t v = 0; v < Vectors; ++v)
        store_upto(words + i * stride + v * lanes, r[v], Vectors == 1 ? n : lanes);
  }
  SUNZI_INLINE void fetch(size_t first, size_t end) const {
    for (size_t i = first; i < end; ++i)
      prefetch_after(words + i * stride, 8 * Vectors * lanes);
  }
};

// Any layout, and the panel is full. Where the residues modulo one modulus are not contiguous, each lane has an address
// of its own.
template <size_t Vectors, bool is_contiguous> class LaidPanel {
public:
  static constexpr size_t vectors = Vectors, size = Vectors * lanes;

  // `reals` has each modulus and its reciprocal as doubles, if doubles are to be read.
  SUNZI_INLINE LaidPanel(const Residues &batch, size_t first, bool has_next, const Word *reals)
      : batch_(batch), own_(batch.from(first)), first_(first), has_next_(has_next), reals_(reals) {
    if constexpr (!is_contiguous)
      SUNZI_UNROLL for (size_t k = 0; k < size; ++k) integer_parts_[k] = integer_part(k);
  }

  SUNZI_INLINE void read(Words (&r)[Vectors], size_t i) const {
    if (own_.type == SUNZI_RESIDUE_UINT32)
      return read_as<uint32_t>(r, i);
    read_as<Word>(r, i);
    if (own_.type != SUNZI_RESIDUE_UINT64)
      from_doubles(r, i);
  }

  SUNZI_INLINE void write(size_t i, const Words (&r)[Vectors]) const {
    if (own_.type == SUNZI_RESIDUE_UINT64)
      return write_as<Word>(i, r);
    if (own_.type == SUNZI_RESIDUE_UINT32)
      return write_as<uint32_t>(i, r);
    Words bits[Vectors];
    to_doubles(bits, r, own_.moduli[i]);
    write_as<Word>(i, bits);
  }

  // Where lanes have their own addresses, each modulus asks for its share of the next panel's lines.
  SUNZI_INLINE void fetch(size_t first, size_t end) const {
    for (size_t i = first; i < end; ++i)
      if constexpr (is_contiguous)
        prefetch_after(own_.row(i), 8 * size);
      else if (has_next_)
        for (size_t k = i % cache_line_words; k < size; k += cache_line_words)
          prefetch_far(modulus_part(i) + integer_part(size + k));
  }

private:
  // An address is the sum of these two.
  [[nodiscard]] SUNZI_INLINE std::uintptr_t modulus_part(size_t i) const {
    return own_.by_integer ? i * own_.step : reinterpret_cast<std::uintptr_t>(own_.row(i));
  }
  [[nodiscard]] SUNZI_INLINE std::uintptr_t integer_part(size_t k) const {
    return own_.by_integer ? reinterpret_cast<std::uintptr_t>(own_.row(k)) : k * own_.step;
  }

  template <class T> SUNZI_INLINE void read_as(Words (&r)[Vectors], size_t i) const {
    if constexpr (is_contiguous) {
      const auto *row = reinterpret_cast<const T *>(own_.row(i));
      SUNZI_UNROLL for (size_t v = 0; v < Vectors; ++v) r[v] = load(row + v * lanes);
    } else {
      const std::uintptr_t base = modulus_part(i);
      SUNZI_UNROLL for (size_t v = 0; v < Vectors; ++v) r[v] = gather<T>(base, integer_parts_ + v * lanes);
    }
  }

  template <class T> SUNZI_INLINE void write_as(size_t i, const Words (&r)[Vectors]) const {
    if constexpr (is_contiguous) {
      auto *row = reinterpret_cast<T *>(own_.row(i));
      SUNZI_UNROLL for (size_t v = 0; v < Vectors; ++v) store(row + v * lanes, r[v]);
    } else {
      const std::uintptr_t base = modulus_part(i);
      SUNZI_UNROLL for (size_t v = 0; v < Vectors; ++v) scatter<T>(base, integer_parts_ + v * lanes, r[v]);
    }
  }

  // For integers a and q, the FMA gives a - qm exactly unless that is beyond 2^53. For m < 2^52, adding 2^52 + m is
  // exact too if the sum has the exponent of 2^52, and then its low bits are the word. Any other lane sends the row the
  // slow way.
  SUNZI_INLINE void from_doubles(Words (&r)[Vectors], size_t i) const {
    const Reals m = as_reals(Words(reals_[2 * i])), reciprocal = as_reals(Words(reals_[2 * i + 1])),
                offset = m + 0x1p52;
    Words unusual = own_.moduli[i];
    SUNZI_UNROLL for (size_t v = 0; v < Vectors; ++v) {
      const Reals a = as_reals(r[v]);
      r[v] = as_words(fnma(nearest_integers(a * reciprocal), m, a) + offset) ^ bits_of(0x1p52);
      unusual |= r[v] | where_unequal(nearest_integers(a), a);
    }
    if (__builtin_expect(any_bit(unusual & ~low_mask(52)), 0)) {
      Word words[size];
      batch_.get_row(words, i, first_, size);
      SUNZI_UNROLL for (size_t v = 0; v < Vectors; ++v) r[v] = load(words + v * lanes);
    }
  }

  // Every step has an integer within 2^53 as its result.
  SUNZI_INLINE void to_doubles(Words (&bits)[Vectors], const Words (&r)[Vectors], Word m) const {
    SUNZI_UNROLL for (size_t v = 0; v < Vectors; ++v) bits[v] = r[v];
    if (own_.type == SUNZI_RESIDUE_BALANCED_DOUBLE)
      SUNZI_UNROLL for (Words &value : bits) value = balanced(value, m);
    if (__builtin_expect(m >> 51 == 0, 1))
      SUNZI_UNROLL for (Words &value : bits) value = as_words(signed_reals(value));
    else
      for (Words &value : bits)
        value = as_words(
            fma(signed_reals(signed_shift_right(value, Words(32))), 0x1p32, exact_reals(value & low_mask(32))));
  }

  const Residues &batch_;
  Residues own_;
  size_t first_;
  bool has_next_;
  const Word *reals_;
  std::uintptr_t integer_parts_[is_contiguous ? 1 : size] = {};
};

// These call use(panel, k) for each panel that starts at an integer k < n. `ahead` counts the integers of the whole
// batch.
template <size_t Vectors, class Use>
SUNZI_INLINE void write_panels(const Residues &residues, size_t n, size_t ahead, Use use, const Word *reals = nullptr) {
  const auto use_all = [&]<bool is_contiguous>() __attribute__((always_inline)) {
    for (size_t k = 0; k < n; k += Vectors * lanes)
      use(LaidPanel<Vectors, is_contiguous>(residues, k, k + 2 * Vectors * lanes <= ahead, reals), k);
  };
  residues.is_contiguous() ? use_all.template operator()<true>() : use_all.template operator()<false>();
}

template <size_t Vectors, class Use>
SUNZI_INLINE void read_panels(const Residues &residues, size_t n, size_t ahead, Use use) {
  const size_t count = n != 0 && residues.type >= SUNZI_RESIDUE_DOUBLE ? residues.count : 0;
  Scratch reals(2 * count);
  for (size_t i = 0; i < count; ++i) {
    const auto m = static_cast<double>(static_cast<int64_t>(residues.moduli[i]));
    reals.data()[2 * i] = bits_of(m);
    reals.data()[2 * i + 1] = bits_of(1 / m);
  }
  write_panels<Vectors>(residues, n, ahead, use, reals.data());
}

} // namespace sunzi::SUNZI_TIER
