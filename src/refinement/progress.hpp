#pragma once

#include <memory>

#include "flows/spec.hpp"
#include "models/model.hpp"
#include "triad/newton.hpp"

namespace triad {

/// A state on its way up one ladder of truncations.
struct RefinementTrack {
  RefinedSolution record;
  /// Those of the last level where it was found.
  std::vector<std::string> names;
  std::shared_ptr<const Solution> first;

  [[nodiscard]] bool is_lost() const { return record.fate == Fate::lost; }
  [[nodiscard]] bool is_present() const { return !is_lost() && record.levels.back().found; }
  /// A level at which it was missing counts as a large change.
  [[nodiscard]] double travel() const;
};

/// What a checkpoint keeps of tracks that have done so many rungs.
[[nodiscard]] std::string write_progress(std::size_t done, std::span<const RefinementTrack> tracks);
/// Takes tracks from the foot of the ladder to where they were, and returns the rungs done. `problem` is at
/// the foot. A climb that went higher than these rungs is left unread.
[[nodiscard]] std::size_t read_progress(const std::string& text, const Problem& problem,
                                        std::span<const Truncation> rungs, std::span<RefinementTrack> tracks,
                                        const Budget& budget);

/// Whether the last levels, as a rule two or more, each found the state within `tolerance` of the one before,
/// and between them added modes that it can excite along every direction in which it varies. `first` is the
/// flow at the first level.
[[nodiscard]] bool has_settled(const RefinedSolution& state, const FlowSpec& first, double tolerance);

}  // namespace triad
