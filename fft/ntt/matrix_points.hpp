// A matrix of spectra times vectors of spectra, a few points at a time.
#pragma once

#include "fft/ntt/butterflies.hpp"

namespace sunzi::SUNZI_TIER {

constexpr size_t block_vectors = 2, block_points = block_vectors * lanes;

// Count outputs for one integer. `entries` is the first one's entry for input 0.
template <size_t Count>
SUNZI_INLINE void sum_outputs(Word *out, const Word *entries, const Word *inputs, const MatrixJob &job,
                              TableLead<block_points> &lead, const Field &field) {
  const size_t input_step = job.input_step * block_points, output_step = job.output_step * block_points;
  Field::Sum sums[Count][block_vectors];
  SUNZI_UNROLL for (size_t i = 0; i < Count * block_vectors; ++i) sums[i / block_vectors][i % block_vectors] =
      Field::start(from_bits<Value>(zeros()));
  for (size_t left = job.inputs;;) {
    const size_t terms = lesser(left, Field::most_summed_products);
    for (const Word *end = inputs + terms * block_points; inputs != end; inputs += block_points) {
      Value x[block_vectors];
      SUNZI_UNROLL for (size_t v = 0; v < block_vectors; ++v) x[v] = load_value(inputs + v * lanes);
      SUNZI_UNROLL for (size_t i = 0; i < Count; ++i) {
        SUNZI_UNROLL for (size_t v = 0; v < block_vectors; ++v) sums[i][v].add(
            x[v], load_value(entries + i * output_step + v * lanes));
        lead.pass_entry();
      }
      entries += input_step;
    }
    left -= terms;
    SUNZI_UNROLL for (size_t i = 0; i < Count; ++i) {
      SUNZI_UNROLL for (size_t v = 0; v < block_vectors; ++v) {
        const Value total = field.finish(sums[i][v]);
        if (left == 0)
          store_bits(out + i * job.spectrum_step + v * lanes, total);
        sums[i][v] = Field::start(total);
      }
    }
    if (left == 0)
      return;
  }
}

inline void multiply_matrix(const MatrixJob &job, const ntt::Roots &roots) {
  const Field field(roots);
  walk_matrix<block_points, lanes == 8 ? 4 : 2>(job, [&]<size_t Count>(auto &&...arguments) __attribute__((
                                                         always_inline)) { sum_outputs<Count>(arguments..., field); });
}

} // namespace sunzi::SUNZI_TIER
