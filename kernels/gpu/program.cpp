// Builds the kernels once for each context, and cuts a long launch into parts.
#include "kernels/gpu/program.hpp"

#include "kernels/gpu/after_fork.hpp"
#include "kernels/gpu/source.hpp"

#include <algorithm>
#include <cstdio>
#include <string_view>

namespace sunzi::gpu {
namespace {

// In the order of Entry.
constexpr const char *entry_names[] = {"multiply", "multiply_narrow", "count_laps",          "divide",
                                       "weigh",    "add_children",    "add_children_narrow", "carry",
                                       "settle",   "reduce_band",     "join_pivots"};

Context retained(cl_context context) {
  SUNZI_CL(clRetainContext, context);
  return Context(context);
}

ProgramObject build(cl_context context, cl_device_id device) {
  if (query<cl_bool>(loader().clGetDeviceInfo, device, CL_DEVICE_ENDIAN_LITTLE) == CL_FALSE)
    fail(SUNZI_UNAVAILABLE, "the device is big-endian");
  const char *source = kernel_source;
  ProgramObject program(SUNZI_CL_MAKE(clCreateProgramWithSource, context, 1U, &source, nullptr));
  char flags[96];
  std::snprintf(flags, sizeof flags, "-cl-std=CL1.2 -DDEPTH=%zu -DMOST_TERMS=%zu -DBAND=%zu -DSHARED=%zu", depth,
                most_terms, band, shared);
  const cl_int code = loader().clBuildProgram(program.get(), 1, &device, flags, nullptr, nullptr);
  if (code == CL_BUILD_PROGRAM_FAILURE) {
    const std::vector log =
        query_array<char>(loader().clGetProgramBuildInfo, program.get(), device, CL_PROGRAM_BUILD_LOG);
    const std::string_view text = log.data();
    const size_t error = text.find("error"), line = error == std::string_view::npos ? 0 : text.rfind('\n', error) + 1;
    fail(SUNZI_DEVICE_ERROR, "the OpenCL kernels failed to build: %s", log.data() + line);
  }
  check(code, "clBuildProgram");
  return program;
}

} // namespace

// A program retains its context, so no other can have the same address.
std::shared_ptr<Program> Program::on(cl_context context, cl_device_id device) {
  static std::mutex mutex;
  static std::vector<std::weak_ptr<Program>> built;
  loader();
  const std::lock_guard lock(mutex);
  std::erase_if(built, [](const std::weak_ptr<Program> &known) { return known.expired(); });
  for (const std::weak_ptr<Program> &known : built)
    if (std::shared_ptr program = known.lock(); program && program->context() == context && program->device_ == device)
      return program;
  require_living_driver(context, device);
  auto program = std::make_shared<Program>(context, device);
  built.push_back(program);
  return program;
}

Program::Program(cl_context context, cl_device_id device)
    : context_(retained(context)), device_(device), program_(build(context, device)) {
  const auto info = loader().clGetDeviceInfo;
  largest_buffer_bytes_ = query<cl_ulong>(info, device, CL_DEVICE_MAX_MEM_ALLOC_SIZE);
  compute_units_ = query<cl_uint>(info, device, CL_DEVICE_MAX_COMPUTE_UNITS);
  most_items_ = query<size_t>(info, device, CL_DEVICE_MAX_WORK_GROUP_SIZE);
  most_sides_ = query_array<size_t>(info, device, CL_DEVICE_MAX_WORK_ITEM_SIZES);
  size_t own_local_bytes = 0;
  for (const char *name : entry_names) {
    Kernel made(SUNZI_CL_MAKE(clCreateKernel, program_.get(), name));
    const auto of_kernel = loader().clGetKernelWorkGroupInfo;
    most_items_ = lesser(most_items_, query<size_t>(of_kernel, made.get(), device, CL_KERNEL_WORK_GROUP_SIZE));
    // With its arguments not yet set, this leaves out the tile.
    own_local_bytes =
        greater(own_local_bytes, query<cl_ulong>(of_kernel, made.get(), device, CL_KERNEL_LOCAL_MEM_SIZE));
    kernels_.push_back(std::move(made));
  }
  const auto local_bytes = query<cl_ulong>(info, device, CL_DEVICE_LOCAL_MEM_SIZE);
  free_local_bytes_ = local_bytes - lesser(local_bytes, own_local_bytes);
}

bool Program::is_cpu() const {
  return query<cl_device_type>(loader().clGetDeviceInfo, device_, CL_DEVICE_TYPE) == CL_DEVICE_TYPE_CPU;
}

Tile Program::tile_within(size_t items) const {
  for (items = lesser(items, most_items_); items != 0; items /= 2) {
    const size_t width = lesser(size_t{1} << (bit_length(items) - 1) / 2, most_sides_[0]);
    const Tile tile{width, lesser(items / width, most_sides_[1])};
    if (tile.local_bytes() <= free_local_bytes_)
      return tile;
  }
  fail(SUNZI_UNAVAILABLE, "the device has only %zu bytes of local memory", free_local_bytes_);
}

Memory Program::allocate(size_t words, const Word *contents) const {
  if (words > largest_buffer_bytes_ / 8)
    fail(SUNZI_TOO_LARGE, "a buffer of %zu bytes is more than the device's largest, of %zu", 8 * words,
         largest_buffer_bytes_);
  const bool filled = contents != nullptr && words != 0;
  const cl_mem_flags flags = filled ? CL_MEM_READ_ONLY | CL_MEM_COPY_HOST_PTR : CL_MEM_READ_WRITE;
  return Memory(SUNZI_CL_MAKE(clCreateBuffer, context(), flags, 8 * greater(words, 1),
                              const_cast<Word *>(filled ? contents : nullptr)));
}

// A flush after each lets the driver submit it apart from the next.
template <class Function, class... Arguments>
void Chain::enqueue(Function function, const char *call, bool is_transfer, Arguments... arguments) {
  cl_event last = commands_.empty() ? nullptr : commands_.back().event.get(), made = nullptr;
  const std::span<const cl_event> waits = commands_.empty() ? waits_ : std::span<const cl_event>(&last, 1);
  check(
      function(queue_, arguments..., static_cast<cl_uint>(waits.size()), waits.empty() ? nullptr : waits.data(), &made),
      call);
  commands_.push_back({Event(made), is_transfer});
  check(cl_.clFlush(queue_), "clFlush");
}

void Chain::launch_in_parts(Extent extent, size_t products_per_item) {
  // Older GPUs take no more groups along a side.
  constexpr size_t most_groups = 65535;
  if (std::ranges::count(extent, 0U) != 0)
    return;
  const Tile tile = launching_.tile;
  const Extent local{tile.width, tile.height, 1};
  Extent step, size;
  size_t groups =
      greater(launching_.most_products / (tile.items() * greater(products_per_item, 1)), launching_.least_groups);
  for (size_t side = 0; side < 3; ++side) {
    extent[side] = round_up(extent[side], local[side]);
    step[side] = lesser(extent[side], std::clamp<size_t>(groups, 1, most_groups) * local[side]);
    groups /= step[side] / local[side];
  }
  for (Extent at{}; at[2] < extent[2]; at[2] += step[2])
    for (at[1] = 0; at[1] < extent[1]; at[1] += step[1])
      for (at[0] = 0; at[0] < extent[0]; at[0] += step[0]) {
        for (size_t side = 0; side < 3; ++side)
          size[side] = lesser(step[side], extent[side] - at[side]);
        enqueue(cl_.clEnqueueNDRangeKernel, "clEnqueueNDRangeKernel", false, kernel_, 3U, at.data(), size.data(),
                local.data());
      }
}

void Chain::clear(Array array, size_t element_bytes, size_t count) {
  const Word zero = 0;
  if (array.buffer != nullptr && count != 0)
    enqueue(cl_.clEnqueueFillBuffer, "clEnqueueFillBuffer", false, array.buffer, &zero, element_bytes,
            element_bytes * array.offset, element_bytes * count);
}

template <class Whole, class Rectangle, class Void>
void Chain::transfer(Whole whole, Rectangle rectangle, Array device, HostRows<Void> host) {
  if (host.bytes == 0 || host.count == 0)
    return;
  if (host.count == 1 || host.pitch == host.bytes)
    return enqueue(whole, "a transfer", true, device.buffer, cl_bool{CL_FALSE}, 8 * device.offset,
                   host.bytes * host.count, host.start);
  const Extent there{8 * device.offset, 0, 0}, here{}, region{host.bytes, host.count, 1};
  enqueue(rectangle, "a transfer of rows", true, device.buffer, cl_bool{CL_FALSE}, there.data(), here.data(),
          region.data(), host.bytes, size_t{0}, host.pitch, size_t{0}, host.start);
}

void Chain::write(Array to, HostRows<const void> from) {
  transfer(cl_.clEnqueueWriteBuffer, cl_.clEnqueueWriteBufferRect, to, from);
}

void Chain::read(HostRows<void> to, Array from) {
  transfer(cl_.clEnqueueReadBuffer, cl_.clEnqueueReadBufferRect, from, to);
}

cl_event Chain::end() {
  if (commands_.empty())
    enqueue(cl_.clEnqueueMarkerWithWaitList, "clEnqueueMarkerWithWaitList", false);
  return commands_.back().event.release();
}

} // namespace sunzi::gpu
