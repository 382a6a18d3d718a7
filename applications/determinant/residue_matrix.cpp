// A dense matrix is kept as panels for the vector tiles, and a sparse one as a list of each column's entries.
#include "applications/determinant/residue_matrix.hpp"

#include "applications/determinant/planner.hpp"
#include "kernels/matrix/product.hpp"

#include <numeric>

namespace sunzi::applications {
namespace {

class DenseResidues final : public ResidueMatrix {
public:
  DenseResidues(matrix::Input a, const PlannedBasis &basis, const Team &team)
      : n_(a.rows), moduli_(basis.moduli()), panels_words_(kernels_.panels_words(n_, n_)),
        panels_(moduli_.size() * panels_words_) {
    const size_t stride = matrix::padded_row_words(round_up(costs::ample_batch_integers, n_));
    Scratch room(moduli_.size() * stride);
    matrix::pack_residues(panels_.data(), a, basis, kernels_, team, {room.data(), stride});
  }

  void multiply(Word *row, size_t i) const override {
    Scratch scratch(2 * matrix::padded_row_words(n_));
    kernels_.multiply(row, 1, n_, n_, panels_.data() + i * panels_words_, moduli_[i], scratch.data());
  }

private:
  const matrix::Kernels &kernels_ = word_kernels();
  size_t n_;
  std::span<const Word> moduli_;
  size_t panels_words_;
  Buffer panels_;
};

class SparseResidues final : public ResidueMatrix {
public:
  SparseResidues(matrix::Input a, const PlannedBasis &basis) : moduli_(basis.moduli()), ends_(a.rows + 1) {
    a.for_each([&](mpz_srcptr x, size_t, size_t j) { ends_[j + 1] += mpz_sgn(x) != 0 ? 1 : 0; });
    std::partial_sum(ends_.begin(), ends_.end(), ends_.begin());
    const size_t count = ends_.back();
    ends_.pop_back();
    rows_.resize(count);
    std::vector<mpz_srcptr> entries(count);
    a.for_each([&](mpz_srcptr x, size_t i, size_t j) {
      if (mpz_sgn(x) != 0) {
        rows_[ends_[j]] = static_cast<uint32_t>(i);
        entries[ends_[j]++] = x;
      }
    });
    residues_.resize(moduli_.size() * count);
    reduce_runs(WordRows{residues_.data(), count}, count, basis, [&](size_t k) { return view_of(entries[k]); });
  }

  // A column has at most 2^24 entries, and a product at most 100 bits.
  void multiply(Word *row, size_t i) const override {
    const Word *residues = residues_.data() + i * rows_.size();
    const Divisor divisor = make_divisor(moduli_[i]);
    Scratch given(ends_.size());
    std::copy_n(row, ends_.size(), given.data());
    for (size_t j = 0, k = 0; j < ends_.size(); ++j) {
      uint128 sum = 0;
      for (; k < ends_[j]; ++k)
        sum += full_product(given.data()[rows_[k]], residues[k]);
      row[j] = product_mod(shifted_remainder(sum, divisor), 1, divisor);
    }
  }

private:
  std::span<const Word> moduli_;
  std::vector<size_t> ends_; // of each column's entries
  std::vector<uint32_t> rows_;
  std::vector<Word> residues_;
};

} // namespace

std::unique_ptr<const ResidueMatrix> ResidueMatrix::make(matrix::Input a, const PlannedBasis &basis, bool is_sparse,
                                                         const Team &team) {
  if (is_sparse)
    return std::make_unique<SparseResidues>(a, basis);
  return std::make_unique<DenseResidues>(a, basis, team);
}

} // namespace sunzi::applications
