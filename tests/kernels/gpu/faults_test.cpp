#include "tests/api/checks.hpp"
#include "tests/kernels/gpu/devices.hpp"

#include <sys/wait.h>
#include <unistd.h>

namespace sunzi::tests {
namespace {

sunzi_status round_trip(const Basis &basis) {
  const Integers xs(40, -basis.product() / 3);
  Integers back(40);
  Moduli rows(40 * basis.count());
  sunzi_status status = sunzi_reduce_batch(rows.data(), 40, xs[0].get_mpz_t(), 40, basis.get());
  if (status == SUNZI_OK)
    status = sunzi_reconstruct_batch(back[0].get_mpz_t(), rows.data(), 40, 40, SUNZI_SIGNED, basis.get());
  return status == SUNZI_OK && back != xs ? SUNZI_INTERNAL_ERROR : status;
}

size_t calls_left = 0;

// Fails the first call of the function, then the second, and so on. Each time, the next try must work.
template <auto member, class StandIn> void fail_each_call(StandIn stand_in, const char *cause) {
  for (size_t spared = 0;; ++spared) {
    const Basis basis = Basis::primes(500, 50, Options().device(new_device().memory_limit(20'000)));
    calls_left = spared;
    const Replaced<member> replaced(stand_in);
    const sunzi_status status = round_trip(basis);
    if (status == SUNZI_OK) {
      CHECK(spared > 4);
      return;
    }
    REQUIRE(refused(status, SUNZI_DEVICE_ERROR, cause));
    REQUIRE(round_trip(basis) == SUNZI_OK);
  }
}

TEST_CASE("exhausted device memory gives a status, whenever the driver notices") {
  using Creating = Replaced<&gpu::Loader::clCreateBuffer>;
  using Launching = Replaced<&gpu::Loader::clEnqueueNDRangeKernel>;
  fail_each_call<&gpu::Loader::clCreateBuffer>(
      [](cl_context context, cl_mem_flags flags, size_t bytes, void *contents, cl_int *code) {
        *code = CL_MEM_OBJECT_ALLOCATION_FAILURE;
        return calls_left-- == 0 ? nullptr : Creating::real(context, flags, bytes, contents, code);
      },
      "the device's memory is exhausted: clCreateBuffer");
  fail_each_call<&gpu::Loader::clEnqueueNDRangeKernel>(
      [](auto... arguments) {
        return calls_left-- == 0 ? CL_MEM_OBJECT_ALLOCATION_FAILURE : Launching::real(arguments...);
      },
      "the device's memory is exhausted: clEnqueueNDRangeKernel");
  fail_each_call<&gpu::Loader::clGetEventInfo>(
      [](cl_event, cl_event_info, size_t, void *value, size_t *) {
        *static_cast<cl_int *>(value) = calls_left-- == 0 ? CL_OUT_OF_RESOURCES : CL_COMPLETE;
        return CL_SUCCESS;
      },
      "out of resources: a command");
}

TEST_CASE("a failed build gives the compiler's words, and a context builds once") {
  using Building = Replaced<&gpu::Loader::clBuildProgram>;
  const Building broken(
      [](cl_program program, cl_uint count, const cl_device_id *ids, const char *, auto notify, void *data) {
        return Building::real(program, count, ids, "-DMOST_TERMS=1 -DBAND=1 -DSHARED=1", notify, data);
      });
  sunzi_device *device = nullptr;
  CHECK(refused(sunzi_device_create(&device, 0), SUNZI_DEVICE_ERROR, "the OpenCL kernels failed to build"));
  CHECK(std::string(sunzi_last_error()).find("DEPTH") != std::string::npos);
  CHECK_NOTHROW(new_device());
}

TEST_CASE("a driver with no device, and a device that is not there") {
  sunzi_device *device = nullptr;
  CHECK(refused(sunzi_device_create(&device, 1000), SUNZI_UNAVAILABLE, "there is no OpenCL device 1000"));
  const Replaced<&gpu::Loader::clGetDeviceIDs> none([](auto...) { return CL_DEVICE_NOT_FOUND; });
  CHECK(refused(sunzi_device_create(&device, 0), SUNZI_UNAVAILABLE, "no OpenCL driver offers a device"));
}

TEST_CASE("a small device's own limits hold") {
  using Asking = Replaced<&gpu::Loader::clGetDeviceInfo>;
  const Asking small([](cl_device_id id, cl_device_info key, size_t size, void *value, size_t *needed) {
    const cl_int code = Asking::real(id, key, size, value, needed);
    if (key == CL_DEVICE_LOCAL_MEM_SIZE || key == CL_DEVICE_MAX_MEM_ALLOC_SIZE)
      *static_cast<cl_ulong *>(value) = 5000;
    return code;
  });
  const Device device;
  CHECK(inside(device).settings().launching.tile.local_bytes() <= 5000);
  CHECK(round_trip(Basis::primes(500, 50, Options().device(device))) == SUNZI_OK);
  CHECK(
      refused(round_trip(Basis::primes(5000, 50, Options().device(device))), SUNZI_TOO_LARGE, "the device's largest"));
}

TEST_CASE("what cannot fit is refused") {
  const Options options = Options().device(new_device().memory_limit(100));
  CHECK(refused(round_trip(Basis::primes(500, 50, options)), SUNZI_TOO_LARGE, "one integer takes"));
  const Integers entries{1, 2, 3, 4};
  mpz_class det;
  CHECK(refused(sunzi_matrix_det(det.get_mpz_t(), entries[0].get_mpz_t(), 2, 2, options.get()), SUNZI_TOO_LARGE,
                "a matrix takes"));
  CHECK(refused(round_trip(Basis::primes(10'000, 50, Options().device(new_device()).memory_budget(200'000))),
                SUNZI_TOO_LARGE, "the device's tables"));
}

TEST_CASE("a forked child is refused the device, and does not hang") {
  std::optional<Basis> basis = Basis::primes(500, 50, Options().device(new_device()));
  REQUIRE(round_trip(*basis) == SUNZI_OK);
  const pid_t child = fork();
  if (child == 0) {
    const bool right =
        round_trip(*basis) == SUNZI_DEVICE_ERROR && basis->reconstruct(basis->reduce(5), Range::Signed) == 5;
    basis.reset();
    _exit(right ? 0 : 1);
  }
  int status = -1;
  REQUIRE(waitpid(child, &status, 0) == child);
  CHECK(status == 0);
}

} // namespace
} // namespace sunzi::tests
