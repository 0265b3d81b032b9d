#pragma once

#include "branches/family.hpp"

namespace triad {

/// Whether the number of unstable directions is proved to differ on the two sides of a regular state, whose
/// coordinate after the unknowns is the parameter. No eigenvalue may be on the imaginary axis at any value
/// but the state's own and the `others`.
[[nodiscard]] bool changes_stability(const ParameterFamily& family, const Root& state,
                                     const std::vector<RealNumber>& others, const Budget& budget);

}  // namespace triad
