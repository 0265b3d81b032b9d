#pragma once

#include <complex>
#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "triad/error.hpp"
#include "triad/matrix.hpp"

/// Dense floating-point linear algebra from OpenBLAS. Of what is called proved, only a bound on the
/// rounding of `times` rests on it.
namespace triad::lapack {

using Vector = std::vector<double>;
using Dense = Matrix<double>;

/// A matrix had entries that are not finite, or an iteration did not converge.
struct Breakdown : Error {
  Breakdown() : Error("the floating-point linear algebra broke down") {}
};

/// While one exists, OpenBLAS uses only the thread that calls it, so that `jobs` decides how many run.
class OwnThreads {
 public:
  OwnThreads();
  OwnThreads(const OwnThreads&) = delete;
  OwnThreads& operator=(const OwnThreads&) = delete;
  ~OwnThreads();
};

/// Row after row.
[[nodiscard]] std::span<double> entries(Dense& matrix);
[[nodiscard]] std::span<const double> entries(const Dense& matrix);
[[nodiscard]] std::span<const double> row(const Dense& matrix, std::size_t number);
[[nodiscard]] Dense from_rows(const std::vector<Vector>& rows, std::size_t columns);
[[nodiscard]] Dense diagonal(const Vector& values);
[[nodiscard]] Dense identity(std::size_t size);
[[nodiscard]] Dense transposed(const Dense& matrix);

[[nodiscard]] double trace(const Dense& matrix);
[[nodiscard]] double dot(std::span<const double> a, std::span<const double> b);
[[nodiscard]] double norm(std::span<const double> vector);
/// base + factor * step.
[[nodiscard]] Vector moved(Vector base, double factor, std::span<const double> step);
[[nodiscard]] Dense moved(Dense base, double factor, const Dense& step);
[[nodiscard]] Vector scaled(Vector vector, double factor);
[[nodiscard]] Dense scaled(Dense matrix, double factor);
/// Row i times factors[i].
[[nodiscard]] Dense scaled_rows(Dense matrix, const Vector& factors);

/// a b, a' b and a b'.
[[nodiscard]] Dense times(const Dense& a, const Dense& b);
[[nodiscard]] Dense transposed_times(const Dense& a, const Dense& b);
[[nodiscard]] Dense times_transposed(const Dense& a, const Dense& b);

/// The upper triangular U with U'U = matrix, if that is positive definite.
[[nodiscard]] std::optional<Dense> cholesky(Dense matrix);

/// The LU factors of a square matrix.
class Factors {
 public:
  /// Nothing if the matrix is singular or not finite.
  [[nodiscard]] static std::optional<Factors> of(Dense matrix);

  [[nodiscard]] Vector solve(Vector right) const;
  /// For each row as a right-hand side.
  [[nodiscard]] Dense solve_rows(Dense rights) const;
  [[nodiscard]] Dense inverse() const;

 private:
  explicit Factors(Dense matrix) : parts_(std::move(matrix)), pivots_(parts_.rows()) {}
  void solve_in_place(std::span<double> rights) const;

  Dense parts_;
  std::vector<int> pivots_;
};

/// Nothing if the matrix is singular.
[[nodiscard]] std::optional<Vector> solve(Dense matrix, Vector right);
/// Of a regular upper triangular matrix.
[[nodiscard]] Dense triangular_inverse(Dense matrix);

/// Takes from the vector its parts along the first rows, which are orthonormal, and returns their weights.
Vector project_out(const Dense& basis, std::size_t rows, Vector& vector);
/// Of any square matrix.
[[nodiscard]] std::vector<std::complex<double>> eigenvalues(Dense matrix);

struct Eigensystem {
  Vector values;  ///< Increasing.
  Dense vectors;  ///< One per row.
};
/// These take a symmetric matrix.
[[nodiscard]] Eigensystem eigensystem(Dense matrix);
[[nodiscard]] double smallest_eigenvalue(Dense matrix);

/// matrix = left * diag(values) * right, with square orthogonal factors and decreasing values.
struct SingularValues {
  Dense left;
  Vector values;
  Dense right;
};
[[nodiscard]] SingularValues singular_values(Dense matrix);

}  // namespace triad::lapack
