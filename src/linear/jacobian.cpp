#include "linear/jacobian.hpp"

#include <random>
#include <unsupported/Eigen/IterativeSolvers>

#include "linear/lapack.hpp"

namespace triad {
namespace {

Vector solve_by_gmres(const Jacobian& jacobian, const Vector& right) {
  constexpr Eigen::Index restart = 200;
  constexpr double accuracy = 1e-12;
  struct {
    const Jacobian& jacobian;
    [[nodiscard]] Eigen::Index rows() const { return jacobian.rows(); }
    Vector operator*(const Eigen::VectorXd& vector) const { return jacobian.times(vector); }
  } const matrix{jacobian};
  Eigen::VectorXd solution = Vector(right.size());
  Eigen::Index steps = 10 * restart;
  double error = accuracy;
  Eigen::internal::gmres(matrix, right, solution, Eigen::IdentityPreconditioner(), steps, restart, error);
  return error <= accuracy ? Vector(solution) : Vector(right.size(), std::nan(""));
}

}  // namespace

Vector Jacobian::row_sizes(const Vector& sizes) const {
  if (!times_) return (matrix_.cwiseAbs() * sizes.asDiagonal()).rowwise().sum();
  std::mt19937_64 random(columns_);
  Vector largest(rows_);
  for (int sample = 0; sample < 4; ++sample) {
    Vector change = sizes;
    for (double& entry : change) entry *= std::normal_distribution()(random);
    largest = largest.cwiseMax(times_(change).cwiseAbs());
  }
  return largest;
}

Dense Jacobian::entries() && {
  if (!times_) return std::move(matrix_);
  Dense matrix(rows_, columns_);
  for (std::size_t j = 0; j < columns_; ++j) matrix.col(j) = times_(Vector::Unit(columns_, j));
  return matrix;
}

std::optional<Jacobian::Product> Jacobian::inverse() && {
  if (times_) return [whole = std::move(*this)](const Vector& right) { return solve_by_gmres(whole, right); };
  std::optional<lapack::Factors> factors = lapack::Factors::of(std::move(matrix_));
  if (!factors) return std::nullopt;
  return [parts = std::move(*factors)](const Vector& right) { return parts.solve(right); };
}

void Jacobian::wrap(const std::function<Vector(const Product&, const Vector&, bool)>& change) {
  times_ = [change, product = times_](const Vector& vector) { return change(product, vector, false); };
  transposed_times_ = [change, product = transposed_times_](const Vector& vector) {
    return change(product, vector, true);
  };
}

void Jacobian::resize(std::size_t rows, std::size_t columns) {
  const std::array before{std::exchange(rows_, rows), std::exchange(columns_, columns)};
  if (!times_) return matrix_.conservativeResizeLike(Dense::Zero(rows, columns));
  wrap([=](const Product& product, const Vector& vector, bool transposed) {
    return product(vector.resized(before.at(transposed ? 0 : 1))).resized(transposed ? columns : rows);
  });
}

void Jacobian::add(std::vector<Entry> entries) {
  if (!times_) {
    for (const auto& [i, j, value] : entries) matrix_(i, j) += value;
    return;
  }
  wrap([added = std::move(entries)](const Product& product, const Vector& vector, bool transposed) {
    Vector sum = product(vector);
    for (const auto& [i, j, value] : added) sum[transposed ? j : i] += value * vector[transposed ? i : j];
    return sum;
  });
}

void Jacobian::add_outer(const Vector& column, const Vector& row) {
  if (!times_) {
    for (std::size_t i = 0; i < rows_; ++i) {
      if (column[i] != 0) matrix_.row(i) += column[i] * row;
    }
    return;
  }
  wrap([=](const Product& product, const Vector& vector, bool transposed) -> Vector {
    return product(vector) + (transposed ? column : row).dot(vector) * (transposed ? row : column);
  });
}

void Jacobian::scale(const Vector& row_factors, const Vector& column_factors) {
  if (!times_) {
    for (std::size_t i = 0; i < rows_; ++i)
      matrix_.row(i).array() *= row_factors[i] * column_factors.transpose().array();
    return;
  }
  wrap([=](const Product& product, const Vector& vector, bool transposed) -> Vector {
    return product(vector.cwiseProduct(transposed ? row_factors : column_factors))
        .cwiseProduct(transposed ? column_factors : row_factors);
  });
}

}  // namespace triad
