// The way into the back.
#include "preload/back/attempt.hpp"
#include "support/team.hpp"

#include <cstring>

namespace sunzi::preload {

Settings host_settings;

namespace {

// The C library allocates a thread's variables, and its list of destructors, at their first use.
void enter_thread() {
  attempt(false, [](const sunzi_options &) { const Scratch from_the_heap(1024); });
}

} // namespace
} // namespace sunzi::preload

const sunzi::preload::Offers *sunzi_preload_offers(const char *version, const sunzi::preload::Settings *settings) {
  using namespace sunzi::preload;
  static constinit Offers offers{};
  if (std::strcmp(version, SUNZI_VERSION) != 0)
    return nullptr;
  host_settings = *settings;
  host_settings.threads = !sunzi::has_threads() ? 1 : settings->threads == 0 ? SIZE_MAX : settings->threads;
  offers.enter_thread = enter_thread;
  const bool works = attempt(false, [](const sunzi_options &) {
    offer_gmp(offers);
    offer_flint(offers);
  });
  return works ? &offers : nullptr;
}
