// Plans come from the library's own copy of FFTW, which no host can reach; see meson.build. They are estimated, so they
// neither take long nor touch the arrays, and are kept for good.
#include "fft/fftw/plans.hpp"

#include "support/turn.hpp"

#include <fftw3.h>

#define SUNZI_OWN(name) extern "C" __attribute__((visibility("hidden"))) decltype(name) sunzi_##name
SUNZI_OWN(fftw_plan_dft_1d);
SUNZI_OWN(fftw_plan_dft_r2c_1d);
SUNZI_OWN(fftw_plan_dft_c2r_1d);
SUNZI_OWN(fftw_execute_dft);
SUNZI_OWN(fftw_execute_dft_r2c);
SUNZI_OWN(fftw_execute_dft_c2r);

namespace sunzi::fftw {
namespace {

constinit Turn planner;

// Each instance has its own plans, one for each length. A planner that was left halfway is never entered again.
template <auto make_plan, auto execute, auto... direction, class In, class Out>
bool run(In *in, Out *out, size_t length) {
  static constinit std::atomic<fftw_plan> plans[64] = {};
  std::atomic<fftw_plan> &plan = plans[2 * bit_length(length) + (length % 3 == 0 ? 1 : 0)];
  if (plan == nullptr)
    if (const Turn::Holder holder(planner, Turn::Overdue::give_up); holder.has_turn() && plan == nullptr)
      plan = make_plan(static_cast<int>(length), in, out, direction..., FFTW_ESTIMATE);
  auto *ready = plan.load();
  if (ready != nullptr)
    execute(ready, in, out);
  return ready != nullptr;
}

fftw_complex *as_complex(double *x) { return reinterpret_cast<fftw_complex *>(x); }

} // namespace

bool real_forward(double *x, size_t length) {
  return run<sunzi_fftw_plan_dft_r2c_1d, sunzi_fftw_execute_dft_r2c>(x, as_complex(x), length);
}

bool real_inverse(double *x, size_t length) {
  return run<sunzi_fftw_plan_dft_c2r_1d, sunzi_fftw_execute_dft_c2r>(as_complex(x), x, length);
}

bool complex_forward(double *x, size_t length) {
  return run<sunzi_fftw_plan_dft_1d, sunzi_fftw_execute_dft, FFTW_FORWARD>(as_complex(x), as_complex(x), length);
}

} // namespace sunzi::fftw
