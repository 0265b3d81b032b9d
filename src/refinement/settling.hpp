#pragma once

#include "flows/spec.hpp"
#include "triad/newton.hpp"

namespace triad {

/// Whether the last levels, as a rule two or more, each found the state within `tolerance` of the one before,
/// and between them added modes that it can excite along every direction in which it varies. `first` is the
/// flow at the first level.
[[nodiscard]] bool has_settled(const RefinedSolution& state, const FlowSpec& first, double tolerance);

}  // namespace triad
