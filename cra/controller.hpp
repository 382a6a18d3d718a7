// The serial and the parallel controller.
#pragma once

#include "cra/builder.hpp"

namespace sunzi::cra {

// As sunzi_builder_run.
void run(Builder &builder, sunzi_black_box box, void *context);

} // namespace sunzi::cra
