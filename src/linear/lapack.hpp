#pragma once

#include <complex>
#include <cstddef>
#include <optional>

#include <vector>

#include "linear/vector.hpp"
#include "triad/error.hpp"

/// Products and decompositions of dense matrices, from OpenBLAS, which suits its kernels to the processor.
/// Among proofs, only bounds on the rounding of its products rest on it.
namespace triad::lapack {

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

/// These return a b, a' b and a b'.
[[nodiscard]] Dense times(const Dense& a, const Dense& b);
[[nodiscard]] Dense transposed_times(const Dense& a, const Dense& b);
[[nodiscard]] Dense times_transposed(const Dense& a, const Dense& b);
/// Some rows of a matrix, where they are.
using Rows = Eigen::Ref<const Dense::ByRows>;
/// These add factor * a b, and factor * a b', to a sum.
void add_product(Eigen::Ref<Dense::ByRows> sum, double factor, const Rows& a, const Rows& b);
void add_product_transposed(Eigen::Ref<Dense::ByRows> sum, double factor, const Rows& a, const Rows& b);

[[nodiscard]] Vector apply(const Dense& matrix, const Vector& vector);
/// Takes off a vector its parts along the first rows, which are orthonormal, and returns those parts.
Vector remove_parts_along(const Dense::ByRows& rows, std::size_t count, Vector& vector);

/// The upper triangular U with U'U = matrix, if that is positive definite.
[[nodiscard]] std::optional<Dense> cholesky(Dense matrix);

/// The R of a QR factorisation: its rows are zero before the diagonal, and R'R = matrix' matrix.
[[nodiscard]] Dense triangular_form(Dense matrix);

/// The LU factors of a square matrix.
class Factors {
 public:
  /// Nothing if the matrix is singular or not finite.
  [[nodiscard]] static std::optional<Factors> of(Dense matrix);

  [[nodiscard]] Vector solve(Vector right) const;
  /// Each row is a right-hand side.
  [[nodiscard]] Dense solve_rows(Dense rights) const;
  [[nodiscard]] Dense inverse() const;

 private:
  explicit Factors(Dense matrix) : parts_(std::move(matrix)), pivots_(parts_.rows()) {}
  void solve_in_place(double* rights, std::size_t count) const;

  Dense parts_;
  std::vector<int> pivots_;
};

/// Throws `Breakdown` if the matrix is singular.
[[nodiscard]] Vector solve(Dense matrix, Vector right);
/// Returns the x that minimises |matrix x - right|^2 + |damping x|^2.
[[nodiscard]] Vector least_squares(const Dense& matrix, const Vector& right, double damping = 0);
/// The matrix must be upper triangular and regular.
[[nodiscard]] Dense triangular_inverse(Dense matrix);

[[nodiscard]] std::vector<std::complex<double>> eigenvalues(Dense matrix);

struct Eigenvectors {
  /// Of a complex pair, the one with a positive imaginary part comes first.
  std::vector<std::complex<double>> values;
  /// One per row. The rows of a pair hold the real and the imaginary part of its first vector.
  Dense vectors;
};
[[nodiscard]] Eigenvectors eigenvectors(const Dense& matrix);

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
