// Plans the two levels, builds their tables on the CPU's kernels, and launches their steps.
#include "kernels/gpu/two_levels.hpp"

#include "costs/crossovers.hpp"
#include "kernels/basis/runs.hpp"
#include "support/primes.hpp"

#include <algorithm>

namespace sunzi::gpu {
namespace {

// The largest primes of 64 bits. So Q is above 2^(128 G - 1).
PlannedBasis helpers_of(const Split &split) {
  std::vector<Word> primes(split.helpers());
  std::ranges::generate(primes, [descending = DescendingPrimes(64)]() mutable { return descending.next(); });
  return {std::move(primes), sunzi_options{}};
}

std::span<const Word> group_of(std::span<const Word> moduli, const Split &split, size_t j) {
  return moduli.subspan(j * split.group_moduli).first(lesser(split.group_moduli, split.count - j * split.group_moduli));
}

Integer product_of(std::span<const Word> words) {
  Integer product(Word{1});
  for (const Word word : words)
    mpz_mul(product, product, AsMpz(word));
  return product;
}

// out[i] is the product of all the words but number i, modulo m. Returns that of all.
Word products_but_one(Word *out, std::span<const Word> words, Word m) {
  const Divisor d = make_divisor(m);
  Word before = shifted_one(d), after = before;
  for (size_t i = 0; i < words.size(); before = shifted_product(words[i++], before, d))
    out[i] = before >> d.shift;
  for (size_t i = words.size(); i-- != 0; after = shifted_product(words[i], after, d))
    out[i] = shifted_product(out[i], after, d) >> d.shift;
  return before >> d.shift;
}

// Calls put(q, b, x), for x the weighted residue of chunk b modulo helper q.
template <class Put>
void weigh_chunks(const LimbVector &limbs, const Split &split, const PlannedBasis &helpers, const Put &put) {
  std::vector<Word> residues(split.helpers() * split.chunks);
  reduce_runs(WordRows{residues.data(), split.chunks}, split.chunks, helpers, [&](size_t b) {
    const Limbs chunk = Limbs{&limbs[b * split.chunk_limbs], split.chunk_limbs}.trimmed();
    return IntegerView{chunk.data, chunk.size, false};
  });
  for (size_t q = 0; q < split.helpers(); ++q) {
    const Divisor d = make_divisor(helpers.moduli()[q]);
    for (size_t b = 0; b < split.chunks; ++b)
      put(q, b, product_mod(residues[q * split.chunks + b], helpers.weights()[q], d));
  }
}

Memory upload(const Program &program, const std::vector<Word> &words) {
  return program.allocate(words.size(), words.data());
}

// Step 2 in either direction, with the laps after each row's residues.
void launch_middle(Chain &chain, Array out, Matrix terms, Matrix entries, size_t rows, size_t count, size_t n,
                   const ModulusTables &helpers) {
  launch_product(chain, {.results = {out, n, (helpers.count + 1) * n},
                         .terms = terms,
                         .entries = entries,
                         .moduli = helpers.by_layer(),
                         .n = n,
                         .layers = helpers.count,
                         .rows = rows,
                         .count = count,
                         .is_narrow = false});
  chain.launch(Entry::count_laps, {n, rows, 1}, helpers.count, out, helpers.count, n, rows);
}

} // namespace

std::optional<Split> Split::of(const PlannedBasis &basis, size_t most_table_bytes) {
  const size_t count = basis.moduli().size();
  std::optional<Split> best;
  // Groups are whole tiles of rows, at the usual size of those.
  for (size_t size = depth; size < lesser(count, most_terms); size += depth) {
    Split split{count, size, 0, 0, are_narrow(basis.moduli())};
    for (size_t j = 0; j < split.groups(); ++j) {
      size_t bits = bit_length(count) + 3;
      for (const Word m : group_of(basis.moduli(), split, j))
        bits += bit_length(m);
      split.chunk_limbs = greater(split.chunk_limbs, limbs_for(bits));
    }
    split.chunks = ceil_div(limbs_for(bit_count(basis.product()) + bit_length(count)), split.chunk_limbs);
    const bool fits = std::max({split.helpers() + 1, split.groups(), split.chunks}) <= most_terms &&
                      split.table_bytes() <= most_table_bytes;
    if (fits && split.pays(basis.limbs()) && (!best || split.products(basis.limbs()) < best->products(basis.limbs())))
      best = split;
  }
  return best;
}

size_t Split::table_bytes() const {
  return 8 * (helpers() + 2) * (groups() * (chunks + group_moduli) + helpers()) +
         ModulusTables::bytes(helpers(), chunk_limbs);
}

size_t Split::products(size_t limbs) const {
  constexpr size_t remainder = costs::device_remainder_products;
  const size_t used = ceil_div(limbs, chunk_limbs), passes = greater(ceil_div(used, chunks), 1);
  return used * helpers() * (chunk_limbs + remainder + groups()) +
         passes * (groups() * helpers() * remainder + count * (helpers() + remainder));
}

bool Split::pays(size_t limbs) const {
  const size_t plain = count * (limbs / (is_narrow ? 2 : 1) + costs::device_remainder_products);
  return limbs != 0 && static_cast<double>(products(limbs)) < costs::device_split_margin * static_cast<double>(plain);
}

TwoLevelReducer::TwoLevelReducer(const Program &program, const PlannedBasis &basis, const Split &split)
    : TwoLevelReducer(program, basis, split, helpers_of(split)) {}

TwoLevelReducer::TwoLevelReducer(const Program &program, const PlannedBasis &basis, const Split &split,
                                 const PlannedBasis &helpers)
    : split_(split), helpers_(program, helpers.moduli(), nullptr, split.chunk_limbs) {
  const size_t groups = split.groups(), chunks = split.chunks, limbs = split.chunk_limbs, pitch = split.helpers() + 2;
  std::vector<Word> powers(split.helpers() * groups * chunks), cofactors(split.count * pitch);
  LimbVector remainders(chunks * limbs);
  for (size_t j = 0; j < groups; ++j) {
    const std::span moduli = group_of(basis.moduli(), split, j);
    const Integer product = product_of(moduli);
    Integer power(Word{1});
    for (size_t b = 0; b < chunks; ++b) {
      copy_limbs(&remainders[b * limbs], limbs, magnitude(power));
      mpz_mul_2exp(power, power, 64 * limbs);
      mpz_mod(power, power, product);
    }
    weigh_chunks(remainders, split, helpers,
                 [&](size_t q, size_t b, Word x) { powers[(q * groups + j) * chunks + b] = x; });
    for (size_t i = 0; i < moduli.size(); ++i) {
      Word *row = &cofactors[(j * split.group_moduli + i) * pitch];
      row[pitch - 2] = (moduli[i] - products_but_one(row, helpers.moduli(), moduli[i])) % moduli[i];
      row[pitch - 1] = residue_of(power, moduli[i]);
    }
  }
  powers_ = upload(program, powers);
  cofactors_ = upload(program, cofactors);
}

// An integer with more chunks than the table has goes by Horner's rule, from the top.
void TwoLevelReducer::launch(Chain &chain, Rows residues, Magnitudes xs, size_t n, Array scratch,
                             const ModulusTables &tables) const {
  const size_t helpers = split_.helpers(), groups = split_.groups(), size = split_.group_moduli;
  const size_t limbs = split_.chunk_limbs, span = split_.chunks * limbs, pitch = helpers + 2;
  const Array sums = scratch + helpers * split_.chunks * n;
  for (size_t end = xs.limbs, first = 0; end != 0; end = first) {
    first = (end - 1) / span * span;
    const size_t chunks = ceil_div(end - first, limbs);
    launch_product(chain, {.results = {scratch, n, chunks * n},
                           .terms = {xs.words + first, limbs, 1, xs.limbs},
                           .entries = helpers_.powers_from(0),
                           .moduli = helpers_.by_row(),
                           .n = n,
                           .layers = chunks,
                           .rows = helpers,
                           .count = limbs,
                           .is_narrow = false,
                           .all_count = end - first});
    launch_middle(chain, sums, {scratch, chunks * n, n}, {{powers_.get(), 0}, groups * split_.chunks, split_.chunks},
                  groups, chunks, n, helpers_);
    launch_product(chain, {.results = {residues.words, size * residues.stride, residues.stride},
                           .terms = {sums, (helpers + 1) * n, n},
                           .entries = {{cofactors_.get(), 0}, size * pitch, pitch},
                           .moduli = tables.by_row(size),
                           .n = n,
                           .layers = groups,
                           .rows = size,
                           .count = helpers + 1,
                           .is_narrow = tables.is_narrow,
                           .all_rows = split_.count,
                           .scales = {{cofactors_.get(), pitch - 1}, size * pitch, pitch},
                           .resumes = end != xs.limbs,
                           .negative = first == 0 ? xs.negative : Array{}});
  }
}

TwoLevelReconstructor::TwoLevelReconstructor(const Program &program, const PlannedBasis &basis, const Split &split)
    : TwoLevelReconstructor(program, basis, split, helpers_of(split)) {}

TwoLevelReconstructor::TwoLevelReconstructor(const Program &program, const PlannedBasis &basis, const Split &split,
                                             const PlannedBasis &helpers)
    : split_(split), helpers_(program, helpers.moduli(), nullptr, 0) {
  const size_t groups = split.groups(), count = split.helpers();
  std::vector<Word> in_groups(groups * count * split.group_moduli), chunks(count * split.chunks * groups);
  LimbVector limbs(split.chunks * split.chunk_limbs);
  Integer cofactor;
  for (size_t j = 0; j < groups; ++j) {
    const std::span moduli = group_of(basis.moduli(), split, j);
    for (size_t q = 0; q < count; ++q)
      products_but_one(&in_groups[(j * count + q) * split.group_moduli], moduli, helpers.moduli()[q]);
    mpz_divexact(cofactor, basis.product(), product_of(moduli));
    copy_limbs(limbs.data(), limbs.size(), magnitude(cofactor));
    weigh_chunks(limbs, split, helpers,
                 [&](size_t q, size_t b, Word x) { chunks[(q * split.chunks + b) * groups + j] = x; });
  }
  std::vector<Word> cofactors((count + 1) * count);
  for (size_t q = 0; q < count; ++q)
    mpn_divexact_1(&cofactors[q * count], mpz_limbs_read(helpers.product()), mp_size(count), helpers.moduli()[q]);
  mpn_neg(&cofactors[count * count], mpz_limbs_read(helpers.product()), mp_size(count));
  in_groups_ = upload(program, in_groups);
  chunks_ = upload(program, chunks);
  cofactors_ = upload(program, cofactors);
}

Planes TwoLevelReconstructor::launch(Chain &chain, size_t n, Array scratch) const {
  const size_t helpers = split_.helpers(), groups = split_.groups(), size = split_.group_moduli;
  const Array lower = scratch, upper = scratch + split_.lower_scratch() * n;
  launch_product(chain, {.results = {upper, n, groups * n},
                         .terms = {lower, size * n, n},
                         .entries = {{in_groups_.get(), 0}, helpers * size, size},
                         .moduli = helpers_.by_row(),
                         .n = n,
                         .layers = groups,
                         .rows = helpers,
                         .count = size,
                         .is_narrow = false,
                         .all_count = split_.count});
  launch_middle(chain, lower, {upper, groups * n, n}, {{chunks_.get(), 0}, split_.chunks * groups, groups},
                split_.chunks, groups, n, helpers_);
  const Level level{split_.chunks * (helpers + 1), helpers + 1, 1, helpers, {{cofactors_.get(), 0}, 0, helpers}, false};
  return launch_carry(chain, lower, launch_level(chain, upper, lower, n, level), split_.chunk_limbs, n, level);
}

} // namespace sunzi::gpu
