// The serial and the parallel controller, and what only threads can show. These also run under ThreadSanitizer.
#include "tests/cra/controllers.hpp"
#include "tests/cra/threads.hpp"

#include <doctest/doctest.h>

using namespace sunzi;
using tests::has_two_threads, tests::wait_for;

std::vector<tests::Controller> tests::controllers() {
  const auto run = [](Builder &builder, const Box &box) { return builder.run(box).done(); };
  return {{1, run}, {3, run}};
}

TEST_CASE("a slow image holds up no other" * doctest::skip(!has_two_threads())) {
  const mpz_class x = (mpz_class(1) << 5000) - 12345;
  std::atomic<int> calls = 0;
  bool overtaken = false;
  Builder builder(1, 5000, Options().threads(2));
  builder.run([&](uint64_t p) {
    if (calls++ == 0)
      overtaken = wait_for([&] { return calls > 90; });
    return mpz_fdiv_ui(x.get_mpz_t(), p);
  });
  CHECK(overtaken);
  CHECK(builder.integers()[0] == x);
}

TEST_CASE("a restart discards the image in flight, and tells its box" * doctest::skip(!has_two_threads())) {
  std::atomic<int> calls = 0;
  bool told = false;
  Builder builder(1, 2000, Options().threads(2));
  builder.run([&](Image &image) {
    const int call = calls++;
    if (call == 0)
      told = wait_for([&] { return image.is_abandoned(&image) != 0; });
    image.residues[0] = call < 5 ? 666 : 7;
    return call == 5 ? Verdict::Restart : Verdict::Good;
  });
  CHECK(told);
  CHECK(builder.integers()[0] == 7);
}

TEST_CASE("a failure tells the other boxes at once, and an exception passes on" * doctest::skip(!has_two_threads())) {
  std::atomic<int> calls = 0;
  bool told = false;
  Builder builder(1, 2000, Options().threads(2));
  CHECK_THROWS_AS(builder.run([&](Image &image) {
    if (calls++ != 0)
      throw std::range_error("");
    told = wait_for([&] { return image.is_abandoned(&image) != 0; });
    return Verdict::Skip;
  }),
                  std::range_error);
  CHECK((told && calls == 2));
  CHECK(builder.run([](uint64_t p) { return p - 3; }).integers()[0] == -3);
}

TEST_CASE("a run that only skips near its end can be cancelled") {
  std::atomic<int> calls = 0;
  const sunzi_progress progress = [](void *count, uint64_t, uint64_t) {
    return *static_cast<std::atomic<int> *>(count) > 200 ? 1 : 0;
  };
  Builder builder(1, 90, Options().threads(2).progress(progress, &calls));
  const auto box = [&](Image &) { return calls++ == 0 ? Verdict::Good : Verdict::Skip; };
  CHECK_THROWS_WITH(builder.run(box), "cancelled by the progress callback");
}
