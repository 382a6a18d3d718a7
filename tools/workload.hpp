// Full-size random integers over a basis, and the entrants that convert them.
#pragma once

#include "tools/gmp_tree.hpp"
#include "tools/race.hpp"

#include <sunzi/sunzi.hpp>

namespace sunzi::tools {

enum class Direction { reduce, reconstruct };
enum class Interface { one, mpz_batch, limb_batch };

// The largest `count` primes below 2^bits.
std::vector<uint64_t> largest_primes(size_t count, unsigned bits);

struct Workload {
  Workload(std::vector<uint64_t> coprime_moduli, size_t n);
  Workload(size_t count, unsigned bits, size_t n) : Workload(largest_primes(count, bits), n) {}

  // Each run converts all the integers, on a prepared basis. The workload outlives the entrant.
  [[nodiscard]] Entrant sunzi(Direction direction, Interface interface) const {
    return sunzi(direction, interface, basis);
  }
  // On another basis of the same moduli, which outlives the entrant too.
  [[nodiscard]] Entrant sunzi(Direction direction, Interface interface, const Basis &on) const;
  [[nodiscard]] Entrant gmp(Direction direction);

  // For converters of one integer at a time, whose residues are adjacent.
  template <class Reduce> [[nodiscard]] Entrant reducing_each(std::string name, const Reduce &reduce) const {
    const auto out = std::make_shared<std::vector<uint64_t>>(residues.size());
    return {std::move(name),
            [=, this] {
              for (size_t k = 0, n = integers.size(), count = moduli.size(); k < n; ++k)
                reduce(&(*out)[k * count], k);
            },
            [=, this] { return *out == residues; }};
  }
  template <class Reconstruct>
  [[nodiscard]] Entrant reconstructing_each(std::string name, const Reconstruct &build) const {
    const auto out = std::make_shared<std::vector<mpz_class>>(integers.size());
    return {std::move(name),
            [=, this] {
              for (size_t k = 0, n = integers.size(), count = moduli.size(); k < n; ++k)
                build((*out)[k], &residues[k * count]);
            },
            [=, this] { return *out == integers; }};
  }

  std::vector<uint64_t> moduli;
  Basis basis;
  GmpTree tree;
  std::vector<mpz_class> integers;
  std::vector<mp_limb_t> magnitudes;
  std::vector<uint64_t> residues, rows; // by integer, and by modulus; both from the GMP tree
};

} // namespace sunzi::tools
