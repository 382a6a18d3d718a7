// Portable reduction: limbs times a row of 2^(64j) mod m, by Horner's rule over blocks of limbs. The three words of
// one block's sum join the next block as further limbs, so there is one division, at the end. On the vector tiers it
// wins for one integer and very few moduli.
//
// An integer of a few limbs, modulo a word m below 2^62, needs no division. Its sum s has two words, and s/m mod 1
// comes from 192 bits of 1/m, short by less than 4 units of 2^-64. Made an upper bound, it gives the residue as the
// integer part of its product with m.
#include "kernels/dense/packing.hpp"
#include "support/product_sum.hpp"

#include <utility>

namespace sunzi::portable {
namespace {

// Where Run products of a limb and a residue fit two words, the powers are plain residues, and the sum is shifted at
// the end. With Run = 1 they are shifted as the divisor is.
template <size_t Run> class ScalarReducer final : public Reducer {
public:
  ScalarReducer(const BasisView &basis, const Grouping &grouping)
      : moduli_(basis.moduli), packing_(basis, grouping), block_limbs_(block_limbs(basis)),
        table_(table_words(basis, grouping)) {
    Word *next = table_.data();
    for (size_t w = 0; w < packing_.words(); ++w) {
      const Divisor d = make_divisor(packing_.moduli()[w]);
      for (const Word field : {d.normal, d.reciprocal, d.shift})
        *next++ = field;
      // The words of 1/m, from the top. Each is the quotient of a shifted residue times 2^64.
      for (Word j = 0, rest = shifted_one(d); j < inverse_words; ++j) {
        const uint128 dividend = join_words(rest, 0);
        *next++ = low_word(dividend / d.normal);
        rest = -next[-1] * d.normal;
      }
      // A shifted sum is not shifted again, and the powers for its words are needed modulo d.normal, not just m.
      Word power = shifted_one(d);
      for (size_t j = 1; j <= block_limbs_ + sum_words; ++j) {
        *next++ = Run == 1 ? power : power >> d.shift;
        power = shifted_remainder(uint128{power} << (Run == 1 && j == block_limbs_ ? 64 - d.shift : 64), d);
      }
    }
    member_reciprocals_ = next;
    for (size_t i = 0; packing_.packed() && i < basis.count; ++i)
      *next++ = UINT64_MAX / moduli_[i];
  }

  static size_t bytes(const BasisView &basis, const Grouping &grouping) {
    return sizeof(ScalarReducer) + Packing::bytes(grouping) + Buffer::bytes(table_words(basis, grouping));
  }

  [[nodiscard]] size_t scratch_words(size_t /*n*/) const override { return 0; }

  void reduce(Word *residues, size_t stride, const IntegerView *xs, size_t n, Word * /*scratch*/) const override {
    if constexpr (Run > 1)
      if (n == 1 && xs->size - 1 < most_short_limbs)
        return with_constant<1, most_short_limbs>(xs->size, [&]<size_t Size>() __attribute__((always_inline)) {
          reduce_short<Size>(residues, stride, xs->limbs, xs->negative);
        });
    reduce_any(residues, stride, xs, n);
  }

private:
  using Members = std::pair<size_t, size_t>; // the first, and one past the last
  static constexpr size_t divisor_words = 3, inverse_words = Run > 1 ? 3 : 0, sum_words = 3;
  static constexpr size_t most_short_limbs = 10;

  [[nodiscard]] SUNZI_INLINE size_t row_words() const {
    return divisor_words + inverse_words + block_limbs_ + sum_words;
  }

  template <size_t Size>
  [[gnu::noinline]] void reduce_short(Word *residues, size_t stride, const mp_limb_t *x, bool negative) const {
    const Word *inverse = table_.data() + divisor_words, *word = packing_.moduli(), *end = word + packing_.words();
    const size_t step = row_words();
    const bool packed = packing_.packed();
    do {
      // A limb and Run products fit two words.
      uint128 sum = Size == 2 ? join_words(x[Size - 1], x[0]) : x[0];
      const Word *powers = inverse + inverse_words;
      SUNZI_UNROLL for (size_t j = 1; Size > 2 && j < Size; ++j) {
        // A full sum becomes a limb and one product.
        if (j > Run && (j - 2) % (Run - 1) == 0)
          sum = low_word(sum) + full_product(high_word(sum), powers[1]);
        sum += full_product(x[j], powers[j]);
      }
      const Word fraction = low_word(sum) * inverse[0] + high_word(full_product(low_word(sum), inverse[1])) +
                            high_word(sum) * inverse[1] + high_word(full_product(high_word(sum), inverse[2]));
      const Word r = high_word(full_product(negative ? -fraction : fraction + 4, *word));
      if (packed)
        write_members(residues, stride, members_of(static_cast<size_t>(word - packing_.moduli())), r);
      else
        *std::exchange(residues, residues + stride) = r;
      inverse += step;
    } while (++word != end);
  }

  [[gnu::noinline]] void reduce_any(Word *residues, size_t stride, const IntegerView *xs, size_t n) const {
    const Word *row = table_.data();
    for (size_t w = 0; w < packing_.words(); ++w, row += row_words()) {
      const Divisor d{row[0], row[1], row[2]};
      const Members members = members_of(w);
      for (size_t k = 0; k < n; ++k) {
        const Word r = shifted_residue(xs[k], row + divisor_words + inverse_words, d);
        write_members(residues + k, stride, members, (xs[k].negative && r != 0 ? d.normal - r : r) >> d.shift);
      }
    }
  }

  [[nodiscard]] SUNZI_INLINE Members members_of(size_t w) const { return {packing_.first(w), packing_.first(w + 1)}; }

  SUNZI_INLINE void write_members(Word *residues, size_t stride, Members members, Word r) const {
    const auto [first, end] = members;
    if (end - first == 1)
      residues[first * stride] = r;
    else
      for (size_t i = first; i < end; ++i)
        residues[i * stride] = member_residue(r, i);
  }

  static size_t block_limbs(const BasisView &basis) { return lesser(greater(basis.limbs, 12), 64); }
  static size_t table_words(const BasisView &basis, const Grouping &grouping) {
    return grouping.words * (divisor_words + inverse_words + block_limbs(basis) + sum_words) +
           (grouping.members > 1 ? basis.count : 0);
  }

  SUNZI_INLINE Word shifted_residue(const IntegerView &x, const Word *powers, const Divisor &d) const {
    if (x.size <= 1)
      return x.size == 0 ? 0 : shifted_product(x.limbs[0], Run == 1 ? powers[0] : powers[0] << d.shift, d);
    size_t start = 0;
    while (x.size - start > block_limbs_)
      start += block_limbs_;
    ProductSum sum;
    add_block(sum, x.limbs + start, powers, x.size - start);
    while (start != 0) {
      start -= block_limbs_;
      ProductSum above = sum;
      sum = {};
      add_block(sum, x.limbs + start, powers, block_limbs_);
      SUNZI_UNROLL for (size_t j = 0; j < sum_words; ++j) sum.add(above.shift_out(), powers[block_limbs_ + j]);
    }
    if constexpr (Run > 1)
      sum.shift_left(d.shift);
    return sum.remainder(d);
  }

  SUNZI_INLINE static void add_block(ProductSum &sum, const Word *limbs, const Word *powers, size_t n) {
    Run == 1 ? sum.add(limbs, powers, n) : sum.add_in_runs<Run>(limbs, powers, n);
  }

  // Barrett's quotient is short by at most 1.
  [[nodiscard]] Word member_residue(Word a, size_t i) const {
    const Word r = a - high_word(full_product(a, member_reciprocals_[i])) * moduli_[i];
    return r >= moduli_[i] ? r - moduli_[i] : r;
  }

  const Word *moduli_;
  Packing packing_;
  size_t block_limbs_;
  Buffer table_; // per word its Divisor, 1/m and its powers; then the members' reciprocals
  const Word *member_reciprocals_;
};

Reducer *make_scalar_reducer(const BasisView &basis) {
  const Grouping grouping = group_moduli(basis, UINT64_MAX);
  const size_t run = products_per_run(basis.count != 0 ? grouping.longest_bits : 64);
  if (run == 16)
    return new ScalarReducer<16>(basis, grouping);
  if (run == 4)
    return new ScalarReducer<4>(basis, grouping);
  return new ScalarReducer<1>(basis, grouping);
}

} // namespace

const Factory<Reducer> scalar_reducer{
    [](const BasisView &basis) { return ScalarReducer<4>::bytes(basis, group_moduli(basis, UINT64_MAX)); },
    make_scalar_reducer};

} // namespace sunzi::portable
