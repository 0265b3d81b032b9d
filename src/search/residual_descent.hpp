#pragma once

#include "models/model.hpp"
#include "symmetry/fixed_subspace.hpp"

namespace triad {

struct Descended {
  Vector point;
  /// The work was as much as so many steps of Newton's method.
  std::size_t jacobians = 0;
};

/// Lowers the residual of a flow in a box, with short waves counting less (Farazmand, J. Fluid Mech. 795,
/// 2016). It leads near a state from much further away than Newton's method does, or else to a local minimum.
[[nodiscard]] Descended descend_residual(const FloatingModel& model, std::span<const Jacobian::Entry> damping,
                                         const FixedSubspace& subspace, const Vector& start,
                                         const Budget& budget);

}  // namespace triad
