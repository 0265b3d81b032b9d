#pragma once

#include "flows/spec.hpp"

namespace triad {

/// Whether it names its modes one by one.
[[nodiscard]] inline bool is_listed(const Truncation& truncation) {
  return !truncation.modes.empty() || !truncation.field_modes.empty();
}

/// Sets the dimensions, the periodic axes, the degrees and the waves of `spec`, whose flow is known.
/// Throws `InputError` for a truncation that is inconsistent or over the limits, before building it.
void resolve_truncation(const Problem& problem, FlowSpec& spec);

}  // namespace triad
