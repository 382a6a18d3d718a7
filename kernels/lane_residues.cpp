// Compiled once per vector tier: the copies between layouts.
#include "kernels/lane_residues.hpp"

namespace sunzi::SUNZI_TIER {
namespace {

constexpr size_t copied_size = 16, copied_vectors = copied_size / lanes;

template <class To, class From> SUNZI_INLINE void copy_panel(const To &to, const From &from, size_t count) {
  for (size_t i = 0; i < count; ++i) {
    Words r[copied_vectors];
    from.read(r, i);
    to.write(i, r);
  }
}

void read_all(Word *words, size_t stride, const Residues &residues, size_t n) {
  const size_t whole = n - n % copied_size;
  read_panels<copied_vectors>(residues, whole, n, [&](const auto &panel, size_t k) {
    copy_panel(WordPanel<copied_vectors, Word>{words + k, stride, copied_size}, panel, residues.count);
  });
  if (whole < n)
    portable::residue_copies.read(words + whole, stride, residues.from(whole), n - whole);
}

void write_all(const Residues &residues, const Word *words, size_t stride, size_t n) {
  const size_t whole = n - n % copied_size;
  write_panels<copied_vectors>(residues, whole, n, [&](const auto &panel, size_t k) {
    copy_panel(panel, WordPanel<copied_vectors, const Word>{words + k, stride, copied_size}, residues.count);
  });
  if (whole < n)
    portable::residue_copies.write(residues.from(whole), words + whole, stride, n - whole);
}

} // namespace

constinit const ResidueCopies residue_copies{read_all, write_all};

} // namespace sunzi::SUNZI_TIER
