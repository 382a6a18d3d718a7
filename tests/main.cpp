// Runs the tests on the tier that SUNZI_ISA names, or reports a skip if this CPU lacks it.
#define DOCTEST_CONFIG_IMPLEMENT
#include "tests/random.hpp"

#include <doctest/doctest.h>
#include <sunzi/sunzi.h>

#include <cinttypes>
#include <cstdio>
#include <cstdlib>
#include <cstring>

int main(int argc, char **argv) {
  constexpr int exit_skipped = 77;
  const char *asked = std::getenv("SUNZI_ISA"), *tier = nullptr;
  if (sunzi_tier(&tier) != SUNZI_OK) {
    std::puts(sunzi_last_error());
    return EXIT_FAILURE;
  }
  if (asked != nullptr && std::strcmp(asked, tier) != 0) {
    std::printf("this CPU cannot run %s\n", asked);
    return exit_skipped;
  }
  std::printf("tier %s, SUNZI_TEST_SEED=%" PRIu64 "\n", tier, sunzi::tests::seed());
  return doctest::Context(argc, argv).run();
}
