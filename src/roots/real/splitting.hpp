#pragma once

#include <vector>

#include "roots/real/geometry.hpp"
#include "roots/real/relaxation/solver.hpp"

// Where to cut a region. Each function returns parts that cover it, or none if it sees no cut to make.
// `roots` are the known roots in the region, in its own coordinates.
namespace triad::sos {

/// Before any attempt: so that each part has the roots of one orbit at most, and is of one scale.
[[nodiscard]] std::vector<Region> split_by_roots(const Geometry& geometry, const Region& region,
                                                 const std::vector<Vector>& roots, bool is_first_order);
/// So that a height at which nothing can be proved gets a thin shell of its own.
[[nodiscard]] std::vector<Region> split_about(const Geometry& geometry, const Region& region, double height,
                                              double floor);
/// After a failed attempt: so as to part the false roots from the true one, or from one another.
[[nodiscard]] std::vector<Region> split_by_obstacle(const Geometry& geometry, const Region& region,
                                                    const std::vector<Vector>& roots,
                                                    const Obstacle& obstacle);

}  // namespace triad::sos
