// Every heavy kernel is a product of matrices of words: a table with a row for each result, times a column of terms for
// each integer. A GPU multiplies 32 bits by 32 and adds to 64 in one instruction. So the words are cut into pieces,
// halves on one side and thirds of 22 bits on the other. Six products of pieces make one of words. Each is below 2^54,
// so a sum of MOST_TERMS = 2^10 of them needs no carry. Where one side's words have 32 bits, they stay whole, and three
// products do.
//
// An item has a block of results in registers: four adjacent integers (dimension 0) by two rows (dimension 1). A
// work-group is a tile of blocks, of any shape. It cuts DEPTH terms at a time into local memory, where it keeps a line
// of pieces for each column of items, and then for each row of them. Lines have odd lengths, to start in different
// banks.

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

// Pieces of the entries of an item's two rows.
typedef struct __attribute__((aligned(8))) {
  uint upper, lower;
} Pair;

INLINE local Pair *row_line(local uint4 *tile, Cut cut) {
  return (local Pair *)column_line(tile, WIDTH, cut) + DOWN * (DEPTH * cut.entry + 1);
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
      UNROLL for (uint p = 0; p < cut.term; ++p) {
        column_line(tile, column, cut)[t * cut.term + p] = convert_uint4(words >> p * piece_bits(cut.term) & mask);
      }
    }
  }
}

// The entries of this item's two rows for term t.
INLINE void put_entries(local uint4 *tile, uint t, ulong2 words, Cut cut) {
  const ulong mask = (1UL << piece_bits(cut.entry)) - 1;
  UNROLL for (uint p = 0; p < cut.entry; ++p) {
    const uint2 pieces = convert_uint2(words >> p * piece_bits(cut.entry) & mask);
    row_line(tile, cut)[t * cut.entry + p] = (Pair){pieces.x, pieces.y};
  }
}

// For each row, a sum for each pair of pieces.
typedef struct {
  ulong4 sums[2][6];
} Block;

// In this form a CPU loads b straight into all its lanes, and a GPU takes one instruction for each. NVIDIA's assembler
// would make three of an explicit mad.wide.
INLINE ulong4 multiply_add(uint4 a, uint b, ulong4 sums) {
  return sums + convert_ulong4(a) * (as_ulong4((uint8)b) & 0xFFFFFFFF);
}

INLINE void add_products(Block *block, local uint4 *tile, uint depth, Cut cut) {
  local const uint4 *terms = column_line(tile, ACROSS, cut);
  local const Pair *entries = row_line(tile, cut);
  for (uint t = 0; t < depth; ++t, terms += cut.term, entries += cut.entry) {
    UNROLL for (uint pair = 0; pair < cut.entry * cut.term; ++pair) {
      const uint4 term = terms[pair % cut.term];
      block->sums[0][pair] = multiply_add(term, entries[pair / cut.term].upper, block->sums[0][pair]);
      block->sums[1][pair] = multiply_add(term, entries[pair / cut.term].lower, block->sums[1][pair]);
    }
  }
}

// The results of one row of a block.
typedef struct {
  ulong4 low, middle, high;
} Sums;

// Each sum of pieces is cut at a multiple of 32 bits. Its upper part is below 2^54, so the columns do not overflow.
INLINE Sums sums_of(const Block *block, uint row, Cut cut) {
  const ulong half_mask = 0xFFFFFFFF;
  ulong4 columns[4] = {0, 0, 0, 0};
  UNROLL for (uint pair = 0; pair < cut.entry * cut.term; ++pair) {
    const uint shift = pair / cut.term * piece_bits(cut.entry) + pair % cut.term * piece_bits(cut.term);
    columns[shift / 32] += block->sums[row][pair] << shift % 32 & half_mask;
    columns[shift / 32 + 1] += block->sums[row][pair] >> (32 - shift % 32);
  }
  UNROLL for (uint c = 0; c < 3; ++c) { columns[c + 1] += columns[c] >> 32; }
  const Sums sums = {(columns[0] & half_mask) | columns[1] << 32, (columns[2] & half_mask) | columns[3] << 32,
                     columns[3] >> 32};
  return sums;
}

INLINE ulong word_at(ulong4 words, uint j) { return j == 0 ? words.x : j == 1 ? words.y : j == 2 ? words.z : words.w; }

INLINE Sum sum_at(Sums sums, uint integer) {
  const Sum sum = {word_at(sums.low, integer), word_at(sums.middle, integer), word_at(sums.high, integer)};
  return sum;
}
