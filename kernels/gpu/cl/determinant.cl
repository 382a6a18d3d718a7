// Blocked elimination of an n x n matrix modulo each prime, with no division until the end.
//
// A band of BAND rows is taken to the form [D I, X], for a scalar D. With [L, A] below it, the next matrix is L X - D
// A, which `multiply` makes. A step of the band with the pivot p multiplies its other rows by p, and its own by the D
// so far, which then becomes p D. So the determinant is that of the next matrix times D, over (-D)^rest and over each D
// so far.

// One group takes the band from row `first` on, for the prime of dimension 2. It finds pivots by swapping columns, and
// counts those swaps. It leaves X, the pivots on the diagonal, and -D below the first of them if a matrix follows.
kernel void reduce_band(global ulong *swaps, ulong swaps_at, global ulong *matrices, ulong matrices_at, ulong stride,
                        global const ulong *moduli, ulong n, ulong first) {
  local uint partner;
  local ulong factors[BAND], diagonals[BAND + 1];
  const size_t prime = get_global_id(2);
  const uint item = DOWN * WIDTH + ACROSS, items = WIDTH * HEIGHT, rows = (uint)min(n - first, (ulong)BAND);
  const Modulus d = modulus_at(moduli, prime);
  global ulong *band = matrices + matrices_at + prime * stride + first * n;
  if (item == 0) {
    partner = (uint)n;
    diagonals[0] = 1;
  }
  barrier(CLK_LOCAL_MEM_FENCE);
  for (uint row = 0; row < rows; ++row) {
    const uint k = (uint)first + row;
    uint found = k + item;
    while (found < n && band[row * n + found] == 0)
      found += items;
    // A dense row would otherwise have every item wait for its turn.
    if (found < n && (found == k || band[row * n + k] == 0))
      atomic_min(&partner, found);
    barrier(CLK_LOCAL_MEM_FENCE | CLK_GLOBAL_MEM_FENCE);

    // With no pivot D becomes 0, and the rest runs on harmlessly.
    const uint column = partner < n ? partner : k;
    for (uint i = item; i < (column != k ? n - first : rows); i += items) {
      const ulong entry = band[i * n + column];
      band[i * n + column] = band[i * n + k];
      band[i * n + k] = entry;
      if (i < rows)
        factors[i] = entry;
    }
    barrier(CLK_LOCAL_MEM_FENCE | CLK_GLOBAL_MEM_FENCE);

    for (uint i = DOWN; i < rows; i += HEIGHT) {
      for (uint j = k + 1 + ACROSS; j < n && i != row; j += WIDTH)
        band[i * n + j] = minus(times(band[i * n + j], factors[row], d), times(band[row * n + j], factors[i], d), d.m);
      if (i == row && ACROSS == 0) {
        diagonals[row + 1] = times(diagonals[row], factors[row], d);
        swaps[swaps_at + prime] += column != k ? 1 : 0;
        partner = (uint)n;
      }
    }
    barrier(CLK_LOCAL_MEM_FENCE | CLK_GLOBAL_MEM_FENCE);
    for (uint j = k + 1 + item; j < n; j += items)
      band[row * n + j] = times(band[row * n + j], diagonals[row], d);
  }
  if (item == 0 && first + BAND < n)
    band[n + first] = minus(0, diagonals[BAND], d.m);
}

// An item for each prime puts its determinant together from the pivots, in the place of its count of swaps.
kernel void join_pivots(global ulong *dets, ulong dets_at, global const ulong *matrices, ulong matrices_at,
                        ulong stride, global const ulong *moduli, ulong n, ulong count) {
  const size_t prime = (get_global_id(2) * HEIGHT + DOWN) * WIDTH + ACROSS;
  if (prime >= count)
    return;
  const Modulus d = modulus_at(moduli, prime);
  // Each row puts the -D of every band above it into the denominator.
  ulong num = dets[dets_at + prime] % 2 != 0 ? d.m - 1 : 1, den = 1, above = 1;
  for (ulong first = 0; first < n; first += BAND) {
    ulong diagonal = 1;
    for (ulong k = first; k < min(first + BAND, n); ++k) {
      den = times(times(den, diagonal, d), above, d);
      diagonal = times(diagonal, matrices[matrices_at + prime * stride + k * n + k], d);
    }
    num = times(num, diagonal, d);
    above = times(above, minus(0, diagonal, d.m), d);
  }
  dets[dets_at + prime] = num != 0 ? times(inverse_mod(den, d.m), num, d) : 0;
}
