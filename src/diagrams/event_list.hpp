#pragma once

#include "branches/elimination/critical_values.hpp"
#include "branches/tracing/tracer.hpp"

namespace triad {

/// The events by increasing value, one per value and kind. Where there are exact ones, the followed ones add
/// only what elimination left open, and their branches.
[[nodiscard]] std::vector<Event> list_events(std::optional<CriticalValues> exact,
                                             const std::vector<FollowedEvent>& followed, int digits);

/// Adds a warning, unless the diagram has it.
void warn_once(Bifurcations& diagram, const std::string& warning);

}  // namespace triad
