// Rows of factors times a matrix, modulo each target. The products are made by a class of sums, which has:
//   Modular                the arithmetic of its results
//   vectors, width         its tile: a group of vectors of integers, by words of the targets
//   group_words, prepare   a group's factors, in the form that it multiplies
//   sum<Width>             a panel's lazy residues modulo so many words of one tile, word by word
#pragma once

#include "kernels/dense/residue_writer.hpp"
#include "kernels/extension/kernels.hpp"

namespace sunzi::SUNZI_TIER {

// A panel has several of the sums' groups, so that a row is written in longer pieces.
constexpr size_t combined_size = 6 * lanes;

template <class Sums> class VectorCombiner final : public Combiner {
public:
  explicit VectorCombiner(const Combination &matrix)
      : writer_(matrix.targets, matrix.grouping, digits_per_word<A>), sums_(matrix, writer_.packing().moduli()) {}

  [[nodiscard]] size_t scratch_words(size_t /*n*/) const override {
    return combined_size / group_size * sums_.group_words();
  }

  void combine(const Residues &out, const Word *factors, size_t n, size_t ahead, Word *prepared) const override {
    const size_t words = writer_.packing().words();
    write_panels<combined_size / lanes>(out, n, ahead, [&](const auto &panel, size_t k) __attribute__((always_inline)) {
      for (size_t group = 0; group < combined_size / group_size; ++group)
        sums_.prepare(prepared + group * sums_.group_words(), factors + k + group * group_size);
      for (size_t w = 0; w < words; w += Sums::width) {
        const size_t size = lesser(Sums::width, words - w);
        Word partials[Sums::width * combined_size];
        prefetch_rows(panel, writer_.packing(), w, w + size);
        with_constant<1, Sums::width>(size, [&]<size_t Width>() {
          sums_.template sum<Width>(partials, w, prepared, writer_.words().down(w).first);
        });
        for (size_t i = 0; i < size; ++i)
          writer_.write_rows(panel, w + i, partials + i * combined_size, nullptr);
      }
    });
  }

private:
  using A = typename Sums::Modular;
  static constexpr size_t group_size = Sums::vectors * lanes;
  static_assert(batch_grain % combined_size == 0 && combined_size % group_size == 0 && lanes % Sums::width == 0);

  ResidueWriter<A> writer_;
  Sums sums_;
};

// For sums whose factors have `offset` taken off, so that they are signed: what that takes off a row's sum, modulo m.
SUNZI_INLINE Word offset_share(const Word *entries, size_t terms, Word offset, Word m) {
  uint128 sum = 0;
  for (size_t term = 0; term < terms; ++term)
    sum += entries[term];
  return low_word(sum % m * offset % m);
}

} // namespace sunzi::SUNZI_TIER
