#include "kernels/conversion.hpp"

namespace sunzi {

Conversion::Conversion() = default;
Conversion::~Conversion() = default;
Reducer::Reducer() = default;
Reducer::~Reducer() = default;
Reconstructor::Reconstructor() = default;
Reconstructor::~Reconstructor() = default;

} // namespace sunzi
