// Trial division, then Miller and Rabin with bases that are known to suffice.
#include "support/primes.hpp"

#include "support/failure.hpp"

#include <algorithm>
#include <atomic>

namespace sunzi {
namespace {

// Residues modulo an odd n times 2^64, after Montgomery.
struct Montgomery {
  Word n = 1, inverse = 1, one = 0;

  Montgomery() = default;
  explicit Montgomery(Word modulus) : n(modulus), inverse(word_inverse(modulus)), one(-modulus % modulus) {}

  [[nodiscard]] Word from(Word a) const { return low_word(full_product(a, one) % n); }
  [[nodiscard]] SUNZI_INLINE Word minus(Word a, Word b) const { return a - b + (n & -static_cast<Word>(a < b)); }
  [[nodiscard]] SUNZI_INLINE Word times(Word a, Word b) const {
    const uint128 product = full_product(a, b);
    return minus(high_word(product), high_word(full_product(low_word(product) * inverse, n)));
  }

  [[nodiscard]] Word odd_part() const { return (n - 1) >> trailing_zeros(n - 1); }
  // Whether n is a strong probable prime to a base, given that to the power of the odd part.
  [[nodiscard]] bool passes(Word power) const {
    if (power == one)
      return true;
    for (int i = 1; i < trailing_zeros(n - 1) && power != n - one; ++i)
      power = times(power, power);
    return power == n - one;
  }
};

// A product takes three times as long as the multiplier is busy with it. So this many powers are found together, and
// with no branch on their exponents.
constexpr size_t together = 4;

// Most composites end here. A doubling needs no product.
template <size_t Count> void test_base_two(bool *passed, const Montgomery *rings) {
  Word powers[Count], exponents[Count], all = 0;
  SUNZI_UNROLL for (size_t i = 0; i < Count; ++i) {
    powers[i] = rings[i].one;
    all |= exponents[i] = rings[i].odd_part();
  }
  for (unsigned bit = bit_length(all); bit-- != 0;)
    SUNZI_UNROLL for (size_t i = 0; i < Count; ++i) {
      const Word x = rings[i].times(powers[i], powers[i]);
      powers[i] = rings[i].minus(x, rings[i].n - (x & -(exponents[i] >> bit & 1)));
    }
  for (size_t i = 0; i < Count; ++i)
    passed[i] = rings[i].passes(powers[i]);
}

// Each of Count numbers to each base, two bits of the exponent at a time. A base that n divides says nothing.
template <size_t Count, size_t Bases>
void test_bases(bool *passed, const Montgomery *rings, const Word (&bases)[Bases]) {
  Word powers[Count * Bases], tables[Count * Bases][4], exponents[Count], all = 0;
  SUNZI_UNROLL for (size_t j = 0; j < Count * Bases; ++j) {
    const Montgomery &ring = rings[j / Bases];
    const Word base = ring.from(bases[j % Bases]), square = ring.times(base, base);
    powers[j] = tables[j][0] = ring.one;
    tables[j][1] = base;
    tables[j][2] = square;
    tables[j][3] = ring.times(square, base);
    all |= exponents[j / Bases] = ring.odd_part();
  }
  for (size_t bit = round_up(bit_length(all), 2); bit != 0; bit -= 2) {
    SUNZI_UNROLL for (size_t step = 0; step < 3; ++step) {
      SUNZI_UNROLL for (size_t j = 0; j < Count * Bases; ++j) {
        powers[j] =
            rings[j / Bases].times(powers[j], step < 2 ? powers[j] : tables[j][exponents[j / Bases] >> (bit - 2) & 3]);
      }
    }
  }
  std::fill_n(passed, Count, true);
  for (size_t j = 0; j < Count * Bases; ++j)
    passed[j / Bases] &= tables[j][1] == 0 || rings[j / Bases].passes(powers[j]);
}

// With 2, no composite below 2^32 passes the first bases (Jaeschke), and none below 2^64 the second (Sinclair).
constexpr Word short_bases[] = {7, 61}, long_bases[] = {325, 9375, 28178, 450775, 9780504, 1795265022};
constexpr Word least_primes[] = {2, 3, 5, 7, 11, 13},
               next_primes[] = {17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61, 67, 71, 73, 79, 83, 89, 97};
constexpr Word most_tried = 97;

template <const auto &primes> SUNZI_INLINE bool has_factor_among(Word n) {
  bool divisible = false;
  SUNZI_UNROLL for (const Word p : primes) divisible |= n % p == 0;
  return divisible;
}

// Keeps those that pass test(passed, first), which takes Count at a time. There is room for Count - 1 more.
template <size_t Count, class T, class Test> size_t keep_passing(T *items, size_t count, const Test &test) {
  if (count != 0)
    std::fill_n(items + count, Count - 1, items[0]);
  size_t kept = 0;
  for (size_t first = 0; first < count; first += Count) {
    bool passed[Count];
    test(passed, items + first);
    for (size_t i = 0; i < lesser(Count, count - first); kept += passed[i++] ? 1 : 0)
      items[kept] = items[first + i];
  }
  return kept;
}

// A product is at least mantissa 2^(exponent - 63). Integers, so that every machine stops at the same prime.
struct LeastProduct {
  Word mantissa = Word{1} << 63;
  size_t exponent = 0;

