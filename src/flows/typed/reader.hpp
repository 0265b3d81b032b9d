#pragma once

#include "expression/evaluator.hpp"
#include "flows/spec.hpp"

namespace triad {

/// From the typed equations and quantities to terms. The spec has its fields, whose roles this sets.
/// Throws `InputError`, with the line, for what the Galerkin method here cannot take.
void read_typed_equations(const Problem& problem, Evaluator& evaluator, FlowSpec& spec);

/// The numbers that the polynomials are multiples of the first non-zero one by, if they are.
[[nodiscard]] std::optional<std::vector<Gaussian>> ratios_of(std::span<const Polynomial> polynomials);

}  // namespace triad
