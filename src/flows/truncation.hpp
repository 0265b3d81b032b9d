#pragma once

#include "flows/spec.hpp"

namespace triad {

/// Sets the dimensions, the periodic axes, the degrees and the waves of `spec`, whose flow is known.
/// Throws `InputError` for a truncation that is inconsistent or over the limits, before building it.
void resolve_truncation(const Problem& problem, FlowSpec& spec);

}  // namespace triad
