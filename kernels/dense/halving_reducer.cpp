// Portable reduction for a long basis. Dividing by the product of each half of the moduli costs less than the half of
// the dense terms that it saves, long before a tree of fractions pays.
#include "kernels/dense/dense.hpp"
#include "kernels/dense/word_products.hpp"

#include <algorithm>
#include <memory>
#include <numeric>

namespace sunzi::portable {
namespace {

constexpr size_t most_unhalved_limbs = 180;

// Its limbs are an upper bound, and it has no product.
Leaf half_of(const Leaf &leaf, size_t side) {
  const Word *first = leaf.moduli + side * (leaf.count / 2);
  const size_t count = (leaf.count + side) / 2;
  const size_t bits =
      std::accumulate(first, first + count, size_t{0}, [](size_t sum, Word m) { return sum + bit_length(m); });
  return {first, count, nullptr, limbs_for(bits), nullptr};
}

class HalvingReducer final : public Reducer {
public:
  explicit HalvingReducer(const Leaf &leaf) : halves_{Half(half_of(leaf, 0)), Half(half_of(leaf, 1))} {}

  static size_t bytes(const Leaf &leaf) {
    size_t total = sizeof(HalvingReducer);
    for (const Leaf &half : {half_of(leaf, 0), half_of(leaf, 1)})
      total += 8 * (half.limbs + 1) + dense_reducer.bytes(half);
    return total;
  }

  [[nodiscard]] size_t scratch_words(size_t n) const override {
    return greater(halves_[0].scratch_words(n), halves_[1].scratch_words(n));
  }

  void reduce(Word *residues, size_t stride, const IntegerView *xs, size_t n, Word *scratch) const override {
    for (size_t first = 0; first < n; first += pass) {
      halves_[0].reduce(residues + first, stride, xs + first, lesser(pass, n - first), scratch);
      halves_[1].reduce(residues + halves_[0].count * stride + first, stride, xs + first, lesser(pass, n - first),
                        scratch);
    }
  }

private:
  // These share a line of each row.
  static constexpr size_t pass = 8;

  struct Half {
    explicit Half(const Leaf &leaf)
        : count(leaf.count), product(product_of_words({leaf.moduli, leaf.count})), plan(dense_reducer.make(leaf)) {
      product.shrink_to_fit();
    }

    [[nodiscard]] size_t scratch_words(size_t n) const {
      return lesser(n, pass) * product.size() + greater(2 * most_dividend_limbs(), plan->scratch_words(n));
    }

    [[nodiscard]] size_t most_dividend_limbs() const { return 3 * product.size(); }

    // A longer integer goes in pieces from its top, so that the scratch does not depend on it.
    IntegerView remainder(mp_limb_t *r, IntegerView x, Word *scratch) const {
      const size_t size = product.size();
      if (x.size <= size)
        return x;
      mp_limb_t *quotient = scratch, *dividend = scratch + most_dividend_limbs();
      size_t low = x.size - lesser(x.size, most_dividend_limbs());
      mpn_tdiv_qr(quotient, r, 0, x.limbs + low, mp_size(x.size - low), product.data(), mp_size(size));
      while (low != 0) {
        const size_t step = lesser(low, most_dividend_limbs() - size);
        low -= step;
        std::copy_n(r, size, std::copy_n(x.limbs + low, step, dividend));
        mpn_tdiv_qr(quotient, r, 0, dividend, mp_size(step + size), product.data(), mp_size(size));
      }
      return {r, trimmed_size(r, size), x.negative};
    }

    void reduce(Word *residues, size_t stride, const IntegerView *xs, size_t n, Word *scratch) const {
      Word *rest = scratch + n * product.size();
      IntegerView remainders[pass];
      for (size_t k = 0; k < n; ++k)
        remainders[k] = remainder(scratch + k * product.size(), xs[k], rest);
      plan->reduce(residues, stride, remainders, n, rest);
    }

    size_t count;
    LimbVector product;
    std::unique_ptr<const Reducer> plan;
  };

  Half halves_[2];
};

} // namespace

const Factory<Reducer> dense_reducer{
    [](const Leaf &leaf) {
      return leaf.limbs > most_unhalved_limbs ? HalvingReducer::bytes(leaf) : scalar_reducer.bytes(leaf);
    },
    [](const Leaf &leaf) -> Reducer * {
      return leaf.limbs > most_unhalved_limbs ? new HalvingReducer(leaf) : scalar_reducer.make(leaf);
    }};

} // namespace sunzi::portable
