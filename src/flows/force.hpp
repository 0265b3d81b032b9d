#pragma once

#include "expression/evaluator.hpp"
#include "flows/spec.hpp"

namespace triad {

/// These throw `InputError` for what does not fit the box.
[[nodiscard]] Mode mode_of(const Frequency& frequency, const FlowSpec& spec, const Expression& formula);
void require_periodic(const WaveSum& value, const Evaluator& evaluator, const FlowSpec& spec,
                      const Expression& formula);
/// Sets the force and the denominator of `spec`, and returns the numerators of the constants over that.
/// Throws `InputError` if the force does not fit the box.
[[nodiscard]] std::vector<Polynomial> resolve_force(const Problem& problem, std::vector<WaveSum> constants,
                                                    Evaluator& evaluator, FlowSpec& spec);
/// Adds a warning to `spec` if the truncation drops part of the force.
void warn_of_dropped_force(FlowSpec& spec);
/// The force minus its complex conjugate, for real parameters: empty components for a real force.
[[nodiscard]] Force imaginary_excess(const Force& force);

}  // namespace triad
