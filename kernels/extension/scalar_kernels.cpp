// The portable kernels, an integer at a time. The vector tiers use the last for a few integers, or very many moduli.
#include "costs/crossovers.hpp"
#include "kernels/dense/scalar_reader.hpp"
#include "kernels/extension/fractions.hpp"
#include "kernels/extension/kernels.hpp"

#include <algorithm>

namespace sunzi {

Weigher::Weigher() = default;
Weigher::~Weigher() = default;
Combiner::Combiner() = default;
Combiner::~Combiner() = default;
ModReconstructor::ModReconstructor() = default;
ModReconstructor::~ModReconstructor() = default;

namespace portable {
namespace {

// Writes integer k's factors and then its quotient, `step` apart. Returns whether that is in doubt. `column` is
// scratch, with a word for each modulus.
bool read_terms(Word *factors, size_t step, const ScalarReader &reader, const Residues &residues, size_t k,
                sunzi_range range, Word *column) {
  const size_t words = reader.packing().words();
  for (size_t i = 0; !residues.is_words() && i < residues.count; ++i)
    column[i] = residues.get(i, k);
  uint128 sum = residues.is_words() ? reader.read(factors, step, words, residues.words() + k, residues.stride / 8)
                                    : reader.read(factors, step, words, column, 1);
  // One unit short of a half, so that a tie is in doubt too.
  sum += range == SUNZI_UNSIGNED ? 0 : low_mask(63);
  factors[words * step] = high_word(sum);
  return ~low_word(sum) <= 2 * words;
}

class ScalarWeigher final : public Weigher {
public:
  ScalarWeigher(const BasisView &basis, const Grouping &grouping) : count_(basis.count), reader_(basis, grouping) {}

  [[nodiscard]] size_t scratch_words(size_t /*n*/) const override { return count_; }

  Doubts weigh(Word *factors, const Residues &residues, size_t n, size_t /*ahead*/, sunzi_range range,
               Word *scratch) const override {
    Doubts doubts = 0;
    for (size_t k = 0; k < n; ++k)
      doubts |= Doubts{read_terms(factors + k, batch_grain, reader_, residues, k, range, scratch)} << k;
    return doubts;
  }

private:
  size_t count_;
  ScalarReader reader_;
};

class ScalarCombiner final : public Combiner {
public:
  explicit ScalarCombiner(const Combination &matrix)
      : terms_(matrix.terms), packing_(matrix.targets, matrix.grouping),
        entries_(matrix.entries, matrix.entries + terms_ * packing_.words()) {
    for (size_t w = 0; w < packing_.words(); ++w) {
      const Divisor d = divisors_.emplace_back(make_divisor(packing_.moduli()[w]));
      std::for_each_n(&entries_[w * terms_], terms_, [d](Word &entry) { entry <<= d.shift; });
    }
  }

  [[nodiscard]] size_t scratch_words(size_t /*n*/) const override { return terms_; }

  void combine(const Residues &out, const Word *factors, size_t n, size_t /*ahead*/, Word *column) const override {
    for (size_t k = 0; k < n; ++k) {
      for (size_t term = 0; term < terms_; ++term)
        column[term] = factors[term * batch_grain + k];
      for (size_t w = 0; w < packing_.words(); ++w) {
        ProductSum sum;
        sum.add(column, &entries_[w * terms_], terms_);
        const Word r = sum.remainder(divisors_[w]) >> divisors_[w].shift;
        for (size_t i = packing_.first(w); i < packing_.first(w + 1); ++i)
          out.set(i, k, r < out.moduli[i] ? r : r % out.moduli[i]);
      }
    }
  }

private:
  size_t terms_;
  Packing packing_;
  std::vector<Word> entries_; // shifted residues
  std::vector<Divisor> divisors_;
};

// The sum is below 2^90 N. Its quotient by N, or one less, comes from the same factors times the fractions, and is two
// more terms.
class ScalarModReconstructor final : public ModReconstructor {
public:
  explicit ScalarModReconstructor(const ModTerms &terms)
      : count_(terms.basis.count), terms_(terms.grouping.words + 1), modulus_(terms.modulus),
        reader_(terms.basis, terms.grouping), fractions_(terms.fractions, terms.fractions + terms_),
        table_((terms_ + 2) * (modulus_.size + 1)) {
    LimbVector minus_n(modulus_.size + 1);
    minus_n.back() = -mpn_neg(minus_n.data(), modulus_.data, mp_size(modulus_.size));
    for (size_t j = 0; j <= modulus_.size; ++j) {
      Word *row = &table_[j * (terms_ + 2)];
      for (size_t term = 0; j < modulus_.size && term < terms_; ++term)
        row[term] = terms.coefficients[term * modulus_.size + j];
      row[terms_] = minus_n[j];
      row[terms_ + 1] = j == 0 ? 0 : minus_n[j - 1];
    }
  }

  [[nodiscard]] size_t scratch_words(size_t /*n*/) const override { return terms_ + 2 + count_; }

  Doubts reconstruct(IntegerSlot *xs, const Residues &residues, size_t n, size_t /*ahead*/, sunzi_range range,
                     Word *factors) const override {
    Doubts doubts = 0;
    for (size_t k = 0; k < n; ++k) {
      doubts |= Doubts{read_terms(factors, 1, reader_, residues, k, range, factors + terms_ + 2)} << k;
      const uint128 multiple = sum_of_fractions(factors, 1, fractions_, 0).whole;
      factors[terms_] = low_word(multiple);
      factors[terms_ + 1] = high_word(multiple);
      sum_terms(xs[k].limbs, factors);
      xs[k].negative = false;
    }
    return doubts;
  }

private:
  void sum_terms(mp_limb_t *x, const Word *factors) const {
    const size_t size = modulus_.size, row = terms_ + 2;
    ProductSum sum;
    for (size_t j = 0; j < size; ++j) {
      sum.add(factors, &table_[j * row], row);
      x[j] = sum.shift_out();
    }
    sum.add(factors + terms_, &table_[size * row + terms_], 2);
    if (sum.shift_out() != 0 || mpn_cmp(x, modulus_.data, mp_size(size)) >= 0)
      mpn_sub_n(x, x, modulus_.data, mp_size(size));
  }

  size_t count_, terms_;
  Limbs modulus_;
  ScalarReader reader_;
  std::vector<uint128> fractions_;
  std::vector<Word> table_; // limb by limb, and one more than N has
};

} // namespace

constinit const ExtensionKernels extension_kernels{
    false, [](size_t, size_t) { return costs::scalar_product_tenths; },
    [](const BasisView &basis, const Grouping &grouping) -> Weigher * { return new ScalarWeigher(basis, grouping); },
    [](const Combination &matrix) -> Combiner * { return new ScalarCombiner(matrix); },
    [](const ModTerms &terms) -> ModReconstructor * { return new ScalarModReconstructor(terms); }};

} // namespace portable
} // namespace sunzi
