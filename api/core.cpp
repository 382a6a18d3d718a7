// Options, and what the library says of itself.
#include "api/boundary.hpp"
#include "fft/fftw/shape.hpp"
#include "support/scratch.hpp"
#include "support/team.hpp"

using namespace sunzi;

sunzi_status sunzi_options_create(sunzi_options **out) {
  return creating(out, [&] { return new sunzi_options; });
}

void sunzi_options_destroy(sunzi_options *options) { delete options; }

sunzi_status sunzi_options_set_memory_budget(sunzi_options *options, size_t bytes) {
  return guarded_on(options, "options", [&] { options->memory_budget_bytes = bytes; });
}

sunzi_status sunzi_options_set_max_leaf_moduli(sunzi_options *options, size_t count) {
  return guarded_on(options, "options", [&] { options->max_leaf_moduli = count == 0 ? SIZE_MAX : count; });
}

sunzi_status sunzi_options_set_threads(sunzi_options *options, size_t count) {
  return guarded_on(options, "options", [&] { options->threads = count == 0 ? SIZE_MAX : count; });
}

sunzi_status sunzi_options_set_progress(sunzi_options *options, sunzi_progress progress, void *context) {
  return guarded_on(options, "options", [&] {
    options->progress = progress;
    options->progress_context = context;
  });
}

sunzi_status sunzi_options_set_engine(sunzi_options *options, sunzi_engine engine) {
  return guarded_on(options, "options", [&] {
    // A C caller can pass what the type has no room for in C++.
    if (const auto given = std::bit_cast<int>(engine); given < 0 || given > SUNZI_ENGINE_COMPLEX)
      fail(SUNZI_INVALID_ARGUMENT, "%d is not an engine", given);
    if (engine == SUNZI_ENGINE_FFTW && !fftw::is_available())
      fail(SUNZI_UNAVAILABLE, "this build of sunzi has no FFTW");
    options->engine = engine;
  });
}

sunzi_status sunzi_options_set_strategy(sunzi_options *options, sunzi_strategy strategy) {
  return guarded_on(options, "options", [&] {
    if (static_cast<unsigned>(strategy) > SUNZI_STRATEGY_CACHED)
      fail(SUNZI_INVALID_ARGUMENT, "%d is not a strategy", static_cast<int>(strategy));
    options->strategy = strategy;
  });
}

sunzi_status sunzi_options_set_arity(sunzi_options *options, size_t arity) {
  return guarded_on(options, "options", [&] {
    if (arity == 1 || arity > most_arity)
      fail(SUNZI_INVALID_ARGUMENT, "an arity of %zu was asked for; it must be from 2 to %zu, or 0", arity, most_arity);
    options->arity = arity;
  });
}

const char *sunzi_features(void) {
  static constexpr const char *lists[] = {"",       "fftw",        "threads",        "fftw threads",
                                          "opencl", "fftw opencl", "threads opencl", "fftw threads opencl"};
  return lists[(fftw::is_available() ? 1 : 0) + (has_threads() ? 2 : 0) + (gpu::is_built_in() ? 4 : 0)];
}

const char *sunzi_version(void) { return SUNZI_VERSION; }

sunzi_status sunzi_tier(const char **name) {
  return guarded_on(name, "name", [&] { *name = name_of(active_tier()); });
}

void sunzi_release_scratch(void) {
  Scratch::release();
  Team::release();
}
