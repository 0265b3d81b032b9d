#pragma once

#include "symmetry/moving_frame.hpp"

namespace triad {

/// A slice that suits one state, with what it takes to move other states into it. All in doubles.
class PhaseFixer {
 public:
  /// The pivots are slow pairs that are not small in this state.
  PhaseFixer(const Rotations& rotations, const Metric& metric, const Vector& state);

  [[nodiscard]] const Slice& slice() const { return slice_; }
  /// A translate whose pivots have no sine part.
  [[nodiscard]] Vector fixed(const Vector& state) const;
  /// Of the translates of a state whose pivots are in phase with a target's, the nearest to it.
  [[nodiscard]] Vector aligned(const Vector& state, const Vector& target, const Metric& metric) const;

 private:
  /// By which the pivots and the followers turn as the state is fixed.
  [[nodiscard]] Vector angles_of(const Vector& state) const;

  Slice slice_;
  std::vector<Vector> weights_;
  std::vector<Vector> residual_angles_;
};

}  // namespace triad
