#pragma once

#include "expression/evaluator.hpp"
#include "flows/spec.hpp"

namespace triad {

/// The numerator of a formula's value, by mode. Throws `InputError` if it does not fit the box.
[[nodiscard]] ForceComponent force_component(const WaveSum& value, const Evaluator& evaluator,
                                             const FlowSpec& spec, const Expression& formula);
/// Throws `InputError` if the force does not have the symmetry.
void require_symmetric_force(const FlowSpec& spec, const Reflection& reflection);
/// Adds a warning to `spec` if the truncation drops part of the force.
void warn_of_dropped_force(FlowSpec& spec);
/// The force minus its complex conjugate, for real parameters: empty components for a real force.
[[nodiscard]] Force imaginary_excess(const Force& force);

}  // namespace triad
