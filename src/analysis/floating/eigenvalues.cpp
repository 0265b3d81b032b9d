#include <Eigen/Eigenvalues>

#include "analysis/results/spectrum.hpp"
#include "support/partition.hpp"

namespace triad {

std::vector<std::complex<double>> eigenvalues_of(const Matrix<double>& matrix) {
  Partition coupled(matrix.rows());
  for (std::size_t i = 0; i < matrix.rows(); ++i) {
    for (std::size_t j = 0; j < matrix.rows(); ++j) {
      if (matrix(i, j) != 0) coupled.unite(i, j);
    }
  }
  std::vector<std::complex<double>> values;
  for (const std::vector<std::size_t>& block : coupled.sets()) {
    const auto size = static_cast<Eigen::Index>(block.size());
    Eigen::MatrixXd part(size, size);
    for (Eigen::Index i = 0; i < size; ++i) {
      for (Eigen::Index j = 0; j < size; ++j)
        part(i, j) = matrix(block[static_cast<std::size_t>(i)], block[static_cast<std::size_t>(j)]);
    }
    Eigen::EigenSolver<Eigen::MatrixXd> solver;
    solver.setMaxIterations(300 * size).compute(part, false);
    if (solver.info() != Eigen::Success) throw Error("the eigenvalue iteration did not converge");
    values.insert(values.end(), solver.eigenvalues().begin(), solver.eigenvalues().end());
  }
  std::ranges::sort(values, std::greater(),
                    [](std::complex<double> value) { return std::pair(value.real(), value.imag()); });
  return values;
}

Stability floating_stability(const Matrix<double>& jacobian, std::size_t neutral) {
  Stability result{0, 0, false, eigenvalues_of(jacobian)};
  std::vector<std::complex<double>> by_size = result.eigenvalues;
  std::ranges::sort(by_size, {}, [](std::complex<double> value) { return std::norm(value); });
  for (std::size_t j = 0; j < by_size.size(); ++j) {
    if (j < neutral || std::abs(by_size[j].real()) <= 1e-13 * std::abs(by_size.back())) {
      ++result.neutral;
    } else if (by_size[j].real() > 0) {
      ++result.unstable;
    }
  }
  return result;
}

}  // namespace triad
