#pragma once

#include "orbits/track.hpp"

namespace triad {

/// The variables of shooting: how far the nodes, the time and the shift are from those of a loop, in units
/// that make a change of length 1 as large as the loop.
class LoopChart {
 public:
  /// The group must outlive it.
  LoopChart(Loop origin, const System& rates, const StateGroup& group);
  /// A chart about zero, for a whole branch of loops with the nodes and the symmetry of this one.
  LoopChart(const Loop& like, double extent, const StateGroup& group);

  [[nodiscard]] const StateGroup& group() const { return group_; }
  /// The size of the loop: less than that of its states, if it is small beside them.
  [[nodiscard]] double extent() const { return extent_; }
  [[nodiscard]] std::size_t size() const { return time_position() + 1 + directions_.size(); }
  [[nodiscard]] Metric metric() const { return {Vector(size(), 1)}; }
  /// Further variables may follow.
  [[nodiscard]] Loop loop_at(const Vector& point) const;
  [[nodiscard]] Vector point_of(const Loop& loop) const;

 private:
  friend class Shooting;

  [[nodiscard]] std::size_t time_position() const { return origin_.nodes.size() * units_.size(); }

  Loop origin_;
  const StateGroup& group_;
  /// The uniform directions along which translations move the loop.
  Indices directions_;
  double extent_ = 0;
  /// Of each unknown of a node.
  Vector units_;
  double time_unit_ = 0;
  Vector shift_units_;
};

/// Multiple shooting. Each segment must end on the next node, and the last on the first after the closure. In
/// place of phase conditions, a step has no part along the orbit or along its translates.
class Shooting final : public System {
 public:
  /// The values come from the first stepper. The Jacobian comes from the second, which may be rougher. It is
  /// a matrix, or else has products by differences. All must outlive it and its Jacobians.
  Shooting(const LoopChart& chart, const Stepper& stepper, const Stepper& rough, bool has_matrix,
           std::size_t most_steps)
      : chart_(chart), stepper_(stepper), rough_(rough), has_matrix_(has_matrix), most_steps_(most_steps) {}

  /// They are NaN if a segment cannot be passed.
  [[nodiscard]] Vector values(const Vector& point) const override;
  [[nodiscard]] Linearisation linearise(const Vector& point) const override;
  /// How the values change if the rough steps are taken with slightly different rates.
  [[nodiscard]] Vector change_with(const Stepper& other, const Vector& point) const;

 private:
  /// Empty if one fails.
  [[nodiscard]] std::vector<Passage> passages(const Stepper& stepper, const Loop& loop) const;
  [[nodiscard]] Vector gaps(const Loop& loop, std::span<const Passage> passages) const;
  /// The derivatives of the segments' ends along the nodes, less the identity for the next node.
  [[nodiscard]] Jacobian along_nodes(const Loop& loop, std::vector<Passage> passages) const;

  const LoopChart& chart_;
  const Stepper& stepper_;
  const Stepper& rough_;
  bool has_matrix_;
  std::size_t most_steps_;
};

/// The change of a passage's end for a change of its start, by a difference.
[[nodiscard]] Vector carried_change(const Stepper& stepper, const Metric& metric, const Vector& start,
                                    const Passage& passage, const Vector& change);

}  // namespace triad
