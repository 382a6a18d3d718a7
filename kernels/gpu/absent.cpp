// Stands in for the device path in a build without OpenCL.
#include "kernels/gpu/gpu.hpp"

namespace sunzi::gpu {
namespace {

[[noreturn]] void fail_absent() { fail(SUNZI_UNAVAILABLE, "this build of sunzi has no OpenCL"); }

} // namespace

bool is_built_in() { return false; }
std::vector<std::string> device_names() { fail_absent(); }
std::shared_ptr<Device> open_device(size_t /*index*/) { fail_absent(); }
std::shared_ptr<Device> open_device(_cl_context * /*context*/, _cl_device_id * /*device*/) { fail_absent(); }

} // namespace sunzi::gpu
