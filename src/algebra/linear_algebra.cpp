#include "algebra/linear_algebra.hpp"

#include "algebra/flint.hpp"
#include "triad/error.hpp"

namespace triad {
namespace {

flint::FmpqMatrix to_flint(const Matrix<Rational>& matrix, std::size_t extra_columns = 0) {
  flint::FmpqMatrix result(matrix.rows(), matrix.columns() + extra_columns);
  for (std::size_t i = 0; i < matrix.rows(); ++i) {
    for (std::size_t j = 0; j < matrix.columns(); ++j)
      fmpq_set_mpq(result.at(i, j), matrix(i, j).get_mpq_t());
  }
  return result;
}

/// Brings the matrix to reduced echelon form and returns the pivot column of each non-zero row.
std::vector<std::size_t> echelon_pivots(flint::FmpqMatrix& matrix) {
  std::vector<std::size_t> pivots(static_cast<std::size_t>(fmpq_mat_rref(matrix, matrix)));
  for (std::size_t row = 0; row < pivots.size(); ++row) {
    while (fmpq_is_zero(matrix.at(row, pivots[row])) != 0) ++pivots[row];
  }
  return pivots;
}

}  // namespace

Matrix<Rational> matrix_of_rows(const std::vector<RationalVector>& rows, std::size_t columns) {
  Matrix<Rational> matrix(rows.size(), columns);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    for (std::size_t j = 0; j < columns; ++j) matrix(i, j) = rows[i][j];
  }
  return matrix;
}

Rational dot(const RationalVector& a, const RationalVector& b) {
  Rational sum;
  for (std::size_t j = 0; j < a.size() && j < b.size(); ++j) {
    if (sgn(a[j]) != 0 && sgn(b[j]) != 0) sum += a[j] * b[j];
  }
  return sum;
}

std::size_t rank(const Matrix<Rational>& matrix) {
  flint::FmpqMatrix copy = to_flint(matrix);
  return echelon_pivots(copy).size();
}

Rational determinant(const Matrix<Rational>& matrix) {
  flint::FmpqMatrix value(1, 1);
  fmpq_mat_det(value.at(0, 0), to_flint(matrix));
  return flint::to_rational(value.at(0, 0));
}

Matrix<Rational> inverse(const Matrix<Rational>& matrix) {
  flint::FmpqMatrix inverted(matrix.rows(), matrix.rows());
  if (fmpq_mat_inv(inverted, to_flint(matrix)) == 0) throw Error("a matrix that must be regular is singular");
  Matrix<Rational> result(matrix.rows(), matrix.rows());
  for (std::size_t i = 0; i < matrix.rows(); ++i) {
    for (std::size_t j = 0; j < matrix.rows(); ++j) result(i, j) = flint::to_rational(inverted.at(i, j));
  }
  return result;
}

std::vector<RationalVector> null_space(const Matrix<Rational>& matrix) {
  flint::FmpqMatrix reduced = to_flint(matrix);
  const std::vector<std::size_t> pivots = echelon_pivots(reduced);
  std::vector<RationalVector> basis;
  for (std::size_t column = 0; column < matrix.columns(); ++column) {
    if (std::ranges::binary_search(pivots, column)) continue;
    RationalVector& vector = basis.emplace_back(matrix.columns());
    vector[column] = 1;
    for (std::size_t row = 0; row < pivots.size(); ++row) {
      vector[pivots[row]] = -flint::to_rational(reduced.at(row, column));
    }
  }
  return basis;
}

std::optional<RationalVector> solve_linear(const Matrix<Rational>& matrix, const RationalVector& right) {
  const std::size_t last = matrix.columns();
  flint::FmpqMatrix reduced = to_flint(matrix, 1);
  for (std::size_t i = 0; i < matrix.rows(); ++i) fmpq_set_mpq(reduced.at(i, last), right[i].get_mpq_t());
  const std::vector<std::size_t> pivots = echelon_pivots(reduced);
  if (!pivots.empty() && pivots.back() == last) return std::nullopt;
  RationalVector solution(last);
  for (std::size_t row = 0; row < pivots.size(); ++row)
    solution[pivots[row]] = flint::to_rational(reduced.at(row, last));
  return solution;
}

std::optional<RationalVector> coordinates_in(const std::vector<RationalVector>& vectors,
                                             const RationalVector& target) {
  Matrix<Rational> columns(target.size(), vectors.size());
  for (std::size_t j = 0; j < vectors.size(); ++j) {
    for (std::size_t i = 0; i < target.size(); ++i) columns(i, j) = vectors[j][i];
  }
  return solve_linear(columns, target);
}

std::vector<std::size_t> reduce_rows(Matrix<Gaussian>& matrix) {
  std::vector<std::size_t> pivots;
  for (std::size_t column = 0; column < matrix.columns(); ++column) {
    const std::size_t top = pivots.size();
    std::size_t row = top;
    while (row < matrix.rows() && matrix(row, column).is_zero()) ++row;
    if (row == matrix.rows()) continue;
    pivots.push_back(column);
    const Gaussian pivot = matrix(row, column);
    for (std::size_t j = column; j < matrix.columns(); ++j) {
      std::swap(matrix(top, j), matrix(row, j));
      matrix(top, j) /= pivot;
    }
    for (std::size_t i = 0; i < matrix.rows(); ++i) {
      const Gaussian factor = i == top ? 0 : matrix(i, column);
      for (std::size_t j = column; j < matrix.columns() && !factor.is_zero(); ++j)
        matrix(i, j) -= factor * matrix(top, j);
    }
  }
  return pivots;
}

RationalVector characteristic_polynomial(const Matrix<Rational>& matrix) {
  flint::FmpqPoly polynomial;
  fmpq_mat_charpoly(polynomial, to_flint(matrix));
  RationalVector coefficients(matrix.rows() + 1);
  for (std::size_t k = 0; k < coefficients.size(); ++k)
    coefficients[k] = flint::coefficient_of(polynomial, k);
  return coefficients;
}

}  // namespace triad
