// Making a basis, and asking about it.
#include "api/boundary.hpp"
#include "kernels/basis/description.hpp"
#include "kernels/gentle/table_text.hpp"
#include "support/primes.hpp"

using namespace sunzi;

namespace {

constexpr size_t most_capacity_bits = size_t{1} << 30;

template <class GetModuli> sunzi_basis *make(const sunzi_options *options, GetModuli get_moduli) {
  active_tier(); // reports a wrong SUNZI_ISA before the work on the moduli
  return new sunzi_basis(get_moduli(), or_defaults(options));
}

template <class GetModuli> sunzi_status create(sunzi_basis **out, const sunzi_options *options, GetModuli get_moduli) {
  return creating(out, [&] { return make(options, get_moduli); });
}

void require_capacity(size_t capacity_bits, unsigned modulus_bits) {
  require_modulus_bits(modulus_bits);
  if (capacity_bits > most_capacity_bits)
    fail(SUNZI_TOO_LARGE, "a capacity of %zu bits is more than the limit of %zu", capacity_bits, most_capacity_bits);
}

void require_sizes(size_t capacity_bits, unsigned modulus_bits, const sunzi_options *options) {
  require_capacity(capacity_bits, modulus_bits);
  // The moduli, and at least eight levels of products.
  const size_t count = capacity_bits / modulus_bits;
  refuse_hopeless_plan(count, 8 * count + capacity_bits, or_defaults(options));
}

sunzi_status create_gentle(sunzi_basis **out, size_t capacity_bits, unsigned modulus_bits, bool all_prime,
                           const sunzi_options *options) {
  return create(out, options, [&] {
    require_sizes(capacity_bits, modulus_bits, options);
    return gentle::moduli_for_capacity(capacity_bits, modulus_bits, all_prime);
  });
}

} // namespace

sunzi_status sunzi_basis_create(sunzi_basis **out, const uint64_t *moduli, size_t count, const sunzi_options *options) {
  return create(out, options, [&] {
    require_count(count);
    require_array(moduli, "moduli", count, 1);
    return std::vector<Word>(moduli, moduli + count);
  });
}

sunzi_status sunzi_basis_create_primes(sunzi_basis **out, size_t capacity_bits, unsigned modulus_bits,
                                       const sunzi_options *options) {
  return create(out, options, [&] {
    require_sizes(capacity_bits, modulus_bits, options);
    return primes_for_capacity(capacity_bits, modulus_bits);
  });
}

sunzi_status sunzi_list_primes(sunzi_prime_sink sink, void *context, size_t capacity_bits, unsigned modulus_bits) {
  return guarded([&] {
    if (sink == nullptr)
      fail(SUNZI_INVALID_ARGUMENT, "sink is a null pointer");
    require_capacity(capacity_bits, modulus_bits);
    list_primes(capacity_bits, modulus_bits, {}, [&](Word p) { return sink(context, p) == 0; });
  });
}

sunzi_status sunzi_basis_create_gentle(sunzi_basis **out, size_t capacity_bits, unsigned modulus_bits,
                                       const sunzi_options *options) {
  return create_gentle(out, capacity_bits, modulus_bits, false, options);
}

sunzi_status sunzi_basis_create_gentle_primes(sunzi_basis **out, size_t capacity_bits, unsigned modulus_bits,
                                              const sunzi_options *options) {
  return create_gentle(out, capacity_bits, modulus_bits, true, options);
}

sunzi_status sunzi_basis_create_from_table(sunzi_basis **out, const char *text, size_t length,
                                           const sunzi_options *options) {
  return creating(out, [&] {
    gentle::Table table;
    try {
      return make(options, [&] {
        require_array(text, "text", length, 1);
        table = gentle::read_table({text, length});
        require_count(table.moduli.size());
        return table.moduli;
      });
    } catch (const Failure &shared) {
      if (shared.status != SUNZI_NOT_COPRIME)
        throw;
      gentle::fail_not_coprime(table, shared.first, shared.second);
    }
  });
}

sunzi_status sunzi_basis_prepare(const sunzi_basis *basis, unsigned uses) {
  return computing_on(basis, "basis", [&] {
    if (uses > SUNZI_EVERY_USE)
      fail(SUNZI_INVALID_ARGUMENT, "the uses %#x have an unknown flag", uses);
    for (const bool batch : {false, true}) {
      if (batch && basis->on_device)
        continue;
      if ((uses & (batch ? SUNZI_REDUCE_BATCH : SUNZI_REDUCE_ONE)) != 0)
        basis->prepare<Reducer>(batch);
      if ((uses & (batch ? SUNZI_RECONSTRUCT_BATCH : SUNZI_RECONSTRUCT_ONE)) != 0)
        basis->prepare<Reconstructor>(batch);
    }
  });
}

void sunzi_basis_destroy(sunzi_basis *basis) {
  // It may release a device's memory, and a driver may compute in floating point.
  [[maybe_unused]] const NearestRounding rounding;
  delete basis;
}

size_t sunzi_basis_count(const sunzi_basis *basis) { return basis != nullptr ? basis->moduli().size() : 0; }

const uint64_t *sunzi_basis_moduli(const sunzi_basis *basis) {
  return basis != nullptr ? as_uint64(basis->moduli().data()) : nullptr;
}

mpz_srcptr sunzi_basis_product(const sunzi_basis *basis) { return basis != nullptr ? basis->product() : nullptr; }

size_t sunzi_basis_bytes(const sunzi_basis *basis) { return basis != nullptr ? basis->bytes() : 0; }

size_t sunzi_basis_describe(char *text, size_t size, const sunzi_basis *basis) {
  if (text == nullptr)
    size = 0;
  if (size != 0)
    *text = 0;
  if (basis == nullptr)
    return 0;
  const gpu::Device *device = basis->options().device;
  return describe(text, size, *basis, device != nullptr ? device->name().c_str() : nullptr);
}
