#include "bench/peers.hpp"

#include <fflas-ffpack/fflas/fflas.h>
#include <fflas-ffpack/field/rns-double.h>

#include <algorithm>
#include <bit>

namespace sunzi::bench {
namespace {

// Its sums of 16-bit digits times residues must fit a double, and its fields stop at 26 bits.
std::vector<double> primes_for(size_t capacity_bits) {
  const auto bits = static_cast<unsigned>(std::min<size_t>(26, 53 - 16 - std::bit_width(capacity_bits / 16 + 2)));
  const Basis basis = Basis::primes(capacity_bits, bits);
  return {basis.moduli().begin(), basis.moduli().end()};
}

struct Conversion {
  explicit Conversion(const tools::Workload &workload)
      : n(workload.integers.size()), capacity_bits(mpz_sizeinbase(sunzi_basis_product(workload.basis.get()), 2)),
        rns(primes_for(capacity_bits)), integers(n), out(n), rows(n * rns._size) {
    for (size_t k = 0; k < n; ++k)
      mpz_set(integers[k].get_mpz(), workload.integers[k].get_mpz_t());
    reduce();
    reconstruct();
  }

  void reduce() { rns.init(1, n, rows.data(), n, integers.data(), n, (capacity_bits + 15) / 16); }
  void reconstruct() { rns.convert(1, n, 0, out.data(), n, rows.data(), n); }

  // Its results are signed.
  [[nodiscard]] bool integers_came_back() const {
    return std::ranges::equal(out, integers,
                              [this](const auto &y, const auto &x) { return y == x || y + rns._M == x; });
  }

  size_t n, capacity_bits;
  FFPACK::rns_double rns;
  std::vector<Givaro::Integer> integers, out;
  std::vector<double, AlignedAllocator<double, Alignment::CACHE_LINE>> rows;
};

} // namespace

tools::Entrant fflas_entrant(const tools::Workload &workload, tools::Direction direction) {
  const auto c = std::make_shared<Conversion>(workload);
  if (direction == tools::Direction::reconstruct)
    return {"fflas", [c] { c->reconstruct(); }, [c] { return c->integers_came_back(); }};
  return {"fflas", [c] { c->reduce(); },
          [c] {
            c->reconstruct();
            return c->integers_came_back();
          }};
}

} // namespace sunzi::bench
