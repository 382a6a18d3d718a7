// The C++ form of the devices in sunzi/device.h. The sunzi_cl_ calls take a Basis's get().
#ifndef SUNZI_DEVICE_HPP
#define SUNZI_DEVICE_HPP

#include <sunzi/core.hpp>

#include <vector>

namespace sunzi {
inline namespace v1 {

// Copies share one device, and options keep theirs alive.
class Device {
public:
  struct Times {
    double transfer_seconds, kernel_seconds;
  };

  // It throws if there is none.
  [[nodiscard]] static std::vector<std::string> names() {
    std::size_t count = 0;
    detail::check(sunzi_device_count(&count));
    std::vector<std::string> all;
    for (char text[256]; all.size() < count; all.emplace_back(text))
      detail::check(sunzi_device_list_name(text, sizeof text, all.size()));
    return all;
  }

  explicit Device(std::size_t index = 0) {
    sunzi_device *created = nullptr;
    detail::check(sunzi_device_create(&created, index));
    handle_.reset(created, sunzi_device_destroy);
  }
  Device(_cl_context *context, _cl_device_id *id) {
    sunzi_device *created = nullptr;
    detail::check(sunzi_device_create_in_context(&created, context, id));
    handle_.reset(created, sunzi_device_destroy);
  }

  [[nodiscard]] std::string name() const { return sunzi_device_name(get()); }
  Device &memory_limit(std::size_t bytes) {
    detail::check(sunzi_device_set_memory_limit(get(), bytes));
    return *this;
  }
  Device &work_group_limit(std::size_t items) {
    detail::check(sunzi_device_set_work_group_limit(get(), items));
    return *this;
  }
  [[nodiscard]] Times times() const {
    Times so_far{};
    detail::check(sunzi_device_get_times(&so_far.transfer_seconds, &so_far.kernel_seconds, get()));
    return so_far;
  }

  [[nodiscard]] sunzi_device *get() const noexcept { return handle_.get(); }
  // For Options::device.
  operator std::shared_ptr<sunzi_device>() const noexcept { return handle_; }

private:
  std::shared_ptr<sunzi_device> handle_;
};

} // namespace v1
} // namespace sunzi

#endif
