// Each job as a sequence of launches, on arrays that are on the device. They are as in sunzi/device.h.
#pragma once

#include "kernels/gpu/tables.hpp"

namespace sunzi::gpu {

void launch_reduce(Chain &chain, Rows residues, Magnitudes xs, size_t n, const ModulusTables &tables);
void launch_divide(Chain &chain, Rows residues, Array bad, Rows dens, size_t n, const ModulusTables &tables);
void launch_reconstruct(Chain &chain, Magnitudes xs, Rows residues, size_t n, sunzi_range range, Array scratch,
                        const ModulusTables &tables, const CofactorTree &tree);
void launch_determinants(Chain &chain, Array dets, Rows matrices, size_t n, const ModulusTables &tables);

} // namespace sunzi::gpu
