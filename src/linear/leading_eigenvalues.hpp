#pragma once

#include "linear/lapack.hpp"
#include "support/budget.hpp"

namespace triad::lapack {

/// By decreasing real part, and then by decreasing imaginary part.
void sort_from_right(std::vector<std::complex<double>>& values);

/// The eigenvalues to the right of the imaginary axis, and a dozen more, in that order. Nothing if they do
/// not settle at a fraction of the cost of all. One of very high frequency can be missed, and so can the
/// fifth copy of a multiple one.
[[nodiscard]] std::optional<std::vector<std::complex<double>>> leading_eigenvalues(const Dense& matrix,
                                                                                   const Budget& budget);

}  // namespace triad::lapack
