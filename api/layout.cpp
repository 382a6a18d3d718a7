// Checks everything about a layout that can be known without reading a residue.
#include "api/layout.hpp"

namespace sunzi {
namespace {

void require_fitting_moduli(sunzi_residue_type type, std::span<const Word> moduli) {
  const int bits = type == SUNZI_RESIDUE_UINT32 ? 32 : 53;
  for (size_t i = 0; type != SUNZI_RESIDUE_UINT64 && i < moduli.size(); ++i)
    if (moduli[i] > Word{1} << bits)
      fail(SUNZI_INVALID_ARGUMENT, "modulus %zu (%" PRI_WORD ") is too large for %s, which takes moduli up to 2^%d", i,
           moduli[i], bits == 32 ? "uint32_t" : "double", bits);
}

} // namespace

Residues require_layout(const void *residues, const sunzi_layout &layout, size_t n, std::span<const Word> moduli,
                        const char *name) {
  // A C caller can pass what the types have no room for in C++.
  const auto type = std::bit_cast<int>(layout.type), arrangement = std::bit_cast<int>(layout.arrangement);
  if (type < 0 || type > SUNZI_RESIDUE_BALANCED_DOUBLE)
    fail(SUNZI_INVALID_ARGUMENT, "%d is not a type of residue", type);
  if (arrangement < 0 || arrangement > SUNZI_POINTER_PER_INTEGER)
    fail(SUNZI_INVALID_ARGUMENT, "%d is not an arrangement", arrangement);
  require_fitting_moduli(layout.type, moduli);
  if (n == 0 || moduli.empty())
    return Residues::of_words(nullptr, 0, moduli.data(), moduli.size());

  const bool by_integer = arrangement == SUNZI_BY_INTEGER || arrangement == SUNZI_POINTER_PER_INTEGER;
  const bool pointers = arrangement >= SUNZI_POINTER_PER_MODULUS;
  const size_t rows = by_integer ? n : moduli.size(), length = by_integer ? moduli.size() : n,
               step = greater(layout.step, 1);
  require_array(residues, name, length, step);
  const size_t stride = pointers ? 1 : layout.stride != 0 ? layout.stride : length * step;
  if (!pointers && stride <= (length - 1) * step)
    fail(SUNZI_INVALID_ARGUMENT, "the stride (%zu) of %s is less than the length of a row (%zu)", stride, name,
         (length - 1) * step + 1);
  require_array(residues, name, rows, stride);
  if (layout.offset > most_array_words - (pointers ? length * step : rows * stride))
    fail(SUNZI_TOO_LARGE, "%s cannot have an offset of %zu", name, layout.offset);

  const size_t bytes = type == SUNZI_RESIDUE_UINT32 ? 4 : 8;
  Residues all{layout.type,
               by_integer,
               pointers,
               static_cast<char *>(const_cast<void *>(residues)),
               pointers ? sizeof(void *) : stride * bytes,
               0,
               step * bytes,
               moduli.data(),
               moduli.size()};
  for (size_t r = 0; pointers && r < rows; ++r)
    if (all.row(r) == nullptr)
      fail(SUNZI_INVALID_ARGUMENT, "row %zu of %s is a null pointer", r, name);
  all.offset = layout.offset * bytes;
  // One integer's row is also a column of the kernels' own layout.
  if (n == 1 && by_integer)
    return {all.type, false, false, all.row(0), all.step, 0, bytes, all.moduli, all.count};
  return all;
}

} // namespace sunzi
