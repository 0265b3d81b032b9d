#pragma once

#include "triad/sweep.hpp"

namespace triad {

/// The branches through the states that `solve` finds at the problem's own value.
[[nodiscard]] Bifurcations follow_solved(const Problem& problem, const ParameterRange& range,
                                         const SolveOptions& options, const DiagramOptions& extent);

}  // namespace triad