  void multiply(Word m) {
    const uint128 product = full_product(mantissa, m);
    const unsigned growth = bit_length(high_word(product));
    mantissa = low_word(product >> growth);
    exponent += growth;
  }
};

// For each size of prime, the distance of each from the one before, or 0 until it is found. Threads that race to store
// one agree on it. No gap below 2^64 is longer than 1,550.
constinit std::atomic<uint16_t> gaps[64][DescendingPrimes::remembered];

// The whole part of log2 of the product of all primes below 2^bits, from 2 bits on. From 30 bits it passes every limit.
constexpr uint32_t capacity_of_all[] = {2,        7,        14,       37,       76,        161,       334,
                                        702,      1419,     2864,     5810,     11634,     23451,     46908,
                                        94026,    188522,   377192,   755489,   1510927,   3023362,   6048105,
                                        12097365, 24197142, 48402919, 96805569, 193615466, 387247830, 774500569};

[[noreturn]] void fail_too_few(size_t capacity_bits, unsigned modulus_bits) {
  fail(SUNZI_INVALID_ARGUMENT, "there are too few primes below 2^%u for a capacity of %zu bits", modulus_bits,
       capacity_bits);
}

} // namespace

bool is_prime(Word n) {
  if (n <= most_tried)
    return std::ranges::binary_search(least_primes, n) || std::ranges::binary_search(next_primes, n);
  if (has_factor_among<least_primes>(n) || has_factor_among<next_primes>(n))
    return false;
  const Montgomery ring(n);
  bool passed = false;
  test_base_two<1>(&passed, &ring);
  if (passed)
    n >> 32 == 0 ? test_bases<1>(&passed, &ring, short_bases) : test_bases<1>(&passed, &ring, long_bases);
  return passed;
}

size_t keep_primes(std::span<Word, sieved_together> numbers, StrongTest in_vectors) {
  const auto [least, most] = std::ranges::minmax(numbers);
  if (least <= most_tried)
    return static_cast<size_t>(std::remove_if(numbers.begin(), numbers.end(), std::not_fn(is_prime)) - numbers.begin());
  size_t count = keep_passing<1>(numbers.data(), numbers.size(),
                                 [](bool *passed, const Word *n) { *passed = !has_factor_among<least_primes>(*n); });
  count = keep_passing<1>(numbers.data(), count,
                          [](bool *passed, const Word *n) { *passed = !has_factor_among<next_primes>(*n); });
  if (in_vectors != nullptr && most >> strong_test_bits == 0) {
    count = in_vectors(numbers.data(), count, 2);
    for (const Word base : most >> 32 == 0 ? std::span<const Word>(short_bases) : long_bases)
      count = in_vectors(numbers.data(), count, base);
    return count;
  }
  Montgomery rings[sieved_together + together];
  std::transform(numbers.data(), numbers.data() + count, rings, [](Word n) { return Montgomery(n); });
  count = keep_passing<together>(rings, count, test_base_two<together>);
  if (most >> 32 == 0)
    count = keep_passing<together / 2>(rings, count, [](bool *passed, const Montgomery *some) {
      test_bases<together / 2>(passed, some, short_bases);
    });
  else
    count = keep_passing<1>(rings, count,
                            [](bool *passed, const Montgomery *ring) { test_bases<1>(passed, ring, long_bases); });
  std::transform(rings, rings + count, numbers.data(), [](const Montgomery &ring) { return ring.n; });
  return count;
}

Word DescendingPrimes::next() {
  if (count_ == remembered)
    return next_sieved();
  std::atomic<uint16_t> &kept = gaps[bits_ - 1][count_++];
  const Word gap = kept.load(std::memory_order_relaxed);
  Word prime = below_ - (gap != 0 ? gap - 1 : 0);
  while (gap == 0 && prime >= 2 && !is_prime(prime))
    --prime;
  if (prime < 2)
    return 0;
  if (gap == 0)
    kept.store(static_cast<uint16_t>(below_ - prime + 1), std::memory_order_relaxed);
  below_ = prime - 1;
  return prime;
}

Word DescendingPrimes::next_sieved() {
  while (sieved_.empty() && below_ >= 2) {
    Word numbers[sieved_together];
    for (Word &n : numbers) {
      n = below_ > 2 ? (below_ - 1) | 1 : below_;
      below_ = n - lesser(n, 1);
    }
    sieved_.assign(std::make_reverse_iterator(numbers + keep_primes(numbers, nullptr)), std::rend(numbers));
  }
  if (sieved_.empty())
    return 0;
  const Word prime = sieved_.back();
  sieved_.pop_back();
  return prime;
}

void list_primes(size_t capacity_bits, unsigned modulus_bits, std::span<const Word> moduli,
                 const std::function<bool(Word)> &take) {
  assert(modulus_bits >= 2 && modulus_bits <= 64);
  LeastProduct product;
  for (const Word m : moduli)
    product.multiply(m);
  if (modulus_bits - 2 < std::size(capacity_of_all) &&
      capacity_bits > capacity_of_all[modulus_bits - 2] + (moduli.empty() ? 0 : product.exponent + 1))
    fail_too_few(capacity_bits, modulus_bits);

  std::vector<mp_limb_t> given{1};
  for (size_t i = 0; product.exponent < capacity_bits && i < moduli.size(); ++i)
    if (const mp_limb_t carry = mpn_mul_1(given.data(), given.data(), std::ssize(given), moduli[i]); carry != 0)
      given.push_back(carry);

  for (DescendingPrimes primes(modulus_bits); product.exponent < capacity_bits;) {
    const Word n = primes.next();
    if (n == 0)
      fail_too_few(capacity_bits, modulus_bits);
    if (mpn_mod_1(given.data(), std::ssize(given), n) == 0)
      continue;
    product.multiply(n);
    if (!take(n))
      return;
  }
}

std::vector<Word> primes_for_capacity(size_t capacity_bits, unsigned modulus_bits, std::vector<Word> moduli) {
  list_primes(capacity_bits, modulus_bits, std::vector(moduli), [&](Word p) {
    moduli.push_back(p);
    return true;
  });
  return moduli;
}

} // namespace sunzi
