#pragma once

#include "analysis/branches/continuation/tracer.hpp"
#include "analysis/branches/elimination/critical_values.hpp"

namespace triad {

/// The events by increasing value, one per value and kind. Where there are exact ones, the followed ones add
/// only what elimination left open.
[[nodiscard]] std::vector<Event> list_events(std::optional<CriticalValues> exact,
                                             const std::vector<FollowedEvent>& followed, int digits);

}  // namespace triad
