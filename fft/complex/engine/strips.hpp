// Between a number and the rows of its spectrum: cutting and the top pass, or that pass and joining. They go a strip at
// a time, so the digits never leave the first cache.
#pragma once

#include "fft/complex/engine/kernels.hpp"
#include "fft/transform.hpp"

namespace sunzi::complex::engine {

class Strips {
public:
  Strips(const Kernels &kernels, const Shape &shape);

  [[nodiscard]] size_t runs() const { return runs_; }
  [[nodiscard]] size_t run_digits() const { return run_digits_; }
  [[nodiscard]] size_t digit_bits() const { return digit_bits_; }

  void split(Word *rows, Limbs x, const Team &team) const;
  void merge(mp_limb_t *r, Window window, const Word *rows, const Team &team) const;

private:
  // A piece is what is cut or joined at once: one run's share of a strip, or all of a transform that is one strip.
  [[nodiscard]] size_t pieces() const { return strips_ == 1 ? 1 : runs_; }
  [[nodiscard]] size_t piece_digits() const { return strips_ == 1 ? runs_ * strip_digits_ : strip_digits_; }
  [[nodiscard]] size_t limbs_in(size_t digits) const { return digits / 64 * digit_bits_; }
  [[nodiscard]] size_t first_limb(size_t piece, size_t strip) const {
    return limbs_in(piece * run_digits_ + strip * strip_digits_);
  }
  [[nodiscard]] size_t tasks(const Team &team) const;

  // Returns how many digits it wrote. The others are zero.
  size_t cut(Word *digits, Limbs x, size_t first_limb) const;
  void split_strip(Word *rows, Limbs x, size_t strip) const;
  void merge_strip(mp_limb_t *r, Window window, const Word *rows, size_t strip, Word *carries) const;

  const Kernels &kernels_;
  size_t runs_, run_digits_, digit_bits_, limbs_, strip_digits_, strips_;
  unsigned char entries_[most_runs]; // of each run, as the kernels order them
};

} // namespace sunzi::complex::engine
