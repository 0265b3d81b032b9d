#pragma once

#include "expression/evaluator.hpp"
#include "flows/spec.hpp"

// Typed formulas on their way to terms.

namespace triad {

/// A formula as its terms over a denominator. Terms without factors are its force.
struct Fraction {
  FieldFormula terms;
  Polynomial denominator;
};

/// Between walls, the terms are in the coordinate that runs from -1 to 1.
[[nodiscard]] Fraction terms_of(const Evaluator& evaluator, const FlowSpec& spec, const WaveSum& value,
                                const Expression& formula);

[[nodiscard]] bool has_rate(const FieldTerm& term);
/// Throws `InputError` with the cause unless it is real.
void require_real(const Fraction& formula, bool with_force, const std::string& cause, const Expression& text);
/// Makes the common factor of some terms the denominator. Returns whether they then have numbers as
/// coefficients.
bool divide_through(Fraction& equation, bool (*selects)(const FieldTerm&));

/// Sets the conditions of the spec, and returns the common factor of their right sides, or zero.
[[nodiscard]] Polynomial read_conditions(const Walls& walls, Evaluator& evaluator, FlowSpec& spec);
[[nodiscard]] InputError symbolic_right_sides(const Location& where);

}  // namespace triad
