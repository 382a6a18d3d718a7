// Every heavy kernel is a product of matrices of words: a table with a row for each result, times a column of terms for
// each integer. A GPU multiplies 32 bits by 32 and adds to 64 in one instruction. So the words are cut into pieces, halves
// on one side and thirds of 22 bits on the other. Six products of pieces make one of words. Each is below 2^54, so a sum
// of MOST_TERMS = 2^10 of them needs no carry. Where one side's words have 32 bits, they stay whole, and three products do.
//
// An item has a block of results in registers: four adjacent integers (dimension 0) by two rows (dimension 1). A
// work-group is a tile of blocks, of any shape. It cuts DEPTH terms at a time into local memory, where it keeps a line of
// pieces for each column of items, and then for each row of them. Lines have odd lengths, to start in different banks.

#define ACROSS ((uint)get_local_id(0))
#define DOWN ((uint)get_local_id(1))
#define WIDTH ((uint)get_local_size(0))
#define HEIGHT ((uint)get_local_size(1))

// How a matrix lies in its buffer. Dimension 2 is the layer.
typedef struct {
  ulong at, layer, row, column;
} Steps;

ulong place_of(Steps steps, ulong layer, ulong row, ulong column) {
  return steps.at + layer * steps.layer + row * steps.row + column * steps.column;
}

// Into how many pieces each side's words are cut.
typedef struct {
  uint term, entry;
} Cut;
#define WIDE ((Cut){2, 3})
#define NARROW_ENTRIES ((Cut){3, 1})
#define NARROW_TERMS ((Cut){1, 3})

INLINE uint piece_bits(uint pieces) { return pieces == 3 ? 22 : 32; }

INLINE local uint4 *column_line(local uint4 *tile, uint column, Cut cut) {
  return tile + column * (DEPTH * cut.term + 1);
}

INLINE local uint2 *row_line(local uint4 *tile, Cut cut) {
  return (local uint2 *)column_line(tile, WIDTH, cut) + DOWN * (DEPTH * cut.entry + 1);
}

// The group loads `depth` terms of each of its integers. Those past the last, n - 1, repeat it. Neighbouring items take
// whichever are neighbours in memory: terms, or integers.
INLINE void load_terms(local uint4 *tile, global const ulong *terms, Steps steps, ulong n, uint depth, Cut cut) {
  const bool along_terms = steps.row == 1;
  const ulong mask = (1UL << piece_bits(cut.term)) - 1;
  for (uint column = along_terms ? DOWN : ACROSS; column < WIDTH; column += along_terms ? HEIGHT : WIDTH) {
    const ulong k = 4 * (get_global_id(0) - ACROSS + column);
    const ulong4 at = min(k + (ulong4)(0, 1, 2, 3), (ulong4)(n - 1)) * steps.column;
    for (uint t = along_terms ? ACROSS : DOWN; t < depth && k < n; t += along_terms ? WIDTH : HEIGHT) {
      global const ulong *row = terms + t * steps.row;
      const ulong4 words = (ulong4)(row[at.x], row[at.y], row[at.z], row[at.w]);
      UNROLL for (uint p = 0; p < cut.term; ++p)
        column_line(tile, column, cut)[t * cut.term + p] = convert_uint4(words >> p * piece_bits(cut.term) & mask);
    }
  }
}

// The entries of this item's two rows for term t.
INLINE void put_entries(local uint4 *tile, uint t, ulong2 words, Cut cut) {
  const ulong mask = (1UL << piece_bits(cut.entry)) - 1;
  UNROLL for (uint p = 0; p < cut.entry; ++p)
    row_line(tile, cut)[t * cut.entry + p] = convert_uint2(words >> p * piece_bits(cut.entry) & mask);
}

// For each row, a sum for each pair of pieces.
typedef struct {
  ulong4 sums[2][6];
} Block;

#ifdef __NVPTX__
// LLVM would make two instructions of this.
INLINE ulong mad_wide(uint a, uint b, ulong sum) {
  __asm__("mad.wide.u32 %0, %1, %2, %0;" : "+l"(sum) : "r"(a), "r"(b));
  return sum;
}

INLINE ulong4 multiply_add(uint4 a, uint b, ulong4 sums) {
  return (ulong4)(mad_wide(a.x, b, sums.x), mad_wide(a.y, b, sums.y), mad_wide(a.z, b, sums.z), mad_wide(a.w, b, sums.w));
}
#else
INLINE ulong4 multiply_add(uint4 a, uint b, ulong4 sums) { return sums + convert_ulong4(a) * convert_ulong4((uint4)b); }
#endif

INLINE void add_products(Block *block, local uint4 *tile, uint depth, Cut cut) {
  local const uint4 *terms = column_line(tile, ACROSS, cut);
  local const uint2 *entries = row_line(tile, cut);
  for (uint t = 0; t < depth; ++t, terms += cut.term, entries += cut.entry) {
    UNROLL for (uint e = 0; e < cut.entry; ++e) {
      UNROLL for (uint p = 0; p < cut.term; ++p) {
        const uint pair = e * cut.term + p;
        block->sums[0][pair] = multiply_add(terms[p], entries[e].x, block->sums[0][pair]);
        block->sums[1][pair] = multiply_add(terms[p], entries[e].y, block->sums[1][pair]);
      }
    }
  }
}

// The result for one row and one integer of the block.
INLINE Sum sum_at(const Block *block, uint row, uint integer, Cut cut) {
  Sum sum = {0, 0, 0};
  UNROLL for (uint pair = 0; pair < cut.entry * cut.term; ++pair) {
    const ulong4 all = block->sums[row][pair];
    const ulong x = integer == 0 ? all.x : integer == 1 ? all.y : integer == 2 ? all.z : all.w;
    const uint shift = pair / cut.term * piece_bits(cut.entry) + pair % cut.term * piece_bits(cut.term);
    const ulong low = x << shift % 64, high = x >> 1 >> (63 - shift % 64);
    const Sum above = {0, low, high};
    sum = shift < 64 ? add_words(sum, high, low) : add_sums(sum, above);
  }
  return sum;
}
