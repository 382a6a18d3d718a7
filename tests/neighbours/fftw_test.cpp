// A host that links FFTW's OpenMP library, where FFTW's own lock on its planner does nothing.
#include "tests/api/child.hpp"

#include <doctest/doctest.h>
#include <fftw3.h>
#include <sunzi/sunzi.hpp>

#include <atomic>
#include <thread>

namespace sunzi::tests {
namespace {

bool multiplies_on_fftw() {
  for (size_t bits = 64; bits < 4'000'000; bits += bits / 3) {
    const mpz_class a = (mpz_class(1) << bits) / 7;
    if (mul(a, a + 1, Options().engine(Engine::Fftw)) != a * (a + 1))
      return false;
  }
  return true;
}

std::string wisdom() {
  const std::unique_ptr<char, decltype(&std::free)> text(fftw_export_wisdom_to_string(), std::free);
  return text.get();
}

TEST_CASE("the host plans meanwhile, and keeps its count of threads") {
  CHECK(holds_in_a_child([] {
    fftw_init_threads();
    fftw_plan_with_nthreads(8);
    std::atomic<bool> done = false;
    std::thread host([&] {
      std::vector<double> x(2000);
      for (int n = 100; !done; n = n % 1900 + 7)
        fftw_destroy_plan(fftw_plan_r2r_1d(n, x.data(), x.data(), FFTW_R2HC, FFTW_ESTIMATE));
    });
    const bool right = multiplies_on_fftw();
    done = true;
    host.join();
    return right && fftw_planner_nthreads() == 8;
  }));
}

TEST_CASE("the host's wisdom stays as it is, and it may clean up") {
  CHECK(holds_in_a_child([] {
    const std::string before = wisdom();
    const bool untouched = multiplies_on_fftw() && wisdom() == before;
    fftw_cleanup();
    return untouched && multiplies_on_fftw();
  }));
}

} // namespace
} // namespace sunzi::tests
