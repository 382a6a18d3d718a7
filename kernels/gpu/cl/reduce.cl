// Item (k, i) has integer k and modulus i.

// Horner's rule, DEPTH limbs at a time, on the limbs [first, end); those above are in the residue already. `first` is a
// multiple of DEPTH, and so is `end` unless it is the top. A modulus has the powers of 2^64 from 0 to PITCH - 1.
kernel void reduce(global ulong *residues, ulong residues_at, ulong stride, global const ulong *xs, ulong xs_at, ulong limbs,
                   global const uchar *negative, ulong negative_at, ulong first, ulong end, global const ulong *moduli,
                   global const ulong *powers, ulong n, ulong count, local ulong *tile) {
  const size_t k = get_global_id(0), i = get_global_id(1);
  const bool inside = k < n && i < count;
  const ulong place = residues_at + i * stride + k;
  if (i < count)
    load_row(tile, powers + i * PITCH, PITCH);
  Sum sum = {inside && end != limbs ? residues[place] : 0, 0, 0};
  for (ulong top = end; top != first;) {
    const uint terms = (uint)((top - 1) % DEPTH + 1);
    top -= terms;
    for (uint line = DOWN; line < WIDTH && k - ACROSS + line < n; line += HEIGHT)
      for (uint t = ACROSS; t < terms; t += WIDTH)
        tile[line * PITCH + t] = xs[xs_at + (k - ACROSS + line) * limbs + top + t];
    barrier(CLK_LOCAL_MEM_FENCE);
    if (inside) {
      local const ulong *shifts = ROW_LINE(tile) + DEPTH;
      const Sum zero = {0, 0, 0};
      sum = add_product(add_product(add_product(zero, sum.low, shifts[0]), sum.middle, shifts[1]), sum.high, shifts[2]);
      sum = add_lines(sum, tile, terms);
    }
    barrier(CLK_LOCAL_MEM_FENCE);
  }
  if (inside) {
    const Modulus d = modulus_at(moduli, i);
    const ulong r = residue_of(sum, d);
    residues[place] = first == 0 && negative != 0 && negative[negative_at + k] != 0 ? minus(0, r, d.m) : r;
  }
}

// An item takes SHARED fractions, `step` apart, with one inversion. If that fails, it inverts each.
kernel void divide(global ulong *residues, ulong residues_at, ulong stride, global uint *bad, ulong bad_at,
                   global const ulong *dens, ulong dens_at, ulong dens_stride, global const ulong *moduli, ulong step, ulong n,
                   ulong count) {
  const size_t k = get_global_id(0), i = get_global_id(1);
  if (k >= step || i >= count)
    return;
  const Modulus d = modulus_at(moduli, i);
  residues += residues_at + i * stride;
  dens += dens_at + i * dens_stride;
  ulong product = append(0, 1, d), before[SHARED];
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
    inverse = inverse_mod(append(0, dens[at], d), d.m);
    residues[at] = inverse != d.m ? times(residues[at], inverse, d) : 0;
  }
}
