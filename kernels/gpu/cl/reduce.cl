// Products of matrices modulo words: the reduction of integers, each step of the two levels, and an elimination's
// update.

// As ModularProduct in products.hpp.
typedef struct {
  Steps results, terms, entries, scales, moduli;
  ulong n, rows, all_rows, count, all_count, span, resumes, negative_at;
} Shape;

// Horner's rule, from the top: each `span` terms are summed by the same entries, and added to the results so far times
// their scales.
INLINE void product_modulo(global ulong *results, global const ulong *terms, global const ulong *entries,
                           global const ulong *scales, global const ulong *moduli, global const uchar *negative,
                           Shape s, local uint4 *tile, Cut cut) {
  const ulong k = 4 * get_global_id(0), i = 2 * get_global_id(1), layer = get_global_id(2);
  const ulong rows = min(s.rows, s.all_rows - layer * s.rows);
  const uint count = (uint)min(s.count, s.all_count - layer * s.count), span = (uint)s.span;
  const bool inside = k < s.n && i < rows;
  const ulong upper = place_of(s.entries, layer, i, 0), lower = i + 1 < rows ? upper + s.entries.row : upper;
  uint top = count;
  do {
    const uint bottom = (max(top, 1U) - 1) / span * span;
    Block block = {0};
    for (uint first = bottom; first < top; first += DEPTH) {
      const uint depth = min(top - first, (uint)DEPTH);
      load_terms(tile, terms + place_of(s.terms, layer, first, 0), s.terms, s.n, depth, cut);
      for (uint t = ACROSS; t < depth && i < rows; t += WIDTH)
        put_entries(tile, t, (ulong2)(entries[upper + first - bottom + t], entries[lower + first - bottom + t]), cut);
      barrier(CLK_LOCAL_MEM_FENCE);
      if (inside)
        add_products(&block, tile, depth, cut);
      barrier(CLK_LOCAL_MEM_FENCE);
    }
    UNROLL for (uint row = 0; row < 2; ++row) {
      if (k >= s.n || i + row >= rows)
        continue;
      const Modulus d = modulus_at(moduli, place_of(s.moduli, layer, i + row, 0));
      const Sums sums = sums_of(&block, row, cut);
      global ulong *result = results + place_of(s.results, layer, i + row, k);
      UNROLL for (uint j = 0; j < 4; ++j) {
        if (k + j >= s.n)
          continue;
        Sum sum = sum_at(sums, j);
        if (top != count || s.resumes != 0) {
          const ulong scale = scales[place_of(s.scales, layer, i + row, 0)];
          sum = add_words(sum, mul_hi(result[j], scale), result[j] * scale);
        }
        const ulong r = residue_of(sum, d);
        result[j] = bottom == 0 && negative != 0 && negative[s.negative_at + k + j] != 0 ? minus(0, r, d.m) : r;
      }
    }
    top = bottom;
  } while (top != 0);
}

kernel void multiply(global ulong *results, global const ulong *terms, global const ulong *entries,
                     global const ulong *scales, global const ulong *moduli, global const uchar *negative, Shape shape,
                     local uint4 *tile) {
  product_modulo(results, terms, entries, scales, moduli, negative, shape, tile, WIDE);
}

// For moduli up to 2^32.
kernel void multiply_narrow(global ulong *results, global const ulong *terms, global const ulong *entries,
                            global const ulong *scales, global const ulong *moduli, global const uchar *negative,
                            Shape shape, local uint4 *tile) {
  product_modulo(results, terms, entries, scales, moduli, negative, shape, tile, NARROW_ENTRIES);
}

// Item (k, group) has weighted residues y of some z in [0, Q/4], modulo `count` helpers q with the product Q. So the
// sum of y/q is a whole number of laps, plus z/Q. It writes that number after them. A helper is within 2^32 of 2^64, so
// the top half of y is y/q to within 2^-31, and the sum of at most 2^10 of those rounds to the laps.
kernel void count_laps(global ulong *residues, ulong residues_at, ulong count, ulong n, ulong groups) {
  const size_t k = get_global_id(0), group = get_global_id(1);
  if (k >= n || group >= groups)
    return;
  residues += residues_at + group * (count + 1) * n + k;
  ulong sum = 1UL << 31;
  for (ulong q = 0; q < count; ++q)
    sum += residues[q * n] >> 32;
  residues[count * n] = sum >> 32;
}

// An item takes SHARED fractions, `step` apart, with one inversion. If that fails, it inverts each.
kernel void divide(global ulong *residues, ulong residues_at, ulong stride, global uint *bad, ulong bad_at,
                   global const ulong *dens, ulong dens_at, ulong dens_stride, global const ulong *moduli, ulong step,
                   ulong n, ulong count) {
  const size_t k = get_global_id(0), i = get_global_id(1);
  if (k >= step || i >= count)
    return;
  const Modulus d = modulus_at(moduli, i);
  residues += residues_at + i * stride;
  dens += dens_at + i * dens_stride;
  ulong product = one(d), before[SHARED];
  for (int t = 0; t < SHARED; ++t) {
    before[t] = product;
    product = times(k + t * step < n ? dens[k + t * step] : 1, product, d);
  }
  ulong inverse = inverse_mod(product, d.m);
  if (inverse != d.m) {
    for (int t = SHARED - 1; t >= 0; --t)
      if (k + t * step < n) {
        residues[k + t * step] = times(residues[k + t * step], times(inverse, before[t], d), d);
        inverse = times(dens[k + t * step], inverse, d);
      }
    return;
  }
  atomic_or(bad + bad_at + i, 1);
  for (ulong at = k; at < n; at += step) {
    inverse = inverse_mod(times(dens[at], one(d), d), d.m);
    residues[at] = inverse != d.m ? times(residues[at], inverse, d) : 0;
  }
}
