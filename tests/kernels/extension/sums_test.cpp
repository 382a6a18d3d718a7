// The bounds of the combiners, on factors and entries that no basis would give all at once.
#include "kernels/extension/kernels.hpp"
#include "simd/rounding.hpp"
#include "tests/reference.hpp"

namespace sunzi::tests {
namespace {

void check_extreme_sums(unsigned bits, size_t terms) {
  const NearestRounding rounding;
  const Word top = ~Word{0} >> (64 - bits), half = Word{1} << 29;
  // The entries of greatest magnitude, and those whose two pieces both have it.
  const std::vector<Word> moduli(6, top),
      of_target{top / 2, top / 2 + 1, top / 2 - half, top / 2 + 1 + half, top / 2 - half + 1, top - 1};
  std::vector<Word> entries, factors(terms * batch_grain), out(moduli.size() * batch_grain);
  for (const Word entry : of_target)
    entries.insert(entries.end(), terms, entry);
  const Word of_integer[] = {0, top, top - half, half * 2 - 1, top / 2};
  for (size_t i = 0; i < factors.size(); ++i)
    factors[i] = of_integer[i % batch_grain % std::size(of_integer)];

  const BasisView targets{moduli.data(), moduli.size(), nullptr, 0, nullptr};
  const std::unique_ptr<Combiner> combiner(
      SUNZI_ACTIVE(extension_kernels).make_combiner({targets, group_moduli(targets, 0), terms, bits, entries.data()}));
  Buffer scratch(combiner->scratch_words(batch_grain));
  combiner->combine(Residues::of_words(out.data(), batch_grain, moduli.data(), moduli.size()), factors.data(),
                    std::size(of_integer), 0, scratch.data());
  for (size_t i = 0; i < moduli.size(); ++i)
    for (size_t k = 0; k < std::size(of_integer); ++k)
      REQUIRE_MESSAGE(big(out[i * batch_grain + k]) == big(of_target[i]) * big(of_integer[k]) * big(terms) % big(top),
                      bits, " bits, ", terms, " terms");
}

TEST_CASE("the largest factors times the largest entries are summed exactly") {
  for (const unsigned bits : {37, 50, 51, 60, 61, 62, 64})
    for (const size_t terms : {1, 7, 8, 10, 11, 15, 16, 30, 48, 96, 97, 1025})
      check_extreme_sums(bits, terms);
}

} // namespace
} // namespace sunzi::tests
