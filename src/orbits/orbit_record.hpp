#pragma once

#include "orbits/orbit_solver.hpp"

namespace triad {

/// An orbit with all that is reported of it.
struct OrbitRecord {
  OrbitRecord(OrbitSolver::Solved solved, const OrbitSolver& solver, const Budget& budget);

  ClosedTrack closed;
  Orbit orbit;
  Solution start;
  /// For a flow: that of the worst of a few instants.
  std::optional<Residual> residual;
  /// False if a further multiplier is 1, as in a family of orbits.
  bool is_isolated = true;
  bool has_settled_multipliers = true;
};

/// The means over time of what a function reads off the states, over so many loops.
[[nodiscard]] Vector mean_along(const ClosedTrack& closed, std::size_t loops,
                                const std::function<Vector(const Vector&)>& read);

}  // namespace triad
