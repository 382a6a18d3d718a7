// Asks the system whether this process is a fork, and only then tries the device.
#include "kernels/gpu/after_fork.hpp"

#include "support/failure.hpp"
#include "support/files.hpp"

#include <chrono>
#include <cstring>
#include <thread>

namespace sunzi::gpu {
namespace {

constexpr std::chrono::seconds patience(3);

// Linux flags a process that was forked and has run no new program since. Where that cannot be read, any may be one.
bool may_be_forked() {
  constexpr unsigned forked_without_exec = 0x40;
  const File stat(std::fopen("/proc/self/stat", "re"));
  char line[256] = {};
  // The flags are the seventh field after the program's name, which ends at the last bracket.
  const char *name_end =
      stat && std::fread(line, 1, sizeof line - 1, stat.get()) != 0 ? std::strrchr(line, ')') : nullptr;
  unsigned flags = 0;
  return name_end == nullptr || std::sscanf(name_end, ") %*s %*s %*s %*s %*s %*s %u", &flags) != 1 ||
         (flags & forked_without_exec) != 0;
}

} // namespace

void require_living_driver(cl_context context, cl_device_id device) {
  if (!may_be_forked())
    return;
  Queue queue(SUNZI_CL_MAKE(clCreateCommandQueue, context, device, cl_command_queue_properties{0}));
  Memory word(SUNZI_CL_MAKE(clCreateBuffer, context, cl_mem_flags{CL_MEM_READ_WRITE}, sizeof(cl_ulong), nullptr));
  const cl_ulong zero = 0;
  cl_event made = nullptr;
  SUNZI_CL(clEnqueueFillBuffer, queue.get(), word.get(), &zero, sizeof zero, 0, sizeof zero, 0, nullptr, &made);
  const Event filled(made);
  SUNZI_CL(clFlush, queue.get());
  const auto due = std::chrono::steady_clock::now() + patience;
  while (query<cl_int>(loader().clGetEventInfo, made, CL_EVENT_COMMAND_EXECUTION_STATUS) > CL_COMPLETE) {
    if (std::chrono::steady_clock::now() > due) {
      // Releasing these might wait for the command.
      std::ignore = queue.release();
      std::ignore = word.release();
      fail(SUNZI_DEVICE_ERROR, "the device does not answer: OpenCL does not survive a fork if the parent has used it");
    }
    std::this_thread::sleep_for(std::chrono::microseconds(200));
  }
}

} // namespace sunzi::gpu
