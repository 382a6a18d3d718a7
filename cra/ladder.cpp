// Shelves join by a merger. Words join the one shelf that is left, in runs through a basis, or a word at a time if that
// is cheaper.
#include "cra/ladder.hpp"

#include "kernels/basis/runs.hpp"
#include "kernels/solve/merger.hpp"

namespace sunzi::cra {
namespace {

size_t level_of(const Shelf &shelf) { return bit_length(mpz_size(shelf.modulus)); }

WordMerger coprime_merger(Word product, Word m) {
  const WordMerger merger(product, m);
  merger.require_coprime();
  return merger;
}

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

Shelf Ladder::joined(const Shelf &a, const Shelf &b) const {
  if (mpz_cmp(a.modulus, b.modulus) < 0)
    return joined(b, a);
  Shelf both{{}, Integers(length())};
  Merger merger(a.modulus, b.modulus, options_);
  if (!merger.is_coprime())
    fail_at({.factor = merger.gcd()}, SUNZI_NOT_COPRIME,
            "moduli, or products of moduli, of %zu and %zu bits share a factor", bit_count(a.modulus),
            bit_count(b.modulus));
  for (size_t k = 0; k < length(); ++k)
    merger.merge(both.residues[k], a.residues[k], b.residues[k]);
  merger.get_modulus(both.modulus);
  return both;
}

// The last moduli that fit a word together share the passes over the limbs. Each has its own step of a merger, and
// those are the digits of one step, in the mixed radix of the moduli.
void Ladder::absorb_last_words(Shelf &shelf) {
  const std::vector<Word> &moduli = words_.moduli();
  size_t first = moduli.size() - 1;
  Word word = moduli[first];
  while (first != 0 && moduli.size() - first < most_members && high_word(full_product(word, moduli[first - 1])) == 0)
    word *= moduli[--first];

  // No product below exceeds the word.
  Word places[most_members]; // the shelf's modulus, modulo each
  WordMerger mergers[most_members];
  const Word shelf_modulus = residue_of(shelf.modulus, word);
  for (Word i = moduli.size(), radix = 1; i-- != first; radix *= moduli[i]) {
    places[i - first] = shelf_modulus % moduli[i];
    mergers[i - first] = coprime_merger(places[i - first] * radix % moduli[i], moduli[i]);
  }
  for (size_t k = 0; k < length(); ++k) {
    const Word known = residue_of(shelf.residues[k], word);
    Word step = 0;
    for (Word i = moduli.size(), radix = 1; i-- != first; radix *= moduli[i])
      step +=
          radix * mergers[i - first].step(words_.row(i)[k], (known % moduli[i] + places[i - first] * step) % moduli[i]);
    mpz_addmul(shelf.residues[k], shelf.modulus, AsMpz(step));
  }
  mpz_mul(shelf.modulus, shelf.modulus, AsMpz(word));
  words_.truncate(first);
}

// Word by word costs passes over the whole shelf, but a basis has to be set up.
bool Ladder::repays_basis(const Shelf &shelf) const {
  const size_t limbs = mpz_size(shelf.modulus) + words_.count() / 2 + costs::stepwise_overhead_limbs;
  return words_.count() >= costs::least_run_moduli && full_product(length() + 1, limbs) > costs::most_stepwise_limbs;
}

// x = a + A t, as in a merger. Here t is found modulo each word, and then reconstructed.
void Ladder::absorb_words(Shelf &shelf, size_t first) {
  const auto basis = words_.basis(first, options_);
  const std::span moduli = basis->moduli();
  const size_t n = length();
  Shelf both{{}, Integers(n)};
  if (bit_count(shelf.modulus) == 1) {
    reconstruct_integers(as_array(both.residues), WordRows{words_.row(first), n}, n, SUNZI_UNSIGNED, *basis);
  } else {
    std::vector<Word> rows((n + 1) * moduli.size());
    reduce_runs(WordRows{rows.data(), n + 1}, n + 1, *basis,
                [&](size_t k) { return view_of(k < n ? shelf.residues[k] : shelf.modulus); });
    for (size_t i = 0; i < moduli.size(); ++i) {
      Word *row = &rows[i * (n + 1)];
      const WordMerger merger = coprime_merger(row[n], moduli[i]);
      for (size_t k = 0; k < n; ++k)
        row[k] = merger.step(words_.row(first + i)[k], row[k]);
    }
    reconstruct_integers(as_array(both.residues), WordRows{rows.data(), n + 1}, n, SUNZI_UNSIGNED, *basis);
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
  if (shelves_.empty())
    shelves_.push_back({Integer(1), Integers(length())});
  // Those that remain if a join fails may be out of order, which costs only time.
  for (; shelves_.size() > 1; shelves_.pop_back())
    shelves_.end()[-2] = joined(shelves_.end()[-2], shelves_.back());
  while (repays_basis(shelves_[0]))
    absorb_words(shelves_[0], words_.count() - lesser(words_.count(), costs::most_run_moduli));
  while (words_.count() != 0)
    absorb_last_words(shelves_[0]);
  return shelves_[0];
}

} // namespace sunzi::cra
