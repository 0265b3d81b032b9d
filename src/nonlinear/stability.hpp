#pragma once

#include <functional>

#include "algebra/enclosure.hpp"
#include "linear/eigenvalues.hpp"
#include "nonlinear/tolerances.hpp"
#include "support/partition.hpp"
#include "triad/matrix.hpp"
#include "triad/solution.hpp"

namespace triad {

/// Joins the row and the column of each entry that is not exactly zero.
[[nodiscard]] Partition coupling_of(const Matrix<Enclosure>& matrix);

/// Counts the eigenvalues on each side of the imaginary axis, rigorously, for a real matrix that can be had
/// to any precision. Blocks of more than 64 rows are counted in floating point, and marked so.
[[nodiscard]] Stability certified_stability(const std::function<Matrix<Enclosure>(Precision)>& jacobian);

/// The same counts in floating point.
[[nodiscard]] Stability estimated_stability(const Matrix<Enclosure>& jacobian);

/// All eigenvalues of a larger block would take over two seconds.
constexpr std::size_t most_with_all_eigenvalues = 1500;

/// Counts in floating point. The `neutral` eigenvalues nearest zero are neutral whatever their sign.
[[nodiscard]] Stability floating_stability(Jacobian jacobian, std::size_t neutral,
                                           const LeadingSettings& settings = {}, const Budget& budget = {});
/// Takes out the eigenvalue -1 of each constraint of a `system`, which belongs to no motion.
void drop_constraints(Stability& stability, std::size_t constraints);
/// The real part, less the rounding of a pair that a conservative system keeps on the axis.
[[nodiscard]] inline double growth_beyond_rounding(std::complex<double> value) {
  return value.real() - tolerance::conservative_pair * std::abs(value.imag());
}
[[nodiscard]] inline bool is_unstable(std::complex<double> value) {
  return growth_beyond_rounding(value) > 0;
}

}  // namespace triad
