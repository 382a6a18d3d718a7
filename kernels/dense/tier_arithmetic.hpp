// The four arithmetics of the tier being compiled.
#pragma once

#ifdef SUNZI_TIER_HAS_IFMA
#include "kernels/dense/ifma.hpp"
#else
#include "kernels/dense/fma.hpp"
#endif
