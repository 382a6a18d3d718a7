// The device that the tests run on.
#pragma once

#include "kernels/gpu/device.hpp"
#include "tests/reference.hpp"

#include <utility>

namespace sunzi::tests {

// A context, a queue that is out of order if the device has those, and buffers, as a host would have them.
class Host {
public:
  Host() : id_(gpu::all_devices()[0]) {
    using namespace gpu;
    context_.reset(SUNZI_CL_MAKE(clCreateContext, nullptr, 1U, &id_, nullptr, nullptr));
    const auto offered = query<cl_command_queue_properties>(loader().clGetDeviceInfo, id_, CL_DEVICE_QUEUE_PROPERTIES);
    queue_.reset(SUNZI_CL_MAKE(clCreateCommandQueue, context(), id_, offered & CL_QUEUE_OUT_OF_ORDER_EXEC_MODE_ENABLE));
  }

  [[nodiscard]] cl_context context() const { return context_.get(); }
  [[nodiscard]] cl_device_id id() const { return id_; }
  [[nodiscard]] Device device() const { return {context(), id_}; }

  template <class T>
  sunzi_cl_array upload(std::vector<T> contents, size_t offset = 0, cl_mem_flags access = CL_MEM_READ_WRITE) {
    using namespace gpu;
    buffers_.emplace_back(SUNZI_CL_MAKE(clCreateBuffer, context(), access | CL_MEM_COPY_HOST_PTR,
                                        sizeof(T) * contents.size(), contents.data()));
    return {buffers_.back().get(), offset};
  }
  // The whole buffer.
  template <class T> std::vector<T> download(sunzi_cl_array array) {
    using namespace gpu;
    std::vector<T> contents(query<size_t>(loader().clGetMemObjectInfo, array.buffer, CL_MEM_SIZE) / sizeof(T));
    cl_event last = last_.get();
    SUNZI_CL(clEnqueueReadBuffer, queue_.get(), array.buffer, CL_TRUE, 0, sizeof(T) * contents.size(), contents.data(),
             1, &last, nullptr);
    return contents;
  }

  // call(submission) waits for the call before.
  template <class Call> sunzi_status then(Call call) {
    cl_event last = last_.get(), next = nullptr;
    const sunzi_cl_submission submission{queue_.get(), last != nullptr ? 1U : 0U, &last, &next};
    const sunzi_status status = call(&submission);
    if (status == SUNZI_OK)
      last_.reset(next);
    return status;
  }

private:
  cl_device_id id_;
  gpu::Context context_;
  gpu::Queue queue_;
  gpu::Event last_;
  std::vector<gpu::Memory> buffers_;
};

// Each has limits of its own, and all share one build of the kernels.
Device new_device();
gpu::OpenClDevice &inside(const Device &device);

// Replaces one of the loader's functions for a scope.
template <auto member> class Replaced {
public:
  using Function = std::remove_reference_t<decltype(gpu::loader().*member)>;
  static inline Function real = nullptr;

  explicit Replaced(Function stand_in) : place_(gpu::loader().*member) { real = std::exchange(place_, stand_in); }
  ~Replaced() { place_ = real; }
  Replaced(const Replaced &) = delete;
  Replaced &operator=(const Replaced &) = delete;

private:
  Function &place_;
};

// Counts the kernels that the call enqueues.
template <class Call> size_t launches_of(const Call &call) {
  using Launch = Replaced<&gpu::Loader::clEnqueueNDRangeKernel>;
  static size_t launches;
  launches = 0;
  const Launch counted([](auto... arguments) {
    ++launches;
    return Launch::real(arguments...);
  });
  call();
  return launches;
}

} // namespace sunzi::tests
