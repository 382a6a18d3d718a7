// The lists of callers.
#include "preload/front/hook.hpp"

#include "preload/signals.hpp"

#include <cstdlib>
#include <new>

namespace sunzi::preload {
namespace {

std::atomic<Callers *> lists_in_use;

} // namespace

void Callers::start(const char *symbol, Trust trust) {
  any_ = find_any_caller(symbol, trust);
  has_any_ = any_.original != nullptr;
}

// A shortcut stays with its first caller, so that two do not fight over it.
const Caller &Callers::find(const void *address, const char *symbol, Trust trust, Caller &unkept) {
  const Caller *caller = has_any_ ? &any_ : newest_.load();
  while (caller != nullptr && !caller->holds(address))
    caller = caller->next;
  if (caller == nullptr)
    return meet(address, symbol, trust, unkept);
  if (guess(address) == nullptr)
    shortcuts_[place_of(address)] = caller;
  return *caller;
}

const Caller &Callers::meet(const void *address, const char *symbol, Trust trust, Caller &unkept) {
  const HeldSignals held;
  if (!is_listed_.exchange(true))
    for (next_ = lists_in_use; !lists_in_use.compare_exchange_weak(next_, this);) {
    }
  unkept = find_caller(address, symbol, trust);
  void *room = std::malloc(sizeof(Caller));
  if (room == nullptr)
    return unkept;
  auto *kept = new (room) Caller(unkept);
  for (kept->next = newest_; !newest_.compare_exchange_weak(kept->next, kept);) {
  }
  return *kept;
}

void Callers::forget() {
  for (Callers *list = lists_in_use; list != nullptr; list = list->next_) {
    list->newest_ = nullptr;
    for (std::atomic<const Caller *> &shortcut : list->shortcuts_)
      shortcut.store(nullptr, std::memory_order_relaxed);
  }
}

} // namespace sunzi::preload
