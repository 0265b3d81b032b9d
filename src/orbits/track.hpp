#pragma once

#include "dynamics/stepper.hpp"
#include "nonlinear/tolerances.hpp"
#include "symmetry/state_group.hpp"

namespace triad {

/// An orbit, or a guess at one: states at even times, and the motion that takes its end to the first.
struct Loop {
  std::vector<Vector> nodes;
  double time = 0;
  Motion closure;
  /// How many starts of a search it stands for.
  std::size_t hits = 1;
  /// For a recurrence: the share of its size by which it fails to close.
  double miss = 0;
  /// Whether it was an orbit when it was saved, and so may still be one.
  bool is_saved = false;
};

/// A piece of a trajectory from the time 0 on, known at the ends of its steps.
struct Track {
  /// Stops early if the state blows up or after so many steps, and also where `goes_on` says so.
  [[nodiscard]] static Track from(const Stepper& stepper, Vector start, double duration,
                                  std::size_t most_steps,
                                  const std::function<bool(const Track&)>& goes_on = {});
  /// Passes each node anew, so that errors do not grow. Nothing if a segment cannot be passed.
  [[nodiscard]] static std::optional<Track> around(const Stepper& stepper, const Loop& loop);

  [[nodiscard]] double duration() const { return times.back(); }
  [[nodiscard]] std::size_t size() const { return times.size(); }
  /// Takes part of one step. The time is clamped to the track's.
  [[nodiscard]] Vector at(const Stepper& stepper, double time) const;
  /// Visits the times of a rule for the mean over the track, in order, with their weights and their states.
  void for_mean(const Stepper& stepper,
                const std::function<void(double, double, const Vector&)>& visit) const;
  /// A row of what a function reads off each state.
  [[nodiscard]] Dense rows_of(const std::function<Vector(const Vector&)>& read) const;

  std::vector<double> times;
  std::vector<Vector> states;
  /// There is one less of these.
  std::vector<Step> steps;
};

/// The same loop from a later time on, if a node lies within a fast jump. There the least change of the
/// timing would move it far.
[[nodiscard]] Loop on_slow_nodes(const Loop& loop, const Stepper& stepper, const Metric& metric);

/// No segment of an orbit takes more steps.
constexpr std::size_t most_steps_of_a_segment = 200'000;

}  // namespace triad
