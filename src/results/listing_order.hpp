#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "roots/roots.hpp"
#include "triad/solution.hpp"

namespace triad {

/// The positions of the solutions: real ones first, by energy and then by their unknowns. Each has its root.
/// The order depends neither on the route nor on the digits asked for.
[[nodiscard]] std::vector<std::size_t> listing_order(std::span<const Solution> solutions,
                                                     std::span<const Root* const> roots,
                                                     const Budget& budget);

}  // namespace triad
