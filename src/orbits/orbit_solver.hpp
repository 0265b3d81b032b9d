#pragma once

#include <atomic>

#include "dynamics/dynamics.hpp"
#include "orbits/closed_track.hpp"
#include "triad/orbits.hpp"

namespace triad {

/// Takes guesses to prime orbits of one problem. Threads may share it.
class OrbitSolver {
 public:
  /// Both must outlive it and its orbits. The tolerance is as in `OrbitOptions`.
  OrbitSolver(const Dynamics& dynamics, std::optional<double> tolerance, const Budget& budget);

  [[nodiscard]] const Dynamics& dynamics() const { return dynamics_; }
  [[nodiscard]] const StateGroup& group() const { return group_; }
  [[nodiscard]] bool has_matrices() const { return dynamics_.model().size() <= Dynamics::most_with_matrix; }
  /// How many a loop should have.
  [[nodiscard]] std::size_t nodes() const;
  /// These suit states that are like the one given.
  [[nodiscard]] std::shared_ptr<const Stepper> rough_stepper(const Vector& state) const;
  [[nodiscard]] std::shared_ptr<const Stepper> fine_stepper(const Vector& state) const;
  /// About the seconds that its steppers have taken a core so far. They are counted, not timed.
  [[nodiscard]] double work() const;
  void add_work(const Stepper& stepper) const;

  /// A prime orbit to a few digits, if one is reached that closes within the longest time.
  [[nodiscard]] std::optional<ClosedTrack> approach(const Loop& given, double longest) const;

  struct Solved {
    ClosedTrack closed;
    /// An estimate of the error of its closing time.
    double uncertainty;
  };
  /// Nothing if it does not converge as a simple root does.
  [[nodiscard]] std::optional<Solved> polish(const ClosedTrack& rough) const;

 private:
  [[nodiscard]] std::shared_ptr<const Stepper> stepper(std::shared_ptr<const ImplicitPart> implicit,
                                                       double tolerance) const;

  const Dynamics& dynamics_;
  const Budget& budget_;
  StateGroup group_;
  double tolerance_;
  mutable std::atomic<std::size_t> evaluations_ = 0;
  mutable std::atomic<std::size_t> linearisations_ = 0;
};

}  // namespace triad
