// A driver's threads do not survive a fork. If the parent had started it, the child's commands are accepted and never
// run, and OpenCL has no call that says so.
#pragma once

#include "kernels/gpu/opencl.hpp"

namespace sunzi::gpu {

// In the child of a fork, fails unless the device completes a tiny command in a few seconds. Elsewhere it does nothing,
// so a device that is merely busy is waited for.
void require_living_driver(cl_context context, cl_device_id device);

} // namespace sunzi::gpu
