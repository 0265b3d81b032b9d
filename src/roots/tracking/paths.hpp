#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "roots/tracking/homotopy.hpp"
#include "support/budget.hpp"
#include "triad/cluster.hpp"

namespace triad {

enum class PathEnd : std::uint8_t {
  settled,   ///< It came to rest at a finite point.
  doubtful,  ///< It stalled, or was still moving at the end: a singular root, or slow divergence.
  infinite
};

struct TrackerSettings {
  /// As this grows from 0, paths are followed further, then with smaller steps.
  unsigned care = 0;
  unsigned most_lanes = 8;
  /// Whether to work in twice the precision of doubles, at about ten times the cost.
  bool precise = false;
};

/// Points are stored one after another.
struct Endpoints {
  ComplexVector points;
  std::vector<PathEnd> ends;
};

/// Answers what `track_paths` sends to another process.
[[nodiscard]] std::string serve_tracking(std::string_view request, const Budget& budget);
/// Follows each start point from s = 1 to s = 0. A path's result does not depend on how the work is shared.
[[nodiscard]] Endpoints track_paths(const Homotopy& homotopy, std::span<const Complex> starts,
                                    const TrackerSettings& settings, const Budget& budget, Cluster* cluster);

}  // namespace triad
