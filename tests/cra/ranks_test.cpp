// The MPI controller. Every rank runs every case.
#define DOCTEST_CONFIG_IMPLEMENT
#include "tests/cra/controllers.hpp"

#include <doctest/doctest.h>
#include <sunzi/mpi.hpp>
#include <unistd.h>

#include <chrono>
#include <filesystem>
#include <fstream>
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

const bool unbuffered = std::getenv("SUNZI_TEST_UNBUFFERED") != nullptr;

} // namespace

// The standard lets any send wait until it is received.
extern "C" int MPI_Send(const void *data, int count, MPI_Datatype type, int to, int tag, MPI_Comm communicator) {
  return (unbuffered ? PMPI_Ssend : PMPI_Send)(data, count, type, to, tag, communicator);
}
extern "C" int MPI_Isend(const void *data, int count, MPI_Datatype type, int to, int tag, MPI_Comm communicator,
                         MPI_Request *request) {
  return (unbuffered ? PMPI_Issend : PMPI_Isend)(data, count, type, to, tag, communicator, request);
}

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
  CHECK((calls != 0 || ranks > 13));
  CHECK(sum_over_ranks(calls) == 13);
  CHECK((rank != 0 || builder.integers()[49'999] == -49'999));
}

TEST_CASE("a rank that is back in its box holds up no other, though its long image is under way") {
  // A file tells that rank, since a message would take it into MPI.
  const int process = sum_over_ranks(rank == 0 ? getpid() : 0);
  const auto signal = std::filesystem::temp_directory_path() / ("sunzi-ranks-" + std::to_string(process));
  Builder builder(20'000, size_t{50} * 15 * ranks);
  int calls = 0;
  const auto box = [&](Image &) {
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
    if (++calls == 8 && rank == 2)
      std::ofstream(signal).put('\n');
    if (calls != 2 || rank != 1)
      return;
    for (int ms = 0; ms < 20'000 && !exists(signal); ++ms)
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
    CHECK(exists(signal));
  };
  run_on_ranks(builder, box, MPI_COMM_WORLD);
  CHECK((rank != 0 || (builder.proved() && std::filesystem::remove(signal))));
}

TEST_CASE("an early end, with long images under way") {
  Builder builder(20'000, 100'000);
  const auto box = [&](Image &image) {
    std::this_thread::sleep_for(std::chrono::milliseconds(rank == 0 ? 50 : 1));
    image.residues[19'999] = 7;
  };
  run_on_ranks(builder.termination(Termination::Earliest, 1e-9), box, MPI_COMM_WORLD);
  CHECK((rank != 0 || builder.integers()[19'999] == 7));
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
