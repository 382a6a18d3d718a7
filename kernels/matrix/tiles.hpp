// The one loop that products and eliminations spend their time in: some rows times a panel of columns. After Goto and
// van de Geijn ("Anatomy of high-performance matrix multiplication"), a slice of the panel stays in the first cache
// while the rows pass by it, a tile at a time.
#pragma once

#include "kernels/matrix/rings.hpp"

namespace sunzi::SUNZI_TIER {

template <class Stored> struct Strided {
  Stored *words;
  size_t stride;

  [[nodiscard]] SUNZI_INLINE Strided at(size_t row, size_t column) const {
    return {words + row * stride + column, stride};
  }
  [[nodiscard]] SUNZI_INLINE Stored *operator[](size_t row) const { return words + row * stride; }
  SUNZI_INLINE operator Strided<const Stored>() const { return {words, stride}; }
};
using Target = Strided<Word>;
using Source = Strided<const Word>;

enum class Into { sum, place };

template <class Ring> class Tiles : public Ring {
public:
  using Ring::Ring;
  using Value = typename Ring::Value;
  static constexpr size_t panel_columns = Ring::tile_vectors * lanes;
  static_assert(matrix::block_rows % panel_columns == 0);

  // Where doubles are loaded as words, GCC spills one of them in the loop of a wide tile.
  SUNZI_INLINE static Value get(const Word *p) {
    if constexpr (std::is_same_v<Value, Words>)
      return load(p);
    else
      return Value::load_unaligned(reinterpret_cast<const double *>(p));
  }
  SUNZI_INLINE static Value spread(const Word *p) { return from_bits<Value>(Words(*p)); }

  [[nodiscard]] Word residue_at(const Word *value) const { return first_lane(this->to_residue(spread(value))); }

  [[nodiscard]] SUNZI_INLINE Value plus_product(Value c, Value a, Value b) const {
    auto sum = this->start(c);
    sum.add(a, b);
    return this->finish(sum);
  }

  // Fills the last vector with zeros.
  SUNZI_INLINE void encode(Word *values, const Word *entries, size_t count) const {
    for (size_t j = 0; j < count; j += lanes)
      store_bits(values + j, this->from_entry(load_upto(entries + j, count - j)));
  }

  // c += a b or c = a b, in whole vectors, for at most a panel of columns. The second needs a depth.
  void multiply(Target c, Into into, Source a, Source b, size_t rows, size_t depth, size_t columns) const {
    const size_t tiles = ceil_div(rows, Ring::tile_rows), vectors = ceil_div(columns, lanes);
    // The tiles share out the fetching of what follows the slice.
    const size_t lead_step = ceil_div(8 * panel_columns, greater(tiles, 1));
    for (size_t k = 0; k < depth; into = Into::sum) {
      const size_t slice = depth - k > most_slice_rows ? slice_rows : depth - k;
      auto lead = reinterpret_cast<uintptr_t>(b[k]) + 8 * panel_columns * slice;
      for (size_t i = 0; i < rows; i += Ring::tile_rows, lead += lead_step * slice)
        pick_tile<Ring::tile_rows, Ring::tile_vectors>(
            {c.at(i, 0), a.at(i, k), b.at(k, 0), slice, into, lead, lead_step}, rows - i, vectors);
      k += slice;
    }
  }

private:
  static constexpr size_t slice_rows = panel_columns > 8 ? 128 : 256, most_slice_rows = slice_rows + slice_rows / 4;
  static constexpr bool sums_hold_a_slice = requires { requires Ring::most_terms() >= most_slice_rows; };

  struct Job {
    Target c;
    Source a, b;
    size_t depth;
    Into into;
    uintptr_t lead, lead_step;
  };

  template <size_t Rows, size_t Vectors>
  SUNZI_INLINE void pick_tile(const Job &job, size_t rows, size_t vectors) const {
    if constexpr (Vectors > 1 && Rows == Ring::tile_rows)
      if (vectors < Vectors)
        return pick_tile<Rows, Vectors - 1>(job, rows, vectors);
    if constexpr (Rows > 1)
      if (rows < Rows)
        return pick_tile<Rows - 1, Vectors>(job, rows, vectors);
    tile<Rows, Vectors>(job);
  }

  template <size_t Rows, size_t Vectors> [[gnu::noinline]] void tile(const Job &given) const {
    const Job job = given;
    const auto each = [](auto step) __attribute__((always_inline)) {
      SUNZI_UNROLL for (size_t k = 0; k < Rows * Vectors; ++k) step(k / Vectors, k % Vectors);
    };
    typename Ring::Sum sums[Rows][Vectors];
    if (job.into == Into::sum)
      each([&](size_t i, size_t v) { sums[i][v] = this->start(get(job.c[i] + v * lanes)); });
    else
      each([&](size_t i, size_t v) { sums[i][v] = this->start(from_bits<Value>(zeros())); });
    const Word *a = job.a.words, *b = job.b.words;
    uintptr_t lead = job.lead;
    for (size_t left = job.depth;;) {
      size_t terms = lesser(left, this->most_terms());
      left -= terms;
      do {
        Value y[Vectors];
        SUNZI_UNROLL for (size_t v = 0; v < Vectors; ++v) y[v] = get(b + v * lanes);
        each([&](size_t i, size_t v) { sums[i][v].add(spread(a + i * job.a.stride), y[v]); });
        if constexpr (lanes > 1)
          prefetch_far(lead += job.lead_step);
        ++a;
        b += job.b.stride;
      } while (--terms != 0);
      if (left == 0)
        break;
      if constexpr (!sums_hold_a_slice)
        each([&](size_t i, size_t v) { sums[i][v] = this->start(this->finish(sums[i][v])); });
    }
    each([&](size_t i, size_t v) { store_bits(job.c[i] + v * lanes, this->finish(sums[i][v])); });
  }
};

} // namespace sunzi::SUNZI_TIER
