// The operations of client programs: layouts, base extension, values modulo N, one more prime, and large moduli. Times
// are per integer.
#include "bench/harness.hpp"
#include "bench/peers.hpp"

#include <algorithm>
#include <utility>

namespace sunzi::bench {
namespace {

using Integers = std::vector<mpz_class>;
using Words = std::vector<uint64_t>;

mpz_class big_word(uint64_t word) { return static_cast<unsigned long>(word); }

Integers integers_below(const mpz_class &bound, size_t n) {
  gmp_randclass random(gmp_randinit_default);
  Integers xs(n);
  for (mpz_class &x : xs)
    x = random.get_z_range(bound);
  return xs;
}

Words rows_by_gmp(const Integers &xs, Span<const uint64_t> moduli) {
  Words rows;
  for (const uint64_t m : moduli)
    for (const mpz_class &x : xs)
      rows.push_back(mpz_fdiv_ui(x.get_mpz_t(), m));
  return rows;
}

// Each counter is a layout's time over that of the native one.
void layout(benchmark::State &state, tools::Direction direction) {
  const auto bits = static_cast<unsigned>(state.range(0));
  const auto count = static_cast<size_t>(state.range(1)), n = static_cast<size_t>(state.range(2));
  const Basis basis(tools::largest_primes(count, bits));
  basis.prepare();
  const Integers xs = integers_below(basis.product(), n);
  Integers back(n);
  std::vector<Entrant> entrants;
  const auto enter = [&]<class T>(const char *name, const auto &view, size_t rows) {
    const auto elements = std::make_shared<std::vector<T>>(count * n);
    const auto pointers = std::make_shared<std::vector<T *>>();
    for (size_t r = 0; r < rows; ++r)
      pointers->push_back(elements->data() + r * (count * n / rows));
    const Laid<void> laid = view(*elements, *pointers);
    basis.reduce_to(laid, xs);
    entrants.push_back({name,
                        [=, &basis, &xs, &back] {
                          direction == tools::Direction::reduce ? basis.reduce_to(laid, xs)
                                                                : basis.reconstruct_from(back, laid);
                        },
                        [&, laid, elements, pointers] {
                          basis.reconstruct_from(back, laid);
                          return back == xs;
                        }});
  };
  const auto flat = [](auto &elements, auto &) { return by_modulus(elements); };
  const auto across = [](auto &elements, auto &) { return by_integer(elements); };
  enter.operator()<uint64_t>("native", flat, 0);
  enter.operator()<uint64_t>("by_integer", across, 0);
  enter.operator()<uint64_t>("pointers", [](auto &, auto &rows) { return by_modulus(rows); }, count);
  if (bits <= 32) {
    enter.operator()<uint32_t>("uint32", flat, 0);
    enter.operator()<uint32_t>("uint32_pointers", [](auto &, auto &rows) { return by_integer(rows); }, n);
  }
  if (bits <= 53) {
    enter.operator()<double>("double", flat, 0);
    enter.operator()<double>("balanced", [](auto &elements, auto &) { return by_modulus(elements).balanced(); }, 0);
  }
  race(state, entrants, n);
}

// To as many other primes. The rival goes through limbs, the faster of the two ways to form the integers.
void extend(benchmark::State &state) {
  constexpr size_t n = 4096;
  const auto count = static_cast<size_t>(state.range(1));
  const Words primes = tools::largest_primes(2 * count, static_cast<unsigned>(state.range(0)));
  const Basis from({primes.data(), count}), to({primes.data() + count, count});
  from.prepare();
  to.prepare();
  const Integers xs = integers_below(from.product(), n);
  Integers ys = xs;
  for (mpz_class &y : ys)
    y = (2 * y * 65537 + big_word(primes[0])) / (2 * big_word(primes[0]));
  const Words rows = rows_by_gmp(xs, from.moduli()), expected = rows_by_gmp(xs, to.moduli()),
              scaled = rows_by_gmp(ys, to.moduli());
  const Extension plain(from, to.moduli()), scaling(from, to.moduli(), 65537, big_word(primes[0]));
  Words out(expected.size());
  LimbArray limbs(n * from.limbs());
  const auto gives = [&out](const Words &right) {
    return [&] { return std::exchange(out, Words(out.size())) == right; };
  };
  std::vector<Entrant> entrants{
      {"sunzi", [&] { plain.extend(by_modulus(out), by_modulus(rows), n); }, gives(expected)},
      {"scaled", [&] { scaling.extend(by_modulus(out), by_modulus(rows), n); }, gives(scaled)},
      {"two_steps",
       [&] {
         from.reconstruct_limbs(limbs, from.limbs(), {}, rows, n);
         to.reduce_limbs(out, n, limbs, from.limbs());
       },
       gives(expected)}};
  race(state, entrants, n);
}

// The coefficients of a product of two polynomials modulo N, on NTL's own primes if it is there.
void modulo(benchmark::State &state) {
  constexpr size_t n = 1024;
  const auto bits = static_cast<size_t>(state.range(0));
  Coefficients given{as_integer(random_limbs(bits / 64)) | 1, {}, {}, {}};
#ifdef SUNZI_BENCH_NTL
  given.primes = ntl_transform_primes(given.modulus);
#else
  given.primes = tools::largest_primes((2 * bits + 30) / 60 + 1, 60);
#endif
  const Basis basis(given.primes);
  basis.prepare();
  given.values = integers_below(basis.product() / 4, n);
  given.rows = rows_by_gmp(given.values, given.primes);
  for (mpz_class &x : given.values)
    x %= given.modulus;
  const ModPlan plan(basis, given.modulus);
  Integers out(n), whole(n);
  const auto is_right = [&] { return std::exchange(out, Integers(n, given.modulus)) == given.values; };
  std::vector<Entrant> entrants{
      {"sunzi", [&] { plan.reconstruct(out, by_modulus(given.rows), Range::Signed); }, is_right},
      {"one_by_one",
       [&] {
         for (size_t k = 0; k < n; ++k)
           plan.reconstruct({&out[k], 1}, by_modulus(given.rows, n).offset(k), Range::Signed);
       },
       is_right},
      {"streamed",
       [&] {
         Stream stream(plan, n);
         for (size_t i = 0; i < basis.count(); ++i)
           stream.put(by_modulus(given.rows).offset(i * n), i);
         stream.values(out);
       },
       is_right},
      {"two_steps",
       [&] {
         basis.reconstruct_batch(whole, given.rows, n, Range::Signed);
         for (size_t k = 0; k < n; ++k)
           out[k] = whole[k] % given.modulus;
       },
       is_right}};
#ifdef SUNZI_BENCH_NTL
  entrants.push_back(ntl_modulo_entrant(given));
#endif
  race(state, entrants, n);
}

// From the first prime to the last, on entries that need them all.
void join(benchmark::State &state) {
  constexpr size_t n = 1000;
  Coefficients given{
      1, tools::largest_primes(static_cast<size_t>(state.range(1)), static_cast<unsigned>(state.range(0))), {}, {}};
  given.modulus = Basis(given.primes).product();
  given.values = integers_below(given.modulus, n);
  for (mpz_class &x : given.values)
    x -= given.modulus / 2;
  given.rows = rows_by_gmp(given.values, given.primes);
  Integers xs(n);
  const auto run = [&] {
    std::ranges::fill(xs, 0);
    mpz_class modulus = 1;
    for (size_t i = 0; i < given.primes.size(); modulus *= big_word(given.primes[i++]))
      join_modulus(xs, modulus, by_modulus(given.rows).offset(i * n), given.primes[i], Range::Signed);
  };
  std::vector<Entrant> entrants{{"sunzi", run, [&] { return xs == given.values; }}};
#ifdef SUNZI_BENCH_FLINT
  entrants.push_back(flint_join_entrant(given));
#endif
  race(state, entrants, n);
}

// Level 0 has the keys.
std::vector<Integers> gmp_product_tree(const Integers &keys) {
  std::vector<Integers> levels{keys};
  while (levels.back().size() > 1) {
    const Integers &below = levels.back();
    Integers above((below.size() + 1) / 2);
    for (size_t i = 0; i < above.size(); ++i)
      above[i] = 2 * i + 1 < below.size() ? mpz_class(below[2 * i] * below[2 * i + 1]) : below[2 * i];
    levels.push_back(std::move(above));
  }
  return levels;
}

// x modulo each key, or modulo its square.
Integers gmp_remainders(const mpz_class &x, const std::vector<Integers> &levels, bool squared) {
  Integers rests{x};
  for (size_t level = levels.size(); level-- != 0;) {
    Integers below(levels[level].size());
    for (size_t i = 0; i < below.size(); ++i)
      below[i] = rests[i / 2] % (squared ? mpz_class(levels[level][i] * levels[level][i]) : levels[level][i]);
    rests = std::move(below);
  }
  return rests;
}

Integers random_keys(const benchmark::State &state) {
  const mpz_class least = mpz_class(1) << (state.range(0) - 1);
  Integers keys = integers_below(least, static_cast<size_t>(state.range(1)));
  for (mpz_class &key : keys)
    key += least;
  return keys;
}

// From the keys to the product of the others modulo each, which fastgcd finds modulo squares.
void batch_gcd(benchmark::State &state) {
  const Integers keys = random_keys(state);
  Integers ours, theirs;
  const auto by_gmp = [&] {
    const std::vector<Integers> levels = gmp_product_tree(keys);
    theirs = gmp_remainders(levels.back()[0], levels, true);
    for (size_t i = 0; i < keys.size(); ++i)
      mpz_divexact(theirs[i].get_mpz_t(), theirs[i].get_mpz_t(), keys[i].get_mpz_t());
  };
  by_gmp();
  const auto agree = [&] { return ours == theirs; };
  std::vector<Entrant> entrants{{"sunzi", [&] { ours = BigBasis(keys).cofactors(); }, agree}, {"gmp", by_gmp, agree}};
  race(state, entrants, keys.size());
}

// One integer as long as the product, with both trees made beforehand.
void big_reduce(benchmark::State &state) {
  const Integers keys = random_keys(state);
  const BigBasis basis(keys);
  const std::vector<Integers> levels = gmp_product_tree(keys);
  const Integers x = integers_below(basis.product(), 1);
  Integers ours = basis.reduce(x[0]), theirs = gmp_remainders(x[0], levels, false);
  const auto agree = [&] { return ours == theirs; };
  std::vector<Entrant> entrants{{"sunzi", [&] { basis.reduce_batch(ours, 1, x); }, agree},
                                {"one_shot", [&] { remainders(ours, x[0], keys); }, agree},
                                {"gmp", [&] { theirs = gmp_remainders(x[0], levels, false); }, agree}};
  race(state, entrants, 1);
}

void long_product(benchmark::State &state) {
  const Integers keys = random_keys(state);
  mpz_class ours, theirs = gmp_product_tree(keys).back()[0];
  const auto agree = [&] { return ours == theirs; };
  std::vector<Entrant> entrants{{"sunzi", [&] { ours = product_of(keys); }, agree},
                                {"gmp", [&] { theirs = gmp_product_tree(keys).back()[0]; }, agree}};
  race(state, entrants, 1);
}

// Of twice the divisor's length.
void divisor(benchmark::State &state) {
  const auto limbs = static_cast<size_t>(state.range(0));
  const mpz_class d = as_integer(random_limbs(limbs)), x = as_integer(random_limbs(2 * limbs));
  const PreparedDivisor prepared(d);
  mpz_class q, r;
  const auto is_right = [&] { return q * d + r == x && r >= 0 && r < d; };
  std::vector<Entrant> entrants{
      {"sunzi", [&] { prepared.divide(q, r, x); }, is_right},
      {"gmp", [&] { mpz_fdiv_qr(q.get_mpz_t(), r.get_mpz_t(), x.get_mpz_t(), d.get_mpz_t()); }, is_right}};
  race(state, entrants, 1);
}

void layout_sizes(benchmark::internal::Benchmark *family) {
  family->ArgNames({"bits", "moduli", "integers"})->UseManualTime()->Iterations(1);
  family->ArgsProduct({{21, 31, 50, 60}, {4, 8, 16, 32, 80, 160, 400}, {1000}})
      ->ArgsProduct({{21, 50}, {16, 80}, {100'000}});
}

BENCHMARK_CAPTURE(layout, reduce, tools::Direction::reduce)->Apply(layout_sizes);
BENCHMARK_CAPTURE(layout, reconstruct, tools::Direction::reconstruct)->Apply(layout_sizes);
SUNZI_RACE(extend, "bits", "moduli")->ArgsProduct({{30, 50, 60, 64}, {2, 4, 8, 11, 16, 23, 32, 45, 64, 128, 256, 512}});
SUNZI_RACE(modulo, "bits")->ArgsProduct({{128, 256, 384, 512, 768, 1024, 1536, 2048, 4096}});
SUNZI_RACE(join, "bits", "primes")->ArgsProduct({{31, 63}, {2, 3, 5, 10, 20, 50, 100, 200}});
SUNZI_RACE(batch_gcd, "bits", "keys")->ArgsProduct({{2048}, {100, 1000, 10'000, 100'000}});
SUNZI_RACE(big_reduce, "bits", "keys")->ArgsProduct({{128, 2048}, {10, 100, 1000, 10'000}});
SUNZI_RACE(long_product, "bits", "keys")->ArgsProduct({{64, 2048}, {10, 100, 1000, 10'000}});
SUNZI_RACE(divisor, "limbs")->ArgsProduct({{10, 30, 50, 70, 100, 300, 1000, 10'000}});

} // namespace
} // namespace sunzi::bench
