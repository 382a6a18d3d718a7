// Numerators and denominators are reduced as two batches, and a run of denominators shares one inversion.
#include "kernels/rational/mapper.hpp"

#include "kernels/basis/runs.hpp"

namespace sunzi::rational {
namespace {

// Divides each x by its denominator, with Montgomery's simultaneous inversion. Returns whether all have inverses.
bool divide_row(Word *xs, const Word *dens, size_t n, Word m) {
  const Divisor d = make_divisor(m);
  // Each x takes the product of the denominators before it, and then the inverse of those up to its own.
  Word product = shifted_one(d), before[most_integers_per_run];
  for (size_t k = 0; k < n; ++k) {
    before[k] = shifted_product(xs[k], product, d);
    product = shifted_product(dens[k], product, d);
  }
  Word inverse = inverse_mod(product >> d.shift, m);
  if (inverse != m) {
    for (size_t k = n; k-- != 0; inverse = product_mod(inverse, dens[k], d))
      xs[k] = shifted_product(inverse, before[k], d) >> d.shift;
    return true;
  }
  if (n == 1) {
    *xs = 0;
  } else {
    divide_row(xs, dens, n / 2, m);
    divide_row(xs + n / 2, dens + n / 2, n - n / 2, m);
  }
  return false;
}

} // namespace

void reduce_rationals(Word *residues, size_t stride, unsigned char *bad, mpq_srcptr qs, size_t n,
                      const PlannedBasis &basis) {
  constexpr size_t most_held_residues = size_t{1} << 22;
  const std::span moduli = basis.moduli();
  std::fill_n(bad, moduli.size(), 0);
  if (moduli.empty() || n == 0)
    return;
  reduce_runs(WordRows{residues, stride}, n, basis, [qs](size_t k) { return view_of(mpq_numref(qs + k)); });
  const size_t run = std::min({n, most_integers_per_run, greater(most_held_residues / moduli.size(), 8)});
  Scratch dens(run * moduli.size());
  const Team team(n * moduli.size() > costs::least_shared_quotients ? basis.options().threads : 1);
  for (size_t first = 0; first < n; first += run) {
    const size_t count = lesser(run, n - first);
    reduce_runs(WordRows{dens.data(), count}, count, basis,
                [=](size_t k) { return view_of(mpq_denref(qs + first + k)); });
    team.for_each(moduli.size(), [&](size_t i) {
      if (!divide_row(residues + i * stride + first, dens.data() + i * count, count, moduli[i]))
        bad[i] = 1;
    });
  }
}

} // namespace sunzi::rational
