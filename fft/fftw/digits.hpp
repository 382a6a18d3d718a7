// Between limbs and balanced digits in doubles. The count of digits is a multiple of Checker::block.
#pragma once

#include "fft/fftw/checksum.hpp"
#include "support/limbs.hpp"

#include <optional>

namespace sunzi::fftw {

// x < 2^(count * width). The top digit alone is not balanced.
Checksum cut_digits(double *digits, size_t count, unsigned width, Limbs x, const Checker &checker);

// Rounds points[i] / count and adds them up modulo 2^(count * width) - 1, into limbs over the start of the points.
// Gives nothing if some point is far from an integer.
std::optional<Checksum> join_digits(Word *points, size_t count, unsigned width, const Checker &checker);

} // namespace sunzi::fftw
