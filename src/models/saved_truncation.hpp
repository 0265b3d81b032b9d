#pragma once

#include "triad/solve.hpp"

namespace triad {

/// A flow at the truncation of saved states: its own if they have its unknowns, and otherwise the least that
/// holds theirs. Throws `InputError` if it cannot have that one.
[[nodiscard]] Problem at_truncation_of(const Problem& problem, const Result& saved);

}  // namespace triad
