// The library names two moduli or congruences by their positions; the user needs lines.
#pragma once

#include <sunzi/core.hpp>

#include <span>
#include <string>
#include <string_view>

namespace sunzi::tools {

// From a message such as "moduli 3 and 7 (15 and 35) share the factor 5".
class NamedPair {
public:
  NamedPair(const Conflict &conflict, std::span<const size_t> line_of)
      : rest_(conflict.what()), lines_{line_of[conflict.positions()[0]], line_of[conflict.positions()[1]]} {
    const std::string named =
        std::to_string(conflict.positions()[0]) + " and " + std::to_string(conflict.positions()[1]);
    rest_.remove_prefix(rest_.find(named) + named.size());
  }

  [[nodiscard]] size_t later_line() const { return lines_[1]; }
  // The message from the positions on.
  [[nodiscard]] std::string text() const {
    return "on lines " + std::to_string(lines_[0]) + " and " + std::to_string(lines_[1]) + std::string(rest_);
  }

private:
  std::string_view rest_;
  size_t lines_[2];
};

} // namespace sunzi::tools
