// Opens the loader, lists the devices, and turns codes into failures.
#include "kernels/gpu/opencl.hpp"

#include "support/failure.hpp"

#include <algorithm>

#include <dlfcn.h>
#include <unistd.h>

namespace sunzi::gpu {
namespace {

#ifdef __APPLE__
constexpr const char *loader_name = "/System/Library/Frameworks/OpenCL.framework/OpenCL";
#else
constexpr const char *loader_name = "libOpenCL.so.1";
#endif

// The loader's code for a system with no driver.
constexpr cl_int platform_not_found = -1001;

// It is never closed, since drivers leave threads behind.
struct OpenLoader : Loader {
  OpenLoader() : Loader{} {
    void *library = dlopen(loader_name, RTLD_NOW | RTLD_LOCAL);
    if (library == nullptr)
      fail(SUNZI_UNAVAILABLE, "OpenCL is not installed: %s", dlerror());
    const auto find = [library]<class Function>(Function &function, const char *name) {
      function = reinterpret_cast<Function>(dlsym(library, name));
      if (function == nullptr)
        fail(SUNZI_UNAVAILABLE, "%s lacks %s, which OpenCL 1.2 has", loader_name, name);
    };
#define SUNZI_CL_FIND(name) find(name, #name);
    SUNZI_CL_FUNCTIONS(SUNZI_CL_FIND)
  }

  pid_t process = getpid();
};

OpenLoader &open_loader() {
  static OpenLoader opened;
  return opened;
}

const char *meaning_of(cl_int code) {
  switch (code) {
  case CL_MEM_OBJECT_ALLOCATION_FAILURE:
  case CL_INVALID_BUFFER_SIZE:
    return "the device's memory is exhausted";
  case CL_OUT_OF_RESOURCES:
    return "the device is out of resources";
  case CL_OUT_OF_HOST_MEMORY:
    return "the driver is out of the host's memory";
  case CL_DEVICE_NOT_AVAILABLE:
    return "the device is not available";
  case CL_COMPILER_NOT_AVAILABLE:
    return "the driver has no compiler";
  case CL_INVALID_EVENT_WAIT_LIST:
    return "the wait list is not valid";
  default:
    return "the driver reports a failure";
  }
}

} // namespace

bool is_usable() { return open_loader().process == getpid(); }

Loader &loader() {
  if (!is_usable())
    fail(SUNZI_DEVICE_ERROR, "OpenCL was in use before this process was forked, and does not survive that");
  return open_loader();
}

void check(cl_int code, const char *call) {
  if (code != CL_SUCCESS)
    fail(SUNZI_DEVICE_ERROR, "%s: %s gave OpenCL error %d", meaning_of(code), call, code);
}

std::vector<cl_device_id> all_devices() {
  cl_uint count = 0;
  if (const cl_int code = loader().clGetPlatformIDs(0, nullptr, &count); code != platform_not_found)
    check(code, "clGetPlatformIDs");
  if (count == 0)
    fail(SUNZI_UNAVAILABLE, "no OpenCL driver is installed");
  std::vector<cl_platform_id> platforms(count);
  SUNZI_CL(clGetPlatformIDs, count, platforms.data(), nullptr);
  std::vector<cl_device_id> devices;
  // One broken driver does not hide the others' devices.
  for (cl_platform_id platform : platforms)
    if (loader().clGetDeviceIDs(platform, CL_DEVICE_TYPE_ALL, 0, nullptr, &count) == CL_SUCCESS && count != 0) {
      devices.resize(devices.size() + count);
      SUNZI_CL(clGetDeviceIDs, platform, CL_DEVICE_TYPE_ALL, count, &devices[devices.size() - count], nullptr);
    }
  if (devices.empty())
    fail(SUNZI_UNAVAILABLE, "no OpenCL driver offers a device");
  for (auto device = devices.begin(), after_gpus = device; device != devices.end(); ++device)
    if ((query<cl_device_type>(loader().clGetDeviceInfo, *device, CL_DEVICE_TYPE) & CL_DEVICE_TYPE_GPU) != 0)
      after_gpus = std::rotate(after_gpus, device, device + 1);
  return devices;
}

std::string name_of(cl_device_id device) {
  const auto info = loader().clGetDeviceInfo;
  const auto type = query<cl_device_type>(info, device, CL_DEVICE_TYPE);
  std::string name = query_array<char>(info, device, CL_DEVICE_NAME).data();
  name.append((type & CL_DEVICE_TYPE_CPU) != 0   ? " (CPU, "
              : (type & CL_DEVICE_TYPE_GPU) != 0 ? " (GPU, "
                                                 : " (accelerator, ");
  auto *platform = query<cl_platform_id>(info, device, CL_DEVICE_PLATFORM);
  return name.append(query_array<char>(loader().clGetPlatformInfo, platform, CL_PLATFORM_NAME).data()).append(")");
}

} // namespace sunzi::gpu
