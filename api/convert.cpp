// The conversions on a basis.
#include "api/layout.hpp"
#include "kernels/basis/runs.hpp"
#include "kernels/rational/mapper.hpp"
#include "support/doubles.hpp"

#include <algorithm>

using namespace sunzi;

namespace {

// Returns whether there is any residue.
SUNZI_INLINE bool require_residues(const uint64_t *residues, size_t stride, size_t n, const sunzi_basis *basis) {
  require_pointer(basis, "basis");
  require_stride(stride, n);
  const size_t rows = n == 0 ? 0 : basis->moduli().size();
  require_array(residues, "residues", rows, stride);
  return rows != 0;
}

// These give a device the batches in the kernels' own layout. A single integer is not worth the way there.
enum class Call { one, batch };

// Each form of the integers comes both as the kernels take it, and as a device does.
template <class GetView> struct Views {
  GetView get;
  gpu::Operands whole;
};
template <class GetView> Views(GetView, gpu::Operands) -> Views<GetView>;

template <Call call = Call::batch, class GetView>
SUNZI_INLINE void reduce_views(WordRows<Word> rows, size_t n, const sunzi_basis &basis, const Views<GetView> &xs) {
  if (call == Call::one || !basis.on_device)
    return reduce_runs(rows, n, basis, xs.get);
  [[maybe_unused]] const NearestRounding rounding;
  basis.on_device->reduce(rows.words, rows.stride, n, xs.whole);
}

template <class GetView>
void reduce_views(const Residues &residues, size_t n, const sunzi_basis &basis, const Views<GetView> &xs) {
  if (n != 0 && residues.count != 0)
    residues.is_words() ? reduce_views(WordRows{residues.words(), residues.stride / 8}, n, basis, xs)
                        : reduce_runs(residues, n, basis, xs.get);
}

template <Call call = Call::batch, class Open, class Close>
SUNZI_INLINE void reconstruct_slots(WordRows<const Word> rows, size_t n, sunzi_range range, const sunzi_basis &basis,
                                    const gpu::Results &whole, Open open, Close close) {
  if (call == Call::one || !basis.on_device || basis.moduli().empty())
    return reconstruct_runs(rows, n, range, basis, open, close);
  [[maybe_unused]] const NearestRounding rounding;
  basis.on_device->reconstruct(whole, rows.words, rows.stride, n, range);
}

template <Call call = Call::batch, class Open, class Close>
void reconstruct_slots(const Residues &residues, size_t n, sunzi_range range, const sunzi_basis &basis,
                       const gpu::Results &whole, Open open, Close close) {
  residues.is_words() ? reconstruct_slots<call>(WordRows<const Word>{residues.words(), residues.stride / 8}, n, range,
                                                basis, whole, open, close)
                      : reconstruct_runs(residues, n, range, basis, open, close);
}

// The two forms of the integers.

SUNZI_INLINE auto views_of_mpz(mpz_srcptr xs, const char *name, size_t n) {
  require_array(xs, name, n, sizeof(mpz_t) / 8);
  return Views{[xs](size_t k) { return view_of(xs + k); }, {.nums = xs}};
}

auto views_of_limbs(const mp_limb_t *xs, size_t limbs, const unsigned char *negative, size_t n) {
  require_array(xs, "xs", n, limbs);
  const auto get = [=](size_t k) {
    const mp_limb_t *x = xs + k * limbs;
    return IntegerView{x, trimmed_size(x, limbs), negative != nullptr && negative[k] != 0};
  };
  return Views{get, {.magnitudes = xs, .limbs = limbs, .negative = negative}};
}

template <Call call, class Rows>
SUNZI_INLINE void reconstruct_mpz(mpz_ptr xs, const Rows &rows, size_t n, sunzi_range range, const sunzi_basis &basis) {
  require_array(xs, call == Call::one ? "x" : "xs", n, sizeof(mpz_t) / 8);
  require_range(range);
  const size_t limbs = basis.limbs();
  reconstruct_slots<call>(
      rows, n, range, basis, {.integers = xs}, [=](size_t k) { return room_in(xs + k, limbs); },
      [=](size_t k, const IntegerSlot &x) { finish_integer(xs + k, x, limbs); });
}

template <class Rows>
SUNZI_INLINE void reconstruct_limbs(mp_limb_t *xs, size_t limbs, unsigned char *negative, const Rows &rows, size_t n,
                                    sunzi_range range, const sunzi_basis &basis) {
  require_array(xs, "xs", n, limbs);
  require_room(limbs, negative != nullptr || n == 0, range, basis);
  const size_t needed = basis.limbs();
  reconstruct_slots(
      rows, n, range, basis, {.magnitudes = xs, .limbs = limbs, .negative = negative},
      [=](size_t k) { return xs + k * limbs; },
      [=](size_t k, const IntegerSlot &x) {
        std::fill(x.limbs + needed, x.limbs + limbs, 0);
        if (negative != nullptr)
          negative[k] = x.negative;
      });
}

template <Call call>
SUNZI_INLINE void reduce_mpz(uint64_t *residues, size_t stride, mpz_srcptr xs, size_t n, const sunzi_basis *basis) {
  const bool any = require_residues(residues, stride, n, basis);
  const auto views = views_of_mpz(xs, call == Call::one ? "x" : "xs", n);
  if (any)
    reduce_views<call>(WordRows{words_at(residues), stride}, n, *basis, views);
}

SUNZI_INLINE WordRows<const Word> require_rows(const uint64_t *residues, size_t stride, size_t n,
                                               const sunzi_basis *basis) {
  require_residues(residues, stride, n, basis);
  return {words_at(residues), stride};
}

} // namespace

