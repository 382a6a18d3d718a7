// Each run is joined on its own, from strip to strip, and what it carries out is added to the next run at the end.
#include "fft/complex/engine/strips.hpp"

#include "costs/crossovers.hpp"
#include "fft/complex/engine/shape.hpp"

#include <algorithm>

namespace sunzi::complex::engine {
namespace {

constexpr size_t most_strip_digits = 2048, most_piece_digits = 512, most_strip_tasks = 32;
constexpr size_t most_piece_limbs = most_strip_digits * most_digit_bits / 64;

alignas(64) constexpr Word zero_digits[most_piece_digits] = {};

// Below what any lower coefficients can add up to.
constexpr Word least_carry = -(Word{1} << 48);
static_assert(0.5 / error_per_norm(512, 1) < most_coefficient && most_coefficient * (1 + 0x1p-11) < 0x1p48);

// r += carry, which is signed. Returns the carry out, likewise.
Word add_signed(mp_limb_t *r, size_t size, Word carry) {
  for (size_t i = 0; i < size && carry != 0; ++i) {
    const int128 sum = int128{r[i]} + static_cast<int64_t>(carry);
    r[i] = low_word(static_cast<uint128>(sum));
    carry = high_word(static_cast<uint128>(sum));
  }
  return carry;
}

} // namespace

Strips::Strips(const Kernels &kernels, const Shape &shape)
    : kernels_(kernels),
      runs_(std::has_single_bit(shape.length) ? most_runs : shape.length >> trailing_zeros(shape.length)),
      run_digits_(size_t{1} << (trailing_zeros(shape.length) - (runs_ == most_runs ? 3 : 0))),
      digit_bits_(shape.bits / shape.length), limbs_(shape.limbs()),
      strip_digits_(shape.length <= most_strip_digits ? run_digits_ : most_strip_digits / most_runs),
      strips_(run_digits_ >> trailing_zeros(strip_digits_)), entries_{} {
  const size_t step = runs_ == most_runs ? 1 : run_digits_ % runs_;
  for (size_t j = 0, entry = 0; j < most_runs; ++j, entry += step - (entry + step < runs_ ? 0 : runs_))
    entries_[j] = static_cast<unsigned char>(entry);
}

size_t Strips::tasks(const Team &team) const {
  return team.threads() == 1
             ? 1
             : std::clamp<size_t>(runs_ * run_digits_ / costs::least_shared_complex_digits, 1, most_strip_tasks);
}

// Modulo 2^bits - 1, the bit below the first digit is the top one.
size_t Strips::cut(Word *digits, Limbs x, size_t first_limb) const {
  const size_t size = limbs_in(piece_digits());
  if (first_limb > x.size)
    return 0;
  if (first_limb != 0 && first_limb + size + slack_limbs <= x.size) {
    kernels_.cut(digits, x.data + first_limb, piece_digits(), digit_bits_);
    return piece_digits();
  }
  const Limbs part = x.part(first_limb, size);
  const size_t count = lesser(round_up(digits_of(part.size, digit_bits_, SIZE_MAX), 8), piece_digits());
  mp_limb_t copy[1 + most_piece_limbs + 2 * slack_limbs + 1];
  copy[0] = first_limb != 0 ? x.data[first_limb - 1] : x.size >= limbs_ ? x.data[limbs_ - 1] : 0;
  std::fill_n(std::copy_n(part.data, part.size, copy + 1), 2 * slack_limbs + 1, 0);
  kernels_.cut(digits, copy + 1, count, digit_bits_);
  return count;
}

void Strips::split_strip(Word *rows, Limbs x, size_t strip) const {
  alignas(64) Word digits[most_strip_digits];
  const Word *runs[most_runs];
  for (size_t j = 0, left = 0; j < runs_; ++j, left -= lesser(left, strip_digits_)) {
    Word *run = digits + j * strip_digits_;
    if (j < pieces())
      left = cut(run, x, first_limb(j, strip));
    if (left != 0 && left < strip_digits_)
      std::fill(run + left, run + strip_digits_, 0);
    runs[entries_[j]] = left != 0 ? run : zero_digits;
  }
  kernels_.split_runs(rows, runs, {runs_, run_digits_, strip * strip_digits_, strip_digits_});
}

void Strips::split(Word *rows, Limbs x, const Team &team) const {
  const size_t count = tasks(team);
  team.for_each(count, [&](size_t task) {
    for (size_t strip = strips_ * task / count, end = strips_ * (task + 1) / count; strip < end; ++strip)
      split_strip(rows, x, strip);
  });
}

// Joining starts at least a limb below the window, from a carry that is too small by less than 2^49. So the window is
// short by at most one.
void Strips::merge_strip(mp_limb_t *r, Window window, const Word *rows, size_t strip, Word *carries) const {
  alignas(64) Word coefficients[most_strip_digits];
  Word *runs[most_runs];
  for (size_t j = 0; j < runs_; ++j)
    runs[entries_[j]] = coefficients + j * strip_digits_;
  kernels_.merge_runs(runs, rows, {runs_, run_digits_, strip * strip_digits_, strip_digits_});

  const double scale = 2 / static_cast<double>(runs_ * run_digits_);
  const size_t size = limbs_in(piece_digits()), end = window.first + window.count;
  for (size_t j = 0; j < pieces(); ++j) {
    const size_t start = first_limb(j, strip);
    if (start >= end || start + size < window.first)
      continue;
    // In units of 64 digits, which are whole limbs.
    const size_t from = start < window.first ? (window.first - 1 - start) / digit_bits_ : 0;
    const size_t to = start + size <= end ? piece_digits() / 64 : ceil_div(end - start, digit_bits_);
    mp_limb_t limbs[most_piece_limbs + slack_limbs];
    carries[j] = kernels_.join(limbs + from * digit_bits_, coefficients + j * strip_digits_ + 64 * from,
                               64 * (to - from), digit_bits_, scale, start < window.first ? least_carry : carries[j]);
    const size_t first = greater(start, window.first);
    std::copy(limbs + (first - start), limbs + lesser(size, end - start), r + (first - window.first));
  }
}

void Strips::merge(mp_limb_t *r, Window window, const Word *rows, const Team &team) const {
  const size_t count = tasks(team);
  Word carries[most_strip_tasks][most_runs];
  team.for_each(count, [&](size_t task) {
    std::fill_n(carries[task], most_runs, 0);
    for (size_t strip = strips_ * task / count, end = strips_ * (task + 1) / count; strip < end; ++strip)
      merge_strip(r, window, rows, strip, carries[task]);
  });
  Word wrapped = 0;
  for (size_t j = 0; j < pieces(); ++j)
    for (size_t task = 0; task < count; ++task) {
      const size_t limb = strips_ == 1 ? limbs_ : first_limb(j, strips_ * (task + 1) / count);
      if (limb >= window.first && limb <= window.first + window.count)
        wrapped += add_signed(r + (limb - window.first), window.first + window.count - limb, carries[task][j]);
    }
  if (window.count != limbs_)
    return;
  while (wrapped != 0)
    wrapped = add_signed(r, limbs_, wrapped);
  add_cyclic(r, 64 * limbs_, {r, 0});
}

} // namespace sunzi::complex::engine
