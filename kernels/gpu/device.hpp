// An OpenCL device with its limits and its pipeline.
#pragma once

#include "kernels/gpu/pipeline.hpp"

namespace sunzi::gpu {

class OpenClDevice final : public Device {
public:
  struct Settings {
    Launching launching;
    size_t lane_words; // half of the memory limit, and within the largest buffer
  };

  OpenClDevice(cl_context context, cl_device_id device);

  [[nodiscard]] const std::string &name() const override { return name_; }
  void set_memory_limit(size_t bytes) override;
  void set_work_group_limit(size_t items) override;
  void set_launch_limit(size_t products);
  void get_times(double &transfer_seconds, double &kernel_seconds) override;

  std::unique_ptr<const DeviceBasis> adopt(const PlannedBasis &basis) override;
  size_t matrices_held(size_t n) override;
  std::vector<Word> determinants(std::span<const Word> primes, size_t n, const Operands &entries) override;

  Program &program() { return *program_; }
  Settings settings();
  void run(const Job &job, size_t n);

private:
  // Fails first in a forked child, where the lock might be held for good.
  [[nodiscard]] static std::unique_lock<std::mutex> hold(std::mutex &mutex);

  std::shared_ptr<Program> program_;
  std::string name_;
  std::mutex settings_mutex_, pipeline_mutex_;
  Settings settings_{};
  Pipeline pipeline_;
};

} // namespace sunzi::gpu
