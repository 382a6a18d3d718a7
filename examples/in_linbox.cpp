// From LinBox: its own loop finds 100! on sunzi's builder.
#include <sunzi/adapters/linbox.hpp>

#include <givaro/modular.h>
#include <linbox/algorithms/cra-domain.h>
#include <linbox/randiter/random-prime.h>

#include <iostream>

int main() try {
  using Field = Givaro::Modular<double>;
  auto factorial = [](Field::Element &residue, const Field &field) {
    residue = field.one;
    for (int k = 2; k <= 100; ++k)
      field.mulin(residue, k);
    return LinBox::IterationResult::CONTINUE;
  };

  // 100! < 2^525, and the sign takes a bit.
  LinBox::ChineseRemainder<sunzi::linbox::Builder<Field>> loop(526.0);
  LinBox::PrimeIterator<> primes(23); // NOLINT(*VirtualCall): in its constructor
  Givaro::Integer x;
  loop(x, factorial, primes);
  std::cout << x << '\n';
  return x == Givaro::fact(100) ? 0 : 1;
} catch (...) {
  std::cerr << "failed: " << sunzi_last_error() << '\n';
  return 1;
}
