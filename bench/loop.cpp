// The remaindering loop beside LinBox's builders, on the same primes and images, and on two threads beside one.
#include "bench/loop.hpp"

#include "bench/harness.hpp"

#include <cmath>

namespace sunzi::bench {
namespace {

Builder make_builder(size_t length, size_t bits, unsigned modulus_bits) {
  Builder builder(length, length == 1 ? 2 * bits : bits);
  builder.modulus_bits(modulus_bits)
      .seed(1)
      .termination(length == 1 ? Termination::Amortised : Termination::AtBound, 1e-9);
  return builder;
}

StoredImages store_images(size_t length, size_t bits, unsigned modulus_bits) {
  StoredImages images{std::vector<mpz_class>(length), bits, {}, {}};
  gmp_randclass random(gmp_randinit_default);
  for (mpz_class &x : images.values)
    x = random.get_z_bits(bits);
  Builder namer = make_builder(length, bits, modulus_bits);
  for (uint64_t p = namer.next(); p != 0; p = namer.next()) {
    images.primes.push_back(p);
    if (images.primes.size() * (modulus_bits - 1) < 5 * bits / 4 + 2000)
      namer.patience(UINT64_MAX).skip(p);
    else
      break;
  }
  images.rows.resize(length * images.primes.size());
  Basis(images.primes).reduce_batch(images.rows, length, images.values);
  return images;
}

void free_box(benchmark::State &state) {
  const auto length = static_cast<size_t>(state.range(0)), bits = static_cast<size_t>(state.range(1));
  const auto modulus_bits = static_cast<unsigned>(state.range(2));
  const StoredImages images = store_images(length, bits, modulus_bits);
  std::vector<mpz_class> out(length);
  size_t primes = 0;
  const auto run = [&] {
    Builder builder = make_builder(length, bits, modulus_bits);
    const uint64_t *row = images.rows.data();
    builder.run([&](Image &image) { std::copy_n(std::exchange(row, row + length), length, image.residues); });
    sunzi_builder_get(out[0].get_mpz_t(), builder.get());
    primes = builder.prime_count();
  };
  std::vector<tools::Entrant> entrants{{"sunzi", run, [&] { return out == images.values; }}};
#ifdef SUNZI_BENCH_LINBOX
  if (modulus_bits <= 26)
    entrants.push_back(linbox_entrant(images));
#endif
  race(state, entrants, 1);
  double product_bits = 0;
  size_t needed = 0;
  while (product_bits < static_cast<double>(bits + 1))
    product_bits += std::log2(static_cast<double>(images.primes[needed++]));
  state.counters["primes_over_needed"] = static_cast<double>(primes) / static_cast<double>(needed);
}

// The builder takes whole rows of gentle primes, and LinBox as many of them as it needs.
void gentle_primes(benchmark::State &state) {
  const auto length = static_cast<size_t>(state.range(0)), bits = static_cast<size_t>(state.range(1));
  StoredImages images = store_images(length, bits, 25);
  const Basis basis = Basis::gentle_primes(bits + 3, 25);
  images.primes.assign(basis.moduli().begin(), basis.moduli().end());
  images.rows.resize(length * basis.count());
  basis.reduce_batch(images.rows, length, images.values);
  std::vector<mpz_class> out(length);
  const auto run = [&] {
    Builder builder(length, mpz_sizeinbase(sunzi_basis_product(basis.get()), 2) - 2);
    builder.modulus_bits(23);
    for (size_t i = 0; i < basis.count(); ++i)
      builder.put(images.primes[i], {&images.rows[i * length], length});
    sunzi_builder_get(out[0].get_mpz_t(), builder.get());
  };
  std::vector<tools::Entrant> entrants{{"sunzi", run, [&] { return out == images.values; }}};
#ifdef SUNZI_BENCH_LINBOX
  entrants.push_back(linbox_entrant(images));
#endif
  race(state, entrants, 1);
}

void two_threads(benchmark::State &state) {
  const auto entrant = [&](const char *name, size_t threads) {
    const auto x = std::make_shared<mpz_class>();
    const auto box = busy_box(std::chrono::microseconds(state.range(0)));
    return tools::Entrant{name, [=] { *x = Builder(1, 10'000, Options().threads(threads)).run(box).integers()[0]; },
                          [=] { return *x == -1; }};
  };
  std::vector entrants{entrant("two", 2), entrant("one", 1)};
  race(state, entrants, 1);
}

SUNZI_RACE(free_box, "values", "bits", "modulus_bits")
    ->ArgsProduct({{100, 10'000}, {1000, 3000, 10'000}, {25, 50}})
    ->ArgsProduct({{1}, {1000, 3000, 10'000, 30'000, 100'000, 300'000, 1'000'000}, {25, 50}});
SUNZI_RACE(gentle_primes, "values", "bits")->Args({10'000, 10'000});
SUNZI_RACE(two_threads, "box_us")->Arg(10)->Arg(100)->Arg(1000);

} // namespace
} // namespace sunzi::bench
