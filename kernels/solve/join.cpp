// Each x becomes x + M t, as in merger.hpp. If x is in its range modulo M, the right choice of t in its class puts that
// in the same range modulo M m, with nothing to correct. So an entry costs two passes over its limbs, or one if it
// stays.
#include "kernels/solve/join.hpp"

#include "kernels/solve/merger.hpp"
#include "support/product_sum.hpp"
#include "support/scratch.hpp"

namespace sunzi {
namespace {

// Residues of integers no longer than M, as dot products with the powers of 2^64.
class LimbPowers {
public:
  LimbPowers(size_t limbs, Word m) : m_(m), divisor_(make_divisor(m)), powers_(limbs) {
    Word power = shifted_one(divisor_);
    for (size_t j = 0; j < limbs; ++j, power = shifted_remainder(join_words(power, 0), divisor_))
      powers_.data()[j] = power;
  }

  Word residue_of(IntegerView x) {
    ProductSum sum;
    sum.add(x.limbs, powers_.data(), x.size);
    const Word r = sum.remainder(divisor_) >> divisor_.shift;
    return x.negative && r != 0 ? m_ - r : r;
  }

private:
  Word m_;
  Divisor divisor_;
  Scratch powers_; // shifted residues
};

class RangeEnds {
public:
  RangeEnds(mpz_srcptr modulus, sunzi_range range) {
    if (range != SUNZI_UNSIGNED) {
      mpz_sub_ui(least_, modulus, range == SUNZI_SIGNED ? 1 : 0);
      mpz_tdiv_q_2exp(least_, least_, 1);
      mpz_neg(least_, least_);
    }
    mpz_add(end_, least_, modulus);
  }

  [[nodiscard]] bool contain(mpz_srcptr x) const {
    const IntegerView a = view_of(x), end = view_of(a.negative ? least_ : end_);
    const int order = a.size != end.size ? (a.size < end.size ? -1 : 1) : mpn_cmp(a.limbs, end.limbs, mp_size(a.size));
    return order < (a.negative ? 1 : 0);
  }

private:
  Integer least_, end_;
};

// x += step, or x -= step, where x is a limb at most, and the step is the larger in magnitude.
void add_two_limbs(mpz_ptr x, uint128 step, bool down) {
  const uint128 magnitude = (mpz_sgn(x) < 0) == down ? step + low_word(x) : step - low_word(x);
  const IntegerSlot slot{room_in(x, 2), down};
  slot.limbs[0] = low_word(magnitude);
  slot.limbs[1] = high_word(magnitude);
  finish_integer(x, slot, 2);
}

// Whether t - m is the right choice. At t = m/2, it is whichever takes x across 0.
bool steps_down(Word t, Word m, mpz_srcptr x, sunzi_range range) {
  return range != SUNZI_UNSIGNED && (t != m - t ? t > m - t : mpz_sgn(x) >= (range == SUNZI_SIGNED ? 1 : 0));
}

} // namespace

size_t join_modulus(mpz_ptr xs, mpz_srcptr modulus, const Residues &image, size_t n, sunzi_range range) {
  const Word m = *image.moduli;
  const size_t limbs = mpz_size(modulus);
  LimbPowers powers(limbs, m);
  const WordMerger merger(powers.residue_of(view_of(modulus)), m);
  merger.require_coprime();
  Scratch residues(n);
  copies().read(residues.data(), n, image, n);
  const RangeEnds ends(modulus, range);

  // For an x in its range. Returns whether it changed.
  const auto join = [&](mpz_ptr x, Word r) {
    const Word t = merger.step(r, powers.residue_of(view_of(x)));
    if (t == 0)
      return false;
    // Room for some more moduli spares a call to the allocator for each.
    if (static_cast<size_t>(x->_mp_alloc) <= limbs + 1)
      room_in(x, limbs + limbs / 4 + 4);
    const bool down = steps_down(t, m, x, range);
    const Word size = t + ((m - 2 * t) & -Word{down});
    if (limbs == 1)
      add_two_limbs(x, full_product(low_word(modulus), size), down);
    else
      (down ? mpz_submul : mpz_addmul)(x, modulus, AsMpz(size));
    return true;
  };
  size_t changed = 0;
  Integer moved;
  for (size_t k = 0; k < n; ++k) {
    if (ends.contain(xs + k)) {
      changed += join(xs + k, residues.data()[k]) ? 1 : 0;
      continue;
    }
    mpz_mod(moved, xs + k, modulus);
    move_into_range(moved, range, modulus);
    join(moved, residues.data()[k]);
    changed += mpz_cmp(moved, xs + k) != 0 ? 1 : 0;
    mpz_set(xs + k, moved);
  }
  return changed;
}

} // namespace sunzi
