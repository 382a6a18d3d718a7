// Runs the device's tests, and the CPU's edge cases with a twin of each basis on the device. With no device it reports
// a skip, or a failure if SUNZI_TEST_NEEDS_DEVICE is set.
#define DOCTEST_CONFIG_IMPLEMENT
#include "api/boundary.hpp"
#include "tests/kernels/gpu/devices.hpp"

#include <cinttypes>
#include <cstdio>
#include <cstdlib>

namespace sunzi::tests {
namespace {

const Host *shared_host = nullptr;

} // namespace

Device new_device() { return shared_host->device(); }

gpu::OpenClDevice &inside(const Device &device) { return static_cast<gpu::OpenClDevice &>(*device.get()->shared); }

} // namespace sunzi::tests

int main(int argc, char **argv) try {
  using namespace sunzi::tests;
  constexpr int exit_skipped = 77;
  if (size_t count = 0; sunzi_device_count(&count) != SUNZI_OK) {
    std::puts(sunzi_last_error());
    return std::getenv("SUNZI_TEST_NEEDS_DEVICE") != nullptr ? EXIT_FAILURE : exit_skipped;
  }
  const Host host;
  shared_host = &host;
  const sunzi::Device device = new_device();
  const sunzi::Options options = sunzi::Options().device(device);
  twin_options = &options;
  std::printf("%s, SUNZI_TEST_SEED=%" PRIu64 "\n", device.name().c_str(), seed());
  const int status = doctest::Context(argc, argv).run();
  shared_host = nullptr;
  twin_options = nullptr;
  return status;
} catch (const std::exception &error) {
  std::puts(error.what());
  return EXIT_FAILURE;
}
