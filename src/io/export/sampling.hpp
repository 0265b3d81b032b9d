#pragma once

#include <algorithm>
#include <numbers>
#include <utility>

#include "flows/kind.hpp"
#include "triad/solution.hpp"

namespace triad {

constexpr std::size_t most_grid_points = 5'000'000;

/// The user's names stay. A column of ours that has one of them gets a prefix that no name can have.
[[nodiscard]] inline std::string distinct_from(const std::vector<std::string>& names,
                                               const std::string& column) {
  return std::ranges::count(names, column) > 0 ? "triad." + column : column;
}

/// The names of the scalar fields of a flow that is no fluid.
[[nodiscard]] inline std::vector<std::string> scalar_names(const Domain& domain) {
  return domain.fields.empty() ? std::vector<std::string>{"u"} : domain.fields;
}

/// The domain's interval along x, y or z, numbered from 1; a point along an axis that it lacks.
[[nodiscard]] inline std::pair<double, double> span_along(const Domain& domain, std::size_t axis) {
  if (kind_of(domain.flow).has_walls && axis == 2) return {-1, 1};
  return {0, domain.wavenumbers.at(axis) > 0 ? 2 * std::numbers::pi / domain.wavenumbers.at(axis) : 0};
}

}  // namespace triad
