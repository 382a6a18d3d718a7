// sunzi bench: both directions beside the GMP tree, as a table of ratios.
#include "tools/commands.hpp"
#include "tools/workload.hpp"

namespace sunzi::tools {
namespace {

void print_cells(size_t count, unsigned bits, size_t n, Interface interface) {
  constexpr int rounds = 9;
  Workload workload(count, bits, n);
  for (const Direction direction : {Direction::reduce, Direction::reconstruct}) {
    Entrant entrants[] = {workload.sunzi(direction, interface), workload.gmp(direction)};
    for (int round = 0; round < rounds; ++round)
      run_round(entrants);
    std::printf(" %9.0f %5.1fx", 1e9 * entrants[0].best_seconds / static_cast<double>(n),
                entrants[1].best_seconds / entrants[0].best_seconds);
  }
}

} // namespace

void print_benchmark() {
  std::printf("Tier %s, one thread. Nanoseconds per integer, and speed relative to a product tree on GMP %s.\n\n",
              tier().c_str(), gmp_version);
  std::printf("%11s %33s %33s\n", "", "batch of 1000", "one integer");
  std::printf("bits moduli %16s %16s %16s %16s\n", "reduce", "reconstruct", "reduce", "reconstruct");
  for (const unsigned bits : {25U, 50U, 62U}) {
    for (const size_t count : {2, 8, 16, 40, 100, 256, 600}) {
      std::printf("%4u %6zu", bits, count);
      print_cells(count, bits, 1000, Interface::mpz_batch);
      print_cells(count, bits, 16, Interface::one);
      std::printf("\n");
      flush_output();
    }
  }
  std::printf("\nAll results agree with GMP.\n");
}

} // namespace sunzi::tools
