#pragma once

#include "symmetry/moving_frame.hpp"

namespace triad {

/// Rates less the drift that keeps a state in the plane normal to the translates of one centre. Unlike those
/// of a `MovingFrame` they have their true derivatives away from the roots too, which higher derivatives
/// need.
class FixedFrame {
 public:
  /// A state that is off the plane returns to it at the rate `damping`. The rotations must outlive it.
  FixedFrame(const Rotations& rotations, const Metric& metric, const Vector& centre, double damping);

  /// Further variables may follow the unknowns.
  [[nodiscard]] Vector values(const System& rates, const Vector& point) const;
  [[nodiscard]] Linearisation linearise(const System& rates, const Vector& point) const;

 private:
  /// How the directions move a state, and the combinations of the normals that are dual to those motions.
  struct Motions {
    std::vector<Vector> tangents;
    std::vector<Vector> duals;
  };
  [[nodiscard]] Motions motions_at(const Vector& point) const;
  /// Returns the speeds along all uniform directions.
  Vector balance(const Motions& motions, const Vector& point, Vector& rates) const;

  const Rotations* rotations_;
  Vector centre_;
  double damping_;
  Rotations::Frame frame_;
  std::vector<Vector> normals_;
};

}  // namespace triad
