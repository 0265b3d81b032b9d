#pragma once

#include <random>

#include "orbits/closed_track.hpp"
#include "symmetry/hopf_form.hpp"

// Guesses at orbits.
namespace triad {

/// The bound on the orbits that are wanted, with the margin that a guess needs.
struct PeriodBound {
  const StateGroup& group;
  double longest;

  /// What is bounded: the period, or with translations the closing time.
  [[nodiscard]] double span(double time, std::size_t symmetry) const {
    return group.has_translations() || symmetry == 0 ? time
                                                     : time * static_cast<double>(group.order_of({symmetry}));
  }
  [[nodiscard]] double longest_guess() const { return 1.04 * longest; }
};

/// A recurrence misses its start by at most this share of how far it goes.
constexpr double widest_miss = 0.6;

/// How many guesses are wanted, and which.
struct GuessChoice {
  std::size_t nodes;
  std::size_t most;
  /// Lower ranks come first. It gets the closing time, and the share of its size by which a guess fails to
  /// close.
  std::function<double(double, double)> rank;
};

/// The best stretches of a trajectory that nearly come back to a copy of their start.
[[nodiscard]] std::vector<Loop> recurrences(const Track& track, const Stepper& stepper,
                                            const PeriodBound& bound, const GuessChoice& choice);

/// The same of an orbit that is followed on and on, but for its own repeats. These skip a piece of it, or
/// pass one twice.
[[nodiscard]] std::vector<Loop> variations(const ClosedTrack& orbit, const PeriodBound& bound,
                                           const GuessChoice& choice);

/// Goes once around each of two orbits, and changes over where they come close.
[[nodiscard]] Loop joined_loops(const ClosedTrack& first, const ClosedTrack& second, std::size_t nodes,
                                std::mt19937_64& random);

/// The orbit on which the cubic term of the form balances the growth. Nothing if there is none of a size that
/// the form could describe.
[[nodiscard]] std::optional<Loop> loop_of_form(const HopfForm& form, const StateGroup& group,
                                               std::size_t nodes);
/// The form's orbit of any amplitude.
[[nodiscard]] Loop loop_of_form(const HopfForm& form, double amplitude, const StateGroup& group,
                                std::size_t nodes);

/// The loop with so many nodes along a path, which is closed by the nearest motion.
[[nodiscard]] Loop loop_along(const std::function<Vector(double)>& path, double time, const StateGroup& group,
                              std::size_t nodes);

}  // namespace triad
