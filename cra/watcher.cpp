// The combination's images go into a ladder, so each look costs only the new primes and one pass over the value.
#include "cra/watcher.hpp"

#include "cra/prime_supply.hpp"

namespace sunzi::cra {

// No result rests on the combination, so short coefficients and a slim margin do.
bool Watcher::guess(rational::Fraction &value, const Images &images, bool rational, Word seed) {
  constexpr size_t margin_bits = 3;
  for (size_t k = coefficients_.size(); k < images.length(); ++k)
    coefficients_.push_back(static_cast<uint16_t>(k == 0 ? 1 : random_word(~seed, k) % 0xffff + 1));
  for (; count_ < images.count(); ++count_) {
    const Word p = images.moduli()[count_], *row = images.row(count_);
    uint128 sum = 0;
    for (size_t k = 0; k < images.length(); ++k)
      sum += full_product(row[k], coefficients_[k]);
    const Word residue = low_word(sum % p);
    ladder_.insert_words(&residue, p);
  }
  const Shelf &known = ladder_.collapse();
  if (rational)
    return find_before_largest_quotient(value, known.residues[0], known.modulus, margin_bits, options_);
  mpz_sub(value.num, known.residues[0], known.modulus);
  if (mpz_cmpabs(value.num, known.residues[0]) > 0)
    mpz_set(value.num, known.residues[0]);
  mpz_set_ui(value.den, 1);
  return true;
}

void Watcher::clear() {
  ladder_.clear();
  count_ = 0;
}

} // namespace sunzi::cra
