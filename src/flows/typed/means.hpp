#pragma once

#include "flows/discretisation.hpp"

namespace triad {

/// Throws `UndeterminedMean` for a mean that no equation depends on, or that the equations conserve. Either
/// would turn each solution into a curve of them, or leave none.
void require_determined_means(const Discretisation& flow);

}  // namespace triad
