// Compiled once per vector tier. Adjacent columns of the product ride in the lanes.
#include "kernels/mul/schoolbook.hpp"

#include "simd/digits.hpp"
#include "simd/lane_limbs.hpp"

namespace sunzi::SUNZI_TIER {
namespace {

#ifdef SUNZI_TIER_HAS_IFMA
// The multiplier's latency asks for eight sums in flight.
constexpr size_t strands = 2, unrolling = 2;
#else
constexpr size_t strands = 2, unrolling = 1;
#endif

constexpr size_t most_digits = round_up(ceil_div(64 * most_schoolbook_limbs, digit_bits), lanes);

// With zeros on both sides, for the lanes and strands that run off the ends.
class PaddedDigits {
public:
  SUNZI_INLINE explicit PaddedDigits(Limbs x) : count_(ceil_div(64 * x.size, digit_bits)) {
    constexpr size_t step = digit_bits * lanes / 8;
    const Words bits = (lane_numbers() << 5) + (lane_numbers() << 4) + (lane_numbers() << 2), shift = bits & 63;
    Word *next = words_ + margin;
    const auto convert = [&](const void *from) __attribute__((always_inline)) {
      const Words limbs = load(static_cast<const Word *>(from));
      const Words digits = shift_right(pick(limbs, bits >> 6), shift) |
                           shift_left(pick(limbs, (bits >> 6) + Words(1)), Words(64) - shift);
      store(next, as_digits(digits & low_mask(digit_bits)));
      next += lanes;
    };

    size_t byte = 0;
    for (; byte + 8 * lanes <= 8 * x.size; byte += step)
      convert(reinterpret_cast<const unsigned char *>(x.data) + byte);
    Word rest[2 * lanes];
    store(rest, load_first(x.data + byte / 8, x.size - byte / 8));
    store(rest + lanes, zeros());
    for (const size_t origin = byte / 8 * 8; byte < 8 * x.size; byte += step)
      convert(reinterpret_cast<const unsigned char *>(rest) + (byte - origin));
    for (size_t i = 0; i < margin; i += lanes) {
      store(words_ + i, zeros());
      store(next + i, zeros());
    }
  }

  [[nodiscard]] SUNZI_INLINE const Word *data() const { return words_ + margin; }

  [[nodiscard]] SUNZI_INLINE size_t count() const { return count_; }

private:
  static constexpr size_t margin = (strands + 1) * lanes;
  alignas(64) Word words_[most_digits + 2 * margin];
  size_t count_;
};

// Strand t holds columns first + t * lanes onwards. One load of a, at digit j, meets digit first - j + t * lanes of b.
SUNZI_INLINE void sum_columns(Word *columns, Words &highs_before, size_t first, const PaddedDigits &a,
                              const PaddedDigits &b) {
  using Index = std::ptrdiff_t;
  const auto at = static_cast<Index>(first), span = static_cast<Index>((strands - 1) * lanes);
  const Index by_a = 1 - static_cast<Index>(lanes), by_b = at + 1 - static_cast<Index>(b.count());
  const Index begin = by_a > by_b ? by_a : by_b, end = static_cast<Index>(lesser(a.count(), first + span + 1));
  const size_t steps = begin < end ? round_up(static_cast<size_t>(end - begin), unrolling) : 0;

  Words low[unrolling][strands], high[unrolling][strands];
  SUNZI_UNROLL for (size_t i = 0; i < unrolling * strands; ++i) {
    low[i / strands][i % strands] = i < strands ? 0 - steps * low_bias : 0;
    high[i / strands][i % strands] = i < strands ? 0 - steps * high_bias : 0;
  }
  const Word *x = a.data() + begin, *y = b.data() + (at - begin);
  for (const Word *stop = x + steps; x != stop; x += unrolling, y -= unrolling) {
    SUNZI_UNROLL for (size_t u = 0; u < unrolling; ++u) {
      const Words digits = in_register(load(x + u));
      SUNZI_UNROLL for (size_t t = 0; t < strands; ++t)
          add_product(low[u][t], high[u][t], digits, in_register(Words(*(y + t * lanes - u))));
    }
  }
  SUNZI_UNROLL for (size_t t = 0; t < strands; ++t) {
    SUNZI_UNROLL for (size_t u = 1; u < unrolling; ++u) {
      low[0][t] += low[u][t];
      high[0][t] += high[u][t];
    }
    store(columns + first + t * lanes, low[0][t] + slide(highs_before, high[0][t]));
    highs_before = high[0][t];
  }
}

} // namespace

void schoolbook(mp_limb_t *r, Limbs a, Limbs b) {
  const PaddedDigits x(a), y(b);
  const size_t size = a.size + b.size, count = ceil_div(64 * size, digit_bits);
  alignas(64) Word columns[2 * most_digits + 3 * lanes];
  Words highs = zeros();
  size_t done = 0;
  for (; done < count; done += strands * lanes)
    sum_columns(columns, highs, done, x, y);
  store(columns + done, zeros());

  // Two columns make a field of 13 bytes. The limbs overwrite columns that have been read.
  size_t pairs[lanes], fields[lanes];
  SUNZI_UNROLL for (size_t i = 0; i < lanes; ++i) {
    pairs[i] = 16 * i;
    fields[i] = 13 * i;
  }
  auto *bytes = reinterpret_cast<unsigned char *>(columns);
  FieldWriter<digit_bits> writer;
  for (size_t i = 0; 2 * i < count; i += lanes) {
    Words low, high;
    load_pairs(low, high, bytes + 16 * i, pairs);
    writer.write(bytes + 13 * i, fields, low, high, Words(digit_bits));
  }
  __builtin_memcpy(r, columns, 8 * size);
}

} // namespace sunzi::SUNZI_TIER
