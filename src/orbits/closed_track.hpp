#pragma once

#include "orbits/track.hpp"

namespace triad {

/// An orbit with its whole track, for comparing it with others and with itself.
class ClosedTrack {
 public:
  /// Nothing if it cannot be passed, or hardly moves beside the extent that was expected. The group must
  /// outlive it.
  [[nodiscard]] static std::optional<ClosedTrack> of(Loop loop, std::shared_ptr<const Stepper> stepper,
                                                     const StateGroup& group, double extent);

  [[nodiscard]] const Loop& loop() const { return loop_; }
  [[nodiscard]] const Track& track() const { return track_; }
  [[nodiscard]] const Dense& invariants() const { return invariants_; }
  [[nodiscard]] const Stepper& stepper() const { return *stepper_; }
  [[nodiscard]] const StateGroup& group() const { return *group_; }
  /// The state at any time, before the first loop and after it too.
  [[nodiscard]] Vector at(double time) const;
  [[nodiscard]] double extent() const { return extent_; }
  /// States this near are not told apart.
  [[nodiscard]] double resolution() const;

  /// Whether the other is this orbit or a copy, as far as that is resolved.
  [[nodiscard]] bool holds(const ClosedTrack& other) const;
  /// If it comes back to a copy of itself sooner, the loop that ends there.
  [[nodiscard]] std::optional<Loop> shorter_loop() const;
  /// The number of loops after which it truly closes. Nothing if it drifts.
  [[nodiscard]] std::optional<std::size_t> turns() const;
  [[nodiscard]] std::size_t copies() const;

 private:
  ClosedTrack(Loop loop, Track track, std::shared_ptr<const Stepper> stepper, const StateGroup& group);

  /// Whether the track, after this symmetry and some translation, runs beside the other from some time on.
  [[nodiscard]] bool follows(const ClosedTrack& other, std::size_t symmetry, double within) const;
  /// The same, if it is ahead of the other by this time.
  [[nodiscard]] bool runs_beside(const ClosedTrack& other, double lead, std::size_t symmetry,
                                 double within) const;
  /// The time near a sample at which it comes that near to a state, if it does.
  [[nodiscard]] std::optional<double> passage_near(std::size_t sample, const Vector& state,
                                                   std::size_t symmetry, double within) const;

  Loop loop_;
  Track track_;
  Dense invariants_;
  /// For each state, the longer of the ways to its neighbours, less any drift.
  Vector spacings_;
  double extent_ = 0;
  double mean_speed_ = 0;
  /// Of the closure's symmetry.
  std::size_t order_;
  std::shared_ptr<const Stepper> stepper_;
  const StateGroup* group_;
};

}  // namespace triad
