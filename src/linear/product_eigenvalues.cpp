// Orthogonal iteration through the factors makes each triangular. After a few turns the basis comes back to
// itself but within blocks of eigenvalues of like size, and only those blocks are multiplied out.

#include "linear/product_eigenvalues.hpp"

#include <Eigen/QR>

namespace triad {

void sort_by_modulus(Eigenvalues& values) {
  std::ranges::sort(values, std::greater(),
                    [](std::complex<double> value) { return std::pair(std::abs(value), value.imag()); });
}

Eigenvalues product_eigenvalues(std::span<const Dense> factors) {
  constexpr int turns = 7;
  constexpr double parted = 1e-13;
  const auto size = static_cast<Eigen::Index>(factors[0].rows());
  Eigen::MatrixXd basis = Eigen::MatrixXd::Identity(size, size);
  Eigen::MatrixXd first;
  std::vector<Eigen::MatrixXd> triangles(factors.size());
  for (int turn = 0; turn < turns; ++turn) {
    first = basis;
    for (std::size_t k = 0; k < factors.size(); ++k) {
      const Eigen::HouseholderQR<Eigen::MatrixXd> parts(factors[k] * basis);
      basis = parts.householderQ();
      triangles[k] = parts.matrixQR().triangularView<Eigen::Upper>();
    }
  }
  const Eigen::MatrixXd back = first.transpose() * basis;
  Eigenvalues values;
  for (Eigen::Index begin = 0, end = 1; begin < size; begin = end++) {
    while (end < size && back.bottomLeftCorner(size - end, end).cwiseAbs().maxCoeff() > parted) ++end;
    Eigen::MatrixXd product = back.block(begin, begin, end - begin, end - begin);
    for (const Eigen::MatrixXd& triangle : triangles)
      product = triangle.block(begin, begin, end - begin, end - begin) * product;
    if (!product.allFinite()) return {};
    std::ranges::copy(eigenvalues_of(Dense(product)), std::back_inserter(values));
  }
  sort_by_modulus(values);
  return values;
}

}  // namespace triad
