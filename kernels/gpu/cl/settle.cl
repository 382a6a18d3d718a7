// The end of a reconstruction: from a sum S in planes to x = S - q M in the range [-H, M - H), as a sign and a
// magnitude. So q is the quotient of S + H by M, which is below 2^18.
//
// Each integer is cut into segments, with an item for each, so that a few long integers still fill the device. An item
// first adds up its limbs as if no carry came in, and tells its group what a carry would do to the one that it gives
// out. From that, each finds its true carry and the sign of the whole, and writes its limbs again if it must.

// As Settling in products.cpp. `bounds` has M, and H at offset_at unless that is 0. The two tops are of M, rounded up,
// and of H, rounded down, in units of 2^shift. That leaves M 32 bits, unless the shift is 0.
typedef struct {
  Steps planes;
  ulong n, plane_count, gap, limbs, segments, xs_at, xs_limbs, negative_at, offset_at, shift, product_top, offset_top;
} Settling;

// S - q M, plus H or not, and negated or not.
typedef struct {
  ulong quotient;
  bool has_offset, is_negated;
} Difference;

// Carries are between -NO_RIPPLE and NO_RIPPLE. One coming in adds 1 to `carry` if it is above room_up, and takes 1 off
// if it is below -room_down.
#define NO_RIPPLE 16
typedef struct {
  char carry, room_up, room_down;
} Segment;

// Limb j of all the planes, of which there are two or three.
INLINE Sum column_of(global const ulong *planes, Settling s, ulong j) {
  const ulong at = j * s.planes.row, step = s.planes.layer - s.gap * s.planes.row;
  const ulong second = j >= s.gap ? planes[at + step] : 0;
  const ulong third = j >= 2 * s.gap && s.plane_count == 3 ? planes[at + 2 * step] : 0;
  const ulong two = planes[at] + second;
  const Sum sum = {two + third, (two < second ? 1 : 0) + (two + third < third ? 1 : 0), 0};
  return sum;
}

// S / 2^shift, short by less than 2. That is below 2^50, so it is in two limbs, and the one below gives them a carry.
INLINE ulong top_of(global const ulong *planes, Settling s) {
  const ulong at = s.shift / 64;
  const Sum top = add_words(column_of(planes, s, at), 0, at != 0 ? column_of(planes, s, at - 1).middle : 0);
  const ulong above = top.middle + (at + 1 < s.limbs ? column_of(planes, s, at + 1).low : 0);
  return top.low >> s.shift % 64 | above << 1 << (63 - s.shift % 64);
}

// Writes the limbs [first, end) of the difference, as far as x has room.
INLINE Segment write_limbs(global ulong *x, global const ulong *planes, global const ulong *bounds, Settling s,
                           Difference difference, ulong first, ulong end, long carry) {
  ulong below = first != 0 ? mul_hi(difference.quotient, bounds[first - 1]) : 0, lowest = 0, all = ~0UL, any = 0;
  for (ulong j = first; j < end; ++j) {
    const Sum sum = add_words(column_of(planes, s, j), 0, difference.has_offset ? bounds[s.offset_at + j] : 0);
    const ulong multiple = difference.quotient * bounds[j] + below;
    ulong low = sum.low - multiple;
    long high = (long)sum.middle - (sum.low < multiple ? 1 : 0) - (multiple < below ? 1 : 0);
    below = mul_hi(difference.quotient, bounds[j]);
    if (difference.is_negated) {
      high = -high - (low != 0 ? 1 : 0);
      low = -low;
    }
    const ulong limb = low + (ulong)carry;
    carry = high + (limb < low ? 1 : 0) - (carry < 0 ? 1 : 0);
    if (j < s.xs_limbs)
      x[j] = limb;
    lowest = j == first ? limb : lowest;
    all &= j == first ? ~0UL : limb;
    any |= j == first ? 0 : limb;
  }
  const Segment segment = {(char)carry, (char)min(all == ~0UL ? ~lowest : ~0UL, (ulong)NO_RIPPLE),
                           (char)min(any == 0 ? lowest : ~0UL, (ulong)NO_RIPPLE)};
  return segment;
}

// Dimension 2 is the group. No segment is empty.
kernel void settle(global ulong *xs, global uchar *negative, global const ulong *planes, global const ulong *bounds,
                   Settling s, local Segment *segments) {
  const uint count = (uint)s.segments, item = DOWN * WIDTH + ACROSS, integers = WIDTH * HEIGHT / count;
  const uint own = item / integers, lane = item % integers;
  const ulong k = get_global_id(2) * integers + lane, length = (s.limbs + count - 1) / count;
  const ulong first = own * length, end = min(first + length, s.limbs);
  const bool inside = k < s.n && own < count;
  global ulong *x = xs + s.xs_at + k * s.xs_limbs;
  planes += s.planes.at + k;

  // `top` is short of (S + H) / 2^shift by less than 3, and product_top is over by less than 1. So the estimate is q,
  // unless what it leaves is within `doubt` of M, and then q may be 1 more.
  const ulong top = inside ? top_of(planes, s) + s.offset_top : 0;
  ulong quotient = top / s.product_top;
  const ulong left = top - quotient * s.product_top, doubt = quotient + 4;
  // Up to three differences are written, and the last stands. The first only tries the larger quotient. The second
  // takes x as negative only if it surely is, and the third puts that right.
  bool is_negative = left + doubt <= s.offset_top, is_due = left + doubt > s.product_top;
  for (uint round = 0; round < 3; ++round) {
    const Difference difference = {quotient + (round == 0 ? 1 : 0), round == 0 && s.offset_at != 0,
                                   round != 0 && is_negative};
    if (inside && is_due)
      segments[item] = write_limbs(x, planes, bounds, s, difference, first, end, 0);
    barrier(CLK_LOCAL_MEM_FENCE);
    int carry = 0, own_carry = 0;
    for (uint each = 0; inside && is_due && each < count; ++each) {
      const Segment segment = segments[each * integers + lane];
      own_carry = each == own ? carry : own_carry;
      carry = segment.carry + (carry > segment.room_up ? 1 : 0) - (carry < -segment.room_down ? 1 : 0);
    }
    if (own_carry != 0 && round != 0 && carry == 0)
      write_limbs(x, planes, bounds, s, difference, first, end, own_carry);
    if (round == 0 && is_due && carry == 0) {
      // Then x + H is below doubt 2^shift, and x has the sign of -H unless H is that small too.
      ++quotient;
      is_negative = doubt <= s.offset_top;
    }
    is_negative = is_negative || (round == 1 && carry < 0);
    is_due = round == 0 || carry < 0;
    barrier(CLK_LOCAL_MEM_FENCE);
  }
  for (ulong j = s.limbs + own; inside && j < s.xs_limbs; j += count)
    x[j] = 0;
  if (inside && own == 0 && negative != 0)
    negative[s.negative_at + k] = is_negative ? 1 : 0;
}
