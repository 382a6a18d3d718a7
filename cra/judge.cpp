#include "cra/judge.hpp"

#include "kernels/basis/runs.hpp"
#include "kernels/rational/vectors.hpp"

#include <bit>
#include <numeric>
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

// (2^bits - 1) (2^wrong_bits - 1), or the first alone.
Integer bound_of(Word bits, Word wrong_bits) {
  Integer bound, shifted;
  mpz_setbit(bound, bits);
  mpz_sub_ui(bound, bound, 1);
  if (wrong_bits > 1) {
    mpz_mul_2exp(shifted, bound, wrong_bits);
    mpz_sub(bound, shifted, bound);
  }
  return bound;
}

[[noreturn]] void fail_no_value(size_t k) {
  fail(SUNZI_NO_SOLUTION, "no value within the bounds has the images of entry %zu", k);
}

size_t scheduled_after(size_t count, sunzi_termination termination) {
  // The prime after a power of two shows whether that many were enough.
  return termination == SUNZI_BALANCED    ? std::bit_ceil(count) + 1
         : termination == SUNZI_AMORTISED ? count + count / 8 + 1
                                          : count + 1;
}

} // namespace

Judge::Judge(const Goal &goal, const sunzi_options &options)
    : goal_(goal), options_(options), images_(goal.length), watcher_(1, options) {}

void Judge::add(Word prime, Word evidence, const Word *residues) {
  if (totals_.size() == totals_.capacity())
    totals_.reserve(2 * totals_.size());
  images_.add(prime, residues);
  totals_.push_back({log() + log_below(prime), totals_.back().evidence + evidence});
}

void Judge::clear() {
  images_.truncate(0);
  totals_.resize(1);
  watcher_.clear();
  watched_count_ = 0;
  reconsider();
}

void Judge::reconsider() {
  result_ = {};
  next_look_ = 0;
}

void Judge::decide(Word seed) {
  if (result_.state != SUNZI_RUNNING)
    return;
  const size_t count = images_.count();
  [[maybe_unused]] const NearestRounding rounding;
  if (log() >= goal_.proof_log())
    return prove();
  if (goal_.termination == SUNZI_AT_BOUND || count < next_look_ || totals_.back().evidence == 0)
    return;
  next_look_ = count + lesser(look(seed), scheduled_after(count, goal_.termination) - count);
}

// Returns the modulus.
Integer Judge::reconstruct(Integers &us) const {
  const auto basis = images_.basis(0, options_);
  us.resize(goal_.length);
  if (images_.count() != 0)
    reconstruct_integers(as_array(us), images_.row(0), us.size(), us.size(), SUNZI_SIGNED, *basis);
  return images_.count() != 0 ? Integer(magnitude(basis->product())) : bound_of(1, 0);
}

void Judge::prove() {
  Result found;
  Integers us;
  const Integer m = reconstruct(us);
  if (goal_.rational || goal_.wrong_bits > 1) {
    const bool trivial = goal_.proof_log() == 0;
    const Integer num = bound_of(trivial ? 0 : goal_.num_bits, trivial ? 0 : goal_.wrong_bits);
    const Integer den = bound_of(trivial ? 1 : goal_.den_bits, trivial ? 0 : goal_.wrong_bits);
    found.fractions.resize(goal_.length);
    if (goal_.wrong_bits > 1)
      prove_despite_errors(found, us, m, {num, den});
    else if (const size_t k =
                 rational::VectorReconstruction(m, options_).within(found.fractions, as_array(us), {num, den});
             k != goal_.length)
      fail_no_value(k);
  }
  if (!goal_.rational) {
    for (size_t k = 0; k < found.fractions.size(); ++k)
      us[k] = std::move(found.fractions[k].num);
    found.fractions.clear();
    found.integers = std::move(us);
  }
  for (size_t k = 0; k < found.integers.size(); ++k)
    if (bit_count(found.integers[k]) > goal_.num_bits)
      fail_no_value(k);
  found.state = SUNZI_PROVED;
  result_ = std::move(found);
}

// A wrong prime shows as a common factor, after Böhm, Decker, Fieker and Pfister, "The use of bad primes in rational
// reconstruction".
void Judge::prove_despite_errors(Result &found, Integers &us, mpz_srcptr m, const rational::Bounds &bounds) const {
  Integer wrong = bound_of(1, 0), common;
  for (size_t k = 0; k < goal_.length; ++k) {
    Fraction &f = found.fractions[k];
    mpz_mod(us[k], us[k], m);
    if (!find_vector(f, us[k], m, bounds, options_))
      fail_no_value(k);
    cancel(f, common, options_);
    mpz_lcm(wrong, wrong, common);
    if (bit_count(f.num) > goal_.num_bits || bit_count(f.den) > goal_.den_bits || bit_count(wrong) > goal_.wrong_bits)
      fail_no_value(k);
  }
  std::ranges::copy_if(images_.moduli(), std::back_inserter(found.wrong_primes),
                       [&](Word p) { return std::gcd(residue_of(wrong, p), p) != 1; });
}

Word Judge::evidence_needed(size_t prefix) const {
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

// The combination only tells when the vector is worth rebuilding, so short coefficients do.
void Judge::watch(Word seed) {
  if (coefficients_.empty()) {
    coefficients_.resize(goal_.length, 1);
    for (size_t k = 1; k < goal_.length; ++k)
      coefficients_[k] = static_cast<uint16_t>(random_word(~seed, k) % 0xffff + 1);
  }
  for (; watched_count_ < images_.count(); ++watched_count_) {
    const Word p = images_.moduli()[watched_count_], *row = images_.row(watched_count_);
    uint128 sum = 0;
    for (size_t k = 0; k < goal_.length; ++k)
      sum += full_product(row[k], coefficients_[k]);
    const Word residue = low_word(sum % p);
    watcher_.insert_words(&residue, p);
  }
}

size_t Judge::look(Word seed) {
  watch(seed);
  const Shelf &watched = watcher_.collapse();
  Fraction f;
  if (goal_.rational) {
    constexpr size_t margin_bits = 3;
    if (!find_before_largest_quotient(f, watched.residues[0], watched.modulus, margin_bits, options_))
      return unknown;
  } else {
    mpz_sub(f.num, watched.residues[0], watched.modulus);
    if (mpz_cmpabs(f.num, watched.residues[0]) > 0)
      mpz_set(f.num, watched.residues[0]);
    mpz_set_ui(f.den, 1);
  }
  if (const size_t lacking = primes_lacking(size_bits(f)); lacking != 0)
    return lacking;
  Integer common;
  return !goal_.rational || cancel(f, common, options_) ? look_at_all(f) : unknown;
}

size_t Judge::look_at_all(Fraction &watched) {
  Result found;
  if (goal_.length == 1) {
    if (goal_.rational)
      found.fractions.push_back(std::move(watched));
    else
      found.integers.push_back(std::move(watched.num));
  } else if (const Integer m = reconstruct(found.integers); goal_.rational) {
    Integers us = std::exchange(found.integers, {});
    found.fractions.resize(goal_.length);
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
  if (const size_t lacking = primes_lacking(bits); lacking != 0)
    return lacking;
  found.state = SUNZI_PROBABLE;
  result_ = std::move(found);
  return 0;
}

} // namespace sunzi::cra
