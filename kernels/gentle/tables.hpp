// The tables that the gentle kernels read.
#pragma once

#include "kernels/gentle/kernels.hpp"
#include "support/buffer.hpp"
#include "support/limbs.hpp"

#include <vector>

namespace sunzi::gentle {

// A run of rows, dealt in turn to `lanes` leaves of `depth` rows. A batch is one leaf.
class Deal {
public:
  Deal(const Word *all, size_t rows, const RowShape &row_shape, size_t leaves, size_t leaf_rows);

  static size_t bytes(size_t leaves, size_t leaf_rows) { return 8 * (leaves + 1) * (leaf_rows + 4); }

  // The kernels for a leaf in each lane have a vector of residues for each modulus of a leaf. These two move between
  // that form and the run's own residues.
  [[nodiscard]] size_t residue_words() const { return depth * shape.moduli * lanes; }
  void gather(Word *in_lanes, const Word *residues, size_t stride) const;
  void scatter(Word *residues, size_t stride, const Word *in_lanes) const;

  const Word *moduli;
  RowShape shape;
  size_t lanes, depth;
  std::vector<std::vector<size_t>> firsts; // for each leaf, where its rows start among the moduli, by ascending d
  std::vector<size_t> places;              // where they start among the vectors of residues
};

class Tables {
public:
  // To split the rows.
  explicit Tables(const Deal &deal);
  // To join them into the sum of r_i w_i P/m_i modulo P, where P is the leaf's product.
  Tables(const Deal &deal, const Word *weights);

  [[nodiscard]] Rows rows(const size_t *firsts) const {
    return {shape_, depth_, firsts, words_.data(), words_.data() + depth_ * lanes_};
  }

  static size_t bytes(size_t rows, size_t entries) { return Buffer::bytes(rows * (entries + 1)); }

private:
  Tables(const Deal &deal, size_t entries);
  void set_row(size_t lane, size_t row, const Word *entries);

  RowShape shape_;
  size_t lanes_, depth_, entries_;
  Buffer words_;
};

// The `count` low digits of a number.
void cut_digits(Word *digits, size_t count, size_t digit_bits, Limbs x);

} // namespace sunzi::gentle
