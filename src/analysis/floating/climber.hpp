#pragma once

#include <memory>

#include "analysis/floating/model.hpp"
#include "triad/newton.hpp"

namespace triad {

/// A state on its way up one ladder of truncations.
struct Climber {
  RefinedSolution record;
  /// Those of the last level where it was found.
  std::vector<std::string> names;
  std::shared_ptr<const Solution> first;

  [[nodiscard]] bool is_lost() const { return record.fate == Fate::lost; }
  [[nodiscard]] bool is_present() const { return !is_lost() && record.levels.back().found; }
  /// A level at which it was missing counts as a large change.
  [[nodiscard]] double travel() const;
};

/// What a checkpoint keeps of climbers that have done so many rungs.
[[nodiscard]] std::string write_climb(std::size_t done, std::span<const Climber> climbers);
/// Takes climbers from the foot of the ladder to where they were, and returns the rungs done. `problem` is at
/// the foot. A climb that went higher than these rungs is left unread.
[[nodiscard]] std::size_t read_climb(const std::string& text, const Problem& problem,
                                     std::span<const Truncation> rungs, std::span<Climber> climbers,
                                     const Budget& budget);

}  // namespace triad
