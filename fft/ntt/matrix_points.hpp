// A matrix of spectra times vectors of spectra, a few points at a time.
#pragma once

#include "fft/ntt/butterflies.hpp"

namespace sunzi::SUNZI_TIER {

constexpr size_t block_vectors = 2, block_points = block_vectors * lanes;

// Asks the second cache for the table's next block, at an even pace through the work on this one.
class TableLead {
public:
  SUNZI_INLINE TableLead(const Word *next_block, size_t integers)
      : address_(reinterpret_cast<uintptr_t>(next_block)), step_(ceil_div(8 * block_points, integers)) {}

  SUNZI_INLINE void pass_entry() {
    SUNZI_UNROLL for (size_t byte = 0; byte < 8 * block_points; byte += 64) // NOLINTNEXTLINE(performance-no-int-to-ptr)
        __builtin_prefetch(reinterpret_cast<const void *>(address_ + byte), 0, 2);
    address_ += step_;
  }

private:
  uintptr_t address_, step_;
};

// Count outputs for one integer. `entries` is the first one's entry for input 0.
template <size_t Count>
SUNZI_INLINE void sum_outputs(Word *out, const Word *entries, const Word *inputs, const ntt::MatrixJob &job,
                              const Field &field, TableLead &lead) {
  const size_t input_step = job.input_step * block_points, output_step = job.output_step * block_points;
  Field::Sum sums[Count][block_vectors];
  for (size_t left = job.inputs;;) {
    const size_t terms = lesser(left, Field::most_summed_products);
    for (const Word *end = inputs + terms * block_points; inputs != end; inputs += block_points) {
      Value x[block_vectors];
      SUNZI_UNROLL for (size_t v = 0; v < block_vectors; ++v) x[v] = load_value(inputs + v * lanes);
      SUNZI_UNROLL for (size_t i = 0; i < Count; ++i) {
        SUNZI_UNROLL for (size_t v = 0; v < block_vectors; ++v)
            Field::add_product(sums[i][v], x[v], load_value(entries + i * output_step + v * lanes));
        lead.pass_entry();
      }
      entries += input_step;
    }
    SUNZI_UNROLL for (size_t i = 0; i < Count * block_vectors; ++i)
        field.fold(sums[i / block_vectors][i % block_vectors]);
    left -= terms;
    if (left == 0)
      break;
  }
  SUNZI_UNROLL for (size_t i = 0; i < Count; ++i) {
    SUNZI_UNROLL for (size_t v = 0; v < block_vectors; ++v)
        store_value(out + i * job.spectrum_step + v * lanes, sums[i][v].folded());
  }
}

// The inputs are copied first, which lets the outputs take their place and keeps them together in the first cache.
inline void multiply_matrix(const ntt::MatrixJob &given, const ntt::Roots &roots) {
  constexpr size_t outputs_at_once = lanes == 8 ? 4 : 2;
  constexpr std::ptrdiff_t spectrum_lead_bytes = 256;
  const ntt::MatrixJob job = given;
  const Field field(roots);
  const size_t block_words = job.inputs * job.outputs * block_points;
  const Word *entries = job.entries;
  for (size_t point = 0; point < job.points; point += block_points, entries += block_words) {
    Word *copy = job.scratch;
    for (size_t k = 0; k < job.integers; ++k) {
      const Word *from = job.spectra + k * job.integer_step + point;
      for (size_t i = 0; i < job.inputs; ++i, from += job.spectrum_step) {
        SUNZI_UNROLL for (size_t v = 0; v < block_vectors; ++v, copy += lanes) {
          store(copy, load(from + v * lanes));
          prefetch(from + v * lanes, spectrum_lead_bytes);
        }
      }
    }
    TableLead lead(entries + greater(block_words, 512), job.integers);
    const auto run = [&]<size_t Count>(size_t first) __attribute__((always_inline)) {
      for (size_t k = 0; k < job.integers; ++k)
        sum_outputs<Count>(job.spectra + k * job.integer_step + first * job.spectrum_step + point,
                           entries + first * job.output_step * block_points,
                           job.scratch + k * job.inputs * block_points, job, field, lead);
    };
    size_t first = 0;
    for (; first + outputs_at_once <= job.outputs; first += outputs_at_once)
      run.template operator()<outputs_at_once>(first);
    for (; outputs_at_once > 2 && first + 2 <= job.outputs; first += 2)
      run.template operator()<2>(first);
    if (first < job.outputs)
      run.template operator()<1>(first);
  }
}

} // namespace sunzi::SUNZI_TIER
