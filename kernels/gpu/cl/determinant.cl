// Blocked elimination of an n x n matrix modulo each prime. Dimension 2 is the prime.

// One group takes the BAND rows from `first` on to the form [I X], by Gauss and Jordan's steps, and multiplies the
// determinant by their pivots. It finds those by swapping columns. Only X is stored.
kernel void reduce_band(global ulong *dets, ulong dets_at, global ulong *matrices, ulong matrices_at, ulong stride,
                        global const ulong *moduli, ulong n, ulong first) {
  local uint partner;
  local ulong factors[BAND], scale;
  const size_t prime = get_global_id(2);
  const uint item = DOWN * WIDTH + ACROSS, items = WIDTH * HEIGHT, rows = (uint)min(n - first, (ulong)BAND);
  const Modulus d = modulus_at(moduli, prime);
  global ulong *band = matrices + matrices_at + prime * stride + first * n;
  ulong det = item == 0 && first != 0 ? dets[dets_at + prime] : 1;
  for (uint row = 0; row < rows; ++row) {
    const uint k = (uint)first + row;
    if (item == 0)
      partner = (uint)n;
    barrier(CLK_LOCAL_MEM_FENCE | CLK_GLOBAL_MEM_FENCE);
    uint found = k + item;
    while (found < n && band[row * n + found] == 0)
      found += items;
    if (found < n)
      atomic_min(&partner, found);
    barrier(CLK_LOCAL_MEM_FENCE | CLK_GLOBAL_MEM_FENCE);

    // With no pivot the determinant becomes 0, and the rest runs on harmlessly.
    const uint column = partner < n ? partner : k;
    for (uint i = item; i < (column != k ? n - first : rows); i += items) {
      const ulong entry = band[i * n + column];
      band[i * n + column] = band[i * n + k];
      if (i < rows)
        factors[i] = entry;
      else
        band[i * n + k] = entry;
    }
    barrier(CLK_LOCAL_MEM_FENCE | CLK_GLOBAL_MEM_FENCE);
    if (item == 0) {
      det = times(column != k ? d.m - factors[row] : factors[row], det, d);
      scale = factors[row] != 0 ? inverse_mod(factors[row], d.m) : 0;
    }
    barrier(CLK_LOCAL_MEM_FENCE);
    for (uint j = k + 1 + item; j < n; j += items) {
      const ulong x = times(band[row * n + j], scale, d);
      for (uint i = 0; i < rows; ++i)
        band[i * n + j] = i == row ? x : minus(band[i * n + j], times(factors[i], x, d), d.m);
    }
  }
  if (item == 0)
    dets[dets_at + prime] = det;
}

// Item (j, i) has an entry of what lies below the band and to its right.
kernel void take_off_band(global ulong *matrices, ulong matrices_at, ulong stride, global const ulong *moduli, ulong n,
                          ulong first, local ulong *tile) {
  const size_t j = first + BAND + get_global_id(0), i = first + BAND + get_global_id(1), prime = get_global_id(2);
  global ulong *a = matrices + matrices_at + prime * stride;
  if (j < n)
    load_column(tile, a + first * n + j, n, BAND);
  if (i < n)
    load_row(tile, a + i * n + first, BAND);
  barrier(CLK_LOCAL_MEM_FENCE);
  if (i < n && j < n) {
    const Modulus d = modulus_at(moduli, prime);
    const Sum zero = {0, 0, 0};
    a[i * n + j] = minus(a[i * n + j], residue_of(add_lines(zero, tile, BAND), d), d.m);
  }
}
