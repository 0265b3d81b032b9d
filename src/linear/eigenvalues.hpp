#pragma once

#include <complex>
#include <limits>
#include <optional>

#include "linear/jacobian.hpp"
#include "support/budget.hpp"
#include "triad/error.hpp"

namespace triad {

using Eigenvalues = std::vector<std::complex<double>>;

/// Sorts by decreasing real part, and then by decreasing imaginary part.
void sort_from_right(Eigenvalues& values);

/// Which eigenvalues are computed of a large operator, and how well.
struct LeadingSettings {
  /// With more coupled unknowns than this, only the leading ones need be.
  std::size_t most_in_full = std::numeric_limits<std::size_t>::max();
  /// Those are the unstable ones, and so many more.
  std::size_t stable_ones = 12;
  /// Without a matrix, their eigenvectors are corrected until the corrections are below the accuracy. Far
  /// from the imaginary axis, an error of this share of the real part is allowed too.
  double accuracy = 1e-8;
  double share_of_growth = 0;
};

/// The leading eigenvalues of an operator that is too large for a matrix did not settle.
struct EigenvaluesUnsettled : Error {
  EigenvaluesUnsettled() : Error("the Krylov iteration for the leading eigenvalues stalled") {}
};

/// Returns the eigenvalues in that order, found block by independent block.
[[nodiscard]] Eigenvalues eigenvalues_of(Jacobian jacobian, const LeadingSettings& settings = {},
                                         const Budget& budget = {});

/// The leading eigenvalues of a Jacobian that has a structure; nothing if they do not settle. One can be
/// missed if neither the smoothest unknowns nor a single block shows a trace of it.
[[nodiscard]] std::optional<Eigenvalues> leading_by_products(const Jacobian& jacobian,
                                                             const LeadingSettings& settings,
                                                             const Budget& budget);

/// Returns the eigenvalues to the right of the imaginary axis, and a dozen more; nothing if they do not
/// settle at a fraction of the cost of all. One of very high frequency can be missed, and so can the fifth
/// copy of a multiple one.
[[nodiscard]] std::optional<Eigenvalues> leading_eigenvalues(const Dense& matrix, const Budget& budget);

}  // namespace triad
