// Ladders, which join congruences as they come.
#include "cra/ladder.hpp"

#include "api/layout.hpp"
#include "kernels/solve/join.hpp"

using namespace sunzi;

struct sunzi_ladder : cra::Ladder {
  using Ladder::Ladder;
};

sunzi_status sunzi_ladder_create(sunzi_ladder **out, size_t length, const sunzi_options *options) {
  return creating(out, [&] {
    require_length(length);
    return new sunzi_ladder(length, or_defaults(options));
  });
}

void sunzi_ladder_destroy(sunzi_ladder *ladder) { delete ladder; }

sunzi_status sunzi_ladder_insert(sunzi_ladder *ladder, mpz_srcptr residues, mpz_srcptr modulus) {
  return computing_on(ladder, "ladder", [&] {
    require_array(residues, "residues", ladder->length(), 1);
    require_modulus(modulus);
    ladder->insert(residues, modulus);
  });
}

sunzi_status sunzi_ladder_insert_words(sunzi_ladder *ladder, const uint64_t *residues, uint64_t modulus) {
  return computing_on(ladder, "ladder", [&] {
    require_array(residues, "residues", ladder->length(), 1);
    if (modulus == 0)
      fail(SUNZI_INVALID_ARGUMENT, "the modulus is 0");
    ladder->insert_words(words_at(residues), modulus);
  });
}

sunzi_status sunzi_ladder_merge(sunzi_ladder *ladder, sunzi_ladder *from) {
  return computing_on(ladder, "ladder", [&] {
    require_pointer(from, "from");
    if (from == ladder)
      fail(SUNZI_INVALID_ARGUMENT, "a ladder cannot be merged with itself");
    if (from->length() != ladder->length())
      fail(SUNZI_INVALID_ARGUMENT, "the ladders have the lengths %zu and %zu", ladder->length(), from->length());
    ladder->merge(*from);
  });
}

sunzi_status sunzi_ladder_get(mpz_ptr xs, mpz_ptr modulus, sunzi_range range, sunzi_ladder *ladder) {
  return computing_on(ladder, "ladder", [&] {
    require_array(xs, "xs", ladder->length(), 1);
    require_range(range);
    const cra::Shelf &all = ladder->collapse();
    const Limbs m = magnitude(all.modulus);
    for (size_t k = 0; k < ladder->length(); ++k) {
      IntegerSlot x{room_in(xs + k, m.size), false};
      copy_limbs(x.limbs, m.size, magnitude(all.residues[k]));
      move_into_range(x, range, m.data, m.size);
      finish_integer(xs + k, x, m.size);
    }
    if (modulus != nullptr)
      mpz_set(modulus, all.modulus);
  });
}

sunzi_status sunzi_join_modulus(mpz_ptr xs, size_t *changed, mpz_srcptr modulus, const void *residues,
                                sunzi_layout layout, size_t n, uint64_t m, sunzi_range range) {
  return computing([&] {
    require_array(xs, "xs", n, sizeof(mpz_t) / 8);
    require_modulus(modulus);
    if (reinterpret_cast<uintptr_t>(modulus) - reinterpret_cast<uintptr_t>(xs) < n * sizeof(mpz_t))
      fail(SUNZI_INVALID_ARGUMENT, "the modulus is one of the integers");
    const Word word = m;
    if (word == 0)
      fail(SUNZI_INVALID_ARGUMENT, "the new modulus is 0");
    const Residues image = require_layout(residues, layout, n, {&word, 1});
    require_range(range);
    const size_t count = join_modulus(xs, modulus, image, n, range);
    if (changed != nullptr)
      *changed = count;
  });
}
