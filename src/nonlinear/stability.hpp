#pragma once

#include <functional>
#include <limits>

#include "algebra/enclosure.hpp"
#include "support/budget.hpp"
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

/// The eigenvalues of a real matrix by decreasing real part, block by independent block. If a block has more
/// rows than `most_in_full`, they may be only the leading ones.
[[nodiscard]] std::vector<std::complex<double>> eigenvalues_of(
    const Matrix<double>& matrix, std::size_t most_in_full = std::numeric_limits<std::size_t>::max(),
    const Budget& budget = {});
/// Counts in floating point. The `neutral` eigenvalues nearest zero are neutral whatever their sign.
[[nodiscard]] Stability floating_stability(const Matrix<double>& jacobian, std::size_t neutral,
                                           std::size_t most_in_full = std::numeric_limits<std::size_t>::max(),
                                           const Budget& budget = {});
/// Takes out the eigenvalue -1 of each constraint of a `system`, which belongs to no motion.
void drop_constraints(Stability& stability, std::size_t constraints);
/// The real part, less the rounding of a pair that a conservative system keeps on the axis.
[[nodiscard]] inline double growth_beyond_rounding(std::complex<double> value) {
  return value.real() - 1e-12 * std::abs(value.imag());
}
[[nodiscard]] inline bool is_unstable(std::complex<double> value) {
  return growth_beyond_rounding(value) > 0;
}

}  // namespace triad
