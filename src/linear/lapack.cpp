// LAPACK stores by columns, so it sees the transpose of each matrix.

#include "linear/lapack.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "linear/openblas.hpp"

namespace triad::lapack {
namespace {

bool is_finite(const Dense& matrix) {
  return std::ranges::all_of(entries(matrix), [](double entry) { return std::isfinite(entry); });
}

/// On other numbers LAPACK prints a complaint, which a library must not.
double* finite_entries(Dense& matrix) {
  if (!is_finite(matrix)) throw Breakdown();
  return entries(matrix).data();
}

Dense general_product(const Dense& a, bool transpose_a, const Dense& b, bool transpose_b) {
  Dense product(transpose_a ? a.columns() : a.rows(), transpose_b ? b.rows() : b.columns());
  const std::size_t inner = transpose_a ? a.rows() : a.columns();
  if (entries(product).empty() || inner == 0) return product;
  openblas().cblas_dgemm(CblasRowMajor, transpose_a ? CblasTrans : CblasNoTrans,
                         transpose_b ? CblasTrans : CblasNoTrans, static_cast<int>(product.rows()),
                         static_cast<int>(product.columns()), static_cast<int>(inner), 1, entries(a).data(),
                         static_cast<int>(a.columns()), entries(b).data(), static_cast<int>(b.columns()), 0,
                         entries(product).data(), static_cast<int>(product.columns()));
  return product;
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

std::span<double> entries(Dense& matrix) {
  const std::size_t count = matrix.rows() * matrix.columns();
  return {count == 0 ? nullptr : &matrix(0, 0), count};
}

std::span<const double> entries(const Dense& matrix) {
  const std::size_t count = matrix.rows() * matrix.columns();
  return {count == 0 ? nullptr : &matrix(0, 0), count};
}

std::span<const double> row(const Dense& matrix, std::size_t number) {
  return entries(matrix).subspan(number * matrix.columns(), matrix.columns());
}

Dense from_rows(const std::vector<Vector>& rows, std::size_t columns) {
  Dense matrix(rows.size(), columns);
  for (std::size_t i = 0; i < rows.size(); ++i)
    std::ranges::copy(rows[i], entries(matrix).subspan(i * columns).begin());
  return matrix;
}

Dense diagonal(const Vector& values) {
  Dense matrix(values.size(), values.size());
  for (std::size_t i = 0; i < values.size(); ++i) matrix(i, i) = values[i];
  return matrix;
}

Dense identity(std::size_t size) {
  return diagonal(Vector(size, 1));
}

Dense transposed(const Dense& matrix) {
  Dense result(matrix.columns(), matrix.rows());
  for (std::size_t i = 0; i < matrix.rows(); ++i) {
    for (std::size_t j = 0; j < matrix.columns(); ++j) result(j, i) = matrix(i, j);
  }
  return result;
}

double trace(const Dense& matrix) {
  double sum = 0;
  for (std::size_t i = 0; i < matrix.rows(); ++i) sum += matrix(i, i);
  return sum;
}

double dot(std::span<const double> a, std::span<const double> b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

double norm(std::span<const double> vector) {
  return std::sqrt(dot(vector, vector));
}

Vector moved(Vector base, double factor, std::span<const double> step) {
  for (std::size_t j = 0; j < base.size(); ++j) base[j] += factor * step[j];
  return base;
}

Dense moved(Dense base, double factor, const Dense& step) {
  const std::span<double> target = entries(base);
  const std::span<const double> source = entries(step);
  for (std::size_t j = 0; j < target.size(); ++j) target[j] += factor * source[j];
  return base;
}

Vector scaled(Vector vector, double factor) {
  for (double& entry : vector) entry *= factor;
  return vector;
}

Dense scaled(Dense matrix, double factor) {
  for (double& entry : entries(matrix)) entry *= factor;
  return matrix;
}

Dense scaled_rows(Dense matrix, const Vector& factors) {
  for (std::size_t i = 0; i < matrix.rows(); ++i) {
    for (std::size_t j = 0; j < matrix.columns(); ++j) matrix(i, j) *= factors[i];
  }
  return matrix;
}

Dense times(const Dense& a, const Dense& b) {
  return general_product(a, false, b, false);
}

Dense transposed_times(const Dense& a, const Dense& b) {
  return general_product(a, true, b, false);
}

Dense times_transposed(const Dense& a, const Dense& b) {
  return general_product(a, false, b, true);
}

std::optional<Dense> cholesky(Dense matrix) {
  const auto size = static_cast<int>(matrix.rows());
  int status = 0;
  if (size > 0) openblas().LAPACK_dpotrf("L", &size, finite_entries(matrix), &size, &status);
  if (status != 0) return std::nullopt;
  for (std::size_t i = 0; i < matrix.rows(); ++i) std::fill_n(&matrix(i, 0), i, 0.0);
  return matrix;
}

std::optional<Factors> Factors::of(Dense matrix) {
  if (!is_finite(matrix)) return std::nullopt;
  Factors factors(std::move(matrix));
  const auto size = static_cast<int>(factors.pivots_.size());
  int status = 0;
  openblas().LAPACK_dgetrf(&size, &size, entries(factors.parts_).data(), &size, factors.pivots_.data(),
                           &status);
  return status == 0 ? std::optional(std::move(factors)) : std::nullopt;
}

void Factors::solve_in_place(std::span<double> rights) const {
  const auto size = static_cast<int>(pivots_.size());
  const int count = static_cast<int>(rights.size()) / size;
  int status = 0;
  openblas().LAPACK_dgetrs("T", &size, &count, entries(parts_).data(), &size, pivots_.data(), rights.data(),
                           &size, &status);
}

Vector Factors::solve(Vector right) const {
  solve_in_place(right);
  return right;
}

Dense Factors::solve_rows(Dense rights) const {
  solve_in_place(entries(rights));
  return rights;
}

Dense Factors::inverse() const {
  Dense inverted = parts_;
  const auto size = static_cast<int>(pivots_.size());
  const int reals = 64 * size;
  Vector work(static_cast<std::size_t>(reals));
  int status = 0;
  openblas().LAPACK_dgetri(&size, entries(inverted).data(), &size, pivots_.data(), work.data(), &reals,
                           &status);
  return inverted;
}

std::optional<Vector> solve(Dense matrix, Vector right) {
  if (!is_finite(matrix)) throw Breakdown();
  const std::optional<Factors> factors = Factors::of(std::move(matrix));
  return factors ? std::optional(factors->solve(std::move(right))) : std::nullopt;
}

Vector project_out(const Dense& basis, std::size_t rows, Vector& vector) {
  Vector weights(rows);
  if (rows == 0) return weights;
  const auto count = static_cast<int>(rows);
  const auto length = static_cast<int>(vector.size());
  openblas().cblas_dgemv(CblasRowMajor, CblasNoTrans, count, length, 1, entries(basis).data(), length,
                         vector.data(), 1, 0, weights.data(), 1);
  openblas().cblas_dgemv(CblasRowMajor, CblasTrans, count, length, -1, entries(basis).data(), length,
                         weights.data(), 1, 1, vector.data(), 1);
  return weights;
}

std::vector<std::complex<double>> eigenvalues(Dense matrix) {
  const auto size = static_cast<int>(matrix.rows());
  const int one = 1;
  const int reals = 100 * size + 10'000;
  Vector work(static_cast<std::size_t>(reals));
  Vector real_parts(matrix.rows());
  Vector imaginary_parts(matrix.rows());
  int status = 0;
  openblas().LAPACK_dgeev("N", "N", &size, finite_entries(matrix), &size, real_parts.data(),
                          imaginary_parts.data(), nullptr, &one, nullptr, &one, work.data(), &reals, &status);
  if (status != 0) throw Breakdown();
  std::vector<std::complex<double>> values;
  for (std::size_t j = 0; j < real_parts.size(); ++j) values.emplace_back(real_parts[j], imaginary_parts[j]);
  return values;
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
  return diagonalise(matrix, "N").at(0);
}

SingularValues singular_values(Dense matrix) {
  SingularValues parts{identity(matrix.rows()), Vector(std::min(matrix.rows(), matrix.columns())),
                       identity(matrix.columns())};
  if (parts.values.empty()) return parts;
  const auto rows = static_cast<int>(matrix.rows());
  const auto columns = static_cast<int>(matrix.columns());
  const int reals = 70 * (rows + columns);
  Vector work(static_cast<std::size_t>(reals));
  int status = 0;
  openblas().LAPACK_dgesvd("A", "A", &columns, &rows, finite_entries(matrix), &columns, parts.values.data(),
                           entries(parts.right).data(), &columns, entries(parts.left).data(), &rows,
                           work.data(), &reals, &status);
  if (status != 0) throw Breakdown();
  return parts;
}

}  // namespace triad::lapack
