#pragma once

#include "proof/squares/quartic.hpp"
#include "triad/matrix.hpp"
#include "triad/polynomial.hpp"

// Matrices of balls, and the polynomials z'Az that they stand for.
namespace triad::sos {

using BallMatrix = flint::AcbMatrix;

[[nodiscard]] BallMatrix exactly(const Matrix<double>& matrix);
[[nodiscard]] Ball entry(const BallMatrix& matrix, std::size_t row, std::size_t column);
/// a'b.
[[nodiscard]] BallMatrix transposed_product(const BallMatrix& a, const BallMatrix& b);

/// The symmetric matrix of a polynomial. Throws `Refuted` unless that is real and of degree at most 2.
[[nodiscard]] BallMatrix form_of(const Polynomial& polynomial, std::size_t unknowns);
/// The same polynomial in the coordinates of a frame.
[[nodiscard]] BallMatrix in_frame(const BallMatrix& form, const BallMatrix& frame);
[[nodiscard]] Quartic polynomial_of(const BallMatrix& form);
/// Whether a symmetric matrix is proved positive definite.
[[nodiscard]] bool is_positive_definite(BallMatrix form);

}  // namespace triad::sos
