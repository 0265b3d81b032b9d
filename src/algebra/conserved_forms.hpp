#pragma once

#include <span>
#include <vector>

#include "triad/polynomial.hpp"

namespace triad {

/// A basis of the linear forms m_i, one per polynomial, for which the sum of m_i f_i has degree at most 2 in
/// the first `unknowns` variables, whatever the values of any others. For rates, the gradient of each
/// quadratic form that the nonlinear terms conserve, such as the energy, lies in their span.
/// The coefficients must be rational.
[[nodiscard]] std::vector<std::vector<Polynomial>> conserving_multipliers(
    std::span<const Polynomial> polynomials, std::size_t unknowns);

}  // namespace triad
