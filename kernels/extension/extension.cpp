// Chooses how to pack both sides, works out the matrix, and takes a batch through it a group at a time.
#include "kernels/extension/extension.hpp"

#include "kernels/extension/fractions.hpp"

namespace sunzi {
namespace {

// The rounded sum is below 2^75, and is cut in two here.
constexpr size_t rounded_term_bits = 38, quotient_bits = 11;
static_assert(most_extended_moduli < 1 << quotient_bits && 64 + quotient_bits <= 2 * rounded_term_bits);

struct Packings {
  Grouping from, to;
  size_t factor_bits, cost;
};

// Longer words are fewer, and dearer to multiply.
Packings cheapest_packings(const BasisView &from, const BasisView &to, bool is_rounded,
                           const ExtensionKernels &kernels) {
  Packings best{{}, {}, 0, SIZE_MAX};
  for (const Word limit : {low_mask(50), low_mask(60), Word{UINT64_MAX}}) {
    const Grouping sources = group_moduli(from, limit), targets = group_moduli(to, limit);
    const size_t factor_bits = greater(sources.longest_bits, is_rounded ? rounded_term_bits : quotient_bits);
    const size_t cost = (sources.words + 1) * targets.words * kernels.product_cost(factor_bits, targets.longest_bits);
    if (cost < best.cost)
      best = {sources, targets, factor_bits, cost};
  }
  return best;
}

} // namespace

BaseExtension::BaseExtension(const PlannedBasis &from, std::vector<Word> targets, mpz_srcptr c, mpz_srcptr d)
    : from_(from), targets_(std::move(targets)), to_options_(from.options()) {
  mpz_set(c_, c);
  mpz_set(d_, d);
  const size_t sources = from.moduli().size();
  const size_t bytes = (sources + 3) * (targets_.size() + 8) * most_entry_bytes +
                       (sources + targets_.size()) * most_extension_modulus_bytes;
  if (sources != 0 && !targets_.empty() && sources <= most_extended_moduli &&
      bytes <= from.options().memory_budget_bytes)
    make_kernels();
  to_options_.memory_budget_bytes -= weigher_ ? bytes : 0;
}

void BaseExtension::make_kernels() {
  const ExtensionKernels &kernels = SUNZI_ACTIVE(extension_kernels);
  const BasisView targets{targets_.data(), targets_.size(), nullptr, 0, nullptr};
  const Packings packings = cheapest_packings(from_.view(), targets, is_rounded(), kernels);
  if (packings.cost > costs::tree_word_tenths * (packings.from.words + packings.to.words))
    return;
  const Packing sources(from_.view(), packings.from), words(targets, packings.to);
  pads_ = kernels.pads;
  terms_ = sources.words() + (is_rounded() ? 3 : 1);

  std::vector<Word> entries(terms_ * words.words());
  Integer scaled_product, coefficient, rest;
  mpz_mul(scaled_product, from_.product(), c_);
  for (size_t term = 0; term < terms_; ++term) {
    if (term < sources.words())
      mpz_divexact(coefficient, scaled_product, AsMpz(sources.moduli()[term]));
    else if (term == sources.words())
      mpz_neg(coefficient, scaled_product);
    else
      mpz_set(coefficient, AsMpz(Word{1} << (term - sources.words() - 1) * rounded_term_bits));
    if (is_rounded() && term <= sources.words()) {
      mpz_fdiv_qr(coefficient, rest, coefficient, d_);
      fractions_.push_back(fraction_bits(rest, d_));
    }
    for (size_t w = 0; w < words.words(); ++w)
      entries[w * terms_ + term] = residue_of(coefficient, words.moduli()[w]);
  }
  combiner_.reset(kernels.make_combiner({targets, packings.to, terms_, packings.factor_bits, entries.data()}));
  weigher_.reset(kernels.make_weigher(from_.view(), packings.from));
}

void BaseExtension::extend(const Residues &out, const Residues &residues, size_t n, sunzi_range range) const {
  if (targets_.empty())
    return;
  const size_t kernel_words =
      weigher_ ? greater(weigher_->scratch_words(batch_grain), combiner_->scratch_words(batch_grain)) : 0;
  const Runs runs{most_integers_per_run, terms_ * batch_grain + kernel_words, from_.options().threads};
  for_each_run(runs, n, threads_for(runs, n, from_), [&](size_t first, size_t count, Word *scratch) {
    for (size_t k = first; k < first + count; k += batch_grain)
      if (const size_t size = lesser(batch_grain, first + count - k); pads_ && size < batch_grain)
        extend_padded(out.from(k), residues.from(k), size, range, scratch);
      else
        extend_group(out.from(k), residues.from(k), size, n - k, range, scratch);
  });
}

void BaseExtension::extend_padded(const Residues &out, const Residues &residues, size_t n, sunzi_range range,
                                  Word *scratch) const {
  Scratch tiles((residues.count + out.count) * batch_grain);
  Word *results = tiles.data() + residues.count * batch_grain;
  extend_group(Residues::of_words(results, batch_grain, out.moduli, out.count), padded(tiles.data(), residues, n), n, 0,
               range, scratch);
  copies().write(out, results, batch_grain, n);
}

void BaseExtension::extend_group(const Residues &out, const Residues &residues, size_t n, size_t ahead,
                                 sunzi_range range, Word *scratch) const {
  Word *factors = scratch;
  scratch += terms_ * batch_grain;
  Doubts doubts = low_mask(n);
  if (weigher_) {
    doubts &= weigher_->weigh(factors, residues, n, ahead, range, scratch);
    doubts |= is_rounded() ? add_rounded_terms(factors, n) : 0;
  }
  if (doubts == 0)
    return combiner_->combine(out, factors, n, ahead, scratch);

  const size_t doubtful = std::popcount(doubts);
  Scratch rows(out.count * doubtful);
  extend_exactly(rows.data(), doubts, residues, range);
  if (doubtful == n)
    return copies().write(out, rows.data(), n, n);
  combiner_->combine(out, factors, n, ahead, scratch);
  for_each_doubt(doubts, [&](size_t j, size_t k) {
    for (size_t i = 0; i < out.count; ++i)
      out.set(i, k, rows.data()[i * doubtful + j]);
  });
}

Doubts BaseExtension::add_rounded_terms(Word *factors, size_t n) const {
  Word *low = factors + fractions_.size() * batch_grain, *high = low + batch_grain;
  std::fill_n(low, 2 * batch_grain, 0);
  Doubts doubts = 0;
  for (size_t k = 0; k < n; ++k) {
    const auto [whole, rest] = sum_of_fractions(factors + k, batch_grain, fractions_, Word{1} << 63);
    low[k] = low_word(whole) & low_mask(rounded_term_bits);
    high[k] = low_word(whole >> rounded_term_bits);
    doubts |= Doubts{~rest < 2 * fractions_.size()} << k;
  }
  return doubts;
}

void BaseExtension::extend_exactly(Word *rows, Doubts doubts, const Residues &residues, sunzi_range range) const {
  const size_t n = std::popcount(doubts);
  const size_t limbs = from_.limbs() + mpz_size(c_) + 1;
  Scratch room(n * limbs);
  IntegerView ys[batch_grain];
  const auto keep = [&](size_t j, IntegerView y) {
    ys[j] = {room.data() + j * limbs, y.size, y.negative};
    std::copy_n(y.limbs, y.size, room.data() + j * limbs);
  };
  settle(doubts, residues, range, from_, [&](size_t j, IntegerView x) {
    if (mpz_cmp(c_, d_) == 0)
      return keep(j, x);
    Integer y;
    mpz_tdiv_q_2exp(y, d_, 1);
    mpz_addmul(y, AsMpz(x), c_);
    mpz_fdiv_q(y, y, d_);
    keep(j, view_of(y));
  });
  const std::optional<PlannedBasis> &to = to_.get(targets_.size(), [this] {
    auto basis = std::make_unique<std::optional<PlannedBasis>>();
    try {
      basis->emplace(targets_, to_options_);
    } catch (const Failure &) { // NOLINT(bugprone-empty-catch): they share a factor, or exceed the budget
    }
    return basis;
  });
  if (to)
    return reduce_runs(WordRows{rows, n}, n, *to, [&](size_t j) { return ys[j]; });
  for (size_t i = 0; i < targets_.size(); ++i)
    for (size_t j = 0; j < n; ++j)
      rows[i * n + j] = residue_of(AsMpz(ys[j]), targets_[i]);
}

} // namespace sunzi
