#include <Eigen/Eigenvalues>

#include "linear/leading_eigenvalues.hpp"
#include "nonlinear/stability.hpp"
#include "support/partition.hpp"

namespace triad {
namespace {

using Eigenvalues = std::vector<std::complex<double>>;

/// Below this, loading OpenBLAS would take longer than it saves.
constexpr std::size_t smallest_lapack_block = 48;

Eigenvalues all_of_block(Matrix<double> block) {
  if (block.rows() < smallest_lapack_block) {
    const auto size = static_cast<Eigen::Index>(block.rows());
    Eigen::EigenSolver<Eigen::MatrixXd> solver;
    solver.compute(Eigen::Map<Eigen::MatrixXd>(&block(0, 0), size, size).transpose(), false);
    // Eigen neither balances the matrix nor has LAPACK's ways out of a stalled iteration.
    if (solver.info() == Eigen::Success) return {solver.eigenvalues().begin(), solver.eigenvalues().end()};
  }
  const lapack::OwnThreads own_threads;
  return lapack::eigenvalues(std::move(block));
}

}  // namespace

Eigenvalues eigenvalues_of(const Matrix<double>& matrix, std::size_t most_in_full, const Budget& budget) {
  Partition coupled(matrix.rows());
  for (std::size_t i = 0; i < matrix.rows(); ++i) {
    for (std::size_t j = 0; j < matrix.rows(); ++j) {
      if (matrix(i, j) != 0) coupled.unite(i, j);
    }
  }
  Eigenvalues values;
  // Further to the left than this, some block has eigenvalues that were not computed.
  double known_from = -std::numeric_limits<double>::infinity();
  for (const std::vector<std::size_t>& block : coupled.sets()) {
    Matrix<double> part(block.size(), block.size());
    for (std::size_t i = 0; i < block.size(); ++i) {
      for (std::size_t j = 0; j < block.size(); ++j) part(i, j) = matrix(block[i], block[j]);
    }
    const std::optional<Eigenvalues> leading =
        block.size() > most_in_full ? lapack::leading_eigenvalues(part, budget) : std::nullopt;
    if (leading) known_from = std::max(known_from, leading->back().real());
    std::ranges::copy(leading ? *leading : all_of_block(std::move(part)), std::back_inserter(values));
  }
  std::erase_if(values, [&](std::complex<double> value) { return value.real() < known_from; });
  lapack::sort_from_right(values);
  return values;
}

Stability floating_stability(const Matrix<double>& jacobian, std::size_t neutral, std::size_t most_in_full,
                             const Budget& budget) {
  Stability result{0, 0, false, eigenvalues_of(jacobian, most_in_full, budget)};
  result.leading_only = result.eigenvalues.size() < jacobian.rows();
  Eigenvalues by_size = result.eigenvalues;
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
