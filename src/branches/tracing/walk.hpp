#pragma once

#include <deque>

#include "branches/family.hpp"
#include "branches/tracing/branch_system.hpp"

namespace triad {

/// A smooth curve of states along which the parameter increases, as far as it has been followed.
struct Branch {
  struct Node : ArcPoint {
    CurvePoint drawn;
    /// As in its spectrum.
    bool is_doubtful = false;
  };
  const BranchSystem* system;
  /// Their tangents point towards larger values. The first and the last may lie just beyond the range.
  std::deque<Node> nodes;
  /// These are the lower and the upper end, within the range.
  std::array<std::optional<Place>, 2> ends;
  /// Events name it by this, which no sorting changes.
  std::size_t number = 0;

  /// Returns nothing if the curve does not reach that value.
  [[nodiscard]] std::optional<ArcPoint> at(double parameter) const;
};

/// Something that makes a diagram less than it should be.
struct TracingTrouble {
  enum class Kind { lost, near_singular, runs_away, not_switched, unsettled };
  Kind kind;
  double parameter;

  [[nodiscard]] std::string text(const std::string& name) const;
};

struct WalkEnd {
  Place place;

  /// If the branch turns back and goes on: its apex, and the next point.
  std::vector<ArcPoint> beyond;
  /// The number of the curve, if it ends at a fold of orbits. Rough orbits just beyond can be taken for its
  /// own.
  std::optional<std::size_t> folded;
};

struct WalkObserver {
  std::function<void(const BranchEvent&)> on_event;
  std::function<void(const TracingTrouble&)> on_trouble;
};

/// Adds nodes from a start on, towards the side to which its tangent moves the parameter, until the curve
/// ends.
[[nodiscard]] WalkEnd walk(const ParameterFamily& family, Branch& branch, const ArcPoint& start, double side,
                           const WalkObserver& observer, const Budget& budget);

}  // namespace triad
