// Products. The shortest skip the checks that cannot fail, and the planner.
#include "api/boundary.hpp"
#include "kernels/mul/prepared.hpp"
#include "kernels/mul/product.hpp"
#include "kernels/mul/unrolled.hpp"
#include "support/mpz.hpp"
#include "support/scratch.hpp"

#include <atomic>

using namespace sunzi;

struct sunzi_prepared {
  sunzi_prepared(Limbs b, size_t partner_limbs, const sunzi_options &options)
      : copy(b.size), operand(copied(b), partner_limbs, options) {}

  Limbs copied(Limbs b) {
    copy_limbs(copy.data(), b.size, b);
    return {copy.data(), b.size};
  }

  Buffer copy;
  PreparedOperand operand;
};

namespace {

constexpr size_t most_limbs = SUNZI_MAX_PRODUCT_LIMBS;

void require_product_length(size_t an, size_t bn) {
  if (an > most_limbs || bn > most_limbs - an)
    fail(SUNZI_TOO_LARGE, "operands of %zu and %zu limbs pass the limit of %zu for a product", an, bn, most_limbs);
}

// For sizes of at least 1.
SUNZI_INLINE bool overlap(const mp_limb_t *r, size_t size, Limbs x) {
  return reinterpret_cast<uintptr_t>(r) - reinterpret_cast<uintptr_t>(x.data) + (8 * size - 1) <
         8 * (size + x.size) - 1;
}

void require_operand(const mp_limb_t *r, size_t size, Limbs x, const char *name) {
  if (size != 0)
    require_pointer(r, "r");
  if (x.size == 0)
    return;
  require_pointer(x.data, name);
  if (overlap(r, size, x))
    fail(SUNZI_INVALID_ARGUMENT, "r overlaps %s", name);
}

// A product up to this length takes too few nanoseconds to wait for a plan. It is 0 until the tier is known.
std::atomic<size_t> short_product_limbs;

[[gnu::noinline]] sunzi_status checked_mul(mp_limb_t *r, const mp_limb_t *a, size_t an, const mp_limb_t *b, size_t bn,
                                           const sunzi_options *options) {
  return computing([&] {
    require_product_length(an, bn);
    require_operand(r, an + bn, {a, an}, "a");
    require_operand(r, an + bn, {b, bn}, "b");
    if (short_product_limbs.load(std::memory_order_relaxed) == 0) {
      active_tier(); // reports a wrong SUNZI_ISA
      short_product_limbs = 2 * least_planned_limbs() - 1;
    }
    multiply(r, {a, an}, {b, bn}, or_defaults(options));
  });
}

size_t bits_in(Limbs x) { return bit_length(x.data, x.size); }

// Moves x below 2^f, using `room` if it is not there yet.
Limbs folded(Limbs x, size_t f, mp_limb_t *room) {
  if (bits_in(x) <= f)
    return x;
  fold_cyclic(room, f, x);
  return {room, trimmed_size(room, limbs_for(f))};
}

} // namespace

sunzi_status sunzi_mul(mp_limb_t *r, const mp_limb_t *a, size_t an, const mp_limb_t *b, size_t bn,
                       const sunzi_options *options) {
  const size_t bound = short_product_limbs.load(std::memory_order_relaxed);
  if (an - 1 >= bound || bn - 1 >= bound - an || (options != nullptr && options->engine != SUNZI_ENGINE_AUTO) ||
      r == nullptr || a == nullptr || b == nullptr || overlap(r, an + bn, {a, an}) || overlap(r, an + bn, {b, bn}))
    return checked_mul(r, a, an, b, bn, options);
  if (an == bn && an <= most_unrolled_limbs)
    multiply_unrolled(r, a, b, an);
  else
    an < bn ? multiply_by_gmp(r, {b, bn}, {a, an}) : multiply_by_gmp(r, {a, an}, {b, bn});
  return SUNZI_OK;
}

sunzi_status sunzi_mulmod_2expm1(mpz_ptr r, mpz_srcptr a, mpz_srcptr b, size_t f, const sunzi_options *options) {
  return computing_on(r, "r", [&] {
    require_pointer(a, "a");
    require_pointer(b, "b");
    if (f == 0)
      fail(SUNZI_INVALID_ARGUMENT, "f is 0, so the modulus 2^f - 1 is 0");
    if (f > 32 * most_limbs)
      fail(SUNZI_TOO_LARGE, "f (%zu) passes the limit of %zu", f, 32 * most_limbs);
    Limbs x = magnitude(a), y = magnitude(b);
    const bool negative = mpz_sgn(a) * mpz_sgn(b) < 0;
    // A product that does not reach the modulus is the same under a smaller one.
    const size_t bits = negative ? f : lesser(f, bits_in(x) + bits_in(y) + 1), size = limbs_for(bits);

    const size_t x_room = bits_in(x) > bits ? size : 0, y_room = a != b && bits_in(y) > bits ? size : 0;
    Scratch scratch(size + x_room + y_room);
    mp_limb_t *product = scratch.data();
    x = folded(x, bits, product + size);
    y = a == b ? x : folded(y, bits, product + size + x_room);
    multiply_cyclic(product, bits, x, y, or_defaults(options));
    if (negative)
      negate_cyclic(product, bits);
    copy_limbs(mpz_limbs_write(r, mp_size(size)), size, {product, size});
    mpz_limbs_finish(r, mp_size(size));
  });
}

sunzi_status sunzi_prepared_create(sunzi_prepared **out, const mp_limb_t *b, size_t bn, size_t an,
                                   const sunzi_options *options) {
  return creating(out, [&] {
    require_product_length(an, bn);
    require_array(b, "b", bn, 1);
    return new sunzi_prepared({b, bn}, an, or_defaults(options));
  });
}

void sunzi_prepared_destroy(sunzi_prepared *prepared) { delete prepared; }

sunzi_status sunzi_mul_prepared(mp_limb_t *r, const mp_limb_t *a, size_t an, const sunzi_prepared *b) {
  return computing_on(b, "b", [&] {
    require_product_length(an, b->operand.limbs());
    require_operand(r, an + b->operand.limbs(), {a, an}, "a");
    b->operand.multiply(r, {a, an});
  });
}
