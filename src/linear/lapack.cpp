// LAPACK stores by columns, so it sees the transpose of each matrix.

#include "linear/lapack.hpp"

#include <Eigen/QR>

#include "linear/openblas.hpp"

namespace triad::lapack {
namespace {

/// On other numbers LAPACK prints a complaint, which a library must not.
double* finite_entries(Dense& matrix) {
  if (!matrix.allFinite()) throw Breakdown();
  return matrix.data();
}

void add_general_product(Eigen::Ref<Dense::ByRows>& sum, double factor, const Rows& a, bool transpose_a,
                         const Rows& b, bool transpose_b) {
  const auto inner = static_cast<int>(transpose_a ? a.rows() : a.cols());
  if (sum.size() == 0 || inner == 0) return;
  openblas().cblas_dgemm(CblasRowMajor, transpose_a ? CblasTrans : CblasNoTrans,
                         transpose_b ? CblasTrans : CblasNoTrans, static_cast<int>(sum.rows()),
                         static_cast<int>(sum.cols()), inner, factor, a.data(),
                         static_cast<int>(a.outerStride()), b.data(), static_cast<int>(b.outerStride()), 1,
                         sum.data(), static_cast<int>(sum.outerStride()));
}

Dense general_product(const Dense& a, bool transpose_a, const Dense& b, bool transpose_b) {
  Dense product(transpose_a ? a.columns() : a.rows(), transpose_b ? b.rows() : b.columns());
  Eigen::Ref<Dense::ByRows> sum(product);
  add_general_product(sum, 1, a, transpose_a, b, transpose_b);
  return product;
}

/// Adds factor times the first rows, or their transpose, times a vector.
void add_rows_times(Vector& sum, double factor, const Dense::ByRows& rows, std::size_t count, bool transpose,
                    const Vector& vector) {
  if (count == 0 || rows.cols() == 0) return;
  const auto columns = static_cast<int>(rows.cols());
  openblas().cblas_dgemv(CblasRowMajor, transpose ? CblasTrans : CblasNoTrans, static_cast<int>(count),
                         columns, factor, rows.data(), columns, vector.data(), 1, 1, sum.data(), 1);
}

/// Returns the eigenvalues of the transpose. With `vectors`, these are filled with its eigenvectors.
std::vector<std::complex<double>> decompose(Dense matrix, Dense* vectors) {
  const auto size = static_cast<int>(matrix.rows());
  const int one = 1;
  const int reals = 200 * size + 10'000;
  Vector work(static_cast<std::size_t>(reals));
  Vector real_parts(matrix.rows());
  Vector imaginary_parts(matrix.rows());
  int status = 0;
  openblas().LAPACK_dgeev("N", vectors != nullptr ? "V" : "N", &size, finite_entries(matrix), &size,
                          real_parts.data(), imaginary_parts.data(), nullptr, &one,
                          vectors != nullptr ? vectors->data() : nullptr, &size, work.data(), &reals,
                          &status);
  if (status != 0) throw Breakdown();
  std::vector<std::complex<double>> values;
  for (std::size_t j = 0; j < real_parts.size(); ++j) values.emplace_back(real_parts[j], imaginary_parts[j]);
  return values;
}

Vector diagonalise(Dense& matrix, const char* job) {
  const auto size = static_cast<int>(matrix.rows());
  Vector values(matrix.rows());
  if (size == 0) return values;
  const int reals = 1 + 70 * size + 2 * size * size;
  const int integers = 3 + 5 * size;
  Vector work(static_cast<std::size_t>(reals));
  std::vector<int> integer_work(static_cast<std::size_t>(integers));
  int status = 0;
  openblas().LAPACK_dsyevd(job, "L", &size, finite_entries(matrix), &size, values.data(), work.data(), &reals,
                           integer_work.data(), &integers, &status);
  if (status != 0) throw Breakdown();
  return values;
}

}  // namespace

Dense times(const Dense& a, const Dense& b) {
  return general_product(a, false, b, false);
}

Dense transposed_times(const Dense& a, const Dense& b) {
  return general_product(a, true, b, false);
}

Dense times_transposed(const Dense& a, const Dense& b) {
  return general_product(a, false, b, true);
}

void add_product(Eigen::Ref<Dense::ByRows> sum, double factor, const Rows& a, const Rows& b) {
  add_general_product(sum, factor, a, false, b, false);
}

void add_product_transposed(Eigen::Ref<Dense::ByRows> sum, double factor, const Rows& a, const Rows& b) {
  add_general_product(sum, factor, a, false, b, true);
}

Vector apply(const Dense& matrix, const Vector& vector) {
  Vector product(matrix.rows());
  add_rows_times(product, 1, matrix, matrix.rows(), false, vector);
  return product;
}

Vector remove_parts_along(const Dense::ByRows& rows, std::size_t count, Vector& vector) {
  Vector parts(count);
  add_rows_times(parts, 1, rows, count, false, vector);
  add_rows_times(vector, -1, rows, count, true, parts);
  return parts;
}

std::optional<Dense> cholesky(Dense matrix) {
  const auto size = static_cast<int>(matrix.rows());
  int status = 0;
  if (size > 0) openblas().LAPACK_dpotrf("L", &size, finite_entries(matrix), &size, &status);
  if (status != 0) return std::nullopt;
  for (std::size_t i = 0; i < matrix.rows(); ++i) std::fill_n(&matrix(i, 0), i, 0.0);
  return matrix;
}

Dense triangular_form(Dense matrix) {
  if (matrix.size() == 0) return matrix;
  const auto rows = static_cast<int>(matrix.rows());
  const auto columns = static_cast<int>(matrix.columns());
  const int reals = 70 * columns;
  Vector work(static_cast<std::size_t>(reals));
  Vector factors(std::min(matrix.rows(), matrix.columns()));
  int status = 0;
  openblas().LAPACK_dgelqf(&columns, &rows, finite_entries(matrix), &columns, factors.data(), work.data(),
                           &reals, &status);
  return matrix.topRows(factors.size()).triangularView<Eigen::Upper>();
}

std::optional<Factors> Factors::of(Dense matrix) {
  if (!matrix.allFinite()) return std::nullopt;
  Factors factors(std::move(matrix));
  const auto size = static_cast<int>(factors.pivots_.size());
  int status = 0;
  openblas().LAPACK_dgetrf(&size, &size, factors.parts_.data(), &size, factors.pivots_.data(), &status);
  return status == 0 ? std::optional(std::move(factors)) : std::nullopt;
}

void Factors::solve_in_place(double* rights, std::size_t count) const {
  const auto size = static_cast<int>(pivots_.size());
  const auto sides = static_cast<int>(count);
  int status = 0;
  openblas().LAPACK_dgetrs("T", &size, &sides, parts_.data(), &size, pivots_.data(), rights, &size, &status);
}

Vector Factors::solve(Vector right) const {
  solve_in_place(right.data(), 1);
  return right;
}

Dense Factors::solve_rows(Dense rights) const {
  solve_in_place(rights.data(), rights.rows());
  return rights;
}

Dense Factors::inverse() const {
  Dense inverted = parts_;
  const auto size = static_cast<int>(pivots_.size());
  const int reals = 64 * size;
  Vector work(static_cast<std::size_t>(reals));
  int status = 0;
  openblas().LAPACK_dgetri(&size, inverted.data(), &size, pivots_.data(), work.data(), &reals, &status);
  return inverted;
}

Vector solve(Dense matrix, Vector right) {
  const std::optional<Factors> factors = Factors::of(std::move(matrix));
  if (!factors) throw Breakdown();
  return factors->solve(std::move(right));
}

Vector least_squares(const Dense& matrix, const Vector& right, double damping) {
  Eigen::MatrixXd stacked = Eigen::MatrixXd::Zero(matrix.rows() + matrix.columns(), matrix.cols());
  stacked.topRows(matrix.rows()) = matrix;
  stacked.bottomRows(matrix.cols()).diagonal().setConstant(damping);
  return stacked.householderQr().solve(right.resized(stacked.rows()));
}

std::vector<std::complex<double>> eigenvalues(Dense matrix) {
  return decompose(std::move(matrix), nullptr);
}

Eigenvectors eigenvectors(const Dense& matrix) {
  Eigenvectors found{{}, Dense(matrix.rows(), matrix.rows())};
  found.values = decompose(matrix.transpose(), &found.vectors);
  return found;
}

Dense triangular_inverse(Dense matrix) {
  const auto size = static_cast<int>(matrix.rows());
  int status = 0;
  if (size > 0) openblas().LAPACK_dtrtri("L", "N", &size, finite_entries(matrix), &size, &status);
  if (status != 0) throw Breakdown();
  return matrix;
}

Eigensystem eigensystem(Dense matrix) {
  Vector values = diagonalise(matrix, "V");
  return {std::move(values), std::move(matrix)};
}

double smallest_eigenvalue(Dense matrix) {
  return diagonalise(matrix, "N")[0];
}

SingularValues singular_values(Dense matrix) {
  SingularValues parts{Dense::Identity(matrix.rows(), matrix.rows()),
                       Vector(std::min(matrix.rows(), matrix.columns())),
                       Dense::Identity(matrix.cols(), matrix.cols())};
  if (parts.values.size() == 0) return parts;
  const auto rows = static_cast<int>(matrix.rows());
  const auto columns = static_cast<int>(matrix.columns());
  const int reals = 70 * (rows + columns);
  Vector work(static_cast<std::size_t>(reals));
  int status = 0;
  openblas().LAPACK_dgesvd("A", "A", &columns, &rows, finite_entries(matrix), &columns, parts.values.data(),
                           parts.right.data(), &columns, parts.left.data(), &rows, work.data(), &reals,
                           &status);
  if (status != 0) throw Breakdown();
  return parts;
}

}  // namespace triad::lapack
