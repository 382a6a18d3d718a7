#include "bench/loop.hpp"

#include <givaro/modular.h>
#include <linbox/algorithms/cra-builder-full-multip.h>
#include <linbox/algorithms/cra-builder-single.h>

namespace sunzi::bench {
namespace {

using Field = Givaro::Modular<double>;

// Its loop would also make the primes and ask whether each is new. This one gets them for nothing.
template <class Peer, class Fetch> void feed(Peer &builder, const StoredImages &images, const Fetch &fetch) {
  for (size_t i = 0; i == 0 || !builder.terminated(); ++i) {
    const Field field(images.primes.at(i));
    i == 0 ? builder.initialize(field, fetch(i)) : builder.progress(field, fetch(i));
  }
}

} // namespace

tools::Entrant linbox_entrant(const StoredImages &images) {
  const size_t length = images.values.size();
  const auto out = std::make_shared<std::vector<Givaro::Integer>>(length);
  const auto run = [=, &images] {
    if (length == 1) {
      LinBox::CRABuilderEarlySingle<Field> builder;
      feed(builder, images, [&](size_t i) { return static_cast<double>(images.rows[i]); });
      builder.result(out->front());
    } else {
      LinBox::CRABuilderFullMultip<Field> builder(static_cast<double>(images.bits + 1));
      feed(builder, images,
           [&](size_t i) { return std::vector<double>(&images.rows[i * length], &images.rows[i * length] + length); });
      builder.result(*out);
    }
  };
  return {"linbox", run, [=, &images] {
            return std::ranges::equal(*out, images.values, [](const Givaro::Integer &a, const mpz_class &b) {
              return mpz_cmp(a.get_mpz_const(), b.get_mpz_t()) == 0;
            });
          }};
}

} // namespace sunzi::bench
