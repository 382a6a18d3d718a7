// Random integers with their residues, and entrants that convert them and check the results.
#include "tools/workload.hpp"

namespace sunzi::tools {
namespace {

// Runs convert(out) on a buffer of its own, which must end up as `expected`.
template <class T, class Convert> Entrant filling(const char *name, const std::vector<T> &expected, Convert convert) {
  const auto out = std::make_shared<std::vector<T>>(expected.size());
  return {name, [=] { convert(*out); }, [out, &expected] { return *out == expected; }};
}

} // namespace

std::vector<uint64_t> largest_primes(size_t count, unsigned bits) {
  const Basis enough = Basis::primes(count * bits, bits);
  return {enough.moduli().begin(), enough.moduli().begin() + count};
}

Workload::Workload(std::vector<uint64_t> coprime_moduli, size_t n)
    : moduli(std::move(coprime_moduli)), basis(moduli), tree(moduli), integers(n), magnitudes(n * basis.limbs()),
      residues(n * moduli.size()), rows(residues.size()) {
  const size_t count = moduli.size();
  gmp_randclass random(gmp_randinit_lc_2exp_size, 128);
  random.seed(1);
  const mpz_class product = basis.product();
  for (size_t k = 0; k < n; ++k) {
    integers[k] = random.get_z_range(product);
    mpz_export(&magnitudes[k * basis.limbs()], nullptr, -1, sizeof(mp_limb_t), 0, 0, integers[k].get_mpz_t());
    tree.reduce(&residues[k * count], integers[k]);
    for (size_t i = 0; i < count; ++i)
      rows[i * n + k] = residues[k * count + i];
  }
}

Entrant Workload::sunzi(Direction direction, Interface interface, const Basis &on) const {
  const size_t n = integers.size(), limbs = basis.limbs();
  const sunzi_basis *handle = on.get();
  const bool batch = interface != Interface::one;
  on.prepare(direction == Direction::reduce ? (batch ? SUNZI_REDUCE_BATCH : SUNZI_REDUCE_ONE)
                                            : (batch ? SUNZI_RECONSTRUCT_BATCH : SUNZI_RECONSTRUCT_ONE));
  if (!batch) {
    if (direction == Direction::reduce)
      return reducing_each("sunzi",
                           [=, this](uint64_t *r, size_t k) { sunzi_reduce(r, integers[k].get_mpz_t(), handle); });
    return reconstructing_each(
        "sunzi", [=](mpz_class &x, const uint64_t *r) { sunzi_reconstruct(x.get_mpz_t(), r, SUNZI_UNSIGNED, handle); });
  }
  if (interface == Interface::mpz_batch) {
    if (direction == Direction::reduce)
      return filling("sunzi", rows, [=, this, &on](auto &out) { on.reduce_batch(out, n, integers); });
    return filling("sunzi", integers, [=, this, &on](auto &out) { on.reconstruct_batch(out, rows, n); });
  }
  if (direction == Direction::reduce)
    return filling("limbs", rows, [=, this, &on](auto &out) { on.reduce_limbs(out, n, magnitudes, limbs); });
  return filling("limbs", magnitudes, [=, this, &on](auto &out) { on.reconstruct_limbs(out, limbs, {}, rows, n); });
}

Entrant Workload::gmp(Direction direction) {
  if (direction == Direction::reduce)
    return reducing_each("gmp", [this](uint64_t *r, size_t k) { tree.reduce(r, integers[k]); });
  return reconstructing_each("gmp", [this](mpz_class &x, const uint64_t *r) { tree.reconstruct(x, r); });
}

} // namespace sunzi::tools
