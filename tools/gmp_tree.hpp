// The baseline: what a careful user of GMP writes. A stored product tree with leaves of 16 moduli, mpz_tdiv_r down and
// mpz_fdiv_ui at the leaves; cofactor sums up, and one division at the root. Temporaries are kept between calls.
#pragma once

#include <gmpxx.h>

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

namespace sunzi::tools {

class GmpTree {
public:
  // At least one modulus; they are coprime, and in [2, 2^63).
  explicit GmpTree(std::span<const uint64_t> moduli);

  // x is in [0, M).
  void reduce(uint64_t *residues, const mpz_class &x) { descend(*root_, residues, x); }
  void reconstruct(mpz_class &x, const uint64_t *residues);

private:
  struct Node {
    size_t first = 0, end = 0;
    mpz_class product = 1, value, spare;
    std::unique_ptr<Node> left, right;
  };
  struct Modulus {
    unsigned long m, weight, weight_quotient; // as GMP takes them
    mpz_class cofactor;                       // within its leaf
  };

  std::unique_ptr<Node> grow(size_t first, size_t end);
  void set_weights(const Node &node, const mpz_class &outside);
  void descend(Node &node, uint64_t *residues, const mpz_class &x);
  void ascend(Node &node, const uint64_t *residues);

  std::vector<Modulus> moduli_;
  std::unique_ptr<Node> root_;
};

} // namespace sunzi::tools
