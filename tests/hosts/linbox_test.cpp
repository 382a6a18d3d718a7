// The builder under LinBox's own loop.
#include "tests/hosts/samples.hpp"

#include <sunzi/adapters/linbox.hpp>

#include <givaro/modular-balanced.h>
#include <givaro/modular.h>
#include <givaro/montgomery.h>
#include <linbox/algorithms/cra-domain.h>
#ifdef _OPENMP
#include <linbox/algorithms/cra-domain-omp.h>
#endif
#include <linbox/randiter/random-prime.h>

namespace sunzi::tests {
namespace {

using Givaro::Integer;
using LinBox::IterationResult;

// Two wrong images, then a restart with a short vector, and a skip now and then.
struct UnluckyBox {
  template <class Vector, class Field> IterationResult operator()(Vector &image, const Field &field) {
    ++calls;
    image.resize(calls == 3 ? 1 : xs.size());
    for (size_t k = 0; k < image.size(); ++k)
      field.init(image[k], calls < 3 || calls % 7 == 0 ? Integer(1) : xs[k]);
    if (calls == 3)
      for (size_t k = 1; k < xs.size(); ++k)
        xs[k] *= Integer(field.characteristic());
    return calls == 3 ? IterationResult::RESTART : calls % 7 == 0 ? IterationResult::SKIP : IterationResult::CONTINUE;
  }

  std::vector<Integer> xs;
  int calls = 0;
};

template <class Field> void check_linbox_loop(uint64_t prime_bits) {
  UnluckyBox box;
  for (const mpz_class &x : samples(20, 2000))
    box.xs.emplace_back(x.get_str().c_str());
  LinBox::ChineseRemainder<linbox::Builder<Field>> loop(2001.0 + static_cast<double>(prime_bits));
  LinBox::PrimeIterator<> primes(prime_bits, seed() + 1);
  std::vector<Integer> found;
  CHECK(!loop(9, found, box, primes));
  loop(found, box, primes);
  CHECK((found == box.xs));
  Integer modulus;
  CHECK(loop.getModulus(modulus).bitsize() - 2002 - prime_bits <= prime_bits);
}

// Twelve bits give the same prime again and again.
TEST_CASE("LinBox: vectors over each kind of field") {
  check_linbox_loop<Givaro::Modular<double>>(12);
  check_linbox_loop<Givaro::ModularBalanced<double>>(23);
  check_linbox_loop<Givaro::Modular<int64_t>>(30);
  check_linbox_loop<Givaro::Montgomery<int32_t>>(14);
  check_linbox_loop<Givaro::Modular<Integer>>(100);
}

TEST_CASE("LinBox: one integer, in its signed range") {
  using Field = Givaro::Modular<double>;
  linbox::Builder<Field> builder(2.5, 1);
  Integer x = 9;
  CHECK((builder.result(x) == 0));
  builder.initialize(Field(2), 1.0);
  CHECK((!builder.terminated() && builder.noncoprime(2) && !builder.noncoprime(3)));
  builder.progress(Field(3), 0.0);
  CHECK((builder.terminated() && builder.result(x) == -3));
}

TEST_CASE("LinBox: a copy goes its own way") {
  using Field = Givaro::Modular<double>;
  linbox::Builder<Field> first(20.0);
  first.initialize(Field(101), 7.0);
  linbox::Builder<Field> second(first), third(1.0);
  first.progress(Field(103), 7.0);
  second.progress(Field(107), 1.0);
  third = second;
  Integer x;
  CHECK((first.result(x) == 7 && !first.noncoprime(107)));
  CHECK((second.result(x) == 108 && third.result(x) == 108 && third.noncoprime(107) && !third.terminated()));
}

template <template <class> class Loop> void check_loop_on_a_copy() {
  using Field = Givaro::Modular<double>;
  const Integer x(samples(20, 500).back().get_str().c_str());
  auto box = [&](double &image, const Field &field) {
    field.init(image, x);
    return IterationResult::CONTINUE;
  };
  const linbox::Builder<Field> builder(502.0);
  LinBox::PrimeIterator<> primes(22, seed() + 1);
  Integer found;
  CHECK((Loop<linbox::Builder<Field>>(builder)(found, box, primes) == x));
}

TEST_CASE("LinBox: loops that copy their builder") {
  check_loop_on_a_copy<LinBox::ChineseRemainderSequential>();
#ifdef _OPENMP
  check_loop_on_a_copy<LinBox::ChineseRemainderOMP>();
#endif
}

} // namespace
} // namespace sunzi::tests
