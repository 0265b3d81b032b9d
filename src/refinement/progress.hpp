#pragma once

#include <memory>
#include <span>
#include <string>

#include "models/model.hpp"
#include "triad/newton.hpp"

namespace triad {

/// A state on its way up one ladder of truncations.
struct RefinementTrack {
  /// Its `last` is set only when the climb is over.
  RefinedSolution record;
  std::shared_ptr<const Solution> first;
  /// The last level above the first where it was found, if there is one.
  std::shared_ptr<const FloatingModel> model;
  Vector point;
  std::optional<Residual> residual;
  /// Whether a Krylov solve stalled on it. It then stays at the level before.
  bool has_stalled = false;

  [[nodiscard]] bool is_lost() const { return record.fate == Fate::lost; }
  [[nodiscard]] bool goes_on() const { return !is_lost() && !has_stalled; }
  [[nodiscard]] bool is_present() const { return !is_lost() && record.levels.back().found; }
  [[nodiscard]] bool is_within(double tolerance) const { return residual && residual->total <= tolerance; }
  /// A level at which it was missing counts as a large change.
  [[nodiscard]] double travel() const;
  [[nodiscard]] Solution describe() const;

  /// Puts it at a point of a model, and returns the level, without the change.
  RefinementLevel place(std::shared_ptr<const FloatingModel> at, const Truncation& truncation, Vector root);
};

/// What a checkpoint keeps of tracks that have done these rungs.
[[nodiscard]] std::string write_progress(std::span<const Truncation> done,
                                         std::span<const RefinementTrack> tracks);

/// Takes tracks to where they were, and returns the rungs done. `problem` is at the foot of the ladder.
/// Earlier releases stored no rungs, but had those that are `planned`. A climb that went higher than
/// `is_allowed` says of its number of rungs and unknowns is left unread.
[[nodiscard]] std::vector<Truncation> read_progress(
    const std::string& text, const Problem& problem, std::span<const Truncation> planned,
    const std::function<bool(std::size_t, std::size_t)>& is_allowed, std::span<RefinementTrack> tracks,
    const Budget& budget);

}  // namespace triad
