// The MPI controller beside the serial one, and what an image costs its coordinator. Run it under mpirun.
#include "bench/loop.hpp"

#include <sunzi/mpi.hpp>

#include <algorithm>
#include <cstdio>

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

} // namespace

int main(int argc, char **argv) {
  int rank = 0;
  MPI_Init(&argc, &argv);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  try {
    measure(rank == 0);
  } catch (const std::exception &error) {
    std::fprintf(stderr, "%s\n", error.what());
    MPI_Abort(MPI_COMM_WORLD, 1);
  }
  MPI_Finalize();
}
