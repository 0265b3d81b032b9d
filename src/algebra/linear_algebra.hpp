#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "triad/matrix.hpp"
#include "triad/number.hpp"

namespace triad {

using RationalVector = std::vector<Rational>;

/// The matrix with these rows, each of `columns` entries.
[[nodiscard]] Matrix<Rational> matrix_of_rows(const std::vector<RationalVector>& rows, std::size_t columns);
[[nodiscard]] Rational dot(const RationalVector& a, const RationalVector& b);
[[nodiscard]] std::size_t rank(const Matrix<Rational>& matrix);
[[nodiscard]] Rational determinant(const Matrix<Rational>& matrix);
/// Throws `Error` if the matrix is singular.
[[nodiscard]] Matrix<Rational> inverse(const Matrix<Rational>& matrix);
/// A basis of the vectors that the matrix sends to zero.
[[nodiscard]] std::vector<RationalVector> null_space(const Matrix<Rational>& matrix);
/// One solution of matrix * x = right, with free entries zero.
[[nodiscard]] std::optional<RationalVector> solve_linear(const Matrix<Rational>& matrix,
                                                         const RationalVector& right);
/// Weights that combine `vectors` into `target`, if it lies in their span.
[[nodiscard]] std::optional<RationalVector> coordinates_in(const std::vector<RationalVector>& vectors,
                                                           const RationalVector& target);
/// Brings a small matrix to reduced echelon form, and returns the pivot column of each non-zero row.
std::vector<std::size_t> reduce_rows(Matrix<Gaussian>& matrix);
/// Returns its coefficients by increasing degree.
[[nodiscard]] RationalVector characteristic_polynomial(const Matrix<Rational>& matrix);

}  // namespace triad
