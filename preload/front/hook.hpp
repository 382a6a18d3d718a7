// One function of the host's, as the front defines it. A short call costs a few comparisons and a jump. Only the first
// call from a library whose GMP or FLINT came late takes a lock, which is the loader's.
#pragma once

#include "preload/front/back.hpp"
#include "preload/front/callers.hpp"
#include "preload/front/report.hpp"

#include <cerrno>
#include <type_traits>

namespace sunzi::preload {

// A taken branch costs as much as all the rest of a short call's way.
[[gnu::always_inline]] inline bool usually(bool condition) { return __builtin_expect(condition ? 1 : 0, 1) != 0; }

// The callers of a function: a list, and shortcuts into it by the return address. None is ever freed, since another
// thread may be reading it.
class Callers {
public:
  // Null, or a caller that may be another's.
  [[nodiscard, gnu::always_inline]] const Caller *guess(const void *address) const {
    return shortcuts_[place_of(address)].load(std::memory_order_acquire);
  }
  void start(const char *symbol, Trust trust);
  // If there is no memory to keep a new caller, it is left in `unkept`.
  const Caller &find(const void *address, const char *symbol, Trust trust, Caller &unkept);

  // Those of all functions, once another library may come to lie in a caller's place.
  static void forget();

private:
  static constexpr size_t places = 256;
  static size_t place_of(const void *address) { return reinterpret_cast<std::uintptr_t>(address) % places; }
  const Caller &meet(const void *address, const char *symbol, Trust trust, Caller &unkept);

  std::atomic<const Caller *> shortcuts_[places] = {}, newest_ = nullptr;
  Caller any_{};
  std::atomic<bool> has_any_ = false, is_listed_ = false;
  Callers *next_ = nullptr;
};

// SizeOf takes the arguments. One that looks into FLINT's structs takes a Flint before them, and is asked only if that
// is trusted.
template <class Result, class SizeOf, class... Arguments> class Hook {
public:
  // The back is opened for a call of at least `least_opening`.
  constexpr Hook(const char *symbol, Trust trust, Offer<Arguments...> Offers::*offer, size_t least_opening)
      : tally_{symbol}, trust_(trust), offer_(offer), least_opening_(least_opening) {}

  // As the program starts.
  void start() { callers_.start(tally_.symbol, trust_); }

  // `address` is the call's return address.
  [[gnu::always_inline]] Result call(const void *address, Arguments... arguments) {
    const Caller *caller = callers_.guess(address);
    if (usually(caller != nullptr) && usually(caller->holds(address)) &&
        usually(size_of(*caller, arguments...) < least_.load(std::memory_order_relaxed)))
      return original_of(*caller)(arguments...);
    return consider(arguments..., address);
  }

private:
  [[gnu::always_inline]] static size_t size_of(const Caller &caller, Arguments... arguments) {
    if constexpr (std::is_invocable_v<SizeOf, Arguments...>)
      return static_cast<size_t>(SizeOf{}(arguments...));
    else
      return usually(caller.may_be_taken) ? static_cast<size_t>(SizeOf{}(caller.flint, arguments...)) : 0;
  }
  static auto original_of(const Caller &caller) { return reinterpret_cast<Result (*)(Arguments...)>(caller.original); }

  [[gnu::noinline]] Result consider(Arguments... arguments, const void *address) {
    const int host_errno = errno;
    Caller unkept;
    const Caller &caller = callers_.find(address, tally_.symbol, trust_, unkept);
    mp_limb_t result = 0;
    const bool taken = caller.may_be_taken && !is_in_back(address) &&
                       take(result, caller.flint, size_of(caller, arguments...), arguments...);
    errno = host_errno;
    return taken ? static_cast<Result>(result) : original_of(caller)(arguments...);
  }

  bool take(mp_limb_t &result, const Flint &flint, size_t size, Arguments... arguments) {
    const bool opens = is_back_open() || size >= least_opening_ || settings().eager;
    const Offers *offers = opens ? open_back() : nullptr;
    const size_t least = offers != nullptr ? (offers->*offer_).least : has_back_failed() ? SIZE_MAX : least_opening_;
    if (least_.load(std::memory_order_relaxed) != least && !settings().eager)
      least_.store(least, std::memory_order_relaxed);
    if (offers == nullptr || size < least)
      return false;
    const Stopwatch stopwatch;
    if (!(offers->*offer_).take(result, flint, arguments...))
      return false;
    stopwatch.count_in(tally_);
    return true;
  }

  Callers callers_;
  std::atomic<size_t> least_ = 1; // until the first call that may be taken
  Tally tally_;
  Trust trust_;
  Offer<Arguments...> Offers::*offer_;
  size_t least_opening_;
};

template <class Result, class SizeOf, class... Arguments>
constexpr Hook<Result, SizeOf, Arguments...> hook(const char *symbol, Trust trust, Offer<Arguments...> Offers::*offer,
                                                  size_t least_opening, SizeOf) {
  return {symbol, trust, offer, least_opening};
}

} // namespace sunzi::preload
