#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include "triad/matrix.hpp"

// Eigen's types, made to mix with the standard containers: they start as zero, and their sizes are unsigned.
// An expression such as a - b refers to its operands, so it must not be kept in an `auto`.
namespace triad {

class Vector : public Eigen::VectorXd {
 public:
  Vector() = default;
  explicit Vector(std::size_t size, double entry = 0) : Eigen::VectorXd(Constant(size, entry)) {}
  explicit Vector(std::span<const double> list) : Vector(list.size()) { std::ranges::copy(list, data()); }
  Vector(std::initializer_list<double> list) : Vector(std::span(list)) {}
  Vector(const std::vector<double>& list) : Vector(std::span(list)) {}
  template <class Expression>
  Vector(const Eigen::DenseBase<Expression>& expression) : Eigen::VectorXd(expression) {}

  [[nodiscard]] std::size_t size() const { return rows(); }
  double& operator[](std::size_t j) { return coeffRef(j); }
  const double& operator[](std::size_t j) const { return coeffRef(j); }
  double& back() { return coeffRef(rows() - 1); }
  [[nodiscard]] double back() const { return coeff(rows() - 1); }
  double* begin() { return data(); }
  double* end() { return data() + size(); }
  [[nodiscard]] const double* begin() const { return data(); }
  [[nodiscard]] const double* end() const { return data() + size(); }
  [[nodiscard]] std::vector<double> list() const { return {begin(), end()}; }

  /// Returns the first entries, followed by zeros if there are too few.
  [[nodiscard]] Vector resized(std::size_t count) const {
    Vector result(count);
    std::copy_n(data(), std::min(count, size()), result.data());
    return result;
  }
  void push_back(double entry) {
    conservativeResize(rows() + 1);
    back() = entry;
  }
};

class Dense : public Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor> {
 public:
  using ByRows = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

  Dense() = default;
  Dense(std::size_t rows, std::size_t columns) : ByRows(Zero(rows, columns)) {}
  Dense(const std::vector<Vector>& rows, std::size_t columns) : Dense(rows.size(), columns) {
    for (std::size_t i = 0; i < rows.size(); ++i) row(i) = rows[i];
  }
  explicit Dense(const triad::Matrix<double>& plain) : Dense(plain.rows(), plain.columns()) {
    if (size() > 0) std::copy_n(&plain(0, 0), size(), data());
  }
  template <class Expression>
  Dense(const Eigen::EigenBase<Expression>& expression) : ByRows(expression) {}

  [[nodiscard]] std::size_t rows() const { return ByRows::rows(); }
  [[nodiscard]] std::size_t columns() const { return cols(); }
  double& operator()(std::size_t i, std::size_t j) { return coeffRef(i, j); }
  const double& operator()(std::size_t i, std::size_t j) const { return coeffRef(i, j); }
  [[nodiscard]] Dense rows_at(const std::vector<std::size_t>& positions) const {
    return ByRows::operator()(positions, Eigen::all);
  }
  /// Returns the rows and the columns at these positions.
  [[nodiscard]] Dense among(const std::vector<std::size_t>& positions) const {
    return ByRows::operator()(positions, positions);
  }
  /// Returns the matrix in the type of the public interface and of proofs.
  [[nodiscard]] triad::Matrix<double> plain() const {
    triad::Matrix<double> copy(rows(), columns());
    if (size() > 0) std::copy_n(data(), size(), &copy(0, 0));
    return copy;
  }
};

}  // namespace triad
