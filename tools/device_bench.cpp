// sunzi bench --device: whether a device is exact, and from which sizes it beats the CPU.
#include "tools/commands.hpp"
#include "tools/workload.hpp"

#include <chrono>

namespace sunzi::tools {
namespace {

constexpr size_t counts[] = {8, 32, 128, 512, 2048, 8192}, batch_residues[] = {size_t{1} << 16, size_t{1} << 20};
constexpr Direction directions[] = {Direction::reduce, Direction::reconstruct};

const char *name_of(Direction direction) { return direction == Direction::reduce ? "reduce" : "reconstruct"; }

// Signed integers, some beyond the product, on moduli of every width that has its own kernels.
void check_against_cpu(const Options &on_device) {
  constexpr size_t n = 37;
  gmp_randclass random(gmp_randinit_default);
  for (const unsigned bits : {25U, 32U, 50U, 64U})
    for (const size_t count : {3, 100, 1500}) {
      const Basis cpu(largest_primes(count, bits)), device(cpu.moduli(), on_device);
      std::vector<mpz_class> xs(n), back(n), expected(n);
      for (size_t k = 0; k < n; ++k)
        xs[k] = random.get_z_bits(count * bits * k / 32) * (k % 2 == 0 ? 1 : -1);
      std::vector<uint64_t> rows(n * count), expected_rows(rows);
      cpu.reduce_batch(expected_rows, n, xs);
      device.reduce_batch(rows, n, xs);
      cpu.reconstruct_batch(expected, expected_rows, n, Range::Signed);
      device.reconstruct_batch(back, expected_rows, n, Range::Signed);
      if (rows != expected_rows || back != expected)
        throw std::runtime_error("the device gave a wrong result for " + std::to_string(count) + " moduli of " +
                                 std::to_string(bits) + " bits; do not use it");
    }
}

struct Lap {
  double seconds = std::numeric_limits<double>::infinity();
  Device::Times parts = {};
};

// The first also makes tables and buffers.
Lap best_lap(const Entrant &entrant, const Device &device) {
  using Clock = std::chrono::steady_clock;
  constexpr int least_laps = 2, most_laps = 8;
  const Clock::time_point deadline = Clock::now() + std::chrono::milliseconds(500);
  Lap best;
  for (int lap = 0; lap < least_laps || (lap < most_laps && Clock::now() < deadline); ++lap) {
    const Device::Times before = device.times();
    const Clock::time_point start = Clock::now();
    entrant.run();
    const double seconds = std::chrono::duration<double>(Clock::now() - start).count();
    const Device::Times after = device.times();
    if (!entrant.correct())
      throw std::runtime_error("the device gave a wrong result; do not use it");
    if (seconds < best.seconds)
      best = {seconds,
              {after.transfer_seconds - before.transfer_seconds, after.kernel_seconds - before.kernel_seconds}};
  }
  return best;
}

// Prints a row, and returns whether the device won it.
bool race(const Workload &workload, Direction direction, const Basis &cpu, const Basis &on_device,
          const Device &device) {
  const Lap lap = best_lap(workload.sunzi(direction, Interface::mpz_batch, on_device), device);
  Entrant rival[] = {workload.sunzi(direction, Interface::mpz_batch, cpu)};
  for (int round = 0; round < 3; ++round)
    run_round(rival);
  const double scale = 1e9 / static_cast<double>(workload.integers.size());
  std::printf("%6zu %8zu %-11s %9.0f %9.0f %9.0f %9.0f %7.2fx\n", cpu.count(), workload.integers.size(),
              name_of(direction), scale * lap.parts.kernel_seconds, scale * lap.parts.transfer_seconds,
              scale * lap.seconds, scale * rival[0].best_seconds, rival[0].best_seconds / lap.seconds);
  flush_output();
  return lap.seconds < rival[0].best_seconds;
}

// As "from 128 to 2048 moduli", for each run of wins.
std::string ranges_of(const std::vector<bool> &wins) {
  std::string text;
  for (size_t i = 0; i < wins.size(); ++i) {
    if (wins[i] && (i == 0 || !wins[i - 1]))
      text += (text.empty() ? "from " : ", and from ") + std::to_string(counts[i]);
    if (wins[i] && (i + 1 == wins.size() || !wins[i + 1]))
      text += i + 1 == wins.size() ? " moduli on" : " to " + std::to_string(counts[i]) + " moduli";
  }
  return text.empty() ? "at none of these sizes" : text;
}

} // namespace

void print_device_benchmark(const Device &device, size_t threads) {
  constexpr unsigned bits = 62;
  const Options on_cpu = Options().threads(threads), on_device = Options().device(device);
  std::printf("Device: %s\n", device.name().c_str());
  flush_output();
  check_against_cpu(on_device);
  std::printf(
      "Its results agree with the CPU's.\n\nNanoseconds per integer, for moduli of %u bits. The CPU has tier %s and "
      "%s.\nKernels and transfers may overlap.\n\n",
      bits, tier().c_str(),
      threads == 1   ? "one thread"
      : threads == 0 ? "all its cores"
                     : (std::to_string(threads) + " threads").c_str());
  std::printf("moduli integers %-11s %9s %9s %9s %9s %8s\n", "", "kernel", "transfer", "total", "CPU", "gain");
  std::string verdicts;
  for (const size_t residues : batch_residues) {
    std::vector<bool> wins[std::size(directions)];
    for (const size_t count : counts) {
      const Workload workload(count, bits, residues / count);
      const Basis cpu(workload.moduli, on_cpu), basis(workload.moduli, on_device);
      for (size_t d = 0; d < std::size(directions); ++d)
        wins[d].push_back(race(workload, directions[d], cpu, basis, device));
    }
    for (size_t d = 0; d < std::size(directions); ++d)
      verdicts += "In batches of " + std::to_string(residues) + " residues, the device wins " + name_of(directions[d]) +
                  " " + ranges_of(wins[d]) + ".\n";
  }
  std::printf("\n%s", verdicts.c_str());
}

} // namespace sunzi::tools
