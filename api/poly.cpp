// Polynomial bases.
#include "api/boundary.hpp"
#include "kernels/poly/basis.hpp"
#include "support/primes.hpp"

#include <cinttypes>

using namespace sunzi;

struct sunzi_poly_basis : poly::Basis {
  using Basis::Basis;
};

namespace {

constexpr size_t most_degree = size_t{1} << 28;

void require_degree(size_t degree, const sunzi_options *options) {
  if (degree > most_degree)
    fail(SUNZI_TOO_LARGE, "the degrees add up to more than the limit of %zu", most_degree);
  refuse_hopeless_plan(degree, 8 * poly::least_words_per_degree * degree, or_defaults(options));
}

template <class Make>
sunzi_status create_poly_basis(sunzi_poly_basis **out, size_t count, uint64_t prime, const sunzi_options *options,
                               Make make) {
  return creating(out, [&] {
    require_degree(count, options);
    if (!is_prime(prime))
      fail(SUNZI_INVALID_ARGUMENT, "%" PRIu64 " is not prime", prime);
    return make();
  });
}

} // namespace

sunzi_status sunzi_poly_basis_create(sunzi_poly_basis **out, const uint64_t *coefficients, const size_t *degrees,
                                     size_t count, uint64_t prime, const sunzi_options *options) {
  return create_poly_basis(out, count, prime, options, [&] {
    require_array(degrees, "degrees", count, 1);
    size_t degree = 0;
    for (size_t i = 0; i < count; ++i) {
      if (degrees[i] == 0)
        fail(SUNZI_INVALID_ARGUMENT, "modulus %zu has degree 0", i);
      degree += lesser(degrees[i], most_degree + 1);
    }
    require_degree(degree, options);
    require_array(coefficients, "coefficients", count, 1);
    return new sunzi_poly_basis(poly::Poly(coefficients, coefficients + degree + count),
                                std::vector(degrees, degrees + count), prime, false, or_defaults(options));
  });
}

sunzi_status sunzi_poly_basis_create_points(sunzi_poly_basis **out, const uint64_t *points, size_t count,
                                            uint64_t prime, const sunzi_options *options) {
  return create_poly_basis(out, count, prime, options, [&] {
    require_array(points, "points", count, 1);
    poly::Poly moduli(2 * count, 1);
    for (size_t i = 0; i < count; ++i)
      moduli[2 * i] = prime - points[i] % prime;
    return new sunzi_poly_basis(std::move(moduli), std::vector<size_t>(count, 1), prime, true, or_defaults(options));
  });
}

void sunzi_poly_basis_destroy(sunzi_poly_basis *basis) { delete basis; }

size_t sunzi_poly_basis_degree(const sunzi_poly_basis *basis) { return basis != nullptr ? basis->degree() : 0; }

sunzi_status sunzi_poly_reduce(uint64_t *remainders, const uint64_t *f, size_t length, const sunzi_poly_basis *basis) {
  return computing_on(basis, "basis", [&] {
    require_array(remainders, "remainders", basis->degree(), 1);
    require_array(f, "f", length, 1);
    basis->reduce(words_at(remainders), {words_at(f), length});
  });
}

sunzi_status sunzi_poly_reconstruct(uint64_t *f, const uint64_t *remainders, const sunzi_poly_basis *basis) {
  return computing_on(basis, "basis", [&] {
    require_array(f, "f", basis->degree(), 1);
    require_array(remainders, "remainders", basis->degree(), 1);
    basis->reconstruct(words_at(f), words_at(remainders));
  });
}
