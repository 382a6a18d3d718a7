// The factors and the quotients of a batch, as plain words.
#pragma once

#include "kernels/dense/quotient.hpp"
#include "kernels/extension/factor_reader.hpp"
#include "kernels/extension/kernels.hpp"

namespace sunzi::SUNZI_TIER {

template <class A> class VectorWeigher final : public Weigher {
public:
  VectorWeigher(const BasisView &basis, const Grouping &grouping) : reader_(basis, grouping) {}

  [[nodiscard]] size_t scratch_words(size_t /*n*/) const override { return 0; }

  Doubts weigh(Word *factors, const Residues &residues, size_t n, size_t ahead, sunzi_range range,
               Word * /*scratch*/) const override {
    Doubts doubts = 0;
    read_panels<vectors>(residues, n, ahead, [&](const auto &panel, size_t k) __attribute__((always_inline)) {
      doubts |= weigh_panel(factors + k, panel, range) << k;
    });
    return doubts;
  }

private:
  static constexpr size_t vectors = 6;
  static_assert(batch_grain % (vectors * lanes) == 0);

  template <class Panel> SUNZI_INLINE Doubts weigh_panel(Word *row, const Panel &panel, sunzi_range range) const {
    Reals estimates[vectors] = {};
    for (size_t w = 0; w < reader_.packing().words(); ++w, row += batch_grain)
      reader_.read_row(row, estimates, panel, w);
    Doubts doubts = 0;
    SUNZI_UNROLL for (size_t v = 0; v < vectors; ++v) {
      unsigned doubtful = 0;
      store(row + v * lanes, rounded_words(sure_quotient(range, estimates[v], doubtful)));
      doubts |= Doubts{doubtful} << (v * lanes);
    }
    return doubts;
  }

  FactorReader<A> reader_;
};

} // namespace sunzi::SUNZI_TIER
