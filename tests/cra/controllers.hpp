// The controllers that the cases of loop_test.cpp go through. Each test program supplies its own.
#pragma once

#include <sunzi/sunzi.hpp>

namespace sunzi::tests {

using Box = std::function<Verdict(Image &)>;

struct Controller {
  size_t threads;
  // Returns whether this process has the result.
  bool (*run)(Builder &builder, const Box &box);

  [[nodiscard]] Options options() const { return Options().threads(threads); }
};

std::vector<Controller> controllers();

} // namespace sunzi::tests
