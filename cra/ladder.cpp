#include "cra/ladder.hpp"

#include "kernels/basis/runs.hpp"
#include "kernels/rational/euclid.hpp"
#include "kernels/solve/fixed_modulus.hpp"

namespace sunzi::cra {
namespace {

// Fewer words go one by one. More than the second would need large tables.
constexpr size_t least_run_moduli = 8, most_run_moduli = size_t{1} << 20;

size_t level_of(const Shelf &shelf) { return bit_length(mpz_size(shelf.modulus)); }

[[noreturn]] void fail_shared(Word modulus) {
  fail(SUNZI_NOT_COPRIME, "the modulus %" PRI_WORD " shares a factor with another", modulus);
}

// (r - u)/M modulo a word, from any r, and from u and 1/M in [0, m).
class Lift {
public:
  Lift(Word m, Word product) : divisor_(make_divisor(m)), inverse_(inverse_mod(product, m)) {
    if (inverse_ == m)
      fail_shared(m);
    inverse_ <<= divisor_.shift;
  }

  Word operator()(Word r, Word u) const {
    const Word m = divisor_.normal >> divisor_.shift;
    return shifted_product(r >= u ? r - u : r - u + m, inverse_, divisor_) >> divisor_.shift;
  }

private:
  Divisor divisor_;
  Word inverse_;
};

} // namespace

void Ladder::insert(mpz_srcptr residues, mpz_srcptr modulus) {
  if (mpz_size(modulus) == 1) {
    std::vector<Word> words(length());
    for (size_t k = 0; k < length(); ++k)
      words[k] = residue_of(residues + k, low_word(modulus));
    return insert_words(words.data(), low_word(modulus));
  }
  Shelf shelf{Integer(magnitude(modulus)), Integers(length())};
  for (size_t k = 0; k < length(); ++k)
    set_remainder(shelf.residues[k], residues + k, modulus, options_);
  climb(shelf);
}

// Takes the shelf, unless it throws.
void Ladder::climb(Shelf &shelf) {
  shelves_.reserve(shelves_.size() + 1);
  auto end = std::ranges::partition_point(shelves_, [&](const Shelf &s) { return level_of(s) >= level_of(shelf); });
  auto first = end;
  Shelf climbed;
  Shelf *carried = &shelf;
  for (; first != shelves_.begin() && level_of(first[-1]) <= level_of(*carried); --first, carried = &climbed)
    climbed = joined(first[-1], *carried);
  shelves_.insert(shelves_.erase(first, end), std::move(*carried));
}

void Ladder::merge(Ladder &from) {
  words_.reserve(words_.count() + from.words_.count());
  for (size_t i = 0; i < from.words_.count(); ++i)
    words_.add(from.words_.moduli()[i], from.words_.row(i));
  from.words_.truncate(0);
  for (; !from.shelves_.empty(); from.shelves_.pop_back())
    climb(from.shelves_.back());
}

void Ladder::clear() {
  shelves_.clear();
  words_.truncate(0);
}

// U + M ((V - U)/M mod N), where N is the shorter modulus. The vector shares the inverse and N's reciprocal.
Shelf Ladder::joined(const Shelf &a, const Shelf &b) const {
  if (mpz_cmp(a.modulus, b.modulus) < 0)
    return joined(b, a);
  Shelf both{{}, Integers(length())};
  Integer inverse;
  set_remainder(both.modulus, a.modulus, b.modulus, options_);
  if (!rational::set_inverse(inverse, both.modulus, b.modulus, options_))
    fail(SUNZI_NOT_COPRIME, "moduli, or products of moduli, of %zu and %zu bits share a factor", bit_count(a.modulus),
         bit_count(b.modulus));
  const FixedModulus shorter(b.modulus, options_);
  for (size_t k = 0; k < length(); ++k) {
    Integer &x = both.residues[k];
    mpz_set(x, a.residues[k]);
    shorter.reduce(x);
    mpz_sub(x, b.modulus, x);
    mpz_add(x, x, b.residues[k]);
    set_product(x, x, inverse, options_);
    shorter.reduce(x);
    set_product(x, x, a.modulus, options_);
    mpz_add(x, x, a.residues[k]);
  }
  set_product(both.modulus, a.modulus, b.modulus, options_);
  return both;
}

void Ladder::absorb_last_word(Shelf &shelf) {
  const size_t last = words_.count() - 1;
  const Word m = words_.moduli()[last];
  const Lift lift(m, residue_of(shelf.modulus, m));
  for (size_t k = 0; k < length(); ++k)
    mpz_addmul(shelf.residues[k], shelf.modulus, AsMpz(lift(words_.row(last)[k], residue_of(shelf.residues[k], m))));
  mpz_mul(shelf.modulus, shelf.modulus, AsMpz(m));
  words_.truncate(last);
}

// The same formula as for two shelves, with the quotient taken modulo each word.
void Ladder::absorb_words(Shelf &shelf, size_t first) {
  const auto basis = words_.basis(first, options_);
  const std::span moduli = basis->moduli();
  const size_t n = length();
  Shelf both{{}, Integers(n)};
  if (bit_count(shelf.modulus) == 1) {
    reconstruct_integers(as_array(both.residues), words_.row(first), n, n, SUNZI_UNSIGNED, *basis);
  } else {
    std::vector<Word> rows((n + 1) * moduli.size());
    reduce_runs(rows.data(), n + 1, n + 1, *basis,
                [&](size_t k) { return view_of(k < n ? shelf.residues[k] : shelf.modulus); });
    for (size_t i = 0; i < moduli.size(); ++i) {
      Word *row = &rows[i * (n + 1)];
      std::transform(words_.row(first + i), words_.row(first + i) + n, row, row, Lift(moduli[i], row[n]));
    }
    reconstruct_integers(as_array(both.residues), rows.data(), n + 1, n, SUNZI_UNSIGNED, *basis);
    for (size_t k = 0; k < n; ++k) {
      set_product(both.residues[k], both.residues[k], shelf.modulus, options_);
      mpz_add(both.residues[k], both.residues[k], shelf.residues[k]);
    }
  }
  set_product(both.modulus, shelf.modulus, basis->product(), options_);
  shelf = std::move(both);
  words_.truncate(first);
}

const Shelf &Ladder::collapse() {
  if (shelves_.empty()) {
    shelves_.push_back({{}, Integers(length())});
    mpz_set_ui(shelves_[0].modulus, 1);
  }
  // Those that remain if a join fails may be out of order, which costs only time.
  for (; shelves_.size() > 1; shelves_.pop_back())
    shelves_.end()[-2] = joined(shelves_.end()[-2], shelves_.back());
  while (words_.count() >= least_run_moduli)
    absorb_words(shelves_[0], words_.count() - lesser(words_.count(), most_run_moduli));
  while (words_.count() != 0)
    absorb_last_word(shelves_[0]);
  return shelves_[0];
}

} // namespace sunzi::cra
