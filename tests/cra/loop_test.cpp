// The same cases for every controller. Under MPI every rank runs them, so a box keeps no state and no check returns.
#include "tests/cra/controllers.hpp"
#include "tests/random.hpp"

#include <doctest/doctest.h>

#include <map>

using namespace sunzi;
using namespace sunzi::tests;

namespace {

using Rationals = std::vector<mpq_class>;
constexpr Termination early[] = {Termination::Earliest, Termination::Balanced, Termination::Amortised};

Box images_of(Rationals values) {
  return [values = std::move(values)](Image &image) {
    const mpz_class p = big(image.prime);
    mpz_class r;
    for (size_t k = 0; k < values.size(); ++k) {
      if (mpz_invert(r.get_mpz_t(), values[k].get_den_mpz_t(), p.get_mpz_t()) == 0)
        return Verdict::Skip;
      r *= values[k].get_num();
      image.residues[k] = mpz_fdiv_ui(r.get_mpz_t(), image.prime);
    }
    return Verdict::Good;
  };
}

// Gives those primes. With `then_random` it goes on with draws from the 4,000 first primes of 40 bits.
Builder::PrimeSource listing(Moduli primes, bool then_random = false) {
  return [primes = std::move(primes), then_random, given = size_t{0}](uint64_t &pool) mutable -> uint64_t {
    if (given < primes.size() || !then_random)
      return given < primes.size() ? primes[given++] : 0;
    static const Moduli many = Basis::primes(size_t{40} * 4000, 40).moduli();
    pool = many.size();
    return many[++given * 2654435761 % pool];
  };
}

template <class Run> sunzi_status status_of(const Run &run) {
  try {
    run();
    return SUNZI_OK;
  } catch (const Error &error) {
    return error.status();
  }
}

void check_gives(const Controller &controller, Builder &builder, const Rationals &values) {
  if (controller.run(builder, images_of(values)))
    CHECK(builder.rationals() == values);
}

Rationals random_vector(Random &random, size_t length, size_t num_bits, size_t den_bits) {
  Rationals values(length);
  const mpz_class common = random.magnitude(den_bits) | 1;
  for (mpq_class &q : values) {
    q = mpq_class(random.integer(num_bits), random.between(0, 5) != 0 ? common : random.magnitude(den_bits) | 1);
    q.canonicalize();
  }
  return values;
}

} // namespace

TEST_CASE("known images of rationals") {
  struct Case {
    std::map<uint64_t, uint64_t> images;
    unsigned num_bits, den_bits, wrong_bits;
    std::optional<mpq_class> value;
  };
  const std::map<uint64_t, uint64_t> one_wrong{{3, 0}, {5, 3}, {7, 4}, {11, 6}};
  const Case cases[] = {{{{13, 9}, {17, 12}}, 2, 3, 0, mpq_class(-3, 4)},
                        {{{11, 6}}, 1, 2, 0, mpq_class(1, 2)},
                        {{{11, 17}}, 1, 2, 0, mpq_class(1, 2)},
                        {{{7, 5}}, 1, 1, 0, {}},
                        {{{7, 5}}, 1, 2, 0, mpq_class(1, 3)},
                        {{{2, 1}, {5, 0}}, 1, 2, 0, {}},
                        {one_wrong, 4, 4, 0, {}},
                        {one_wrong, 2, 2, 2, mpq_class(1, 2)}};
  for (const Controller &controller : controllers())
    for (const Case &c : cases) {
      Moduli primes;
      for (const auto &[p, r] : c.images)
        primes.push_back(p);
      Builder builder = Builder::rational(1, c.num_bits, c.den_bits, controller.options());
      builder.tolerance(c.wrong_bits).prime_source(listing(primes));
      CHECK(status_of([&] {
              controller.run(builder, [&](Image &image) {
                image.residues[0] = c.images.at(image.prime);
                return Verdict::Good;
              });
            }) == (c.value ? SUNZI_OK : SUNZI_NO_SOLUTION));
      if (builder.done()) {
        CHECK(builder.rationals()[0] == c.value);
        CHECK(builder.wrong_primes() == Moduli(c.wrong_bits != 0 ? 1 : 0, 3));
      }
    }
}

