#pragma once

#include <complex>
#include <limits>
#include <optional>

#include "linear/jacobian.hpp"
#include "support/budget.hpp"

namespace triad {

using Eigenvalues = std::vector<std::complex<double>>;

/// Sorts by decreasing real part, and then by decreasing imaginary part.
void sort_from_right(Eigenvalues& values);

/// Returns the eigenvalues in that order, found block by independent block. If a block has more rows than
/// `most_in_full`, they may be only the leading ones.
[[nodiscard]] Eigenvalues eigenvalues_of(Jacobian jacobian,
                                         std::size_t most_in_full = std::numeric_limits<std::size_t>::max(),
                                         const Budget& budget = {});

/// Returns the eigenvalues to the right of the imaginary axis, and a dozen more; nothing if they do not
/// settle at a fraction of the cost of all. One of very high frequency can be missed, and so can the fifth
/// copy of a multiple one.
[[nodiscard]] std::optional<Eigenvalues> leading_eigenvalues(const Dense& matrix, const Budget& budget);

}  // namespace triad
