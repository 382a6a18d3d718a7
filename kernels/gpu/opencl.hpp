// OpenCL 1.2 through a loader that is opened on first use, with owners and exceptions. Khronos's C++ bindings would
// tie the library to the loader at link time.
#pragma once

#define CL_TARGET_OPENCL_VERSION 120
#include <CL/cl.h>

#include <memory>
#include <string>
#include <vector>

namespace sunzi::gpu {

// clang-format off
#define SUNZI_CL_FUNCTIONS(X) \
  X(clBuildProgram) X(clCreateBuffer) X(clCreateCommandQueue) X(clCreateContext) X(clCreateKernel) \
  X(clCreateProgramWithSource) X(clEnqueueFillBuffer) X(clEnqueueMapBuffer) X(clEnqueueMarkerWithWaitList) \
  X(clEnqueueNDRangeKernel) X(clEnqueueReadBuffer) X(clEnqueueReadBufferRect) X(clEnqueueUnmapMemObject) \
  X(clEnqueueWriteBuffer) X(clEnqueueWriteBufferRect) X(clFinish) \
  X(clFlush) X(clGetCommandQueueInfo) X(clGetDeviceIDs) X(clGetDeviceInfo) X(clGetEventInfo) \
  X(clGetEventProfilingInfo) X(clGetKernelWorkGroupInfo) X(clGetMemObjectInfo) X(clGetPlatformIDs) \
  X(clGetPlatformInfo) X(clGetProgramBuildInfo) X(clReleaseCommandQueue) X(clReleaseContext) X(clReleaseEvent) \
  X(clReleaseKernel) X(clReleaseMemObject) X(clReleaseProgram) X(clRetainContext) X(clSetKernelArg)
// clang-format on

struct Loader {
#define SUNZI_CL_MEMBER(name) decltype(&::name) name; // NOLINT(bugprone-macro-parentheses)
  SUNZI_CL_FUNCTIONS(SUNZI_CL_MEMBER)
#undef SUNZI_CL_MEMBER
};

// Fails if there is no loader, or in the child of a process that has used it, where a driver's threads are gone. Tests
// replace its members.
Loader &loader();
// Whether loader() would return, once it has.
bool is_usable();

// Names the call and the code.
void check(cl_int code, const char *call);

// For a function that returns a code, and for one that makes an object, less its last argument.
#define SUNZI_CL(name, ...) check(loader().name(__VA_ARGS__), #name)
#define SUNZI_CL_MAKE(name, ...) make(loader().name, #name, __VA_ARGS__)

template <class Function, class... Arguments> auto make(Function function, const char *call, Arguments... arguments) {
  cl_int code = CL_SUCCESS;
  auto *made = function(arguments..., &code);
  check(code, call);
  return made;
}

template <auto release> struct Release {
  void operator()(auto *object) const {
    if (is_usable())
      (loader().*release)(object);
  }
};
using Context = std::unique_ptr<_cl_context, Release<&Loader::clReleaseContext>>;
using Event = std::unique_ptr<_cl_event, Release<&Loader::clReleaseEvent>>;
using Kernel = std::unique_ptr<_cl_kernel, Release<&Loader::clReleaseKernel>>;
using Memory = std::unique_ptr<_cl_mem, Release<&Loader::clReleaseMemObject>>;
using ProgramObject = std::unique_ptr<_cl_program, Release<&Loader::clReleaseProgram>>;
using Queue = std::unique_ptr<_cl_command_queue, Release<&Loader::clReleaseCommandQueue>>;

// For the clGet...Info functions.
template <class T, class Function, class... Keys> T query(Function function, Keys... keys) {
  T value{};
  // NOLINTNEXTLINE(bugprone-sizeof-expression): a handle is a pointer
  check(function(keys..., sizeof(T), static_cast<void *>(&value), nullptr), "a query");
  return value;
}
template <class T, class Function, class... Keys> std::vector<T> query_array(Function function, Keys... keys) {
  size_t bytes = 0;
  check(function(keys..., 0, nullptr, &bytes), "a query");
  std::vector<T> values(bytes / sizeof(T) + 1); // text keeps a null
  check(function(keys..., bytes, values.data(), nullptr), "a query");
  return values;
}

// GPUs first. Fails if there is none.
std::vector<cl_device_id> all_devices();
std::string name_of(cl_device_id device);

} // namespace sunzi::gpu
