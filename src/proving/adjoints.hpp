#pragma once

#include "proof/existence/checker.hpp"

namespace triad::proving {

/// Finds the low modes that draw too much energy from the state, solves the transposed equations for each,
/// and puts the solutions into the certificate, which has its split. Returns about the bound on the inverse
/// that they give. Throws `Unproved` if they cannot be found.
[[nodiscard]] double find_adjoints(const existence::WeakForm& weak,
                                   const existence::Coefficients<double>& state,
                                   const existence::Production& production,
                                   existence::Certificate& certificate, const Budget& budget);

}  // namespace triad::proving
