// FLINT's functions on our kernels. Results are made apart and then copied by the host's FLINT, whose GMP and allocator
// need not be ours. So an output may be an input, and a failure leaves both alone.
#include "applications/determinant/determinant.hpp"
#include "costs/crossovers.hpp"
#include "kernels/basis/runs.hpp"
#include "kernels/matrix/product.hpp"
#include "preload/back/attempt.hpp"

#include <algorithm>

#include <dlfcn.h>

namespace sunzi::preload {
namespace {

size_t rows_of(const FmpzMatrix &a) { return static_cast<size_t>(a.rows); }
size_t columns_of(const FmpzMatrix &a) { return static_cast<size_t>(a.columns); }

// The view of a small value points to `magnitude`.
__mpz_struct viewed(Fmpz x, Word &magnitude) {
  if (is_pointer(x))
    return *reinterpret_cast<mpz_srcptr>(static_cast<Word>(x) << 2); // NOLINT(performance-no-int-to-ptr)
  magnitude = static_cast<Word>(x < 0 ? -x : x);
  return {0, x < 0 ? -1 : x > 0 ? 1 : 0, &magnitude};
}

class ViewedMatrix {
public:
  ViewedMatrix(const Flint &flint, const FmpzMatrix &a)
      : rows_(rows_of(a)), columns_(columns_of(a)), views_(rows_ * columns_), magnitudes_(views_.size()) {
    for (size_t i = 0, k = 0; i < rows_; ++i)
      for (size_t j = 0; j < columns_; ++j, ++k)
        views_[k] = viewed(flint.row(a, i)[j], magnitudes_[k]);
  }

