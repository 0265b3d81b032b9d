#pragma once

#include <optional>

#include "roots/real/geometry.hpp"

namespace triad::sos {

/// Looks for a combination of the consequences that confines every real root to an ellipsoid, as an energy
/// balance does, and for the lowest level that holds that. `radius` is a rough size of the roots.
/// The result is still to be checked.
[[nodiscard]] std::optional<OuterBound> find_outer_bound(const Geometry& geometry, double radius,
                                                         const Budget& budget);

}  // namespace triad::sos
