#pragma once

#include "models/model.hpp"
#include "roots/roots.hpp"

namespace triad {

/// The guess, followed by three speeds of zero, if it solves the equations.
[[nodiscard]] std::optional<Point> exact_solution(const FloatingModel& model, std::vector<Gaussian> guess,
                                                  const Budget& budget);

/// The same for short fractions near a point with few modes, or else for the linear balance on those modes.
[[nodiscard]] std::optional<Point> exact_state_near(const FloatingModel& model, const Vector& point,
                                                    const Budget& budget);

}  // namespace triad
