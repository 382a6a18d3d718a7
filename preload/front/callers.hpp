// Whose function a call was meant for. A process may hold several GMPs and FLINTs, as Python's wheels bring their own,
// and the loader sends the calls for all of them here. The return address tells the calling library, and so the
// original.
#pragma once

#include "preload/flint_types.hpp"

namespace sunzi::preload {

// What must be known of a library before its calls are taken.
enum class Trust { any_gmp, checked_gmp, checked_flint };

// One library's calls of one function.
struct Caller {
  std::uintptr_t start, length; // of its code
  void *original;
  bool may_be_taken;
  Flint flint;
  const Caller *next;

  [[nodiscard]] bool holds(const void *address) const {
    return reinterpret_cast<std::uintptr_t>(address) - start < length;
  }
};

// The original stays loaded for good. If there is none, this ends the process, as the loader would have.
Caller find_caller(const void *address, const char *symbol, Trust trust);

// A function that the program's own libraries define is the original for every caller, now and later. If they do not,
// the result has no original.
Caller find_any_caller(const char *symbol, Trust trust);

// Gives a caller whose range is the library at that address.
Caller library_at(const void *address);

// How many libraries have been unloaded so far.
unsigned long long unloadings();

// Whether sunzi may stand in for the library with this handle. It also fills in `flint`.
bool is_trusted(void *library, Trust trust, Flint &flint);

} // namespace sunzi::preload
