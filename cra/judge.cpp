// When to look, and how much evidence is enough. A look tries the watched combination first, and only then the vector.
#include "cra/judge.hpp"

#include "kernels/rational/vectors.hpp"
#include "simd/rounding.hpp"

#include <bit>
#include <utility>

namespace sunzi::cra {
namespace {

using rational::Fraction;

constexpr size_t unknown = SIZE_MAX;

// 2 |n| d is below 2 to this power.
size_t size_bits(mpz_srcptr n, size_t den_bits) {
  return mpz_size(n) == 0 ? 0 : bit_count(n) + (den_bits > 1 ? den_bits : 0) + 1;
}
size_t size_bits(const Fraction &f) { return size_bits(f.num, bit_count(f.den)); }

// After a look at that many images, the next is due at this many, or sooner if the look gave hope.
size_t scheduled_after(size_t count, sunzi_termination termination) {
  switch (termination) {
  case SUNZI_BALANCED: // The prime after a power of two shows whether that many were enough.
    return std::bit_ceil(count) + 1;
  case SUNZI_AMORTISED:
    return count + count / 8 + 1;
  case SUNZI_EARLIEST:
  case SUNZI_AT_BOUND:
    break;
  }
  return count + 1;
}

} // namespace

void Judge::add(Word prime, Word prime_log, Word evidence, const Word *residues) {
  if (totals_.size() == totals_.capacity())
    totals_.reserve(2 * totals_.size());
  images_.add(prime, residues);
  totals_.push_back({log() + prime_log, totals_.back().evidence + evidence});
}

void Judge::clear() {
  images_.truncate(0);
  totals_.resize(1);
  watcher_.clear();
  reconsider();
}

bool Judge::is_due() const {
  return log() >= goal_.proof_log() ||
         (goal_.termination != SUNZI_AT_BOUND && images_.count() >= next_look_ && totals_.back().evidence != 0);
}

Result Judge::decide(Word seed) {
  [[maybe_unused]] const NearestRounding rounding;
  if (log() >= goal_.proof_log())
    return prove(goal_, images_, options_);
  Result found;
  const size_t count = images_.count(), lacking = look(found, seed);
  next_look_ = count + lesser(lacking, scheduled_after(count, goal_.termination) - count);
  if (lacking != 0)
    return {};
  found.state = SUNZI_PROBABLE;
  return found;
}

// For a value that was fixed by that many primes.
Word Judge::evidence_needed(size_t prefix) const {
  // Denominators of convergents at least double every second step, so a modulus of n bits has at most 2n + 4.
  const Word convergents = 2 * (totals_[prefix].log / log_of_two) + 4;
  return goal_.certainty + 2 * log_above(prefix + 2) +
         (goal_.rational ? log_above(goal_.length) + log_above(convergents) : 0);
}

// For a value of that size.
size_t Judge::primes_lacking(size_t bits) const {
  const auto prefix = std::ranges::lower_bound(totals_, bits * log_of_two, {}, &Totals::log);
  if (prefix == totals_.end() || prefix->evidence == totals_.back().evidence)
    return unknown;
  const Word held = totals_.back().evidence - prefix->evidence;
  const Word needed = evidence_needed(static_cast<size_t>(prefix - totals_.begin()));
  const Word last = totals_.back().evidence - totals_.end()[-2].evidence;
  return held >= needed ? 0 : last != 0 ? ceil_div(needed - held, last) : unknown;
}

size_t Judge::look(Result &found, Word seed) {
  Fraction f;
  if (!watcher_.guess(f, images_, goal_.rational, seed))
    return unknown;
  if (const size_t lacking = primes_lacking(size_bits(f)); lacking != 0)
    return lacking;
  Integer common;
  return !goal_.rational || cancel(f, common, options_) ? look_at_all(found, f) : unknown;
}

// The evidence is counted on the entries themselves, so an unlucky combination costs only time.
size_t Judge::look_at_all(Result &found, Fraction &watched) const {
  if (goal_.length == 1) {
    if (goal_.rational)
      found.fractions.push_back(std::move(watched));
    else
      found.integers.push_back(std::move(watched.num));
  } else if (const Integer m = images_.reconstruct(found.integers, options_); goal_.rational) {
    Integers us = std::exchange(found.integers, {});
    found.fractions.resize(goal_.length);
    // A fraction with less margin than any prefix needs could not pass below, so the search need not find it.
    if (!rational::VectorReconstruction(m, options_)
             .with_margin(found.fractions, as_array(us), watched.den, evidence_needed(0) / log_of_two))
      return unknown;
  }
  size_t bits = 0;
  for (const Integer &x : found.integers) {
    if (bit_count(x) > goal_.num_bits)
      return unknown;
    bits = greater(bits, size_bits(x, 1));
  }
  for (const Fraction &f : found.fractions) {
    if (bit_count(f.num) > goal_.num_bits || bit_count(f.den) > goal_.den_bits)
      return unknown;
    bits = greater(bits, size_bits(f));
  }
  return primes_lacking(bits);
}

} // namespace sunzi::cra
