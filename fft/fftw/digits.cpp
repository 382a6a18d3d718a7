// Works a block at a time, in loops that the compiler can vectorise for any CPU.
#include "fft/fftw/digits.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>
#include <utility>

namespace sunzi::fftw {
namespace {

constexpr size_t block = Checker::block;

// A double within 2^51 of this holds an integer in its low bits. Unlike conversions, that vectorises on any CPU.
constexpr double rounder = 0x1.8p52;
constexpr auto rounder_bits = std::bit_cast<int64_t>(rounder);

// A digit is its bits read as a signed number, plus the sign bit of the digit below. Reads 2 * width + 1 limbs.
void cut_block(int64_t (&digits)[block], const mp_limb_t *limbs, unsigned width, Word &loan) {
  const auto *bytes = reinterpret_cast<const unsigned char *>(limbs);
  // Every eighth digit starts at the same place in its byte.
  Word raw[block + 1];
  for (size_t phase = 0; phase < 8; ++phase) {
    SUNZI_UNROLL for (size_t i = 0; i < block / 8; ++i) {
      Word word = 0;
      std::memcpy(&word, bytes + phase * width / 8 + i * width, 8);
      raw[1 + phase + 8 * i] = word >> phase * width % 8 & low_mask(width);
    }
  }
  raw[0] = loan << (width - 1);
  const Word half = Word{1} << (width - 1);
  for (size_t i = 0; i < block; ++i)
    digits[i] = static_cast<int64_t>((raw[i + 1] ^ half) - half + (raw[i] >> (width - 1)));
  loan = raw[block] >> (width - 1);
}

// False if a point is over 1/4 from an integer, beyond 2^51, or not a number.
bool round_block(int64_t (&coefficients)[block], const Word *points, double scale) {
  Word far = 0, beyond = 0;
  for (size_t i = 0; i < block; ++i) {
    const double point = std::bit_cast<double>(points[i]) * scale, shifted = point + rounder;
    // Doubles of one sign are ordered as their bits are.
    far |= std::bit_cast<Word>(0.25) - std::bit_cast<Word>(std::abs(point - (shifted - rounder)));
    beyond |= std::bit_cast<Word>(shifted) - std::bit_cast<Word>(0x1p52);
    coefficients[i] = static_cast<int64_t>(std::bit_cast<Word>(shifted) - rounder_bits);
  }
  return far >> 63 == 0 && beyond >> 52 == 0;
}

} // namespace

Checksum cut_digits(double *digits, size_t count, unsigned width, Limbs x, const Checker &checker) {
  const size_t live = lesser(count, round_up(ceil_div(64 * x.size, width) + 1, block));
  Checker::Progress progress;
  Word loan = 0;
  for (size_t first = 0; first < live; first += block) {
    Limbs part = x.part(first / 64 * width);
    mp_limb_t padded[2 * 32 + 1];
    if (part.size <= 2 * width) {
      copy_limbs(padded, 2 * width + 1, part);
      part.data = padded;
    }
    int64_t integers[block];
    cut_block(integers, part.data, width, loan);
    if (first + block == count)
      integers[block - 1] += static_cast<int64_t>(loan << width);
    checker.add(progress, integers);
    for (size_t i = 0; i < block; ++i)
      digits[first + i] = std::bit_cast<double>(integers[i] + rounder_bits) - rounder;
  }
  std::fill(digits + live, digits + count, 0.0);
  return progress.sum;
}

std::optional<Checksum> join_digits(Word *points, size_t count, unsigned width, const Checker &checker) {
  // Makes every coefficient positive, and sums to a multiple of the modulus.
  const Word bias = low_mask(width) << (52 - width);
  Checker::Progress progress;
  uint128 sum = 0;
  Word place = 1, *next = points;
  for (size_t first = 0; first < count; first += block) {
    int64_t coefficients[block];
    if (!round_block(coefficients, points + first, 1 / static_cast<double>(count)))
      return std::nullopt;
    checker.add(progress, coefficients);
    for (const int64_t coefficient : coefficients) {
      sum += full_product(static_cast<Word>(coefficient) + bias, place);
      const Word before = std::exchange(place, std::rotl(place, static_cast<int>(width)));
      if (place < before) {
        *next++ = low_word(sum);
        sum >>= 64;
      }
    }
  }
  const mp_limb_t wrapped = low_word(sum);
  add_cyclic(points, count * width, {&wrapped, 1});
  return progress.sum;
}

} // namespace sunzi::fftw
