// Lanes of words on any tier, the portable one included.
#pragma once

#if defined(SUNZI_TIER_IS_SCALAR)
#include "simd/scalar.hpp"
#elif defined(SUNZI_TIER_HAS_IFMA)
#include "simd/ifma.hpp"
#else
#include "simd/lanes.hpp"
#endif

namespace sunzi::SUNZI_TIER {

SUNZI_INLINE Words low_masks(Words bits) { return shift_left(Words(1), bits) - Words(1); }

// -r mod m in the lanes where `where` is all ones, for r in [0, m).
SUNZI_INLINE Words negate_mod(Words r, Words m, Words where) {
  return ((r ^ where) - where) + (m & where & sign_mask(r | (zeros() - r)));
}

// Asks for the cache line that many bytes on, which need not exist. Narrower lanes leave memory time enough, and lose
// more by the extra instruction than they gain.
SUNZI_INLINE void prefetch(const void *p, std::ptrdiff_t bytes) {
  if constexpr (lanes == 8) // NOLINTNEXTLINE(performance-no-int-to-ptr)
    __builtin_prefetch(reinterpret_cast<const void *>(reinterpret_cast<std::intptr_t>(p) + bytes));
}

// Turns a stream of fields, one to a lane, into the bytes of their sum. A field is low + 2^low_bits high. It is
// low_bits + high_bits wide, a whole number of bytes, and its halves may exceed their widths up to 2^63.
template <int low_bits> class FieldWriter {
public:
  // Writes 16 bytes at each offset; those past a field's width are zero.
  SUNZI_INLINE void write(unsigned char *p, const size_t (&offsets)[lanes], Words low, Words high, Words high_bits) {
    const Words high_mask = low_masks(high_bits);
    Words incoming = outgoing_;
    outgoing_ = zeros();
    // One round settles all but long runs of ones, which take a round for each lane that they cross.
    do {
      high = high + (low >> low_bits);
      const Words carries = shift_right(high, high_bits);
      high = high & high_mask;
      low = (low & low_mask(low_bits)) + slide(incoming, carries);
      outgoing_ = outgoing_ + carries;
      incoming = zeros();
    } while (__builtin_expect(any_bit(low >> low_bits), 0));
    store_pairs(p, offsets, low | high << low_bits, high >> (64 - low_bits));
  }

private:
  Words outgoing_ = zeros();
};

} // namespace sunzi::SUNZI_TIER
