// Compiled once per tier: conversions across the rows. Each takes about K products of digits for each pair of rows,
// where a dense kernel takes K for each modulus.
#include "kernels/gentle/limb_digits.hpp"
#include "kernels/gentle/one_row.hpp"

namespace sunzi::SUNZI_TIER {
namespace {

using gentle::Rows;

template <size_t K> struct Conversions {
  // A step waits some twenty cycles for the one before, so several run side by side: rows to reduce, and vectors of
  // integers to reconstruct, where each row needs all the earlier ones.
  static constexpr size_t reduced_rows = lanes == 1 ? greater(4 / K, 1) : 12 / K;
  static constexpr size_t panel_vectors = lanes == 1 ? 1 : greater(8 / K, K == 3 ? 3 : 2);
  // Of a long integer, this much is cut at a time. It stays in the first-level cache.
  static constexpr size_t segment_rows = 384 / K;
  static constexpr size_t row_words = K * lanes;

  static size_t scratch_words(const Rows &rows, size_t limbs) {
    const size_t bits = rows.shape.digit_bits;
    const size_t to_reduce = (segment_rows + rows.count) * K + limb_vectors(segment_rows * K, bits);
    const size_t digits = (rows.count + 1) * K;
    return lanes * greater(to_reduce, panel_vectors * digits + greater(limb_vectors(digits, bits), limbs + lanes));
  }

  template <size_t Step>
  SUNZI_INLINE static void split(Word *residues, size_t stride, size_t n, const Digit (&a)[K], Words signs,
                                 const Rows &rows, size_t j) {
    split_row(residues + rows.firsts[j] * stride, stride, n, a, signs,
              Entries<Step>{rows.entries} + j * gentle::splitting_entries(rows.shape), rows.shape.moduli);
  }

  // Reduction: Horner's rule in base R

  // Shifts `count` > 0 blocks of digits into the remainders of Width rows.
  template <size_t Width>
  [[gnu::noinline]] static void shift_segment(Word *remainders, bool resume, const Word *digits, size_t count,
                                              const Word *deltas, size_t digit_bits) {
    const Digits z(digit_bits);
    const Word *x = digits + (resume ? count : count - 1) * row_words;
    Digit a[Width][K];
    SUNZI_UNROLL for (size_t j = 0; j < Width; ++j) get_digits(a[j], resume ? remainders + j * row_words : x);
    for (size_t left = resume ? count : count - 1; left != 0; --left) {
      x -= row_words;
      SUNZI_UNROLL for (size_t j = 0; j < Width; ++j) shift_in(a[j], x, z.multiplier(Words(deltas[j])), z);
    }
    SUNZI_UNROLL for (size_t j = 0; j < Width; ++j) put_digits(remainders + j * row_words, a[j]);
  }

  template <size_t Width = reduced_rows>
  SUNZI_INLINE static void shift_rows(Word *remainders, bool resume, const Word *digits, size_t count, const Rows &rows,
                                      size_t j) {
    for (; j + Width <= rows.count; j += Width)
      shift_segment<Width>(remainders + j * row_words, resume, digits, count, rows.deltas + j, rows.shape.digit_bits);
    if constexpr (Width > 1)
      shift_rows<Width - 1>(remainders, resume, digits, count, rows, j);
  }

  static void reduce(Word *residues, size_t stride, const IntegerView *xs, size_t n, const Rows &rows, Word *scratch) {
    Word *digits = scratch, *remainders = digits + segment_rows * row_words;
    for (size_t first = 0; first < n; first += lanes) {
      const size_t filled = lesser(lanes, n - first);
      size_t bits = 1;
      Word signs[lanes] = {};
      for (size_t k = 0; k < filled; ++k) {
        bits = greater(bits, bit_length(xs[first + k].limbs, xs[first + k].size));
        signs[k] = -static_cast<Word>(xs[first + k].negative);
      }
      const size_t blocks = ceil_div(bits, rows.shape.bits());
      for (size_t end = blocks, start = 0; end != 0; end = start) {
        start = (end - 1) / segment_rows * segment_rows;
        cut_lazy_digits(digits, xs + first, filled, start * K, (end - start) * K, rows.shape.digit_bits,
                        remainders + rows.count * row_words);
        shift_rows(remainders, end != blocks, digits, end - start, rows, 0);
      }
      for (size_t j = 0; j < rows.count; ++j) {
        Digit a[K];
        get_digits(a, remainders + j * row_words);
        split<1>(residues + first, stride, filled, a, load(signs), rows, j);
      }
    }
  }

  // Reconstruction: x = n_0 + M_0 (n_1 + M_1 (...))

  // Puts the value of the digits before n_j, modulo row j, in the place of n_j. The numbers are `step` words apart.
  template <size_t Vectors, size_t Step>
  [[gnu::noinline]] static void evaluate_below(Word *numbers, size_t step, size_t j, Entries<Step> deltas,
                                               size_t digit_bits) {
    const Digits z(digit_bits);
    const Words delta = deltas[j];
    Digit u[Vectors][K];
    SUNZI_UNROLL for (size_t v = 0; v < Vectors; ++v) get_digits(u[v], numbers + v * step + (j - 1) * row_words);
    for (size_t i = j - 1; i-- != 0;) {
      const Multiplier e = earlier_row(delta, deltas[i], z);
      SUNZI_UNROLL for (size_t v = 0; v < Vectors; ++v) {
        newton_step(u[v], numbers + v * step + i * row_words, e, z.multiplier(delta), z);
      }
    }
    SUNZI_UNROLL for (size_t v = 0; v < Vectors; ++v) put_digits(numbers + v * step + j * row_words, u[v]);
  }

  // Leaves adjacent numbers in lazy digits, each less than 2^-13 M outside [0, M).
  template <size_t Vectors, size_t Step>
  static void rebuild(Word *numbers, const Word *residues, size_t stride, size_t n, const Rows &rows) {
    const Entries<Step> deltas{rows.deltas}, entries{rows.entries};
    const size_t step = rows.count * row_words, bits = rows.shape.digit_bits;
    for (size_t i = 0; i < Vectors * K; ++i)
      store(numbers + i / K * step + i % K * lanes, zeros());
    for (size_t j = 0; j < rows.count; ++j) {
      if (j != 0)
        evaluate_below<Vectors>(numbers, step, j, deltas, bits);
      join_row<K, Vectors>(numbers + j * row_words, step, residues + rows.firsts[j] * stride, stride, n, deltas[j],
                           entries + j * gentle::joining_entries(rows.shape), rows.shape);
    }
    const Digits z(bits);
    for (size_t j = rows.count - 1; j-- != 0;)
      for (size_t v = 0; v < Vectors; ++v)
        times_row<K>(numbers + v * step + j * row_words, rows.count - j, z.multiplier(deltas[j]), z);
  }

  static void reconstruct(IntegerSlot *xs, const Word *residues, size_t stride, size_t n, sunzi_range range,
                          const gentle::Whole &whole, const Rows &rows, Word *scratch) {
    const size_t step = rows.count * row_words;
    for (size_t first = 0, vectors = 0; first < n; first += vectors * lanes) {
      const size_t filled = lesser(lanes, n - first);
      vectors = n - first >= panel_vectors * lanes ? panel_vectors : 1;
      (vectors == 1 ? rebuild<1, 1> : rebuild<panel_vectors, 1>)(scratch, residues + first, stride, filled, rows);
      for (size_t v = 0; v < vectors; ++v)
        write_in_range(xs + first + v * lanes, filled, scratch + v * step, range, whole, rows,
                       scratch + panel_vectors * step);
    }
  }

  // Leaves

  // A fraction x/P times the last row has the last digit of Newton's form as its integer part, and so on down. Each
  // product drops less than 2^51 units, of B^2 in the drift, so 2^9 rows drift by less than 2^-12.
  template <size_t Step>
  static void descend_lanes(Word *residues, size_t stride, size_t n, const Word *negative, const Word *fraction,
                            size_t point, const Rows &rows, Word *scratch) {
    const Entries<Step> deltas{rows.deltas};
    const size_t bits = rows.shape.digit_bits;
    const Digits z(bits);
    Word *digits = scratch + row_words;
    for (size_t i = 0; i < K; ++i)
      store(scratch + i * lanes, zeros());
    const size_t count = rows.count * K + gentle::guard_digits;
    cut_lazy_digits(digits - gentle::guard_digits * lanes, fraction, point - count * bits, count, bits);
    for (size_t j = rows.count; j-- != 0;)
      times_row<K>(scratch, j + 2, z.multiplier(deltas[j]), z);
    const Words rest = Digits::to_word(load_as<Digit>(digits - lanes)) + (Word{1} << (bits - 1));
    store_bits(digits, load_as<Digit>(digits) + Digits::from_word(signed_shift_right(rest, Words(bits))));

    const Words signs = negative != nullptr ? load(negative) : zeros();
    const auto step = [&](Digit(&u)[K], size_t j, size_t i) __attribute__((always_inline)) {
      newton_step(u, digits + i * row_words, earlier_row(deltas[j], deltas[i], z), z.multiplier(deltas[j]), z);
    };
    Digit u[K], next[K];
    if (rows.count % 2 != 0) {
      get_digits(u, digits);
      split<Step>(residues, stride, n, u, signs, rows, 0);
    }
    for (size_t j = rows.count % 2; j < rows.count; j += 2) {
      get_digits(u, digits + j * row_words);
      get_digits(next, digits + (j + 1) * row_words);
      step(next, j + 1, j);
      for (size_t i = j; i-- != 0;) {
        step(u, j, i);
        step(next, j + 1, i);
      }
      split<Step>(residues, stride, n, u, signs, rows, j);
      split<Step>(residues, stride, n, next, signs, rows, j + 1);
    }
  }

  template <size_t Step>
  static void ascend_lanes(Word *sums, size_t step, size_t size, const Word *residues, size_t stride, size_t n,
                           const Rows &rows, Word *scratch) {
    for (size_t first = 0, vectors = 0; first < n; first += vectors * lanes) {
      constexpr size_t most_vectors = Step == 1 ? panel_vectors : 1;
      vectors = n - first >= most_vectors * lanes ? most_vectors : 1;
      (vectors == 1 ? rebuild<1, Step> : rebuild<most_vectors, Step>)(scratch, residues + first, stride,
                                                                      lesser(lanes, n - first), rows);
      for (size_t v = 0; v < vectors; ++v, sums += step)
        join_fields(sums, size, rows.count * K, rows.shape.digit_bits, [&](size_t i) {
          return Digits::to_word(load_as<Digit>(scratch + v * rows.count * row_words + i * lanes));
        });
    }
  }

  static void descend(Word *residues, const IntegerView *fractions, bool negative, const Rows &rows, Word *scratch) {
    const size_t point = (rows.count * K + gentle::guard_digits) * rows.shape.digit_bits;
    Word *limbs = scratch + (rows.count + 1) * row_words, signs[lanes];
    transpose_limbs(limbs, fractions, lanes, 0, point / 64 + 2);
    store(signs, -static_cast<Word>(negative));
    descend_lanes<lanes>(residues, lanes, lanes, signs, limbs, point, rows, scratch);
  }

  static void ascend(IntegerSlot *sums, size_t size, const Word *residues, const Rows &rows, Word *scratch) {
    Word *limbs = scratch + rows.count * row_words;
    ascend_lanes<lanes>(limbs, 0, size, residues, lanes, lanes, rows, scratch);
    write_slots(sums, lanes, limbs, size, sign_bits(load(limbs + (size - 1) * lanes)));
  }
};

template <size_t K, size_t Step>
constexpr gentle::LeafKernels leaf_kernels{Conversions<K>::template descend_lanes<Step>,
                                           Conversions<K>::template ascend_lanes<Step>};

template <size_t K>
constexpr gentle::RowKernels row_kernels{
    Conversions<K>::scratch_words, Conversions<K>::reduce,  Conversions<K>::reconstruct, leaf_kernels<K, 1>,
    leaf_kernels<K, lanes>,        Conversions<K>::descend, Conversions<K>::ascend};

} // namespace

constinit const gentle::Kernels gentle_kernels{
    lanes,
    Digits::as_multiplier,
    Digits::set_modulus,
    {row_kernels<2>, row_kernels<3>, row_kernels<4>, row_kernels<5>, row_kernels<6>}};

} // namespace sunzi::SUNZI_TIER
