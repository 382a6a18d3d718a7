// Devices, and the calls on a host's own buffers.
#include "api/boundary.hpp"

#include <cstdio>

using namespace sunzi;

namespace {

template <class Body> sunzi_status on_device(sunzi_device *device, const Body &body) {
  return computing_on(device, "device", [&] { body(*device->shared); });
}

template <class Body>
sunzi_status on_buffers(const sunzi_basis *basis, const sunzi_cl_submission *submission, const Body &body) {
  return computing_on(submission, "submission", [&] {
    if (submission->event != nullptr)
      *submission->event = nullptr;
    require_pointer(basis, "basis");
    require_pointer(submission->queue, "the queue");
    require_array(submission->wait_list, "the wait list", submission->wait_count, 1);
    if (!basis->on_device)
      fail(SUNZI_INVALID_ARGUMENT, "the basis was made without a device");
    body(*basis->on_device);
  });
}

} // namespace

sunzi_status sunzi_device_count(size_t *count) {
  return computing_on(count, "count", [&] {
    *count = 0;
    *count = gpu::device_names().size();
  });
}

sunzi_status sunzi_device_list_name(char *text, size_t size, size_t index) {
  return computing([&] {
    require_array(text, "text", lesser(size, 1), 1);
    const std::vector names = gpu::device_names();
    if (index >= names.size())
      fail(SUNZI_UNAVAILABLE, "there is no OpenCL device %zu; the last is %zu", index, names.size() - 1);
    std::snprintf(text, lesser(size, names[index].size() + 1), "%s", names[index].c_str());
  });
}

sunzi_status sunzi_device_create(sunzi_device **out, size_t index) {
  return creating(out, [&] { return new sunzi_device{gpu::open_device(index)}; });
}

sunzi_status sunzi_device_create_in_context(sunzi_device **out, _cl_context *context, _cl_device_id *id) {
  return creating(out, [&] {
    require_pointer(context, "context");
    require_pointer(id, "id");
    return new sunzi_device{gpu::open_device(context, id)};
  });
}

void sunzi_device_destroy(sunzi_device *device) {
  [[maybe_unused]] const NearestRounding rounding;
  delete device;
}

const char *sunzi_device_name(const sunzi_device *device) {
  return device != nullptr ? device->shared->name().c_str() : "";
}

sunzi_status sunzi_device_set_memory_limit(sunzi_device *device, size_t bytes) {
  return on_device(device, [&](gpu::Device &it) { it.set_memory_limit(bytes); });
}

sunzi_status sunzi_device_set_work_group_limit(sunzi_device *device, size_t items) {
  return on_device(device, [&](gpu::Device &it) { it.set_work_group_limit(items); });
}

sunzi_status sunzi_device_get_times(double *transfer_seconds, double *kernel_seconds, sunzi_device *device) {
  return on_device(device, [&](gpu::Device &it) {
    require_pointer(transfer_seconds, "transfer_seconds");
    require_pointer(kernel_seconds, "kernel_seconds");
    it.get_times(*transfer_seconds, *kernel_seconds);
  });
}

sunzi_status sunzi_options_set_device(sunzi_options *options, sunzi_device *device) {
  return guarded_on(options, "options", [&] { options->device = device != nullptr ? device->shared.get() : nullptr; });
}

sunzi_status sunzi_cl_reduce(sunzi_cl_array residues, size_t stride, sunzi_cl_array xs, size_t limbs,
                             sunzi_cl_array negative, size_t n, const sunzi_basis *basis,
                             const sunzi_cl_submission *submission) {
  return on_buffers(basis, submission, [&](const gpu::DeviceBasis &it) {
    it.enqueue_reduce({residues, stride}, {xs, limbs, negative}, n, *submission);
  });
}

sunzi_status sunzi_cl_reconstruct(sunzi_cl_array xs, size_t limbs, sunzi_cl_array negative, sunzi_cl_array residues,
                                  size_t stride, size_t n, sunzi_range range, const sunzi_basis *basis,
                                  const sunzi_cl_submission *submission) {
  return on_buffers(basis, submission, [&](const gpu::DeviceBasis &it) {
    require_room(limbs, negative.buffer != nullptr || n == 0, range, *basis);
    it.enqueue_reconstruct({xs, limbs, negative}, {residues, stride}, n, range, *submission);
  });
}

sunzi_status sunzi_cl_divide(sunzi_cl_array residues, size_t stride, sunzi_cl_array bad, sunzi_cl_array dens,
                             size_t dens_stride, size_t n, const sunzi_basis *basis,
                             const sunzi_cl_submission *submission) {
  return on_buffers(basis, submission, [&](const gpu::DeviceBasis &it) {
    it.enqueue_divide({residues, stride}, bad, {dens, dens_stride}, n, *submission);
  });
}

sunzi_status sunzi_cl_determinants(sunzi_cl_array dets, sunzi_cl_array matrices, size_t stride, size_t n,
                                   const sunzi_basis *basis, const sunzi_cl_submission *submission) {
  return on_buffers(basis, submission, [&](const gpu::DeviceBasis &it) {
    if (n > size_t{1} << 24)
      fail(SUNZI_TOO_LARGE, "the order %zu is more than the limit of 2^24", n);
    it.enqueue_determinants(dets, {matrices, stride}, n, *submission);
  });
}
