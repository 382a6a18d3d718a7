// What every C entry point does: check its arguments, and turn exceptions into statuses.
#pragma once

#include "cra/logs.hpp"
#include "kernels/gpu/gpu.hpp"
#include "simd/rounding.hpp"
#include "support/failure.hpp"

#include <sunzi/sunzi.h>

#include <bit>

struct sunzi_basis : sunzi::PlannedBasis {
  using PlannedBasis::PlannedBasis;

  // If the options name a device, it takes the batches.
  std::unique_ptr<const sunzi::gpu::DeviceBasis> on_device =
      options().device != nullptr ? options().device->adopt(*this) : nullptr;
};

struct sunzi_device {
  std::shared_ptr<sunzi::gpu::Device> shared;
};

namespace sunzi {

// Records the exception in flight as this thread's last error.
[[gnu::cold]] sunzi_status report_exception() noexcept;

template <class Body> SUNZI_INLINE sunzi_status guarded(Body body) noexcept {
  try {
    body();
    return SUNZI_OK;
  } catch (...) {
    return report_exception();
  }
}

// The same in the floating-point environment that the kernels assume. So does a device's driver, where the host may
// trap.
template <class Body> sunzi_status computing(const Body &body) noexcept {
  return guarded([&] {
    [[maybe_unused]] const NearestRounding rounding;
    body();
  });
}

template <class T> void require_pointer(const T *pointer, const char *name) {
  if (pointer == nullptr)
    fail(SUNZI_INVALID_ARGUMENT, "%s is a null pointer", name);
}

// For a call that works on one object.
template <class T, class Body> sunzi_status guarded_on(const T *object, const char *name, const Body &body) noexcept {
  return guarded([&] {
    require_pointer(object, name);
    body();
  });
}

template <class T, class Body> sunzi_status computing_on(const T *object, const char *name, const Body &body) noexcept {
  return guarded_on(object, name, [&] {
    [[maybe_unused]] const NearestRounding rounding;
    body();
  });
}

// *out is make(), or null after a failure.
template <class T, class Make> sunzi_status creating(T **out, const Make &make) noexcept {
  return computing_on(out, "out", [&] {
    *out = nullptr;
    *out = make();
  });
}

constexpr size_t most_array_words = PTRDIFF_MAX / 8;

template <class T> void require_array(const T *array, const char *name, size_t rows, size_t row_words) {
  if (full_product(rows, row_words) > most_array_words)
    fail(SUNZI_TOO_LARGE, "%s cannot hold %zu times %zu words", name, rows, row_words);
  if (rows != 0 && row_words != 0)
    require_pointer(array, name);
}

// Of word-size moduli.
constexpr size_t most_moduli = size_t{1} << 26;

inline void require_count(size_t count) {
  if (count > most_moduli)
    fail(SUNZI_TOO_LARGE, "%zu moduli are more than the limit of %zu", count, most_moduli);
}

inline void require_stride(size_t stride, size_t n) {
  if (stride < n)
    fail(SUNZI_INVALID_ARGUMENT, "the stride (%zu) is less than the number of integers (%zu)", stride, n);
}

// Of one modulus, or of several together. The longest product is three times this, and an mpz holds 2^31 - 1 limbs.
constexpr size_t most_modulus_limbs = size_t{1} << 29;
static_assert(most_modulus_limbs <= most_tree_moduli);

inline void require_modulus(mpz_srcptr m, const char *name = "the modulus") {
  require_pointer(m, name);
  if (mpz_sgn(m) <= 0)
    fail(SUNZI_INVALID_ARGUMENT, "%s is %s", name, mpz_sgn(m) == 0 ? "0" : "negative");
  if (mpz_size(m) > most_modulus_limbs)
    fail(SUNZI_TOO_LARGE, "%s has %zu limbs, more than the limit of %zu", name, mpz_size(m), most_modulus_limbs);
}

inline void require_moduli(mpz_srcptr moduli, size_t count) {
  if (count > most_modulus_limbs)
    fail(SUNZI_TOO_LARGE, "%zu moduli are more than the limit of %zu", count, most_modulus_limbs);
  require_array(moduli, "moduli", count, 1);
  size_t limbs = 0;
  for (size_t i = 0; i < count; ++i) {
    if (mpz_sgn(moduli + i) <= 0)
      fail(SUNZI_INVALID_ARGUMENT, "modulus %zu is %s", i, mpz_sgn(moduli + i) == 0 ? "0" : "negative");
    limbs += mpz_size(moduli + i);
  }
  if (limbs > most_modulus_limbs)
    fail(SUNZI_TOO_LARGE, "the moduli have %zu limbs together, more than the limit of %zu", limbs, most_modulus_limbs);
}

inline void require_modulus_bits(unsigned modulus_bits) {
  if (modulus_bits < 2 || modulus_bits > 64)
    fail(SUNZI_INVALID_ARGUMENT, "moduli of %u bits were asked for; the size must be from 2 to 64", modulus_bits);
}

// Of a vector in a ladder or a builder.
inline void require_length(size_t length) {
  if (length > size_t{1} << 40)
    fail(SUNZI_TOO_LARGE, "a length of %zu is more than the limit of 2^40", length);
}

inline void require_range(sunzi_range range) {
  if (range != SUNZI_UNSIGNED && range != SUNZI_SIGNED && range != SUNZI_SIGNED_LOW)
    fail(SUNZI_INVALID_ARGUMENT, "%d is not a range", static_cast<int>(range));
}

// For a reconstruction into arrays of limbs.
inline void require_room(size_t limbs, bool has_flags, sunzi_range range, const sunzi_basis &basis) {
  require_range(range);
  if (limbs < basis.limbs())
    fail(SUNZI_INVALID_ARGUMENT, "%zu limbs are too few: the product of the moduli has %zu", limbs, basis.limbs());
  if (range != SUNZI_UNSIGNED && !has_flags)
    fail(SUNZI_INVALID_ARGUMENT, "negative is a null pointer, but the range is signed");
}

// The log of 1/p from above, from its bits, so that no floating-point trap can fire.
inline uint64_t certainty_of(double p) {
  const auto bits = std::bit_cast<uint64_t>(p);
  if (bits == 0 || bits >= std::bit_cast<uint64_t>(1.0))
    fail(SUNZI_INVALID_ARGUMENT, "the failure probability must be above 0 and below 1");
  const uint64_t exponent = bits >> 52, mantissa = (bits & low_mask(52)) | uint64_t{exponent != 0} << 52;
  return (1075 - greater(exponent, 1)) * cra::log_of_two - cra::log_below(mantissa);
}

inline const sunzi_options &or_defaults(const sunzi_options *options) {
  static constexpr sunzi_options defaults;
  return options != nullptr ? *options : defaults;
}

// Before the work on a long list of moduli, from a lower bound. A short list gets the planner's exact figure.
inline void refuse_hopeless_plan(size_t count, size_t least_bytes, const sunzi_options &options) {
  if (count > size_t{1} << 16 && least_bytes > options.memory_budget_bytes)
    fail(SUNZI_TOO_LARGE, "the memory budget is %zu bytes; these moduli need more than %zu",
         options.memory_budget_bytes, least_bytes);
}

} // namespace sunzi
