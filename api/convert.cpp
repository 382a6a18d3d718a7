// The conversions on a basis.
#include "api/boundary.hpp"
#include "kernels/basis/runs.hpp"
#include "kernels/rational/mapper.hpp"
#include "kernels/solve/integer.hpp"

#include <algorithm>

using namespace sunzi;

namespace {

// Returns whether there is any residue.
SUNZI_INLINE bool require_residues(const uint64_t *residues, size_t stride, size_t n, const sunzi_basis *basis) {
  require_pointer(basis, "basis");
  if (stride < n)
    fail(SUNZI_INVALID_ARGUMENT, "the stride (%zu) is less than the number of integers (%zu)", stride, n);
  const size_t rows = n == 0 ? 0 : basis->moduli().size();
  require_array(residues, "residues", rows, stride);
  return rows != 0;
}

// A single integer is not worth the way to a device.
enum class Call { one, batch };

template <Call call, class GetView>
SUNZI_INLINE void reduce_views(uint64_t *residues, size_t stride, size_t n, const sunzi_basis &basis,
                               GetView get_view) {
  if (call == Call::one || !basis.on_device)
    return reduce_runs(words_at(residues), stride, n, basis, get_view);
  [[maybe_unused]] const NearestRounding rounding;
  basis.on_device->reduce(words_at(residues), stride, n, get_view);
}

void reconstruct_on_device(const gpu::TakeView &take, const uint64_t *residues, size_t stride, size_t n,
                           sunzi_range range, const sunzi_basis &basis) {
  [[maybe_unused]] const NearestRounding rounding;
  basis.on_device->reconstruct(take, words_at(residues), stride, n, range);
}

template <Call call>
SUNZI_INLINE void reduce_mpz(uint64_t *residues, size_t stride, mpz_srcptr xs, const char *name, size_t n,
                             const sunzi_basis *basis) {
  const bool any = require_residues(residues, stride, n, basis);
  require_array(xs, name, n, sizeof(mpz_t) / 8);
  if (any)
    reduce_views<call>(residues, stride, n, *basis, [xs](size_t k) { return view_of(xs + k); });
}

template <Call call>
SUNZI_INLINE void reconstruct_mpz(mpz_ptr xs, const char *name, const uint64_t *residues, size_t stride, size_t n,
                                  sunzi_range range, const sunzi_basis *basis) {
  require_residues(residues, stride, n, basis);
  require_array(xs, name, n, sizeof(mpz_t) / 8);
  require_range(range);
  if (call == Call::one || !basis->on_device)
    return reconstruct_integers(xs, words_at(residues), stride, n, range, *basis);
  const auto take = [xs](size_t k, IntegerView x) {
    assign(xs + k, {x.limbs, x.size});
    if (x.negative)
      mpz_neg(xs + k, xs + k);
  };
  reconstruct_on_device(take, residues, stride, n, range, *basis);
}

} // namespace

sunzi_status sunzi_reduce(uint64_t *residues, mpz_srcptr x, const sunzi_basis *basis) {
  if (basis != nullptr && x != nullptr && residues != nullptr) {
    const IntegerView view = view_of(x);
    if (basis->moduli().size() == 1 && view.size <= 1) {
      *residues = basis->reduce_word(mpz_getlimbn(x, 0), view.negative);
      return SUNZI_OK;
    }
    if (const Reducer *direct = basis->direct_reducer()) {
      Word scratch[most_direct_scratch_words];
      direct->reduce(words_at(residues), 1, &view, 1, scratch);
      return SUNZI_OK;
    }
  }
  return guarded([=] { reduce_mpz<Call::one>(residues, 1, x, "x", 1, basis); });
}

