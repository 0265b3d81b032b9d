#pragma once

#include "flows/formulation.hpp"

// Sizes of a real state, as exact polynomials in the unknowns. The problem must have no symbolic parameters.
namespace triad {

/// The mean square of the total velocity; for a `system`, the sum of the squares of the unknowns.
[[nodiscard]] Polynomial squared_norm(const Formulation& formulation);
/// What `Decoder::dissipation` gives.
[[nodiscard]] Polynomial dissipation(const Discretisation& flow);

}  // namespace triad