TEST_CASE("fixed primes that agree prove nothing") {
  for (const Controller &controller : controllers())
    for (const Termination when : early) {
      for (const Rationals &values : {Rationals{106}, {105}, {100, 1}, {mpz_class(100280245065)}}) {
        Builder builder(values.size(), 600, controller.options());
        builder.termination(when, 1e-9).prime_source(listing({3, 5, 7, 11, 13, 17, 19, 23, 29, 31}, true));
        check_gives(controller, builder, values);
        CHECK(!builder.proved());
      }
      Builder dry(1, 600, controller.options());
      dry.termination(when, 0.5).prime_source(listing({3, 5, 7, 11, 13, 17, 19, 23, 29, 31}));
      CHECK(status_of([&] { controller.run(dry, images_of({1})); }) == SUNZI_OUT_OF_PRIMES);
    }
}

TEST_CASE("bad primes are skipped or outgraded") {
  for (const Controller &controller : controllers()) {
    Builder thirtieth = Builder::rational(1, 1, 5, controller.options());
    check_gives(controller, thirtieth.prime_source(listing({2, 3, 5, 7, 11, 13})), {mpq_class(1, 30)});
    CHECK((!thirtieth.done() || thirtieth.prime_count() == 2));

    // The minimal polynomial of diag(0, 5) is x modulo 5.
    Builder polynomial(3, 4, controller.options());
    const bool here = controller.run(polynomial.prime_source(listing({5, 7, 11, 13})), [](Image &image) {
      image.grade = image.prime == 5 ? 1 : 2;
      image.residues[1] = image.prime - 5;
      image.residues[image.grade] = 1;
      return Verdict::Good;
    });
    CHECK((!here || polynomial.rationals() == Rationals{0, -5, 1}));

    Builder restarted(1, 4, controller.options());
    if (controller.run(restarted.prime_source(listing({5, 7, 11, 13, 17, 19, 23, 29})), [](Image &image) {
          image.residues[0] = image.prime == 5 ? 1 : image.prime - 5;
          return image.prime == 7 ? Verdict::Restart : Verdict::Good;
        }))
      CHECK(restarted.integers()[0] == -5);
  }
}

TEST_CASE("a loop that cannot end is an error") {
  for (const Controller &controller : controllers()) {
    Builder few(1, 14, controller.options());
    CHECK(status_of([&] { controller.run(few.modulus_bits(4), images_of({15016})); }) == SUNZI_OUT_OF_PRIMES);
    check_gives(controller, few.modulus_bits(5), {15016});

    Builder repeats(1, 100, controller.options());
    repeats.prime_source([](uint64_t &) { return 101U; });
    CHECK(status_of([&] { controller.run(repeats, images_of({1})); }) == SUNZI_OUT_OF_PRIMES);

    for (const Verdict verdict : {Verdict::Skip, Verdict::Restart, Verdict::Failed}) {
      Builder builder(1, 3000, controller.options());
      CHECK(status_of([&] { controller.run(builder.patience(50), [=](Image &) { return verdict; }); }) ==
            (verdict == Verdict::Failed ? SUNZI_BLACK_BOX_FAILED : SUNZI_OUT_OF_PRIMES));
    }
    Builder beyond(1, 100, controller.options());
    CHECK(status_of([&] { controller.run(beyond, images_of({mpz_class(1) << 100})); }) == SUNZI_NO_SOLUTION);
  }
}

TEST_CASE("the ends of a bound, and no work at all") {
  for (const Controller &controller : controllers()) {
    for (const size_t bits : {0, 1, 49, 50, 2000}) {
      const mpz_class most = (mpz_class(1) << bits) - 1;
      Builder builder(3, bits, controller.options());
      check_gives(controller, builder, {most, -most, 0});
      CHECK((!builder.done() || (builder.proved() && builder.prime_count() == (bits == 0 ? 0 : (bits + 1) / 50 + 1))));
    }
    Builder empty = Builder::rational(0, 1000, 1000, controller.options());
    check_gives(controller, empty, {});
    CHECK(empty.prime_count() == 0);
  }
}

