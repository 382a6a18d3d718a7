// Vector reconstruction of a batch, with an integer in each lane: factors times a table of the cofactors' digits.
// Terms go by chunks, so that the factors stay in the first-level cache while the table streams past once a panel.
#pragma once

#include "kernels/dense/vector_terms.hpp"

namespace sunzi::SUNZI_TIER {

template <class A> class BatchReconstructor final : public Reconstructor {
public:
  BatchReconstructor(const Leaf &leaf, const Grouping &grouping)
      : terms_(leaf, grouping), chunk_terms_(ceil_div(terms_.count(), ceil_div(terms_.count(), A::chunk_terms))),
        table_(Terms::padded_digits(leaf, grouping)) {
    terms_.for_each_cofactor_vector(leaf, [this](size_t term, size_t column, Words digits) {
      const size_t first = term - static_cast<unsigned>(term) % static_cast<unsigned>(chunk_terms_);
      store(table_.data() + chunk_offset(first) + column * chunk_size(first) + (term - first) * lanes, digits);
    });
  }

  static size_t bytes(const Leaf &leaf, const Grouping &grouping) {
    return sizeof(BatchReconstructor) + Terms::bytes(grouping) + Buffer::bytes(Terms::padded_digits(leaf, grouping));
  }

  [[nodiscard]] size_t scratch_words(size_t /*n*/) const override {
    return (chunk_terms_ * A::pieces + column_rows()) * panel_size + (terms_.limbs + lanes) * lanes;
  }

  void reconstruct(IntegerSlot *xs, const Word *residues, size_t stride, size_t n, sunzi_range range,
                   Word *scratch) const override {
    size_t k = 0;
    for (; k + panel_size <= n; k += panel_size)
      reconstruct_panel<panel_vectors<A>>(xs + k, residues + k, stride, panel_size, range, scratch);
    for (; k < n; k += lanes)
      reconstruct_panel<1>(xs + k, residues + k, stride, lesser(lanes, n - k), range, scratch);
  }

private:
  using Terms = VectorTerms<A>;
  using Sum = typename A::Sum;
  static constexpr size_t panel_size = panel_vectors<A> * lanes, table_lead_words = 512;
  static_assert(batch_grain % panel_size == 0);

  [[nodiscard]] SUNZI_INLINE size_t chunk_size(size_t first) const {
    return lesser(chunk_terms_, terms_.count() - first);
  }
  [[nodiscard]] SUNZI_INLINE size_t chunk_offset(size_t first) const { return first * round_up(terms_.columns, lanes); }
  // The upper parts of the last sums spill past the last column.
  [[nodiscard]] SUNZI_INLINE size_t column_rows() const { return terms_.columns + A::parts - 1; }

  template <size_t Vectors>
  void reconstruct_panel(IntegerSlot *xs, const Word *residues, size_t stride, size_t n, sunzi_range range,
                         Word *scratch) const {
    constexpr size_t row = Vectors * lanes;
    Word *factors = scratch, *columns = factors + chunk_terms_ * A::pieces * row;
    start_columns<Vectors>(columns);

    Reals estimates[Vectors] = {};
    unsigned doubtful[Vectors] = {};
    for (size_t first = 0; first < terms_.count(); first += chunk_terms_) {
      const size_t size = chunk_size(first), words = terms_.reader.packing().words();
      Word *next = factors;
      const auto put_factor = [&next](Words partial) {
        SUNZI_UNROLL for (size_t k = 0; k < A::pieces; ++k, next += lanes) store(next, A::piece(partial, k));
      };
      for (size_t w = first; w < lesser(first + size, words); ++w) {
        prefetch_rows(residues, stride, row, terms_.reader.packing(), w, w + 1);
        terms_.reader.template read_rows<Vectors>(residues, stride, n, w, [&](size_t v, Words factor) {
          Terms::add_share(estimates[v], factor, terms_.reader.words().down(w));
          put_factor(factor);
        });
      }
      for (size_t v = 0; first + size > words && v < Vectors; ++v)
        put_factor(A::quotient(quotient_for(range, estimates[v], doubtful[v])));

      const Word *table = table_.data() + chunk_offset(first);
      const auto digits_of = [&](size_t j) { return table + (j - j % lanes) * size + j % lanes; };
      size_t j = 0;
      for (; j + tile_width <= terms_.columns; j += tile_width)
        sum_chunk<Vectors, tile_width>(columns + j * row, digits_of(j), factors, size);
      for (; j < terms_.columns; ++j)
        sum_chunk<Vectors, 1>(columns + j * row, digits_of(j), factors, size);
    }

    for (size_t v = 0; v < Vectors; ++v)
      write_integers(xs + v * lanes, lesser(lanes, n - v * lanes), columns + v * lanes, row, doubtful[v], range,
                     columns + column_rows() * row);
  }

  // Takes off in advance what the chunks' empty sums will add.
  template <size_t Vectors> void start_columns(Word *columns) const {
    Words start = column_start<A>;
    const auto put_row = [&] {
      SUNZI_UNROLL for (size_t v = 0; v < Vectors; ++v, columns += lanes) store(columns, start);
    };
    SUNZI_UNROLL for (size_t k = 0; k < A::parts; ++k) {
      for (size_t first = 0; first < terms_.count(); first += chunk_terms_)
        start -= A::part(A::empty(), k);
      put_row();
    }
    for (size_t j = A::parts; j < column_rows(); ++j)
      put_row();
  }

  // Adds one chunk's products with Width digits of the cofactors to the columns.
  template <size_t Vectors, size_t Width>
  [[gnu::noinline]] static void sum_chunk(Word *columns, const Word *digits, const Word *factors, size_t size) {
    Sum sums[Vectors][Width];
    empty_sums<A>(sums);
    const Word *end = digits + size * lanes;
    do {
      add_products<A>(
          sums, [digits](size_t j) { return Words(digits[j]); },
          [factors](size_t v, size_t k) { return load(factors + (v * A::pieces + k) * lanes); });
      prefetch(digits, table_lead_words, 1);
      factors += Vectors * A::pieces * lanes;
      digits += lanes;
    } while (digits != end);
    SUNZI_UNROLL for (size_t j = 0; j < Width + A::parts - 1; ++j) {
      SUNZI_UNROLL for (size_t v = 0; v < Vectors; ++v, columns += lanes) {
        Words column = load(columns);
        SUNZI_UNROLL for (size_t k = 0; k < A::parts; ++k) {
          if (k <= j && j - k < Width)
            column += A::part(sums[v][j - k], k);
        }
        store(columns, column);
      }
    }
  }

  // From the columns of one vector, `step` words apart, to n integers.
  void write_integers(IntegerSlot *xs, size_t n, const Word *columns, size_t step, unsigned doubtful, sunzi_range range,
                      Word *limbs) const {
    const Words top_digit = join_digits<A, Words>(
        terms_.columns, [=](size_t j) { return load(columns + j * step); },
        [=](size_t j, Words limb) { store(limbs + j * lanes, limb); });
    write_results(xs, n, limbs, sign_mask(top_digit << (63 - terms_.sign_bit())), doubtful, range, terms_.product,
                  terms_.limbs);
  }

  Terms terms_;
  size_t chunk_terms_; // evened out over the chunks
  Buffer table_;       // by chunk, then vector of columns, then term
};

} // namespace sunzi::SUNZI_TIER
