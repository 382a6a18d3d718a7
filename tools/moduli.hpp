// The file that --moduli names: plain moduli, or a gentle table.
#pragma once

#include "tools/row.hpp"

#include <sunzi/sunzi.hpp>

namespace sunzi::tools {

Basis read_basis(const std::string &path, Counted counted, const Options &options);

} // namespace sunzi::tools
