#include "linear/eigenvalues.hpp"

#include <Eigen/Eigenvalues>

#include "linear/lapack.hpp"
#include "support/partition.hpp"

namespace triad {
namespace {

/// Below this, loading OpenBLAS would take longer than it saves.
constexpr std::size_t smallest_lapack_block = 48;

Eigenvalues all_of_block(Dense block) {
  if (block.rows() < smallest_lapack_block) {
    const Eigen::EigenSolver<Eigen::MatrixXd> solver(block, false);
    // Eigen neither balances the matrix nor has LAPACK's ways out of a stalled iteration.
    if (solver.info() == Eigen::Success) return {solver.eigenvalues().begin(), solver.eigenvalues().end()};
  }
  const lapack::OwnThreads own_threads;
  return lapack::eigenvalues(std::move(block));
}

}  // namespace

void sort_from_right(Eigenvalues& values) {
  std::ranges::sort(values, std::greater(),
                    [](std::complex<double> value) { return std::pair(value.real(), value.imag()); });
}

Eigenvalues eigenvalues_of(Jacobian jacobian, std::size_t most_in_full, const Budget& budget) {
  const Dense matrix = std::move(jacobian).entries();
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
    Dense part(block.size(), block.size());
    for (std::size_t i = 0; i < block.size(); ++i) {
      for (std::size_t j = 0; j < block.size(); ++j) part(i, j) = matrix(block[i], block[j]);
    }
    const std::optional<Eigenvalues> leading =
        block.size() > most_in_full ? leading_eigenvalues(part, budget) : std::nullopt;
    if (leading) known_from = std::max(known_from, leading->back().real());
    std::ranges::copy(leading ? *leading : all_of_block(std::move(part)), std::back_inserter(values));
  }
  std::erase_if(values, [&](std::complex<double> value) { return value.real() < known_from; });
  sort_from_right(values);
  return values;
}

}  // namespace triad
