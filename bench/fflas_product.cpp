#include "bench/peers.hpp"

#include <fflas-ffpack/fflas/fflas.h>
#include <givaro/zring.h>

namespace sunzi::bench {

tools::Entrant fflas_matrix_product_entrant(const SquareMatrices &matrices) {
  const size_t n = matrices.order;
  const auto copy = [n](const std::vector<mpz_class> &entries) {
    auto made = std::make_shared<std::vector<Givaro::Integer>>(n * n);
    for (size_t k = 0; k < entries.size(); ++k)
      mpz_set((*made)[k].get_mpz(), entries[k].get_mpz_t());
    return made;
  };
  const auto a = copy(matrices.a), b = copy(matrices.b), c = copy({});
  return {"fflas",
          [=] {
            const Givaro::ZRing<Givaro::Integer> ring;
            FFLAS::fgemm(ring, FFLAS::FflasNoTrans, FFLAS::FflasNoTrans, n, n, n, ring.one, a->data(), n, b->data(), n,
                         ring.zero, c->data(), n);
          },
          [c, &matrices] {
            std::vector<mpz_class> product;
            for (const Givaro::Integer &x : *c)
              product.emplace_back(x.get_mpz_const());
            return matrices.is_result(product);
          }};
}

} // namespace sunzi::bench
