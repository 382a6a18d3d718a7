// Every heavy kernel is a product of matrices. A work-group is a tile of the result, of any shape. In local memory it
// keeps a line of terms for each of its columns (dimension 0), and then for each of its rows (dimension 1). Neighbours in
// dimension 0 always touch neighbours in global memory. PITCH is odd, so that lines start in different banks.

#define ACROSS ((uint)get_local_id(0))
#define DOWN ((uint)get_local_id(1))
#define WIDTH ((uint)get_local_size(0))
#define HEIGHT ((uint)get_local_size(1))
#define COLUMN_LINE(tile) ((tile) + ACROSS * PITCH)
#define ROW_LINE(tile) ((tile) + (WIDTH + DOWN) * PITCH)

Sum add_lines(Sum sum, local const ulong *tile, uint terms) {
  local const ulong *column = COLUMN_LINE(tile), *row = ROW_LINE(tile);
  for (uint t = 0; t < terms; ++t)
    sum = add_product(sum, column[t], row[t]);
  return sum;
}

// Each item names where its own column's terms start.
void load_column(local ulong *tile, global const ulong *from, ulong stride, uint terms) {
  for (uint t = DOWN; t < terms; t += HEIGHT)
    COLUMN_LINE(tile)[t] = from[t * stride];
}

void load_row(local ulong *tile, global const ulong *from, uint terms) {
  for (uint t = ACROSS; t < terms; t += WIDTH)
    ROW_LINE(tile)[t] = from[t];
}
