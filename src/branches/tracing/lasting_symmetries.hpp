#pragma once

#include "branches/family.hpp"
#include "symmetry/moving_frame.hpp"
#include "symmetry/state_symmetry.hpp"

namespace triad {

/// The symmetries and translations that a problem has at every value of its parameter. One value can have
/// more, and those say nothing of a branch. Points have the parameter after the unknowns.
class LastingSymmetries {
 public:
  LastingSymmetries(const ParameterFamily& family, const Metric& metric, const Budget& budget);

  /// Whether to write a flow's equations, so that their changes of sign are found too.
  [[nodiscard]] static bool wants_equations(const Discretisation& flow);

  [[nodiscard]] const Rotations& rotations() const { return rotations_; }
  /// The translate of a point that is in phase with a target.
  [[nodiscard]] Vector aligned(const Vector& point, const Vector& target) const;
  /// Whether one that keeps the point reverses a direction, which must be normal to the translations.
  [[nodiscard]] bool reverse(const Vector& direction, const Vector& point) const;
  /// Whether a step passes, at its apex, through a state that has one more than its ends.
  [[nodiscard]] bool are_gained(const Vector& from, const Vector& apex, const Vector& to) const;

 private:
  /// The point less each of its images, as they lie and brought into phase, relative to its size.
  [[nodiscard]] std::vector<Vector> asymmetries(const Vector& point) const;

  const Metric& metric_;
  std::vector<StateSymmetry> discrete_;
  Rotations rotations_;
};

}  // namespace triad
