// The portable tier's leaves. With one lane, GMP's loops over whole limbs beat a tree of digits. The table is the
// leaf's product P, then each P/m_i.
#include "kernels/tree/leaf_kernels.hpp"
#include "support/limbs.hpp"

#include <algorithm>

namespace sunzi::portable {
namespace {

size_t table_words(const LeafNode & /*root*/, size_t slots, size_t limbs) { return (slots + 1) * limbs; }

void grow(Word *table, mp_limb_t *product, const LeafGroup &group, Word * /*scratch*/) {
  std::fill_n(product, group.limbs, 0);
  product[0] = 1;
  size_t size = 1;
  for (size_t i = 0; i < group.count; ++i)
    size = times_word(product, size, group.moduli[i]);
  std::copy_n(product, group.limbs, table);
  for (size_t i = 0; i < group.count; ++i)
    mpn_divexact_1(table + (i + 1) * group.limbs, product, mp_size(group.limbs), group.moduli[i]);
}

// y P rounds to the remainder by P, or to that plus P.
void descend(Word *residues, const mp_limb_t *fraction, bool negative, const Word *table, const LeafGroup &group,
             Word *scratch) {
  const mp_size_t size = mp_size(trimmed_size(table, group.limbs));
  mp_limb_t *remainder = scratch + group.limbs;
  mpn_mul(scratch, fraction, mp_size(group.limbs), table, size);
  mpn_add_1(remainder, remainder, size, remainder[-1] >> 63);
  for (size_t i = 0; i < group.count; ++i) {
    const Word r = mpn_mod_1(remainder, size, group.moduli[i]);
    residues[i] = negative && r != 0 ? group.moduli[i] - r : r;
  }
}

void ascend(mp_limb_t *sum, const Word *residues, const Word *weights, const Word *table, const LeafGroup &group,
            Word * /*scratch*/) {
  const size_t size = trimmed_size(table, group.limbs);
  std::fill_n(sum, group.limbs, 0);
  for (size_t i = 0; i < group.count; ++i) {
    const Word factor = low_word(full_product(residues[i], weights[i]) % group.moduli[i]);
    sum[size] += mpn_addmul_1(sum, table + (i + 1) * group.limbs, mp_size(size), factor);
  }
}

} // namespace

constinit const LeafKernels leaf_kernels{1, table_words, grow, descend, ascend};

} // namespace sunzi::portable
