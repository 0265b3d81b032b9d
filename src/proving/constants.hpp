#pragma once

#include "proof/existence/checker.hpp"

// The choices that a certificate makes. A poor one makes a proof fail or slow, and never wrong.
namespace triad::proving {

/// Sets weights under which each field acts on the others as strongly as they act on it, and a speed as
/// strongly as the fields. Those of the weak form must be 1.
[[nodiscard]] existence::Setting balanced(const existence::WeakForm& weak,
                                          const existence::Coefficients<double>& state, const Budget& budget);

/// Sets the cutoff, the reach of T and the margin, so that the high modes draw little energy.
void choose_split(const existence::WeakForm& weak, const existence::Production& production,
                  existence::Certificate& certificate, const Budget& budget);

/// Sets the radii, with room for another machine's rounding. Returns false if the bounds allow none.
[[nodiscard]] bool choose_radii(const existence::Bounds& bounds, double inverse,
                                existence::Certificate& certificate);
/// The largest residual for which they allow some.
[[nodiscard]] double allowed_residual(const existence::Bounds& bounds, double inverse);

}  // namespace triad::proving