TEST_CASE("early termination takes about the primes that the value needs") {
  Random random;
  for (const Controller &controller : controllers())
    for (const size_t bits : {1200, 5000, 7700}) {
      const mpz_class x = random.magnitude(bits) | mpz_class(1) << (bits - 1);
      const size_t needed = bits * 2 / 99 + 1, tests = 3;
      for (const Termination when : early) {
        Builder builder(1, 22'000, controller.options()), serial(1, 22'000);
        if (!controller.run(builder.termination(when, 1e-15).seed(bits), images_of({-x})))
          continue;
        CHECK((builder.integers()[0] == -x && !builder.proved()));
        CHECK(builder.prime_count() <= needed *
                                               (when == Termination::Balanced    ? 200
                                                : when == Termination::Amortised ? 115
                                                                                 : 100) /
                                               100 +
                                           tests);
        CHECK(builder.prime_count() == serial.termination(when, 1e-15).seed(bits).run(images_of({-x})).prime_count());
      }
    }
}

TEST_CASE("random vectors under every termination" * doctest::test_suite("long")) {
  Random random;
  for (const Controller &controller : controllers())
    for (int round = 0; round < 64; ++round) {
      const bool rational = round % 2 != 0;
      const size_t length = round % 3 == 0 ? 1 : random.between(2, 12), num_bits = random.between(1, 900);
      const size_t den_bits = rational ? random.between(1, 400) : 1, slack = round % 5 == 0 ? 0 : 20'000;
      Builder builder = rational ? Builder::rational(length, num_bits + slack, den_bits + slack, controller.options())
                                 : Builder(length, num_bits + slack, controller.options());
      builder.seed(seed()).modulus_bits(static_cast<unsigned>(random.between(20, 64)));
      if (round / 2 % 4 != 3)
        builder.termination(early[round / 2 % 4], 1e-12);
      check_gives(controller, builder, random_vector(random, length, num_bits, den_bits));
      CHECK((slack == 0 || round / 2 % 4 == 3 || !builder.proved()));
    }
}

TEST_CASE("wrong images of a vector are survived and named") {
  const Moduli primes = Basis::primes(1000, 50).moduli();
  const Rationals values{mpz_class(1) << 400, -7, 0};
  for (const Controller &controller : controllers()) {
    const Box box = [&](Image &image) {
      images_of(values)(image);
      image.residues[0] += image.prime == primes[2] ? 1 : 0;
      image.residues[2] += image.prime == primes[5] ? 9 : 0;
      return Verdict::Good;
    };
    Builder builder(3, 401, controller.options()), strict(3, 401, controller.options());
    if (controller.run(builder.tolerance(100), box))
      CHECK((builder.rationals() == values && builder.wrong_primes() == Moduli{primes[2], primes[5]}));
    CHECK(status_of([&] { controller.run(strict.tolerance(50), box); }) == SUNZI_NO_SOLUTION);
  }
}

TEST_CASE("a cancelled run keeps its images, and goes on") {
  for (const Controller &controller : controllers()) {
    uint64_t cancel_from = 1000;
    const sunzi_progress progress = [](void *limit, uint64_t done, uint64_t total) {
      CHECK((done <= total && total == 5002));
      return done >= *static_cast<uint64_t *>(limit) ? 1 : 0;
    };
    Builder builder(1, 5000, controller.options().progress(progress, &cancel_from));
    CHECK(status_of([&] { controller.run(builder, images_of({-9})); }) == SUNZI_CANCELLED);
    cancel_from = UINT64_MAX;
    check_gives(controller, builder, {-9});
    CHECK((!builder.done() || builder.prime_count() == 101));
  }
}
