#pragma once

#include "branches/tracing/branch_system.hpp"

namespace triad {

/// What happens between two samples that follow each other.
struct StepEvents {
  std::vector<BranchEvent> events;
  /// This is where the branch turns back, if it does, with the event there if one was found.
  std::optional<ArcPoint> apex;
  std::optional<BranchEvent> turn;
};

/// Locates the zeros of the test functions, which are the slope and the real parts of the eigenvalues, and
/// has the system classify them.
[[nodiscard]] StepEvents find_events(const BranchSystem& system, const Sample& from, const Sample& to,
                                     bool turns);

}  // namespace triad
