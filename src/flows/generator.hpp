#pragma once

#include <vector>

#include "flows/discretisation.hpp"
#include "support/budget.hpp"

namespace triad {

/// The exact Galerkin equations, with the mass matrix divided out: each unknown's rate of change, times the
/// denominator.
[[nodiscard]] std::vector<Polynomial> generate_rates(const Discretisation& flow, const Budget& budget);

/// The equations against the test fields of some elements, with only the terms in those elements that the
/// point's non-zero unknowns enter.
[[nodiscard]] std::vector<Polynomial> balances_on_modes_of(const Discretisation& flow,
                                                           std::span<const std::size_t> elements,
                                                           std::span<const Gaussian> point,
                                                           const Budget& budget);
/// Whether the point solves the equations. Only the terms of its non-zero unknowns are written.
[[nodiscard]] bool is_solution(const Discretisation& flow, std::span<const Gaussian> point,
                               const Budget& budget);

}  // namespace triad
