// Prints the active tier's file of costs/tuned/, in some minutes. The argument names the CPU.
#include "bench/tune/contest.hpp"
#include "simd/tier.hpp"

#include <cstdio>
#include <cstdlib>
#include <exception>

using namespace sunzi;

int main(int argc, char **argv) try {
  const char *tier = name_of(active_tier());
  std::printf("// Written by `./dev tune`. Every value here is measured, and the tier uses no other.\n// CPU: %.100s\n"
              "#pragma once\n\n#include \"costs/table.hpp\"\n\nnamespace sunzi::%s {\n\n"
              "inline constexpr costs::Table tuned = [] {\n  costs::Table t{};\n",
              argc > 1 ? argv[1] : "unknown", tier);
  bench::trial = costs::tuned();
  costs::table_in_use = &bench::trial;
  bench::tune_products();
  bench::tune_times();
  bench::tune_conversions();
  if (active_tier() != Tier::portable)
    bench::tune_lane_times();
  bench::tune_arithmetic();
  std::printf("  return t;\n}();\n\n} // namespace sunzi::%s\n", tier);
} catch (const std::exception &error) {
  std::fprintf(stderr, "tune: %s\n", error.what());
  return EXIT_FAILURE;
}
