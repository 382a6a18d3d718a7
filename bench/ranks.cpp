// The MPI controller beside the serial one, and what an image costs its coordinator. Run it under mpirun. With
// more than 16 ranks it times a box that sleeps, so the ranks need no cores.
#include "bench/loop.hpp"

#include <sunzi/mpi.hpp>

#include <algorithm>
#include <cstdio>
#include <thread>

namespace {

using namespace sunzi;

// The best of some runs, in seconds for each prime. With `alone`, the other ranks wait.
template <class Box> double seconds_per_image(size_t length, size_t bits, bool alone, const Box &box) {
  int rank = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  double best = 1e9;
  for (int round = 0; round < 7; ++round) {
    Builder builder(length, bits);
    MPI_Barrier(MPI_COMM_WORLD);
    const double start = MPI_Wtime();
    if (!alone)
      run_on_ranks(builder, box, MPI_COMM_WORLD);
    else if (rank == 0)
      builder.run(box);
    if (rank != 0)
      continue;
    best = std::min(best, (MPI_Wtime() - start) / static_cast<double>(builder.prime_count()));
    if (builder.integers().back() != -1)
      MPI_Abort(MPI_COMM_WORLD, 1);
  }
  return best;
}

void measure(bool speaks) {
  for (const int us : {10, 100, 1000}) {
    const auto box = bench::busy_box(std::chrono::microseconds(us));
    const double serial = seconds_per_image(1, 10'000, true, box), shared = seconds_per_image(1, 10'000, false, box);
    if (speaks)
      std::printf("a box of %d us: %.2f times the serial speed\n", us, serial / shared);
  }
  // All of the coordinator's time is charged to the images that came in messages.
  for (const size_t length : {1, 100, 10'000}) {
    double calls = 0, all_calls = 0;
    const double each = seconds_per_image(length, 10'000, false, [&](Image &image) {
      ++calls;
      std::fill_n(image.residues, image.length, image.prime - 1);
    });
    MPI_Allreduce(&calls, &all_calls, 1, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
    if (speaks)
      std::printf("a free box of %zu values: %.0f us for each image sent\n", length,
                  1e6 * each * all_calls / (all_calls - calls));
  }
}

// Each worker gets about 15 images, of 0.3 to 0.5 s each. The ideal shares their total time evenly.
void measure_sleepers(bool speaks, size_t workers) {
  for (const size_t length : {1, 20'000}) {
    Builder builder(length, workers * 15 * 50 - 10);
    double slept = 0;
    const auto box = [&](Image &image) {
      const std::chrono::duration<double> time(0.3 + 0.2 * static_cast<double>(image.prime / 2 % 499) / 499);
      std::this_thread::sleep_for(time);
      slept += time.count();
      std::fill_n(image.residues, image.length, image.prime - 1);
    };
    MPI_Barrier(MPI_COMM_WORLD);
    const double start = MPI_Wtime();
    run_on_ranks(builder, box, MPI_COMM_WORLD);
    const double seconds = MPI_Wtime() - start;
    MPI_Allreduce(MPI_IN_PLACE, &slept, 1, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
    if (speaks && builder.integers().back() != -1)
      MPI_Abort(MPI_COMM_WORLD, 1);
    if (speaks)
      std::printf("a sleeping box of %zu values: %.2f times the ideal time\n", length,
                  seconds * static_cast<double>(workers) / slept);
  }
}

} // namespace

int main(int argc, char **argv) {
  int rank = 0, ranks = 0;
  MPI_Init(&argc, &argv);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  try {
    ranks > 16 ? measure_sleepers(rank == 0, static_cast<size_t>(ranks - 1)) : measure(rank == 0);
  } catch (const std::exception &error) {
    std::fprintf(stderr, "%s\n", error.what());
    MPI_Abort(MPI_COMM_WORLD, 1);
  }
  MPI_Finalize();
}
