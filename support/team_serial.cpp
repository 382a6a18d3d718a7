// Without oneTBB nobody is recruited, so a team's loops never leave the header.
#include "support/team.hpp"

namespace sunzi {

bool has_threads() { return false; }

void Team::recruit(size_t /*threads*/) {}
void Team::dismiss() {}
void Team::release() {}
void Team::share(size_t /*count*/, void (* /*call*/)(const void *, size_t), const void * /*task*/) const {}

void Team::isolate(void (*call)(const void *), const void *task) { call(task); }

} // namespace sunzi
