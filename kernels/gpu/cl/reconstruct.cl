// The sum of t_i M/m_i goes up a flat tree. Dimension 0 is the integer. In the scratch, each limb of each node is a row
// of n words.

kernel void weigh(global ulong *terms, ulong terms_at, global const ulong *residues, ulong residues_at, ulong stride,
                  global const ulong *moduli, ulong n, ulong count) {
  const size_t k = get_global_id(0), i = get_global_id(1);
  if (k < n && i < count) {
    const Modulus d = modulus_at(moduli, i);
    terms[terms_at + i * n + k] = times(residues[residues_at + i * stride + k], d.weight, d);
  }
}

// Item (k, c, node) has column c of the sum of the node's children times their cofactors, in three rows. The limbs of
// the children are its terms, and `reciprocal` is 2^40 / child_limbs, rounded up.
kernel void add_children(global ulong *columns, ulong columns_at, global const ulong *terms, ulong terms_at,
                         global const ulong *cofactors, ulong n, ulong limbs, ulong child_limbs, ulong reciprocal, ulong arity,
                         ulong children, local ulong *tile) {
  const size_t k = get_global_id(0), c = get_global_id(1), node = get_global_id(2);
  const uint count = (uint)(min(arity, children - node * arity) * child_limbs);
  terms += terms_at + node * arity * child_limbs * n;
  cofactors += node * arity * limbs;
  Sum sum = {0, 0, 0};
  for (uint first = 0; first < count; first += DEPTH) {
    const uint depth = min(count - first, (uint)DEPTH);
    if (k < n)
      load_column(tile, terms + first * n + k, n, depth);
    for (uint t = ACROSS; t < depth; t += WIDTH) {
      const ulong child = (first + t) * reciprocal >> 40, limb = first + t - child * child_limbs;
      ROW_LINE(tile)[t] = c >= limb && c < limbs ? cofactors[child * limbs + c - limb] : 0;
    }
    barrier(CLK_LOCAL_MEM_FENCE);
    if (k < n && c < limbs)
      sum = add_lines(sum, tile, depth);
    barrier(CLK_LOCAL_MEM_FENCE);
  }
  if (k < n && c < limbs) {
    columns += columns_at + 3 * (node * limbs + c) * n + k;
    columns[0] = sum.low;
    columns[n] = sum.middle;
    columns[2 * n] = sum.high;
  }
}

// Item (k, node) turns columns into limbs.
kernel void carry(global ulong *sums, ulong sums_at, global const ulong *columns, ulong columns_at, ulong n, ulong limbs,
                  ulong nodes) {
  const size_t k = get_global_id(0), node = get_global_id(1);
  ulong next = 0, after = 0;
  for (ulong row = node * limbs; k < n && node < nodes && row < (node + 1) * limbs; ++row) {
    global const ulong *column = columns + columns_at + 3 * row * n + k;
    const ulong limb = column[0] + next, pending = after + (limb < next ? 1 : 0);
    sums[sums_at + row * n + k] = limb;
    next = column[n] + pending;
    after = column[2 * n] + (next < pending ? 1 : 0);
  }
}

// a - b - *borrow.
ulong subtract(ulong a, ulong b, ulong *borrow) {
  const ulong difference = a - b - *borrow;
  *borrow = a < b || a - b < *borrow ? 1 : 0;
  return difference;
}

// Item k takes the multiple of M off its sum, and leaves a magnitude. `bounds` has M, and `turn` limbs on, the least
// residue that stands for a negative number. The sum is below 2^18 M, and `leading` is M / 2^shift, rounded up to 32
// bits. So the quotient is short by one at most, and only where less than M / 2^12 is left.
kernel void settle(global ulong *sums, ulong sums_at, global uchar *negative, ulong negative_at, global const ulong *bounds,
                   ulong turn, ulong shift, ulong leading, ulong n, ulong limbs) {
  const size_t k = get_global_id(0);
  if (k >= n)
    return;
  global ulong *x = sums + sums_at + k;
  const ulong at = shift / 64, above = at + 1 < limbs ? x[(at + 1) * n] : 0;
  const ulong quotient = (x[at * n] >> shift % 64 | above << 1 << (63 - shift % 64)) / leading;
  ulong carried = 0, borrow = 0, below_product = 0, below_turn = 0;
  for (ulong j = 0; j < limbs; ++j) {
    const ulong multiple = quotient * bounds[j] + carried;
    carried = mul_hi(quotient, bounds[j]) + (multiple < carried ? 1 : 0);
    const ulong limb = subtract(x[j * n], multiple, &borrow);
    subtract(limb, bounds[j], &below_product);
    subtract(limb, bounds[turn + j], &below_turn);
    x[j * n] = limb;
  }
  const bool is_negative = below_turn == 0 && below_product != 0;
  for (ulong j = 0; below_turn == 0 && j < limbs; ++j)
    x[j * n] = subtract(is_negative ? bounds[j] : x[j * n], is_negative ? x[j * n] : bounds[j], &borrow);
  if (negative != 0)
    negative[negative_at + k] = is_negative ? 1 : 0;
}

// From a row for each limb to adjacent limbs, with zeros on top. A row of groups takes DEPTH limbs.
kernel void transpose(global ulong *xs, ulong xs_at, ulong limbs, global const ulong *sums, ulong sums_at, ulong sum_limbs,
                      ulong n, local ulong *tile) {
  const size_t k = get_global_id(0);
  const ulong first = get_global_id(2) * DEPTH;
  for (uint t = DOWN; t < DEPTH; t += HEIGHT)
    COLUMN_LINE(tile)[t] = k < n && first + t < sum_limbs ? sums[sums_at + (first + t) * n + k] : 0;
  barrier(CLK_LOCAL_MEM_FENCE);
  for (uint line = DOWN; line < WIDTH && k - ACROSS + line < n; line += HEIGHT)
    for (uint t = ACROSS; t < DEPTH && first + t < limbs; t += WIDTH)
      xs[xs_at + (k - ACROSS + line) * limbs + first + t] = tile[line * PITCH + t];
}
