// A run of points in all the spectra of a SpectrumMatrix's product, and the walk through it that the kernels of both
// exact engines share. A block is the few points that a kernel takes at once.
#pragma once

#include "simd/prefetch.hpp"

namespace sunzi {

struct MatrixJob {
  Word *spectra;
  const Word *entries;
  Word *scratch; // a block for each input of each integer
  size_t words, integers, inputs, outputs;
  size_t input_step, output_step;     // in entries
  size_t spectrum_step, integer_step; // in words
};

// Asks the second cache for the table's next block, at an even pace through the work on this one.
template <size_t BlockWords> class TableLead {
public:
  SUNZI_INLINE TableLead(const Word *next_block, size_t step_bytes)
      : address_(reinterpret_cast<uintptr_t>(next_block)), step_(step_bytes) {}

  SUNZI_INLINE void pass_entry() {
    SUNZI_UNROLL for (size_t byte = 0; byte < 8 * BlockWords; byte += 64) prefetch_far(address_ + byte);
    address_ += step_;
  }

private:
  uintptr_t address_, step_;
};

// Calls sum.operator()<Count>(outputs, entries, inputs, job, lead) for up to MostOutputs outputs of one integer.
// `entries` is the first output's entry for input 0.
//
// The inputs are copied first, which lets the outputs take their place and keeps them together in the first cache.
template <size_t BlockWords, size_t MostOutputs, class Sum>
SUNZI_INLINE void walk_matrix(const MatrixJob &given, Sum sum) {
  constexpr size_t spectrum_lead_words = 32, least_table_lead_words = 512;
  const MatrixJob job = given;
  const size_t lead_step_bytes = ceil_div(8 * BlockWords, job.integers);
  const size_t table_words = job.inputs * job.outputs * BlockWords;
  const size_t at_once = ceil_div(job.outputs, ceil_div(job.outputs, MostOutputs));
  const Word *entries = job.entries;
  for (size_t word = 0; word < job.words; word += BlockWords, entries += table_words) {
    Word *copy = job.scratch;
    for (size_t k = 0; k < job.integers; ++k) {
      const Word *from = job.spectra + k * job.integer_step + word;
      for (size_t i = 0; i < job.inputs; ++i, from += job.spectrum_step, copy += BlockWords) {
        using Half [[gnu::vector_size(4 * BlockWords), gnu::aligned(8)]] = Word;
        SUNZI_UNROLL for (size_t half = 0; half < 2; ++half) reinterpret_cast<Half *>(copy)[half] =
            reinterpret_cast<const Half *>(from)[half];
        SUNZI_UNROLL for (size_t line = 0; line + 8 <= BlockWords; line += 8)
            prefetch_near(from + line, 8 * spectrum_lead_words);
      }
    }
    TableLead<BlockWords> lead(entries + greater(table_words, least_table_lead_words), lead_step_bytes);
    for (size_t first = 0; first < job.outputs; first += at_once)
      with_constant<1, MostOutputs>(
          lesser(at_once, job.outputs - first), [&]<size_t Count>() __attribute__((always_inline)) {
            for (size_t k = 0; k < job.integers; ++k)
              sum.template operator()<Count>(job.spectra + k * job.integer_step + first * job.spectrum_step + word,
                                             entries + first * job.output_step * BlockWords,
                                             job.scratch + k * job.inputs * BlockWords, job, lead);
          });
  }
}

} // namespace sunzi
