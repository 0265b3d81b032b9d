#pragma once

#include "symmetry/moving_frame.hpp"
#include "symmetry/state_symmetry.hpp"

namespace triad {

/// A discrete symmetry, by its position in a group, and then a translation along the uniform directions.
struct Motion {
  std::size_t symmetry = 0;
  Vector shift;
};

/// All the symmetries of a problem, for comparing states that are only roughly alike. Threads may share it.
class StateGroup {
 public:
  /// The discrete symmetries form a group, with the identity first.
  StateGroup(std::vector<StateSymmetry> symmetries, Rotations rotations, Metric metric);

  [[nodiscard]] const std::vector<StateSymmetry>& symmetries() const { return symmetries_; }
  [[nodiscard]] const Rotations& rotations() const { return rotations_; }
  [[nodiscard]] const Metric& metric() const { return metric_; }
  [[nodiscard]] bool has_translations() const { return !rotations_.pairs().empty(); }
  /// The least shift along a uniform direction that moves no state, or 0 if none moves any.
  [[nodiscard]] double period_along(std::size_t direction) const { return periods_[direction]; }
  /// The number of members of the subgroup that these generate.
  [[nodiscard]] std::size_t order_of(const Indices& generators) const;

  [[nodiscard]] Vector moved(const Motion& motion, const Vector& state) const;
  [[nodiscard]] Vector moved_back(const Motion& motion, const Vector& state) const;
  /// No motion changes these, and their Euclidean distance is at most that of two states.
  [[nodiscard]] Vector invariants(const Vector& state) const;
  /// The same, but only translations and changes of sign leave them as they are. The invariants can be
  /// constant along an orbit that exchanges its unknowns, and these are not.
  [[nodiscard]] Vector moduli(const Vector& state) const {
    return has_translations() ? invariants(state) : Vector(state.cwiseProduct(metric_.weights).cwiseAbs());
  }
  /// The rates less the drift that best balances them.
  [[nodiscard]] Vector without_drift(const Vector& state, Vector rates) const;

  struct Match {
    Motion motion;
    double distance = 0;
  };
  /// The motion with this symmetry that takes a state nearest to a target.
  [[nodiscard]] Match match(std::size_t symmetry, const Vector& state, const Vector& target) const;
  /// The same among all symmetries. A later one must be nearer by the margin to count.
  [[nodiscard]] Match nearest(const Vector& state, const Vector& target, double margin) const;
  /// From a target to the nearest copy of a state, relative to the target. Beyond `far` it may be less than
  /// that.
  [[nodiscard]] double distance(const Vector& state, const Vector& target, double far) const;
  /// How many distinct states the discrete symmetries make of one, if translates are not counted.
  [[nodiscard]] std::size_t copies(const Vector& state, double within) const;

 private:
  [[nodiscard]] Vector best_shift(const Vector& state, const Vector& target) const;

  std::vector<StateSymmetry> symmetries_;
  Rotations rotations_;
  Metric metric_;
  Vector periods_;
  /// For each unknown, the invariant that it adds to.
  Indices invariant_of_;
  std::size_t invariants_ = 0;
};

}  // namespace triad
