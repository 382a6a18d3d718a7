// Each job as a sequence of launches, on arrays that are on the device. They are as in sunzi/device.h.
#pragma once

#include "kernels/gpu/two_levels.hpp"

namespace sunzi::gpu {

// The way for a call: in two levels if those are given, and otherwise plainly.
struct Reducing {
  const ModulusTables &tables;
  const TwoLevelReducer *two_levels = nullptr;
  size_t scratch_words = 0; // for each integer
};

struct Reconstructing {
  const ModulusTables &tables;
  const Bounds &bounds;
  const TwoLevelReconstructor *two_levels;
  const CofactorTree *tree; // if that is null
  size_t scratch_words;
};

void launch_reduce(Chain &chain, Rows residues, Magnitudes xs, size_t n, Array scratch, const Reducing &way);
void launch_divide(Chain &chain, Rows residues, Array bad, Rows dens, size_t n, const ModulusTables &tables);
void launch_reconstruct(Chain &chain, Magnitudes xs, Rows residues, size_t n, sunzi_range range, Array scratch,
                        const Reconstructing &way);
void launch_determinants(Chain &chain, Array dets, Rows matrices, size_t n, const ModulusTables &tables);

} // namespace sunzi::gpu
