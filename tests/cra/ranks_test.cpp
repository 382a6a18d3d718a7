// The MPI controller. Every rank runs every case.
#define DOCTEST_CONFIG_IMPLEMENT
#include "tests/cra/controllers.hpp"

#include <doctest/doctest.h>
#include <sunzi/mpi.hpp>

#include <chrono>
#include <thread>

using namespace sunzi;

namespace {

int rank = 0, ranks = 0;

int sum_over_ranks(int value) {
  MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_INT, MPI_SUM, MPI_COMM_WORLD);
  return value;
}

// Keeps a rank in its box until it is told to stop.
bool wait_until_abandoned(const Image &image) {
  for (int ms = 0; ms < 20'000 && image.is_abandoned(&image) == 0; ++ms)
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  return image.is_abandoned(&image) != 0;
}

} // namespace

std::vector<tests::Controller> tests::controllers() {
  return {{1, [](Builder &builder, const Box &box) { return run_on_ranks(builder, box, MPI_COMM_WORLD).done(); }}};
}

TEST_CASE("every rank computes, and long images arrive") {
  Builder builder(50'000, 600);
  int calls = 0;
  run_on_ranks(
      builder,
      [&](Image &image) {
        ++calls;
        for (size_t k = 0; k < image.length; ++k)
          image.residues[k] = image.prime - k;
      },
      MPI_COMM_WORLD);
  CHECK(calls != 0);
  CHECK(sum_over_ranks(calls) == 13);
  CHECK((rank != 0 || builder.integers()[49'999] == -49'999));
}

TEST_CASE("a failure on any rank ends the boxes of all, with one message") {
  for (int failing = 0; failing < ranks; ++failing) {
    Builder builder(1, 100'000);
    const auto box = [&](Image &image) {
      if (rank == failing)
        throw std::range_error("");
      CHECK(wait_until_abandoned(image));
      return Verdict::Skip;
    };
    try {
      run_on_ranks(builder, box, MPI_COMM_WORLD);
      FAIL("no failure");
    } catch (const Error &error) {
      CHECK(error.status() == SUNZI_BLACK_BOX_FAILED);
      CHECK((failing == 0 || std::string(error.what()).ends_with("on rank " + std::to_string(failing))));
    } catch (const std::range_error &) {
      CHECK(rank == failing);
    }
    run_on_ranks(builder.termination(Termination::Earliest, 1e-9), [](uint64_t) { return 5U; }, MPI_COMM_WORLD);
    CHECK((rank != 0 || builder.integers()[0] == 5));
  }
}

TEST_CASE("a restart on one rank discards the wrong images in flight on the others") {
  Builder builder(1, 3000);
  bool first = true;
  run_on_ranks(
      builder,
      [&](Image &image) {
        const bool opening = std::exchange(first, false), waits = opening && rank != ranks - 1;
        image.residues[0] = waits && wait_until_abandoned(image) ? 666 : 7;
        return opening && !waits ? Verdict::Restart : Verdict::Good;
      },
      MPI_COMM_WORLD);
  CHECK((rank != 0 || builder.integers()[0] == 7));
}

TEST_CASE("a bad argument on one rank fails all") {
  Builder builder(1, 100);
  const sunzi_black_box box = [](void *, Image *) { return SUNZI_IMAGE_GOOD; };
  CHECK(sunzi_mpi_run(builder.get(), rank == ranks - 1 ? nullptr : box, nullptr, MPI_COMM_WORLD) ==
        SUNZI_INVALID_ARGUMENT);
  CHECK(std::string(sunzi_last_error()).starts_with("box is a null pointer"));
  CHECK(sunzi_mpi_run(nullptr, box, nullptr, MPI_COMM_WORLD) == SUNZI_INVALID_ARGUMENT);
  CHECK(sunzi_mpi_run(builder.get(), box, nullptr, MPI_COMM_SELF) == SUNZI_OK);
  CHECK(builder.integers()[0] == 0);
}

int main(int argc, char **argv) {
  MPI_Init(&argc, &argv);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  const int failed = sum_over_ranks(doctest::Context(argc, argv).run());
  MPI_Finalize();
  return failed;
}
