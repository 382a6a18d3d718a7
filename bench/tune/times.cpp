// Each time in costs/table.hpp is that of one kernel over its count of operations. Only their ratios matter, so all
// kernels take turns in one contest.
#include "bench/operands.hpp"
#include "bench/tune/contest.hpp"
#include "costs/crossovers.hpp"
#include "kernels/matrix/kernels.hpp"
#include "kernels/mul/product.hpp"
#include "kernels/poly/arithmetic.hpp"
#include "kernels/tree/work.hpp"

#include <numeric>

namespace sunzi::bench {
namespace {

struct Probe {
  std::function<void()> run;
  double operations;
};

std::shared_ptr<Buffer> zeros(size_t words) {
  auto buffer = std::make_shared<Buffer>(words);
  std::fill_n(buffer->data(), words, 0);
  return buffer;
}

constexpr Shape ntt_shape(size_t length, size_t primes) { return {EngineKind::ntt, 64 * length, length, primes}; }
constexpr Shape complex_shape(size_t length) { return {EngineKind::complex, 14 * length, length}; }

// Half of the number goes in, and half comes out.
Probe butterflies(const Shape &shape) {
  const std::shared_ptr transform = make_transform(shape);
  const size_t half = shape.limbs() / 2;
  return {[=, x = random_limbs(half), r = LimbArray(half), spectrum = zeros(transform->spectrum_words())]() mutable {
            transform->forward(spectrum->data(), {x.data(), half}, {});
            always_right(transform->inverse(r.data(), {half, half}, spectrum->data(), {}));
          },
          2 * butterflies_of(shape)};
}

// Over that many tables in turn. Zeros cost what any values do.
Probe point_products(Shape shape, size_t tables) {
  constexpr size_t side = 6;
  shape.terms = side;
  const std::shared_ptr transform = make_exact_transform(shape);
  const size_t words = SpectrumMatrix::table_words(shape, side, side);
  return {[=, table = zeros(tables * words), spectra = zeros(side * transform->spectrum_words())] {
            for (size_t i = 0; i < tables; ++i)
              SpectrumMatrix(*transform, side, side)
                  .multiply(spectra->data(), 1, table->data() + i * words, SpectrumMatrix::Outputs::rows, {});
          },
          static_cast<double>(tables * words)};
}

// Counts limbs. The moduli have 56 bits.
Probe leaf_limbs(size_t limbs) {
  const size_t slots = (64 * limbs - guard_bits) / 56;
  const auto moduli = std::make_shared<LimbArray>(slots * leaf_lanes(), low_mask(56));
  const auto leaves = std::make_shared<Leaves>(*moduli, slots, Team());
  return {[=, values = random_limbs(leaf_lanes() * limbs), residues = *moduli]() mutable {
            leaves->descend(residues.data(), 1, values.data(), 0, 1, {});
            leaves->ascend(values.data(), residues.data(), 1, moduli->data(), 1, {});
          },
          static_cast<double>(2 * leaf_lanes() * limbs)};
}

Probe full_products(Method method, size_t limbs, double operations) {
  return {[=, x = random_limbs(2 * limbs), product = LimbArray(2 * limbs)]() mutable {
            multiply(product.data(), {x.data(), limbs}, {&x[limbs], limbs}, {method, {}, limbs, 0}, {});
          },
          operations};
}

Probe coefficient_products(size_t terms) {
  const auto ring = std::make_shared<poly::Ring>(low_mask(61), 0);
  return {[=, x = LimbArray(terms, low_mask(60)), r = LimbArray(2 * terms)]() mutable {
            ring->schoolbook(r.data(), {0, 2 * terms - 1}, {x.data(), terms}, {x.data(), terms});
          },
          real(terms * terms)};
}

Probe tile_products(const matrix::Kernels &kernels) {
  constexpr size_t rows = matrix::block_rows, order = 8 * rows;
  const Word m = low_mask(costs::roomy_modulus_bits(kernels.modulus_bits)) - 32;
  return {[&kernels, m, entries = zeros(rows * order), panels = zeros(kernels.panels_words(order, order)),
           scratch = zeros(2 * rows * matrix::padded_row_words(order))] {
            kernels.multiply(entries->data(), rows, order, order, panels->data(), m, scratch->data());
          },
          real(rows * order * order)};
}

// For each operation. The tests check these kernels; the races over whole conversions check them again.
Times picoseconds(const std::vector<Probe> &probes) {
  constexpr size_t repeats = 10;
  Sizes turns(repeats * probes.size());
  std::iota(turns.begin(), turns.end(), 0);
  const Times seconds = measure(turns, [&](size_t turn) {
    return Entrants{tools::Entrant{"sunzi", probes[turn % probes.size()].run, [] { return true; }}};
  })[0];
  Times times(probes.size());
  for (const size_t turn : turns)
    times[turn % probes.size()] += 1e12 * seconds[turn] / (repeats * probes[turn % probes.size()].operations);
  return times;
}

size_t whole(double picoseconds) { return static_cast<size_t>(std::lround(std::fmax(picoseconds, 1))); }

} // namespace

void tune_times() {
  const size_t short_leaf = leaf_lanes() == 1 ? 15 : 50, long_leaf = 4 * short_leaf;
  const auto &[half_words, words, plain, quarters] = SUNZI_ACTIVE(matrix_kernels);
  enum {
    cached,
    streamed,
    complex_cached,
    short_leaves,
    long_leaves,
    base_case,
    long_case,
    coefficients,
    word,
    half_word,
    ntts,
    complexes = ntts + 4
  };
  const Method quadratic = leaf_lanes() == 1 ? Method::gmp : Method::schoolbook;
  const Times t = picoseconds(
      {point_products(ntt_shape(256, 3), 1), point_products(ntt_shape(256, 3), 300),
       point_products(complex_shape(768), 1), leaf_limbs(short_leaf), leaf_limbs(long_leaf),
       full_products(Method::gmp, 16, 16 * 16), full_products(quadratic, 96, costs::long_products(96, 96)),
       coefficient_products(512), tile_products(words), tile_products(half_words != nullptr ? *half_words : words),
       butterflies(ntt_shape(256, 3)), butterflies(ntt_shape(384, 4)), butterflies(ntt_shape(2048, 4)),
       butterflies(ntt_shape(6144, 3)), butterflies(complex_shape(1024)), butterflies(complex_shape(2560)),
       butterflies(complex_shape(8192)), butterflies(complex_shape(24576))});
  const auto mean_of_four = [&](size_t first) { return (t[first] + t[first + 1] + t[first + 2] + t[first + 3]) / 4; };
  const double slope = (t[long_leaves] - t[short_leaves]) / real(long_leaf - short_leaf);
  record(SUNZI_FIELD(limb_product_ps), whole(t[base_case]));
  record(SUNZI_FIELD(long_product_ps), whole(t[long_case]));
  record(SUNZI_FIELD(coefficient_product_ps), whole(t[coefficients]));
  record(SUNZI_FIELD(butterfly_ps), whole(mean_of_four(ntts)));
  record(SUNZI_FIELD(point_product_ps), whole(t[cached]));
  record(SUNZI_FIELD(complex_butterfly_ps), whole(mean_of_four(complexes)));
  record(SUNZI_FIELD(complex_point_product_ps), whole(t[complex_cached]));
  record(SUNZI_FIELD(streamed_word_ps), whole(t[streamed] - t[cached]));
  record(SUNZI_FIELD(leaf_limb_pair_ps), whole(slope));
  record(SUNZI_FIELD(leaf_limb_ps), whole(t[short_leaves] - slope * real(short_leaf)));
  record(SUNZI_FIELD(word_product_ps), whole(t[word]));
  if (half_words != nullptr)
    record(SUNZI_FIELD(half_word_product_ps), whole(t[half_word]));
}

} // namespace sunzi::bench
