// A node works on cached spectra, or else transforms its cofactors afresh, or takes full products.
#include "kernels/tree/level.hpp"

#include "kernels/binary_tree/product_tree.hpp"
#include "kernels/mul/division.hpp"
#include "kernels/mul/product.hpp"
#include "support/scratch.hpp"

namespace sunzi {
namespace {

// For the spectra of the integers that share a pass over a table.
constexpr size_t most_shared_words = (size_t{48} << 20) / 8;

// With this many tasks for each thread, no task needs the threads itself.
bool keeps_busy(size_t tasks, const Team &team) { return tasks % team.threads() == 0 || tasks >= 8 * team.threads(); }

} // namespace

size_t LevelPlan::words_per_child() const {
  return products == Products::cached ? SpectrumMatrix::table_words(shape, 1, chunks) : entry_limbs();
}

size_t LevelPlan::bytes() const {
  constexpr size_t most_transform_bytes = 256;
  return sizeof(Level) + most_transform_bytes + Buffer::bytes(children * words_per_child());
}

Level::Level(const LevelPlan &plan, std::span<const Limbs> children, std::vector<LimbVector> *parents,
             const sunzi_options &options, const Team &team)
    : plan_(plan), serial_options_(options.serial()),
      transform_(plan.products == Products::full ? nullptr : make_exact_transform(plan.shape)),
      table_(plan.children * plan.words_per_child()) {
  if (plan.entries == Entries::reciprocals) {
    LimbVector power(plan.limbs() + 1);
    power.back() = 1;
    team.for_each(plan.children, [&](size_t child) {
      LimbVector quotient(power.size()), remainder(children[child].size);
      divide(quotient.data(), remainder.data(), trimmed(power), children[child], serial_options_);
      set_child(child, {quotient.data(), plan.limbs()});
    });
    return;
  }
  if (parents != nullptr)
    parents->resize(plan.nodes());
  team.for_each(plan.nodes(), [&](size_t node) {
    const Team &inner = keeps_busy(plan.nodes(), team) ? alone : team;
    const ProductTree tree(children.subspan(node * plan.arity, children_of(node)), 0, serial_options_, inner);
    tree.for_each_cofactor([&](size_t i, Limbs cofactor) { set_child(node * plan.arity + i, cofactor); }, inner);
    if (parents != nullptr)
      (*parents)[node] = copy_of(tree.product());
  });
}

void Level::set_child(size_t child, Limbs number) {
  const size_t node = child / plan_.arity, row = child % plan_.arity;
  Word *table = table_.data() + table_offset(node);
  if (plan_.products != Products::cached)
    return copy_limbs(table + row * plan_.entry_limbs(), plan_.entry_limbs(), number);
  const size_t words = transform_->spectrum_words();
  Scratch spectra(plan_.chunks * words);
  for (size_t c = 0; c < plan_.chunks; ++c)
    transform_->forward(spectra.data() + c * words,
                        plan_.entries == Entries::reciprocals ? window(number, c) : chunk(number, c), {});
  SpectrumMatrix(*transform_, children_of(node), plan_.chunks).set_row(table, row, spectra.data());
}

// Calls work(share, team).
template <class Work> void Level::for_each_share(size_t integers, const Team &team, const Work &work) const {
  const size_t words = plan_.products == Products::cached
                           ? greater(plan_.arity, plan_.chunks) * transform_->spectrum_words()
                           : most_shared_words;
  const size_t passes = ceil_div(integers, greater(most_shared_words / words, 1)), tasks = plan_.nodes() * passes;
  const bool apart = keeps_busy(tasks, team);
  (apart ? team : alone).for_each(tasks, [&](size_t task) {
    const size_t node = task / passes, pass = task % passes, first = integers * pass / passes;
    work(Share{node, children_of(node), first, integers * (pass + 1) / passes - first}, apart ? alone : team);
  });
}

void Level::descend(mp_limb_t *fractions, std::span<const Limbs> inputs, const Team &team) const {
  for_each_share(inputs.size(), team, [&](Share share, const Team &crew) {
    mp_limb_t *out = fractions + (share.first * plan_.children + share.node * plan_.arity) * plan_.child_limbs;
    if (plan_.products == Products::cached)
      descend_cached(out, inputs.subspan(share.first), share, crew);
    else
      descend_uncached(out, operand(inputs[share.first], share.node, 0), share, crew);
  });
}

void Level::descend_cached(mp_limb_t *fractions, std::span<const Limbs> inputs, Share share, const Team &team) const {
  const size_t words = transform_->spectrum_words(), side = greater(share.children, plan_.chunks);
  Scratch spectra(share.integers * side * words);
  const Team &crew = side > 3 ? alone : team;
  team.for_each(share.integers * plan_.chunks, [&](size_t task) {
    const size_t k = task / plan_.chunks, c = task % plan_.chunks;
    transform_->forward(spectra.data() + (k * side + c) * words, operand(inputs[k], share.node, c), crew);
  });
  SpectrumMatrix(*transform_, share.children, plan_.chunks)
      .multiply(spectra.data(), share.integers, table_.data() + table_offset(share.node), SpectrumMatrix::Outputs::rows,
                team);
  team.for_each(share.integers * share.children, [&](size_t task) {
    const size_t k = task / share.children, i = task % share.children;
    always_right(transform_->inverse(fractions + (k * plan_.children + i) * plan_.child_limbs,
                                     {plan_.chunk_limbs, plan_.child_limbs}, spectra.data() + (k * side + i) * words,
                                     crew));
  });
}

void Level::descend_uncached(mp_limb_t *fractions, Limbs input, Share share, const Team &team) const {
  const size_t n = plan_.child_limbs, w = plan_.chunk_limbs, words = transform_ ? transform_->spectrum_words() : 0;
  Scratch spectrum(words);
  if (transform_)
    transform_->forward(spectrum.data(), input, team);
  team.for_each(share.children, [&](size_t i) {
    const Limbs entry = stored_entry(share.node, i);
    Scratch scratch(transform_ ? words : input.size + entry.size);
    if (transform_)
      return always_right(transform_->product(fractions + i * n, {w, n}, entry, spectrum.data(), scratch.data(), team));
    multiply(scratch.data(), input, entry, serial_options_);
    copy_limbs(fractions + i * n, n, Limbs{scratch.data(), input.size + entry.size}.part(w));
  });
}

void Level::ascend(mp_limb_t *sums, const mp_limb_t *child_sums, size_t integers, const Team &team) const {
  for_each_share(integers, team, [&](Share share, const Team &crew) {
    mp_limb_t *out = sums + (share.first * plan_.nodes() + share.node) * plan_.limbs();
    const mp_limb_t *in = child_sums + (share.first * plan_.children + share.node * plan_.arity) * plan_.child_limbs;
    plan_.products == Products::cached ? ascend_cached(out, in, share, crew) : ascend_uncached(out, in, share, crew);
  });
}

// The children's sums add up to less than B^n, so each Z_c has w + n limbs, and so has each step of their total.
void Level::ascend_cached(mp_limb_t *sums, const mp_limb_t *child_sums, Share share, const Team &team) const {
  const size_t n = plan_.child_limbs, w = plan_.chunk_limbs;
  const size_t words = transform_->spectrum_words(), side = greater(share.children, plan_.chunks);
  Scratch scratch(share.integers * side * words + plan_.chunks * (w + n));
  Word *spectra = scratch.data(), *terms = spectra + share.integers * side * words;
  const Team &crew = side > 3 ? alone : team;
  team.for_each(share.integers * share.children, [&](size_t task) {
    const size_t k = task / share.children, i = task % share.children;
    transform_->forward(spectra + (k * side + i) * words, {child_sums + (k * plan_.children + i) * n, n}, crew);
  });
  SpectrumMatrix(*transform_, share.children, plan_.chunks)
      .multiply(spectra, share.integers, table_.data() + table_offset(share.node), SpectrumMatrix::Outputs::columns,
                team);
  for (size_t k = 0; k < share.integers; ++k, sums += plan_.nodes() * plan_.limbs()) {
    team.for_each(plan_.chunks, [&](size_t c) {
      always_right(
          transform_->inverse(c == 0 ? sums : terms + c * (w + n), {0, w + n}, spectra + (k * side + c) * words, crew));
    });
    for (size_t c = 1; c < plan_.chunks; ++c)
      mpn_add(sums + c * w, terms + c * (w + n), mp_size(w + n), sums + c * w, mp_size(n));
  }
}

void Level::ascend_uncached(mp_limb_t *sum, const mp_limb_t *child_sums, Share share, const Team &team) const {
  const size_t n = plan_.child_limbs, size = plan_.limbs(), words = transform_ ? transform_->spectrum_words() : size;
  Scratch scratch((transform_ ? 2 : 1) * share.children * words);
  const auto part = [&](size_t i) { return scratch.data() + i * words; };
  team.for_each(share.children, [&](size_t i) {
    if (!transform_)
      return multiply(i == 0 ? sum : part(i), {child_sums + i * n, n}, stored_entry(share.node, i), serial_options_);
    transform_->forward(part(2 * i), {child_sums + i * n, n}, team);
    transform_->forward(part(2 * i + 1), stored_entry(share.node, i), team);
  });
  if (transform_)
    transform_->multiply(part(0), part(0), part(1), team);
  for (size_t i = 1; i < share.children; ++i)
    transform_ ? transform_->multiply_add(part(0), part(2 * i), part(2 * i + 1), team)
               : static_cast<void>(add_limbs(sum, size, {part(i), size}));
  if (transform_)
    always_right(transform_->inverse(sum, {0, size}, part(0), team));
}

} // namespace sunzi
