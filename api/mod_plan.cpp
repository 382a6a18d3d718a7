// Values modulo N, in batches and streamed.
#include "api/layout.hpp"
#include "kernels/extension/stream.hpp"

using namespace sunzi;

struct sunzi_mod_plan : PlannedModulus {
  using PlannedModulus::PlannedModulus;
};

struct sunzi_stream : ImageStream {
  using ImageStream::ImageStream;
};

sunzi_status sunzi_mod_plan_create(sunzi_mod_plan **out, mpz_srcptr modulus, const sunzi_basis *basis) {
  return creating(out, [&] {
    require_pointer(basis, "basis");
    require_modulus(modulus);
    return new sunzi_mod_plan(*basis, modulus);
  });
}

void sunzi_mod_plan_destroy(sunzi_mod_plan *plan) { delete plan; }

sunzi_status sunzi_reconstruct_mod(mpz_ptr xs, const void *residues, sunzi_layout layout, size_t n, sunzi_range range,
                                   const sunzi_mod_plan *plan) {
  return computing_on(plan, "plan", [&] {
    const Residues rows = require_layout(residues, layout, n, plan->basis().moduli());
    require_array(xs, "xs", n, sizeof(mpz_t) / 8);
    require_range(range);
    const size_t limbs = plan->modulus().size;
    plan->reconstruct(
        rows, n, range, [=](size_t k) { return room_in(xs + k, limbs); },
        [=](size_t k, const IntegerSlot &x) { finish_integer(xs + k, x, limbs); });
  });
}

sunzi_status sunzi_reconstruct_mod_limbs(mp_limb_t *xs, size_t limbs, const void *residues, sunzi_layout layout,
                                         size_t n, sunzi_range range, const sunzi_mod_plan *plan) {
  return computing_on(plan, "plan", [&] {
    const Residues rows = require_layout(residues, layout, n, plan->basis().moduli());
    require_array(xs, "xs", n, limbs);
    require_range(range);
    const size_t needed = plan->modulus().size;
    if (limbs < needed)
      fail(SUNZI_INVALID_ARGUMENT, "%zu limbs are too few: the modulus has %zu", limbs, needed);
    plan->reconstruct(
        rows, n, range, [=](size_t k) { return xs + k * limbs; },
        [=](size_t, const IntegerSlot &x) { std::fill(x.limbs + needed, x.limbs + limbs, 0); });
  });
}

sunzi_status sunzi_stream_create(sunzi_stream **out, size_t length, const sunzi_mod_plan *plan) {
  return creating(out, [&] {
    require_pointer(plan, "plan");
    require_length(length);
    require_array(plan, "a stream", length, plan->modulus().size + 2);
    return new sunzi_stream(*plan, length);
  });
}

void sunzi_stream_destroy(sunzi_stream *stream) { delete stream; }

sunzi_status sunzi_stream_put(sunzi_stream *stream, const void *residues, sunzi_layout layout, size_t index) {
  return computing_on(stream, "stream", [&] {
    const std::span moduli = stream->plan().basis().moduli();
    if (index >= moduli.size())
      fail(SUNZI_INVALID_ARGUMENT, "there is no modulus %zu among %zu", index, moduli.size());
    stream->put(require_layout(residues, layout, stream->length(), moduli.subspan(index, 1)), index);
  });
}

sunzi_status sunzi_stream_get(mpz_ptr xs, size_t first, size_t n, const sunzi_stream *stream) {
  return computing_on(stream, "stream", [&] {
    if (first > stream->length() || n > stream->length() - first)
      fail(SUNZI_INVALID_ARGUMENT, "a stream of %zu entries has no %zu from entry %zu on", stream->length(), n, first);
    require_array(xs, "xs", n, sizeof(mpz_t) / 8);
    stream->get(xs, first, n);
  });
}