sunzi_status sunzi_reconstruct(mpz_ptr x, const uint64_t *residues, sunzi_range range, const sunzi_basis *basis) {
  const Reconstructor *direct = basis != nullptr ? basis->direct_reconstructor() : nullptr;
  if (direct == nullptr || x == nullptr || residues == nullptr)
    return guarded([=] { reconstruct_mpz<Call::one>(x, "x", residues, 1, 1, range, basis); });
  return guarded([=] {
    require_range(range);
    Word scratch[most_direct_scratch_words];
    IntegerSlot slot{room_in(x, basis->limbs()), false};
    direct->reconstruct(&slot, words_at(residues), 1, 1, range, scratch);
    finish_integer(x, slot, basis->limbs());
  });
}

sunzi_status sunzi_reduce_batch(uint64_t *residues, size_t stride, mpz_srcptr xs, size_t n, const sunzi_basis *basis) {
  return guarded([=] { reduce_mpz<Call::batch>(residues, stride, xs, "xs", n, basis); });
}

sunzi_status sunzi_reconstruct_batch(mpz_ptr xs, const uint64_t *residues, size_t stride, size_t n, sunzi_range range,
                                     const sunzi_basis *basis) {
  return guarded([=] { reconstruct_mpz<Call::batch>(xs, "xs", residues, stride, n, range, basis); });
}

sunzi_status sunzi_reduce_limbs(uint64_t *residues, size_t stride, const mp_limb_t *xs, size_t limbs,
                                const unsigned char *negative, size_t n, const sunzi_basis *basis) {
  return guarded([=] {
    const bool any = require_residues(residues, stride, n, basis);
    require_array(xs, "xs", n, limbs);
    if (any)
      reduce_views<Call::batch>(residues, stride, n, *basis, [=](size_t k) {
        const mp_limb_t *x = xs + k * limbs;
        return IntegerView{x, trimmed_size(x, limbs), negative != nullptr && negative[k] != 0};
      });
  });
}

sunzi_status sunzi_reconstruct_limbs(mp_limb_t *xs, size_t limbs, unsigned char *negative, const uint64_t *residues,
                                     size_t stride, size_t n, sunzi_range range, const sunzi_basis *basis) {
  return guarded([=] {
    require_residues(residues, stride, n, basis);
    require_array(xs, "xs", n, limbs);
    require_room(limbs, negative != nullptr || n == 0, range, *basis);
    const auto take = [=](size_t k, IntegerView x) {
      copy_limbs(xs + k * limbs, limbs, {x.limbs, x.size});
      if (negative != nullptr)
        negative[k] = x.negative;
    };
    if (basis->on_device)
      return reconstruct_on_device(take, residues, stride, n, range, *basis);
    const size_t needed = basis->limbs();
    reconstruct_runs(
        words_at(residues), stride, n, range, *basis, [=](size_t k) { return xs + k * limbs; },
        [=](size_t k, const IntegerSlot &x) {
          std::fill(x.limbs + needed, x.limbs + limbs, 0);
          if (negative != nullptr)
            negative[k] = x.negative;
        });
  });
}

sunzi_status sunzi_reduce_rationals(uint64_t *residues, size_t stride, unsigned char *bad, mpq_srcptr qs, size_t n,
                                    const sunzi_basis *basis) {
  return guarded([=] {
    require_residues(residues, stride, n, basis);
    require_array(bad, "bad", basis->moduli().size(), 1);
    require_array(qs, "qs", n, sizeof(mpq_t) / 8);
    for (size_t k = 0; k < n; ++k)
      if (mpz_sgn(mpq_denref(qs + k)) == 0)
        fail(SUNZI_INVALID_ARGUMENT, "the denominator of rational %zu is 0", k);
    if (!basis->on_device)
      return rational::reduce_rationals(words_at(residues), stride, bad, qs, n, *basis);
    [[maybe_unused]] const NearestRounding rounding;
    basis->on_device->reduce(
        words_at(residues), stride, n, [qs](size_t k) { return view_of(mpq_numref(qs + k)); },
        [qs](size_t k) { return view_of(mpq_denref(qs + k)); }, bad);
  });
}
