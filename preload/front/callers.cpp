// Repeats the loader's search for a symbol, as it would have gone without this library.
#include "preload/front/callers.hpp"

#include <algorithm>
#include <climits>
#include <cstdio>
#include <cstring>

#include <dlfcn.h>
#include <link.h>
#include <unistd.h>

namespace sunzi::preload {
namespace {

// A loaded library, or the program.
struct Object {
  size_t place = SIZE_MAX; // in the order of loading
  std::uintptr_t start = 0, end = 0;
  char name[PATH_MAX] = {};

  [[nodiscard]] bool exists() const { return place != SIZE_MAX; }
  [[nodiscard]] bool holds(const void *address) const {
    return reinterpret_cast<std::uintptr_t>(address) - start < end - start;
  }
  // The program has no name. Its scope is the global one.
  [[nodiscard]] void *open() const {
    return exists() ? dlopen(*name != 0 ? name : nullptr, RTLD_LAZY | RTLD_NOLOAD) : nullptr;
  }
};

// The loader holds a lock during the walk, so the object is copied out, and opened later.
template <class Matches> Object first_object(const Matches &matches) {
  struct Walk {
    const Matches &matches;
    Object object{};
    size_t count = 0;
  } walk{matches};
  const auto visit = [](dl_phdr_info *info, size_t, void *state) {
    auto &[is_wanted, object, count] = *static_cast<Walk *>(state);
    object.place = count++;
    object.start = UINTPTR_MAX;
    object.end = 0;
    for (const auto *segment = info->dlpi_phdr; segment != info->dlpi_phdr + info->dlpi_phnum; ++segment)
      if (segment->p_type == PT_LOAD) {
        object.start = std::min(object.start, info->dlpi_addr + segment->p_vaddr);
        object.end = std::max(object.end, info->dlpi_addr + segment->p_vaddr + segment->p_memsz);
      }
    if (!is_wanted(object))
      return 0;
    std::snprintf(object.name, sizeof object.name, "%s", info->dlpi_name);
    return 1;
  };
  if (dl_iterate_phdr(visit, &walk) == 0)
    walk.object.place = SIZE_MAX;
  return walk.object;
}

Object object_at(const void *address) {
  return first_object([address](const Object &object) { return object.holds(address); });
}

// In the object or in what it needs. What comes before this library is a wrapper or a stub that leads here, and so is
// any copy of it. Those are passed over, or two would call each other for ever.
void *defined_under(const Object &object, const char *symbol) {
  void *handle = object.open();
  if (handle == nullptr)
    return nullptr;
  void *found = dlsym(handle, symbol), *front = dlsym(handle, "sunzi_preload_version");
  dlclose(handle);
  if (found == nullptr || (front != nullptr && object_at(front).holds(found)))
    return nullptr;
  return object_at(found).place > object_at(reinterpret_cast<void *>(&defined_under)).place ? found : nullptr;
}

void *find_original(const Object &caller, const char *symbol, Trust trust) {
  void *global = dlsym(RTLD_NEXT, symbol), *own = defined_under(caller, symbol);
  // The global scope comes first, unless the caller was bound before that had the symbol.
  if (global != nullptr && (own == nullptr || object_at(global).place <= std::max(caller.place, object_at(own).place)))
    return global;
  // After a tail call, the return address may lie in a library that knows nothing of the symbol.
  for (size_t place = 0; own == nullptr; ++place) {
    const Object next = first_object([place](const Object &object) { return object.place == place; });
    if (!next.exists())
      break;
    own = defined_under(next, symbol);
  }
  // The linker drops GMP from a program that calls nothing but what this library defines.
  if (own == nullptr && trust != Trust::checked_flint)
    if (void *gmp = dlopen("libgmp.so.10", RTLD_LAZY))
      own = dlsym(gmp, symbol);
  return own;
}

// The handle is never closed.
void examine_original(Caller &caller, Trust trust) {
  void *library = object_at(caller.original).open();
  caller.may_be_taken = library != nullptr && is_trusted(library, trust, caller.flint);
}

} // namespace

// Code that was generated at run time is in no library.
Caller library_at(const void *address) {
  const Object object = object_at(address);
  Caller caller{};
  caller.start = object.exists() ? object.start : reinterpret_cast<std::uintptr_t>(address);
  caller.length = object.exists() ? object.end - object.start : 1;
  return caller;
}

Caller find_caller(const void *address, const char *symbol, Trust trust) {
  Caller caller = library_at(address);
  caller.original = find_original(object_at(address), symbol, trust);
  if (caller.original == nullptr) {
    dprintf(STDERR_FILENO, "sunzi: %s was called, but no library defines it\n", symbol);
    _exit(127);
  }
  examine_original(caller, trust);
  dlerror();
  return caller;
}

Caller find_any_caller(const char *symbol, Trust trust) {
  Caller caller{};
  caller.length = UINTPTR_MAX;
  caller.original = dlsym(RTLD_NEXT, symbol);
  if (caller.original != nullptr)
    examine_original(caller, trust);
  dlerror();
  return caller;
}

unsigned long long unloadings() {
  unsigned long long count = 0;
  dl_iterate_phdr(
      [](dl_phdr_info *info, size_t, void *out) {
        *static_cast<unsigned long long *>(out) = info->dlpi_subs;
        return 1;
      },
      &count);
  return count;
}

} // namespace sunzi::preload
