// Opens devices, and runs the jobs on the host's memory through a device's pipeline, one at a time.
#include "kernels/gpu/device.hpp"

#include "costs/crossovers.hpp"
#include "kernels/gpu/transfers.hpp"

namespace sunzi::gpu {

OpenClDevice::OpenClDevice(cl_context context, cl_device_id device)
    : program_(Program::on(context, device)), name_(name_of(device)), pipeline_(*program_) {
  settings_.launching.least_groups = program_->compute_units();
  settings_.launching.piece_words = program_->is_cpu() ? costs::cpu_device_piece_words : costs::device_piece_words;
  set_memory_limit(0);
  set_work_group_limit(0);
}

std::unique_lock<std::mutex> OpenClDevice::hold(std::mutex &mutex) {
  loader();
  return std::unique_lock(mutex);
}

void OpenClDevice::set_memory_limit(size_t bytes) {
  const auto all_bytes = query<cl_ulong>(loader().clGetDeviceInfo, program_->device(), CL_DEVICE_GLOBAL_MEM_SIZE);
  const auto pipeline_lock = hold(pipeline_mutex_), lock = hold(settings_mutex_);
  settings_.lane_words =
      lesser((bytes != 0 ? lesser(bytes, all_bytes) : all_bytes / 2) / 2, program_->largest_buffer_bytes()) / 8;
  pipeline_.release();
}

void OpenClDevice::set_work_group_limit(size_t items) {
  const auto lock = hold(settings_mutex_);
  const size_t usual = program_->is_cpu() ? costs::cpu_device_group_items : costs::device_group_items;
  settings_.launching.tile = program_->tile_within(items != 0 ? items : usual);
}

void OpenClDevice::set_launch_limit(size_t products) {
  const auto lock = hold(settings_mutex_);
  settings_.launching.most_products = products;
  settings_.launching.least_groups = 1;
}

void OpenClDevice::get_times(double &transfer_seconds, double &kernel_seconds) {
  const auto lock = hold(pipeline_mutex_);
  transfer_seconds = 1e-9 * static_cast<double>(pipeline_.transfer_nanoseconds);
  kernel_seconds = 1e-9 * static_cast<double>(pipeline_.kernel_nanoseconds);
}

OpenClDevice::Settings OpenClDevice::settings() {
  const auto lock = hold(settings_mutex_);
  return settings_;
}

void OpenClDevice::run(const Job &job, size_t n) {
  const auto lock = hold(pipeline_mutex_);
  const Settings now = settings();
  pipeline_.run(job, n, 2, now.lane_words, now.launching);
}

// A prime also takes its tables, and a few words in each piece of entries.
size_t OpenClDevice::matrices_held(size_t n) {
  const size_t words = n * n + ModulusTables::bytes(1, depth) / 8, lane_words = settings().lane_words;
  if (words > lane_words)
    fail(SUNZI_TOO_LARGE, "a matrix takes %zu bytes on the device, where a piece may have %zu", 8 * words,
         8 * lane_words);
  return lane_words / words;
}

// The matrices take the place of the second lane.
std::vector<Word> OpenClDevice::determinants(std::span<const Word> primes, size_t n, const Operands &entries) {
  const auto lock = hold(pipeline_mutex_);
  const Settings now = settings();
  pipeline_.release();
  const ModulusTables tables(*program_, primes, nullptr, depth);
  const Memory memory = program_->allocate(primes.size() * n * n);
  const Rows matrices{{memory.get(), 0}, n * n};
  std::vector<unsigned char> bad(primes.size());
  std::vector<Word> dets(primes.size());
  const Reduction reduction({nullptr, matrices.words, matrices.stride, primes.size(), bad.data()}, n * n, entries,
                            [&](size_t /*limbs*/) { return Reducing{tables}; });
  pipeline_.run(reduction, n * n, 1, now.lane_words, now.launching);
  pipeline_.run(Determinants(dets.data(), matrices, n, tables), 1, 1, now.lane_words, now.launching);
  for (size_t i = 0; i < primes.size(); ++i)
    dets[i] = bad[i] != 0 ? primes[i] : dets[i];
  return dets;
}

bool is_built_in() { return true; }

std::vector<std::string> device_names() {
  std::vector<std::string> names;
  for (cl_device_id device : all_devices())
    names.push_back(name_of(device));
  return names;
}

std::shared_ptr<Device> open_device(size_t index) {
  const std::vector devices = all_devices();
  if (index >= devices.size())
    fail(SUNZI_UNAVAILABLE, "there is no OpenCL device %zu; the last is %zu", index, devices.size() - 1);
  auto *platform = query<cl_platform_id>(loader().clGetDeviceInfo, devices[index], CL_DEVICE_PLATFORM);
  const cl_context_properties properties[] = {CL_CONTEXT_PLATFORM, reinterpret_cast<cl_context_properties>(platform),
                                              0};
  const Context context(SUNZI_CL_MAKE(clCreateContext, &properties[0], 1U, &devices[index], nullptr, nullptr));
  return open_device(context.get(), devices[index]);
}

std::shared_ptr<Device> open_device(cl_context context, cl_device_id device) {
  return std::make_shared<OpenClDevice>(context, device);
}

} // namespace sunzi::gpu
