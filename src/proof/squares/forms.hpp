#pragma once

#include "proof/squares/quartic.hpp"
#include "triad/matrix.hpp"
#include "triad/polynomial.hpp"

// Matrices of balls, and the polynomials z'Az that they stand for.
namespace triad::sos {

using BallMatrix = flint::AcbMatrix;

[[nodiscard]] BallMatrix exactly(const Matrix<double>& matrix);
[[nodiscard]] Ball entry(const BallMatrix& matrix, std::size_t row, std::size_t column);
/// Its rows are the columns of the matrix.
[[nodiscard]] BallMatrix exactly_transposed(const Matrix<double>& matrix);
/// The scalar product of the first entries of two rows.
[[nodiscard]] Ball row_product(const BallMatrix& a, std::size_t i, const BallMatrix& b, std::size_t j,
                               std::size_t length);
/// An exact bound on the largest sum of moduli in a row.
[[nodiscard]] Ball row_norm(const BallMatrix& matrix);

/// The symmetric matrix of a polynomial. Throws `Refuted` unless that is real and of degree at most 2.
[[nodiscard]] BallMatrix form_of(const Polynomial& polynomial, std::size_t unknowns);
/// The same polynomial in the coordinates of a frame.
[[nodiscard]] BallMatrix in_frame(const BallMatrix& form, const BallMatrix& frame);
[[nodiscard]] Quartic polynomial_of(const BallMatrix& form);
/// The value at z = (1, y), then the derivative along each coordinate of y.
[[nodiscard]] Box value_and_gradient(const BallMatrix& form, const Box& z);
/// Whether a symmetric matrix is proved positive definite.
[[nodiscard]] bool is_positive_definite(BallMatrix form);

}  // namespace triad::sos
