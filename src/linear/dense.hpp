#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "linear/lapack.hpp"
#include "triad/matrix.hpp"

/// Small floating-point linear algebra, which is not worth loading OpenBLAS for. Here, so that
/// Eigen's headers are compiled once.
namespace triad::dense {

using Vector = std::vector<double>;

/// By LU with row pivoting. A singular matrix gives entries that are not finite, or huge.
[[nodiscard]] Vector solve(const Matrix<double>& matrix, const Vector& right);
/// The x that minimises |matrix * x - right|^2 + |damping * x|^2.
[[nodiscard]] Vector damped_solve(const Matrix<double>& matrix, const Vector& right, double damping);
/// The weights with which `columns` come nearest to the target.
[[nodiscard]] Vector least_squares(const std::vector<Vector>& columns, const Vector& target);

/// A singular value, with its left and right vectors.
struct SingularTriple {
  double value = 0;
  Vector left;
  Vector right;
};
/// Of a square matrix, smallest first.
[[nodiscard]] std::vector<SingularTriple> singular_triples(const Matrix<double>& matrix);

// These three are plain loops, and do not load OpenBLAS.
using lapack::dot;
using lapack::moved;
using lapack::norm;

}  // namespace triad::dense
