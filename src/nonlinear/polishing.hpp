#pragma once

#include <optional>

#include "nonlinear/polynomial_map.hpp"

// Roots far beyond doubles, of real polynomials that may be more than their variables. Steps are found in
// doubles, from residuals in high precision. A variable of size 0 stays as it is. The radii are estimates.
namespace triad {

/// Returns nothing if there is no simple root nearby. `side` picks one of two starts.
[[nodiscard]] std::optional<Box> polish(const PolynomialMap& equations, const Vector& guess,
                                        const Vector& sizes, double side = 1);
/// The same for a root that may be multiple, which Newton's method nears only slowly.
[[nodiscard]] std::optional<Box> approach(const PolynomialMap& equations, const Vector& guess,
                                          const Vector& sizes, double side);

}  // namespace triad
