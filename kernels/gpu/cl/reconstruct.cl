// The sum of t_i M/m_i goes up a flat tree. Dimension 0 is the integer. In the scratch, each limb of each node is a row
// of n words. A sum whose carries are pending comes as planes, the sums of which are the true one: plane p is shifted
// up by p `gap` limbs.

kernel void weigh(global ulong *terms, ulong terms_at, global const ulong *residues, ulong residues_at, ulong stride,
                  global const ulong *moduli, ulong n, ulong count) {
  const size_t k = get_global_id(0), i = get_global_id(1);
  if (k < n && i < count) {
    const Modulus d = modulus_at(moduli, i);
    terms[terms_at + i * n + k] = times(residues[residues_at + i * stride + k], d.weight, d);
  }
}

// As Level in products.hpp. `reciprocal` is 2^40 / child_limbs, rounded up.
typedef struct {
  Steps planes, terms, cofactors;
  ulong n, limbs, child_limbs, reciprocal, arity, children;
} Family;

// Those of the first `count` integers go to three planes, or are added to them.
INLINE void store_sums(global ulong *low, ulong step, Sums sums, ulong count, bool adds) {
  global ulong *middle = low + step, *high = middle + step;
  if (count >= 4 && !adds) {
    vstore4(sums.low, 0, low);
    vstore4(sums.middle, 0, middle);
    vstore4(sums.high, 0, high);
    return;
  }
  for (uint j = 0; j < min(count, 4UL); ++j) {
    const Sum before = {adds ? low[j] : 0, adds ? middle[j] : 0, adds ? high[j] : 0};
    const Sum sum = add_sums(sum_at(sums, j), before);
    low[j] = sum.low;
    middle[j] = sum.middle;
    high[j] = sum.high;
  }
}

// Row c of a node is column c of the sum of its children times their cofactors. The limbs of the children are the
// terms. It comes out in three planes, with a gap of 1.
INLINE void sum_of_children(global ulong *planes, global const ulong *terms, global const ulong *cofactors, Family f,
                            local uint4 *tile, Cut cut) {
  const ulong k = 4 * get_global_id(0), c = 2 * get_global_id(1), node = get_global_id(2);
  const uint count = (uint)(min(f.arity, f.children - node * f.arity) * f.child_limbs);
  for (uint bottom = 0; bottom < count; bottom += MOST_TERMS) {
    const uint top = min(count, bottom + MOST_TERMS);
    Block block = {0};
    for (uint first = bottom; first < top; first += DEPTH) {
      const uint depth = min(top - first, (uint)DEPTH);
      load_terms(tile, terms + place_of(f.terms, node, first, 0), f.terms, f.n, depth, cut);
      for (uint t = ACROSS; t < depth && c < f.limbs; t += WIDTH) {
        const ulong child = (first + t) * f.reciprocal >> 40, limb = first + t - child * f.child_limbs;
        // Below a cofactor's lowest limb, the difference wraps.
        const ulong at = place_of(f.cofactors, node, child, 0), j = c - limb;
        put_entries(tile, t, (ulong2)(j < f.limbs ? cofactors[at + j] : 0, j + 1 < f.limbs ? cofactors[at + j + 1] : 0),
                    cut);
      }
      barrier(CLK_LOCAL_MEM_FENCE);
      if (k < f.n && c < f.limbs)
        add_products(&block, tile, depth, cut);
      barrier(CLK_LOCAL_MEM_FENCE);
    }
    UNROLL for (uint row = 0; row < 2; ++row) {
      if (k < f.n && c + row < f.limbs)
        store_sums(planes + place_of(f.planes, 0, node * f.limbs + c + row, k), f.planes.layer,
                   sums_of(&block, row, cut), f.n - k, bottom != 0);
    }
  }
}

kernel void add_children(global ulong *planes, global const ulong *terms, global const ulong *cofactors, Family family,
                         local uint4 *tile) {
  sum_of_children(planes, terms, cofactors, family, tile, WIDE);
}

// For children below 2^32.
kernel void add_children_narrow(global ulong *planes, global const ulong *terms, global const ulong *cofactors,
                                Family family, local uint4 *tile) {
  sum_of_children(planes, terms, cofactors, family, tile, NARROW_TERMS);
}

// Item (k, node) turns three planes into limbs, modulo 2^(64 limbs). They come out `gap` to a plane, where each node's
// follow the last one's. With a gap below `limbs`, that adds up nodes which overlap.
kernel void carry(global ulong *sums, Steps to, global const ulong *planes, Steps from, ulong n, ulong limbs, ulong gap,
                  ulong nodes) {
  const size_t k = get_global_id(0), node = get_global_id(1);
  if (k >= n || node >= nodes)
    return;
  global const ulong *column = planes + place_of(from, 0, node * limbs, k);
  ulong next = 0, after = 0;
  for (ulong plane = 0; plane * gap < limbs; ++plane)
    for (ulong j = 0; j < gap; ++j, column += from.row) {
      const ulong limb = column[0] + next, pending = after + (limb < next ? 1 : 0);
      sums[place_of(to, plane, node * gap + j, k)] = limb;
      next = column[from.layer] + pending;
      after = column[2 * from.layer] + (next < pending ? 1 : 0);
    }
}
