#include "tests/reference.hpp"

#include <algorithm>

namespace sunzi::tests {
namespace {

constexpr uint64_t guard = 0xdeadbeefcafef00d;
constexpr unsigned char guard_flag = 0xa5;
constexpr size_t guard_words = 9;
using Words = std::vector<uint64_t>;

// The residues by rows, with guard words in the gaps and after the end.
struct Rows {
  Rows(const Basis &basis, const Integers &xs)
      : count(basis.count()), stride(xs.size() + xs.size() % 3), words(count * stride + guard_words, guard) {
    for (size_t i = 0; i < count; ++i)
      for (size_t k = 0; k < xs.size(); ++k)
        words[i * stride + k] = mpz_fdiv_ui(xs[k].get_mpz_t(), basis.moduli()[i]);
  }

  [[nodiscard]] Words column(size_t k) const {
    Words residues(count);
    for (size_t i = 0; i < count; ++i)
      residues[i] = words[i * stride + k];
    return residues;
  }

  size_t count, stride;
  Words words;
};

void check_reduction(const Basis &basis, const Integers &xs, const Rows &rows) {
  size_t limbs = 1;
  for (size_t k = 0; k < xs.size(); ++k) {
    limbs = std::max(limbs, mpz_size(xs[k].get_mpz_t()));
    Words expected = rows.column(k), residues(rows.count + guard_words, guard);
    expected.resize(residues.size(), guard);
    basis.reduce({residues.data(), rows.count}, xs[k]);
    REQUIRE_MESSAGE(residues == expected, "reducing ", xs[k].get_str());
  }
  Words from_mpz(rows.words.size(), guard), from_limbs = from_mpz;
  basis.reduce_batch(from_mpz, rows.stride, xs);
  REQUIRE(from_mpz == rows.words);
  basis.reduce_limbs(from_limbs, rows.stride, magnitudes_of(xs, limbs), limbs, signs_of(xs));
  REQUIRE(from_limbs == rows.words);
}

void check_reconstruction(const Basis &basis, const Integers &expected, const Rows &rows, Range range) {
  const size_t n = expected.size(), limbs = basis.limbs() + n % 2;
  for (size_t k = 0; k < n; ++k)
    REQUIRE(basis.reconstruct(rows.column(k), range) == expected[k]);

  Integers xs(n, -77);
  basis.reconstruct_batch(xs, rows.words, rows.stride, range);
  REQUIRE(xs == expected);

  LimbArray magnitudes(n * limbs + guard_words, guard), expected_magnitudes = magnitudes_of(expected, limbs);
  std::vector<unsigned char> signs(n + guard_words, guard_flag), expected_signs = signs_of(expected);
  expected_magnitudes.resize(magnitudes.size(), guard);
  expected_signs.resize(signs.size(), guard_flag);
  basis.reconstruct_limbs({magnitudes.data(), n * limbs}, limbs, {signs.data(), n}, rows.words, rows.stride, range);
  REQUIRE(magnitudes == expected_magnitudes);
  REQUIRE(signs == expected_signs);
}

void check_one_basis(const Basis &basis, const Integers &xs) {
  INFO(basis.count(), " moduli from ", (basis.count() != 0 ? basis.moduli()[0] : 0), ", ", xs.size(), " integers");
  mpz_class product = 1;
  for (const uint64_t m : basis.moduli())
    product *= big(m);
  REQUIRE(basis.product() == product);

  Rows rows(basis, xs);
  check_reduction(basis, xs, rows);
  for (const Range range : {Range::Unsigned, Range::Signed, Range::SignedLow}) {
    INFO("range ", static_cast<int>(range));
    Integers expected(xs.size());
    std::ranges::transform(xs, expected.begin(), [&](const mpz_class &x) { return in_range(x, product, range); });
    check_reconstruction(basis, expected, rows, range);
    // The next range gets some of its residues as the largest words of their classes.
    for (size_t i = 0; i < rows.count; ++i)
      for (size_t k = (i + static_cast<size_t>(range)) % 2; k < xs.size(); k += 2) {
        uint64_t &r = rows.words[i * rows.stride + k];
        r += (UINT64_MAX - r) / basis.moduli()[i] * basis.moduli()[i];
      }
  }
}

} // namespace

mpz_class in_range(const mpz_class &x, const mpz_class &product, Range range) {
  mpz_class r;
  mpz_mod(r.get_mpz_t(), x.get_mpz_t(), product.get_mpz_t());
  const bool high = range == Range::Signed ? 2 * r > product : range == Range::SignedLow && 2 * r >= product;
  return high ? r - product : r;
}

LimbArray magnitudes_of(const Integers &xs, size_t limbs) {
  LimbArray words(xs.size() * limbs);
  for (size_t k = 0; k < xs.size(); ++k)
    for (size_t j = 0; j < limbs; ++j)
      words[k * limbs + j] = mpz_getlimbn(xs[k].get_mpz_t(), static_cast<mp_size_t>(j));
  return words;
}

std::vector<unsigned char> signs_of(const Integers &xs) {
  std::vector<unsigned char> signs(xs.size());
  std::ranges::transform(xs, signs.begin(), [](const mpz_class &x) { return x < 0; });
  return signs;
}

Integers edge_values(const Basis &basis) {
  const mpz_class product = basis.product();
  Integers xs;
  for (const mpz_class &centre : Integers{0, product / 2, product, product / 2 + (product >> 27), product >> 26,
                                          power_of_two(64 * basis.limbs()), product * product << 6000})
    for (const int offset : {-1, 0, 1}) {
      xs.emplace_back(centre + offset);
      xs.emplace_back(-centre - offset);
    }
  return xs;
}

Integers random_values(Random &random, const Basis &basis, size_t n) {
  Integers xs(n);
  for (mpz_class &x : xs)
    x = random.integer(64 * basis.limbs());
  return xs;
}

void check_conversions(const Basis &basis, const Integers &xs) {
  check_one_basis(basis, xs);
  if (twin_options != nullptr)
    check_one_basis(Basis(basis.moduli(), *twin_options), xs);
}

} // namespace sunzi::tests
