#pragma once

#include <functional>
#include <vector>

#include "flows/discretisation.hpp"
#include "support/budget.hpp"

namespace triad {

/// The exact Galerkin equations, with the mass matrix divided out: each unknown's rate of change, times the
/// denominator.
[[nodiscard]] std::vector<Polynomial> generate_rates(const Discretisation& flow, const Budget& budget);

/// The equations against the test fields of some elements, if all but the sources are zero.
[[nodiscard]] std::vector<Polynomial> tested_balances(
    const Discretisation& flow, std::span<const std::size_t> elements,
    const std::function<bool(std::size_t element)>& is_source, const Budget& budget);
/// The same, with the elements that a point's non-zero unknowns enter as the sources.
[[nodiscard]] std::vector<Polynomial> balances_on_modes_of(const Discretisation& flow,
                                                           std::span<const std::size_t> elements,
                                                           std::span<const Gaussian> point,
                                                           const Budget& budget);
/// Whether the point solves the equations. Only the terms of its non-zero unknowns are written.
[[nodiscard]] bool is_solution(const Discretisation& flow, std::span<const Gaussian> point,
                               const Budget& budget);

}  // namespace triad
