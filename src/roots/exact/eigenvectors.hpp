#pragma once

#include <complex>
#include <vector>

#include "algebra/ball.hpp"
#include "roots/exact/quotient.hpp"

namespace triad {

/// Approximate roots from the left eigenvectors of multiplication by t. At a simple eigenvalue such a vector
/// holds the values of the basis monomials at a root. The points are candidates, still to be certified.
[[nodiscard]] std::vector<std::vector<std::complex<double>>> eigenvector_points(const Quotient& quotient,
                                                                                const LinearForm& form,
                                                                                Precision precision);

}  // namespace triad
