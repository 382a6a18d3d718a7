// The front's way to the back.
#pragma once

#include "preload/offers.hpp"

namespace sunzi::preload {

// From the environment, as the program started.
const Settings &settings();

// Once one of these is true, it stays so.
bool is_back_open();
bool has_back_failed();

// What the back leaves to GMP has to reach it. So no flag need mark a call in progress, which a jump could leave set.
bool is_in_back(const void *address);

// Opens the back if need be, and readies the calling thread. It never waits for another. Null if the original is to
// run.
const Offers *open_back();

// While a thread unloads libraries, the back could be bound to one that is about to go.
[[gnu::tls_model("initial-exec")]] extern thread_local constinit int unloading_depth;

} // namespace sunzi::preload
