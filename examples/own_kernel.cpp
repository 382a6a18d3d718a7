// Cubes a batch of integers on an OpenCL device. The host's own kernel works on the residues between sunzi's two, in
// the host's context and queue, and only the integers cross the bus.
#define CL_HPP_TARGET_OPENCL_VERSION 120
#define CL_HPP_MINIMUM_OPENCL_VERSION 120
#define CL_HPP_ENABLE_EXCEPTIONS
#include <CL/opencl.hpp>
#include <sunzi/sunzi.hpp>

#include <iostream>

namespace {

// The moduli are below 2^32. Row i holds the residues modulo the i-th.
constexpr const char *source = R"(
kernel void cube(global ulong *residues, global const ulong *moduli) {
  const size_t at = get_global_id(1) * get_global_size(0) + get_global_id(0);
  const ulong m = moduli[get_global_id(1)], r = residues[at];
  residues[at] = r * r % m * r % m;
})";

void check(sunzi_status status) {
  if (status != SUNZI_OK)
    throw std::runtime_error(sunzi_last_error());
}

cl::Device first_device() {
  std::vector<cl::Platform> platforms;
  cl::Platform::get(&platforms);
  std::vector<cl::Device> devices;
  for (std::size_t k = 0; k < platforms.size() && devices.empty(); ++k)
    platforms[k].getDevices(CL_DEVICE_TYPE_ALL, &devices);
  return devices.at(0);
}

} // namespace

int main() try {
  constexpr std::size_t n = 100, limbs = 4;
  const cl::Device device = first_device();
  const cl::Context context(device);
  cl::CommandQueue queue(context, device);
  cl::KernelFunctor<cl::Buffer, cl::Buffer> cube(cl::Program(context, source, true), "cube");
  const auto basis =
      sunzi::Basis::primes(3 * limbs * 64, 32, sunzi::Options().device(sunzi::Device(context(), device())));

  std::vector<cl_ulong> xs(n * limbs), cubes(n * basis.limbs());
  for (std::size_t j = 0; j < xs.size(); ++j)
    xs[j] = (j + 1) * 0x9e3779b97f4a7c15;
  std::vector<cl_ulong> all_moduli(basis.moduli().begin(), basis.moduli().end());
  const cl::Buffer in(context, xs.begin(), xs.end(), true), moduli(context, all_moduli.begin(), all_moduli.end(), true);
  const cl::Buffer residues(context, CL_MEM_READ_WRITE, 8 * n * basis.count()),
      out(context, CL_MEM_WRITE_ONLY, 8 * cubes.size());

  cl::Event reduced, rebuilt;
  const sunzi_cl_submission first{queue(), 0, nullptr, &reduced()};
  check(sunzi_cl_reduce({residues(), 0}, n, {in(), 0}, limbs, {}, n, basis.get(), &first));
  const cl::Event cubed = cube(cl::EnqueueArgs(queue, reduced, cl::NDRange(n, basis.count())), residues, moduli);
  const sunzi_cl_submission last{queue(), 1, &cubed(), &rebuilt()};
  check(sunzi_cl_reconstruct({out(), 0}, basis.limbs(), {}, {residues(), 0}, n, n, SUNZI_UNSIGNED, basis.get(), &last));
  rebuilt.wait();
  queue.enqueueReadBuffer(out, CL_TRUE, 0, 8 * cubes.size(), cubes.data());

  std::size_t right = 0;
  for (std::size_t k = 0; k < n; ++k) {
    mpz_class x, y;
    mpz_import(x.get_mpz_t(), limbs, -1, 8, 0, 0, &xs[k * limbs]);
    mpz_import(y.get_mpz_t(), basis.limbs(), -1, 8, 0, 0, &cubes[k * basis.limbs()]);
    right += y == x * x * x ? 1 : 0;
  }
  std::cout << right << " of " << n << " cubes are right, on " << device.getInfo<CL_DEVICE_NAME>() << '\n';
  return right == n ? 0 : 1;
} catch (const std::exception &error) {
  std::cerr << error.what() << '\n';
  constexpr int exit_no_device = 77;
  std::size_t devices = 0;
  return sunzi_device_count(&devices) == SUNZI_OK ? 2 : exit_no_device;
}
