#include "linear/dense.hpp"

#include <Eigen/LU>
#include <Eigen/QR>
#include <Eigen/SVD>

namespace triad::dense {
namespace {

Eigen::MatrixXd to_eigen(const Matrix<double>& matrix) {
  using ByRows = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
  return Eigen::Map<const ByRows>(&matrix(0, 0), static_cast<Eigen::Index>(matrix.rows()),
                                  static_cast<Eigen::Index>(matrix.columns()));
}

}  // namespace

Vector solve(const Matrix<double>& matrix, const Vector& right) {
  const Eigen::VectorXd solution = to_eigen(matrix).partialPivLu().solve(
      Eigen::Map<const Eigen::VectorXd>(right.data(), std::ssize(right)));
  return {solution.begin(), solution.end()};
}

Vector damped_solve(const Matrix<double>& matrix, const Vector& right, double damping) {
  const auto rows = static_cast<Eigen::Index>(matrix.rows());
  const auto columns = static_cast<Eigen::Index>(matrix.columns());
  Eigen::MatrixXd stacked = Eigen::MatrixXd::Zero(rows + columns, columns);
  stacked.topRows(rows) = to_eigen(matrix);
  stacked.bottomRows(columns).diagonal().setConstant(damping);
  Eigen::VectorXd target = Eigen::VectorXd::Zero(rows + columns);
  std::ranges::copy(right, target.data());
  const Eigen::VectorXd solution = stacked.householderQr().solve(target);
  return {solution.begin(), solution.end()};
}

Vector least_squares(const std::vector<Vector>& columns, const Vector& target) {
  if (columns.empty()) return {};
  Matrix<double> gram(columns.size(), columns.size());
  Vector moments;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    for (std::size_t j = 0; j < columns.size(); ++j) gram(i, j) = dot(columns[i], columns[j]);
    moments.push_back(dot(columns[i], target));
  }
  return solve(gram, moments);
}

std::vector<SingularTriple> singular_triples(const Matrix<double>& matrix) {
  const Eigen::JacobiSVD<Eigen::MatrixXd, Eigen::NoQRPreconditioner> parts(
      to_eigen(matrix), Eigen::ComputeFullU | Eigen::ComputeFullV);
  std::vector<SingularTriple> triples;
  for (Eigen::Index j = parts.singularValues().size(); j-- > 0;) {
    const auto left = parts.matrixU().col(j);
    const auto right = parts.matrixV().col(j);
    triples.push_back({parts.singularValues()(j), {left.begin(), left.end()}, {right.begin(), right.end()}});
  }
  return triples;
}

}  // namespace triad::dense
