// Batches on an OpenCL device beside the CPU's kernels. SUNZI_BENCH_DEVICE picks one by its number. Times are for each
// integer, or for each determinant.
#include "bench/harness.hpp"
#include "examples/residue.hpp"
#include "tools/workload.hpp"

#include <cstdlib>

namespace sunzi::bench {
namespace {

using tools::Direction;

const Device &chosen_device() {
  const char *index = std::getenv("SUNZI_BENCH_DEVICE");
  static const Device device(index != nullptr ? std::stoul(index) : 0);
  return device;
}

// The device's own times are from one more run.
void race_on_device(benchmark::State &state, std::vector<Entrant> entrants, size_t n) {
  entrants[1].name = "cpu";
  race(state, entrants, n);
  const Device::Times before = chosen_device().times();
  entrants[0].run();
  const Device::Times after = chosen_device().times();
  state.counters["transfer_ns"] = 1e9 * (after.transfer_seconds - before.transfer_seconds) / static_cast<double>(n);
  state.counters["kernel_ns"] = 1e9 * (after.kernel_seconds - before.kernel_seconds) / static_cast<double>(n);
  state.SetLabel(chosen_device().name());
}

void batch(benchmark::State &state, Direction direction) {
  const auto n = static_cast<size_t>(state.range(1));
  const tools::Workload workload(static_cast<size_t>(state.range(0)), 62, n);
  const Basis basis(workload.moduli, Options().device(chosen_device()));
  race_on_device(state,
                 {workload.sunzi(direction, tools::Interface::limb_batch, basis),
                  workload.sunzi(direction, tools::Interface::limb_batch)},
                 n);
}

void rational_determinant(benchmark::State &state) {
  const auto n = static_cast<size_t>(state.range(0));
  gmp_randclass random(gmp_randinit_default);
  const std::vector<mpq_class> entries = examples::random_rationals(n * n, random);
  const MatrixView<const mpq_class> a(entries, n, n);
  const mpq_class expected = matrix_det(a);
  const Options options = Options().device(chosen_device());
  mpq_class det;
  const auto is_right = [&] { return det == expected; };
  race_on_device(
      state,
      {{"device", [&] { det = matrix_det(a, options); }, is_right}, {"cpu", [&] { det = matrix_det(a); }, is_right}},
      1);
}

void batch_sizes(benchmark::internal::Benchmark *family) {
  family->ArgNames({"moduli", "integers"})->UseManualTime()->Iterations(1);
  for (const long count : {16, 64, 256, 1024, 2048, 16384})
    family->Args({count, (1 << 20) / count});
}

BENCHMARK_CAPTURE(batch, reduce, Direction::reduce)->Apply(batch_sizes);
BENCHMARK_CAPTURE(batch, reconstruct, Direction::reconstruct)->Apply(batch_sizes);
SUNZI_RACE(rational_determinant, "order")->ArgsProduct({{20, 60}});

} // namespace
} // namespace sunzi::bench
