// A host that uses OpenCL itself, and first calls the library in a child.
#include "tests/api/child.hpp"

#define CL_TARGET_OPENCL_VERSION 120
#include <CL/cl.h>
#include <doctest/doctest.h>
#include <sunzi/sunzi.hpp>

namespace sunzi::tests {
namespace {

bool starts_a_driver() {
  cl_platform_id platform = nullptr;
  cl_device_id device = nullptr;
  return clGetPlatformIDs(1, &platform, nullptr) == CL_SUCCESS &&
         clGetDeviceIDs(platform, CL_DEVICE_TYPE_ALL, 1, &device, nullptr) == CL_SUCCESS &&
         clCreateContext(nullptr, 1, &device, nullptr, nullptr, nullptr) != nullptr;
}

bool has_a_driver() { return std::getenv("SUNZI_TEST_NEEDS_DEVICE") != nullptr || holds_in_a_child(starts_a_driver); }

bool reduces_on_the_device() {
  const Basis basis(std::vector<uint64_t>{7, 11}, Options().device(Device(0)));
  std::vector<uint64_t> rows(2);
  basis.reduce_batch(rows, 1, std::vector<mpz_class>{100});
  return rows == std::vector<uint64_t>{2, 1};
}

TEST_CASE("a child may start the driver" * doctest::skip(!has_a_driver())) {
  CHECK(holds_in_a_child([] { return starts_a_driver() && reduces_on_the_device(); }));
}

TEST_CASE("a driver that the parent started works in the child, or is refused" * doctest::skip(!has_a_driver())) {
  const auto works_or_is_refused = [] {
    try {
      return reduces_on_the_device();
    } catch (const Error &error) {
      return error.status() == SUNZI_DEVICE_ERROR;
    }
  };
  CHECK(holds_in_a_child([&] { return starts_a_driver() && holds_in_a_child(works_or_is_refused); }));
}

} // namespace
} // namespace sunzi::tests
