#pragma once

#include "flows/spec.hpp"

// What the box and the channel share.
namespace triad {

/// The momentum equations. Test fields are divergence-free under the weight, so the pressure does not appear.
void describe_navier_stokes(const Problem& problem, Evaluator& evaluator, FlowSpec& spec);

using Direction = std::array<Rational, 3>;
/// The multiple with coprime integer entries whose first non-zero entry is positive.
[[nodiscard]] Direction primitive_direction(Direction direction);

}  // namespace triad
