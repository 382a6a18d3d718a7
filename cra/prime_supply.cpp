// Early termination needs primes at random, from a pool of known size. A proof takes the largest ones, in order.
#include "cra/prime_supply.hpp"

#include "kernels/lane_primes.hpp"
#include "simd/rounding.hpp"

#include <random>

#include <sys/random.h>
#include <unistd.h>

namespace sunzi::cra {
namespace {

// More than 3x / (5 ln x) primes lie between x and 2x, for x > 20 (Rosser and Schoenfeld); 3 / (5 ln 2) > 6/7.
Word primes_of_length(unsigned bits) { return bits < 6 ? 0 : (Word{1} << (bits - 1)) / (7 * (bits - 1)) * 6; }

} // namespace

PrimeSupply::PrimeSupply() {
  // A random_device asks the CPU what it has, which in a virtual machine takes as long as a short run.
  if (getentropy(&seed_, sizeof seed_) != 0) {
    std::random_device system;
    seed_ = Word{system()} << 32 | system();
  }
  set_modulus_bits(50);
}

void PrimeSupply::set_modulus_bits(unsigned bits) {
  bits_ = bits;
  next_drawn_ = drawn_count_;
  descending_ = DescendingPrimes(bits);
}

void PrimeSupply::set_seed(Word seed) {
  seed_ = seed;
  draws_ = 0;
  next_drawn_ = drawn_count_;
}

void PrimeSupply::set_source(sunzi_prime_source source, void *context) {
  source_ = source;
  context_ = context;
}

Word PrimeSupply::draw_at_random() {
  while (next_drawn_ == drawn_count_) {
    for (Word &candidate : drawn_)
      candidate = (random_word(seed_, draws_++) | Word{1} << 63) >> (64 - bits_) | 1;
    [[maybe_unused]] const NearestRounding rounding;
    drawn_count_ = keep_primes(drawn_, SUNZI_ACTIVE(strong_test));
    next_drawn_ = 0;
  }
  return drawn_[next_drawn_++];
}

Draw PrimeSupply::draw(bool at_random, size_t taken) {
  Draw made;
  if (source_ != nullptr) {
    made.prime = source_(context_, as_uint64(&made.pool));
  } else if (at_random && taken < primes_of_length(bits_) / 2) {
    made.pool = primes_of_length(bits_);
    made.prime = draw_at_random();
  } else {
    made.prime = descending_.next();
  }
  return made;
}

} // namespace sunzi::cra
