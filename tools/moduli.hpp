// The file that --moduli names: plain moduli, or a gentle table.
#pragma once

#include <sunzi/sunzi.hpp>

namespace sunzi::tools {

Basis read_basis(const std::string &path, const Options &options);

} // namespace sunzi::tools
