#pragma once

#include "flows/floating/state.hpp"

// States in doubles, as public solutions.
namespace triad {

/// Sets the coefficients, with any multipliers, and the quantities.
void describe_fields(const FloatingState& state, const Budget& budget, Solution& solution);

/// Sets the residual and, for a fluid, the pressure. `least_size` is as for `FloatingState::residual`.
void describe_balance(const FloatingState& state, double least_size, const Budget& budget,
                      Solution& solution);

/// Rounds a real solution of a flow that has no symbolic parameters.
[[nodiscard]] FloatingState floating_state(const FlowSpec& spec, const Solution& solution);

}  // namespace triad
