#pragma once

#include "analysis/floating/model.hpp"
#include "triad/solve.hpp"

// Checks on a result that a user hands back.
namespace triad {

/// Throws `InputError` if the states cannot be of this problem, at any truncation and parameters.
void require_same_flow(const Problem& problem, const Result& saved);
/// Throws `InputError` if a real state has the model's unknowns and does not solve it.
void require_solutions(const FloatingModel& model, const Result& saved, const Budget& budget);
/// Throws `InputError` if the position holds no real solution.
[[nodiscard]] const Solution& real_solution(const Result& result, std::size_t position);

}  // namespace triad
