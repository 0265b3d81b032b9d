#pragma once

#include <functional>

#include "support/partition.hpp"
#include "triad/matrix.hpp"
#include "triad/solution.hpp"

#include "algebra/enclosure.hpp"

namespace triad {

/// Joins the row and the column of each entry that is not exactly zero.
[[nodiscard]] Partition coupling_of(const Matrix<Enclosure>& matrix);

/// Counts the eigenvalues on each side of the imaginary axis, rigorously, for a real matrix that can be had
/// to any precision. Blocks of more than 64 rows are counted in floating point, and marked so.
[[nodiscard]] Stability certified_stability(const std::function<Matrix<Enclosure>(Precision)>& jacobian);

/// The eigenvalues of a real matrix by decreasing real part, block by independent block.
[[nodiscard]] std::vector<std::complex<double>> eigenvalues_of(const Matrix<double>& matrix);
/// Counts in floating point. The `neutral` eigenvalues nearest zero are neutral whatever their sign.
[[nodiscard]] Stability floating_stability(const Matrix<double>& jacobian, std::size_t neutral);

}  // namespace triad
