// Picks a product's method from the tuned limits, and its transform by the cost model.
#pragma once

#include "fft/transform.hpp"
#include "support/options.hpp"

#include <optional>

namespace sunzi {

// Unless an engine is forced, GMP gets every product of fewer than twice this many limbs.
size_t least_planned_limbs();

enum class Method { gmp, schoolbook, transform };

// Of the second operand.
enum class Use { once, square, prepared };

// The first operand goes in blocks. A block's product may be longer than the shape, by up to a quarter and by no more
// than either operand. Then a second, short product supplies its low limbs, which fills the steps between the lengths.
struct ProductPlan {
  Method method;
  Shape shape;
  size_t block_limbs;
  double ps; // 0 without a transform
};

// an, bn >= 1.
ProductPlan plan_product(size_t an, size_t bn, Use use, const sunzi_options &options);

// What a planned transform costs with fewer limbs, or more blocks, than it was planned for.
double prepared_ps(const ProductPlan &plan, size_t an);

// A transform modulo 2^bits - 1, unless the full product is cheaper.
std::optional<Shape> plan_cyclic(size_t bits, size_t an, size_t bn, Use use, const sunzi_options &options);

// The same where any whole number of limbs will do, from least_limbs up. The first operand may then be as long.
std::optional<Shape> plan_cyclic_from(size_t least_limbs, size_t an, size_t bn, Use use, const sunzi_options &options);

// How many of the threads on offer a transform can use well.
size_t threads_for(const Shape &shape, const sunzi_options &options);

} // namespace sunzi
