// The C++ interface: owners, spans and exceptions over the C one, whose headers hold the contracts. Needs C++17.
#ifndef SUNZI_SUNZI_HPP
#define SUNZI_SUNZI_HPP

#include <sunzi/basis.hpp>
#include <sunzi/big_basis.hpp>
#include <sunzi/builder.hpp>
#include <sunzi/core.hpp>
#include <sunzi/device.hpp>
#include <sunzi/extension.hpp>
#include <sunzi/gentle.hpp>
#include <sunzi/ladder.hpp>
#include <sunzi/layout.hpp>
#include <sunzi/matrix.hpp>
#include <sunzi/mod_plan.hpp>
#include <sunzi/mul.hpp>
#include <sunzi/poly.hpp>
#include <sunzi/radix.hpp>
#include <sunzi/rational.hpp>
#include <sunzi/solve.hpp>

#endif
