// From a caller's layout to the kernels' view of it.
#pragma once

#include "api/boundary.hpp"
#include "kernels/residues.hpp"

namespace sunzi {

// For n integers. The moduli outlive the result. `name` is that of the argument.
Residues require_layout(const void *residues, const sunzi_layout &layout, size_t n, std::span<const Word> moduli,
                        const char *name = "residues");

} // namespace sunzi
