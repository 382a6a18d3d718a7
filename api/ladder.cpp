#include "cra/ladder.hpp"

#include "api/boundary.hpp"
#include "simd/rounding.hpp"

using namespace sunzi;

struct sunzi_ladder : cra::Ladder {
  using Ladder::Ladder;
};

namespace {

template <class Body> sunzi_status on_ladder(const sunzi_ladder *ladder, const Body &body) {
  return guarded([&] {
    require_pointer(ladder, "ladder");
    [[maybe_unused]] const NearestRounding rounding;
    body();
  });
}

} // namespace

sunzi_status sunzi_ladder_create(sunzi_ladder **out, size_t length, const sunzi_options *options) {
  return guarded([&] {
    require_pointer(out, "out");
    *out = nullptr;
    require_length(length);
    *out = new sunzi_ladder(length, or_defaults(options));
  });
}

void sunzi_ladder_destroy(sunzi_ladder *ladder) { delete ladder; }

sunzi_status sunzi_ladder_insert(sunzi_ladder *ladder, mpz_srcptr residues, mpz_srcptr modulus) {
  return on_ladder(ladder, [&] {
    require_array(residues, "residues", ladder->length(), 1);
    require_modulus(modulus);
    ladder->insert(residues, modulus);
  });
}

sunzi_status sunzi_ladder_insert_words(sunzi_ladder *ladder, const uint64_t *residues, uint64_t modulus) {
  return on_ladder(ladder, [&] {
    require_array(residues, "residues", ladder->length(), 1);
    if (modulus == 0)
      fail(SUNZI_INVALID_ARGUMENT, "the modulus is 0");
    ladder->insert_words(words_at(residues), modulus);
  });
}

sunzi_status sunzi_ladder_merge(sunzi_ladder *ladder, sunzi_ladder *from) {
  return on_ladder(ladder, [&] {
    require_pointer(from, "from");
    if (from == ladder)
      fail(SUNZI_INVALID_ARGUMENT, "a ladder cannot be merged with itself");
    if (from->length() != ladder->length())
      fail(SUNZI_INVALID_ARGUMENT, "the ladders have the lengths %zu and %zu", ladder->length(), from->length());
    ladder->merge(*from);
  });
}

sunzi_status sunzi_ladder_get(mpz_ptr xs, mpz_ptr modulus, sunzi_range range, sunzi_ladder *ladder) {
  return on_ladder(ladder, [&] {
    require_array(xs, "xs", ladder->length(), 1);
    require_range(range);
    const cra::Shelf &all = ladder->collapse();
    const Limbs m = magnitude(all.modulus);
    for (size_t k = 0; k < ladder->length(); ++k) {
      IntegerSlot x{mpz_limbs_write(xs + k, mp_size(m.size)), false};
      copy_limbs(x.limbs, m.size, magnitude(all.residues[k]));
      move_into_range(x, range, m.data, m.size);
      const mp_size_t size = mp_size(trimmed_size(x.limbs, m.size));
      mpz_limbs_finish(xs + k, x.negative ? -size : size);
    }
    if (modulus != nullptr)
      mpz_set(modulus, all.modulus);
  });
}