sunzi_status sunzi_reduce(uint64_t *residues, mpz_srcptr x, const sunzi_basis *basis) {
  if (basis != nullptr && x != nullptr && residues != nullptr) {
    const IntegerView view = view_of(x);
    if (basis->moduli().size() == 1 && view.size <= 1) {
      *residues = basis->reduce_word(mpz_getlimbn(x, 0), view.negative);
      return SUNZI_OK;
    }
    if (const Reducer *direct = basis->direct<Reducer>()) {
      Word scratch[most_direct_scratch_words];
      direct->reduce(words_at(residues), 1, &view, 1, scratch);
      return SUNZI_OK;
    }
  }
  return guarded([=] { reduce_mpz<Call::one>(residues, 1, x, 1, basis); });
}

sunzi_status sunzi_reconstruct(mpz_ptr x, const uint64_t *residues, sunzi_range range, const sunzi_basis *basis) {
  const Reconstructor *direct = basis != nullptr ? basis->direct<Reconstructor>() : nullptr;
  if (direct == nullptr || x == nullptr || residues == nullptr)
    return guarded([=] {
      const auto rows = require_rows(residues, 1, 1, basis);
      reconstruct_mpz<Call::one>(x, rows, 1, range, *basis);
    });
  return guarded([=] {
    require_range(range);
    Word scratch[most_direct_scratch_words];
    IntegerSlot slot{room_in(x, basis->limbs()), false};
    direct->reconstruct(&slot, words_at(residues), 1, 1, range, scratch);
    finish_integer(x, slot, basis->limbs());
  });
}

sunzi_status sunzi_reduce_batch(uint64_t *residues, size_t stride, mpz_srcptr xs, size_t n, const sunzi_basis *basis) {
  return guarded([=] { reduce_mpz<Call::batch>(residues, stride, xs, n, basis); });
}

sunzi_status sunzi_reconstruct_batch(mpz_ptr xs, const uint64_t *residues, size_t stride, size_t n, sunzi_range range,
                                     const sunzi_basis *basis) {
  return guarded([=] {
    const auto rows = require_rows(residues, stride, n, basis);
    reconstruct_mpz<Call::batch>(xs, rows, n, range, *basis);
  });
}

sunzi_status sunzi_reduce_limbs(uint64_t *residues, size_t stride, const mp_limb_t *xs, size_t limbs,
                                const unsigned char *negative, size_t n, const sunzi_basis *basis) {
  return guarded([=] {
    const bool any = require_residues(residues, stride, n, basis);
    const auto views = views_of_limbs(xs, limbs, negative, n);
    if (any)
      reduce_views(WordRows{words_at(residues), stride}, n, *basis, views);
  });
}

sunzi_status sunzi_reconstruct_limbs(mp_limb_t *xs, size_t limbs, unsigned char *negative, const uint64_t *residues,
                                     size_t stride, size_t n, sunzi_range range, const sunzi_basis *basis) {
  return guarded([=] {
    const auto rows = require_rows(residues, stride, n, basis);
    reconstruct_limbs(xs, limbs, negative, rows, n, range, *basis);
  });
}

sunzi_status sunzi_reduce_to(void *residues, sunzi_layout layout, mpz_srcptr xs, size_t n, const sunzi_basis *basis) {
  return guarded_on(basis, "basis", [&] {
    const Residues rows = require_layout(residues, layout, n, basis->moduli());
    reduce_views(rows, n, *basis, views_of_mpz(xs, "xs", n));
  });
}

sunzi_status sunzi_reconstruct_from(mpz_ptr xs, const void *residues, sunzi_layout layout, size_t n, sunzi_range range,
                                    const sunzi_basis *basis) {
  return guarded_on(basis, "basis", [&] {
    reconstruct_mpz<Call::batch>(xs, require_layout(residues, layout, n, basis->moduli()), n, range, *basis);
  });
}

sunzi_status sunzi_reduce_limbs_to(void *residues, sunzi_layout layout, const mp_limb_t *xs, size_t limbs,
                                   const unsigned char *negative, size_t n, const sunzi_basis *basis) {
  return guarded_on(basis, "basis", [&] {
    const Residues rows = require_layout(residues, layout, n, basis->moduli());
    reduce_views(rows, n, *basis, views_of_limbs(xs, limbs, negative, n));
  });
}

sunzi_status sunzi_reconstruct_limbs_from(mp_limb_t *xs, size_t limbs, unsigned char *negative, const void *residues,
                                          sunzi_layout layout, size_t n, sunzi_range range, const sunzi_basis *basis) {
  return guarded_on(basis, "basis", [&] {
    reconstruct_limbs(xs, limbs, negative, require_layout(residues, layout, n, basis->moduli()), n, range, *basis);
  });
}

sunzi_status sunzi_reconstruct_to_doubles(double *xs, double scale, const void *residues, sunzi_layout layout, size_t n,
                                          sunzi_range range, const sunzi_basis *basis) {
  return guarded_on(basis, "basis", [&] {
    const Residues rows = require_layout(residues, layout, n, basis->moduli());
    require_array(xs, "xs", n, 1);
    require_range(range);
    const DoubleDivider divider(scale);
    visit_integers(rows, n, range, *basis, [&](size_t k, IntegerView x) { xs[k] = divider.quotient(x); });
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
    std::fill_n(bad, basis->moduli().size(), 0);
    if (n != 0)
      basis->on_device->reduce(words_at(residues), stride, n,
                               {.nums = mpq_numref(qs), .dens = mpq_denref(qs), .step = 2}, bad);
  });
}