  operator matrix::Input() const { return {views_.data(), rows_, columns_, columns_}; }

private:
  size_t rows_, columns_;
  std::vector<__mpz_struct> views_;
  std::vector<Word> magnitudes_;
};

// Each entry is freed once it is copied, so that FLINT can use its memory for the next.
void move_matrix(const Flint &flint, const FmpzMatrix &to, matrix::Output from) {
  from.for_each([&](mpz_ptr x, size_t i, size_t j) {
    flint.set_mpz(flint.row(to, i) + j, x);
    mpz_swap(x, Integer());
  });
}

// The length of a typical entry: the second shortest of a few that are spread over the matrix. Reading all would cost a
// small product that is then refused too much. A sparse matrix, on which FLINT may save most, shows as short.
size_t typical_bits(const Flint &flint, const FmpzMatrix &a) {
  size_t shortest = SIZE_MAX, second = SIZE_MAX;
  for (const size_t place : {0x05, 0x2e, 0x69, 0x91, 0xc7, 0xfb}) { // in sixteenths of the rows and of the columns
    Word magnitude = 0;
    const __mpz_struct x =
        viewed(flint.row(a, place / 16 * rows_of(a) / 16)[place % 16 * columns_of(a) / 16], magnitude);
    const size_t bits = bit_length(x._mp_d, mpz_size(&x));
    second = lesser(second, greater(shortest, bits));
    shortest = lesser(shortest, bits);
  }
  return second;
}

// A FLINT that has been given more threads than we have may well be faster.
bool has_no_more_threads(const Flint &flint) { return static_cast<size_t>(flint.threads()) <= host_settings.threads; }

using Allocate = void *(*)(size_t);
Allocate gmps_own_allocate;

Allocate allocate_in_use() {
  Allocate allocate = nullptr;
  mp_get_memory_functions(&allocate, nullptr, nullptr);
  return allocate;
}

bool lies_in_gmp(Allocate allocate) {
  Dl_info function, gmp;
  return dladdr(reinterpret_cast<void *>(allocate), &function) != 0 && dladdr(gmp_version, &gmp) != 0 &&
         function.dli_fbase == gmp.dli_fbase;
}

// Our integers come from GMP's allocator. A host's own may be a collector, which would not see our pointers to them.
bool may_hold_integers() { return allocate_in_use() == gmps_own_allocate; }

// GMP would end the process for lack of memory. So the room is tried for first, and then taken before any scratch.
void reserve_entries(matrix::Output c, size_t bits) {
  const size_t limbs = limbs_for(bits) + 2, limbs_beside_entry = 4;
  static_cast<void>(Buffer(c.count() * (limbs + limbs_beside_entry)));
  c.for_each([limbs](mpz_ptr x, size_t, size_t) { room_in(x, limbs); });
}

bool take_flint_product(mp_limb_t &top, const Flint &flint, mp_ptr r, mp_srcptr a, mp_size_t an, mp_srcptr b,
                        mp_size_t bn) {
  return has_no_more_threads(flint) && take_product(top, flint, r, a, an, b, bn);
}

bool take_matrix_product(mp_limb_t &, const Flint &flint, FmpzMatrix *c, const FmpzMatrix *a, const FmpzMatrix *b) {
  if (a->columns != b->rows || c->rows != a->rows || c->columns != b->columns)
    return false;
  const size_t order = std::min({rows_of(*a), columns_of(*a), columns_of(*b)});
  const auto is_long = [&](const FmpzMatrix &factor) {
    return typical_bits(flint, factor) >= costs::least_taken_factor_bits(order);
  };
  return (host_settings.eager || (is_long(*a) && is_long(*b))) && has_no_more_threads(flint) && may_hold_integers() &&
         attempt(true, [&](const sunzi_options &options) {
           matrix::OwnedMatrix product(rows_of(*c), columns_of(*c));
           const ViewedMatrix left(flint, *a), right(flint, *b);
           reserve_entries(product.output(), matrix::sizes_of(left).most_bits + matrix::sizes_of(right).most_bits);
           matrix::multiply(product.output(), left, right, options);
           move_matrix(flint, *c, product.output());
         });
}

bool take_determinant(mp_limb_t &, const Flint &flint, Fmpz *det, const FmpzMatrix *a) {
  if (a->rows != a->columns || !has_no_more_threads(flint) || !may_hold_integers())
    return false;
  return attempt(true, [&](const sunzi_options &options) {
    Integer found;
    applications::determinant(found, ViewedMatrix(flint, *a), 0, options);
    flint.set_mpz(det, found);
  });
}

// The conversions of whole matrices name their moduli. Those of one integer take a comb, whose insides differ between
// releases, and are left alone. With an even modulus the middle of the signed range would be in doubt.
bool is_worth_a_basis(const Flint &flint, const FmpzMatrix &a, std::span<const NmodMatrix> images) {
  return rows_of(a) * columns_of(a) >= unless_eager(costs::least_taken_conversions) && has_no_more_threads(flint) &&
         std::ranges::all_of(images, [&](const NmodMatrix &image) {
           return image.residues.rows == a.rows && image.residues.columns == a.columns && image.modulus % 2 == 1 &&
                  image.modulus > 1;
         });
}

std::vector<Word> moduli_of(std::span<const NmodMatrix> images) {
  std::vector<Word> moduli(images.size());
  std::ranges::transform(images, moduli.begin(), &NmodMatrix::modulus);
  return moduli;
}

// Whole rows go as one batch. Calls visit(first, rows, residues, stride) for each such band.
template <class Visit> void for_each_band(const FmpzMatrix &a, size_t moduli, Visit visit) {
  const size_t rows = lesser(rows_of(a), ceil_div(costs::ample_batch_integers, columns_of(a))),
               stride = rows * columns_of(a);
  Scratch residues(moduli * stride);
  for (size_t first = 0; first < rows_of(a); first += rows)
    visit(first, lesser(rows, rows_of(a) - first), residues.data(), stride);
}

bool take_reduction(mp_limb_t &, const Flint &flint, NmodMatrix *images, std::int64_t count, const FmpzMatrix *a) {
  const std::span all(images, static_cast<size_t>(std::max<std::int64_t>(count, 0)));
  if (!is_worth_a_basis(flint, *a, all) ||
      (!host_settings.eager && typical_bits(flint, *a) < costs::least_taken_reduced_bits(all.size())))
    return false;
  return attempt(true, [&](const sunzi_options &options) {
    const PlannedBasis basis(moduli_of(all), options);
    const ViewedMatrix viewed_a(flint, *a);
    const matrix::Input input = viewed_a;
    const size_t columns = input.columns;
    for_each_band(*a, all.size(), [&](size_t first, size_t rows, Word *residues, size_t stride) {
      reduce_runs(WordRows{residues, stride}, rows * columns, basis,
                  [&](size_t k) { return view_of(input.at(first, k)); });
      for (size_t m = 0; m < all.size(); ++m)
        for (size_t i = 0; i < rows; ++i)
          std::copy_n(residues + m * stride + i * columns, columns, flint.row(all[m].residues, first + i));
    });
  });
}

bool take_reconstruction(mp_limb_t &, const Flint &flint, FmpzMatrix *a, const NmodMatrix *images, std::int64_t count,
                         int is_signed) {
  const std::span all(images, static_cast<size_t>(std::max<std::int64_t>(count, 0)));
  if (!is_worth_a_basis(flint, *a, all) || !may_hold_integers())
    return false;
  return attempt(true, [&](const sunzi_options &options) {
    const PlannedBasis basis(moduli_of(all), options);
    const size_t columns = columns_of(*a);
    std::vector<Integer> band;
    for_each_band(*a, all.size(), [&](size_t first, size_t rows, Word *residues, size_t stride) {
      band.resize(stride);
      for (size_t m = 0; m < all.size(); ++m)
        for (size_t i = 0; i < rows; ++i)
          std::copy_n(flint.row(all[m].residues, first + i), columns, residues + m * stride + i * columns);
      reconstruct_integers(band[0], WordRows{residues, stride}, rows * columns,
                           is_signed != 0 ? SUNZI_SIGNED : SUNZI_UNSIGNED, basis);
      for (size_t k = 0; k < rows * columns; ++k)
        flint.set_mpz(flint.row(*a, first + k / columns) + k % columns, band[k]);
    });
  });
}

} // namespace

void offer_flint(Offers &offers) {
  gmps_own_allocate = lies_in_gmp(allocate_in_use()) ? allocate_in_use() : nullptr;
  // FLINT's own vector code would beat the portable kernels.
  const auto least = [](size_t size) { return unless_eager(active_tier() == Tier::portable ? SIZE_MAX : size); };
  offers.flint_mul = {least(costs::least_taken_product_limbs()), take_flint_product};
  offers.mat_mul = {least(costs::least_taken_product_order), take_matrix_product};
  offers.mat_det = {least(costs::least_taken_determinant_order), take_determinant};
  offers.mat_multi_mod = {least(costs::least_taken_moduli), take_reduction};
  offers.mat_multi_crt = {least(costs::least_taken_moduli), take_reconstruction};
}

} // namespace sunzi::preload
