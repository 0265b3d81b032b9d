#pragma once

#include <string>
#include <vector>

#include "expression/evaluator.hpp"
#include "flows/discretisation.hpp"

namespace triad {

/// Turns the typed equations and quantities into terms. The spec has its fields, whose roles this sets.
/// Throws `InputError`, with the line, for what the Galerkin method here cannot take.
void read_typed_equations(const Problem& problem, Evaluator& evaluator, FlowSpec& spec);

/// Throws `UndeterminedMean` for a mean that no equation depends on, or that the equations conserve. Either
/// would turn each solution into a curve of them, or leave none.
void require_determined_means(const Discretisation& flow);

/// The same typed equations for real fields alone. A field that only names a formula becomes a parameter, and
/// a complex field A becomes the formula A_re + i*A_im.
[[nodiscard]] Problem in_real_fields(const Problem& problem, const std::vector<std::string>& symbolic);

/// The fields of a restated problem that nothing but `abs` shows to be complex.
[[nodiscard]] std::vector<std::string> doubtful_complex_fields(Problem problem);

}  // namespace triad
