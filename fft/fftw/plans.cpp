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

using Plans = std::atomic<fftw_plan>[64];

// A planner that was left halfway is never entered again.
template <class MakePlan> fftw_plan plan_for(Plans &plans, size_t length, MakePlan make_plan) {
  std::atomic<fftw_plan> &plan = plans[2 * bit_length(length) + (length % 3 == 0 ? 1 : 0)];
  if (plan == nullptr)
    if (const Turn::Holder holder(planner, Turn::Overdue::give_up); holder.has_turn() && plan == nullptr)
      plan = make_plan(static_cast<int>(length));
  return plan;
}

fftw_complex *as_complex(double *x) { return reinterpret_cast<fftw_complex *>(x); }

} // namespace

bool real_forward(double *x, size_t length) {
  static Plans plans;
  auto *plan =
      plan_for(plans, length, [x](int n) { return sunzi_fftw_plan_dft_r2c_1d(n, x, as_complex(x), FFTW_ESTIMATE); });
  if (plan != nullptr)
    sunzi_fftw_execute_dft_r2c(plan, x, as_complex(x));
  return plan != nullptr;
}

bool real_inverse(double *x, size_t length) {
  static Plans plans;
  auto *plan =
      plan_for(plans, length, [x](int n) { return sunzi_fftw_plan_dft_c2r_1d(n, as_complex(x), x, FFTW_ESTIMATE); });
  if (plan != nullptr)
    sunzi_fftw_execute_dft_c2r(plan, as_complex(x), x);
  return plan != nullptr;
}

bool complex_forward(double *x, size_t length) {
  static Plans plans;
  auto *plan = plan_for(plans, length, [x](int n) {
    return sunzi_fftw_plan_dft_1d(n, as_complex(x), as_complex(x), FFTW_FORWARD, FFTW_ESTIMATE);
  });
  if (plan != nullptr)
    sunzi_fftw_execute_dft(plan, as_complex(x), as_complex(x));
  return plan != nullptr;
}

} // namespace sunzi::fftw
