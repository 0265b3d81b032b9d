#include "linear/eigenvalues.hpp"

#include <Eigen/Eigenvalues>
#include <random>

#include "linear/arnoldi.hpp"
#include "linear/lapack.hpp"
#include "support/bounds.hpp"
#include "support/partition.hpp"

namespace triad {
namespace {

constexpr std::size_t block_width = 4;
constexpr std::size_t stable_ones_wanted = 12;

/// The shift is of the size of the frequencies that the couplings can make.
double shift_for(const Dense& matrix) {
  return std::sqrt(std::abs(matrix.squaredNorm() - matrix.diagonal().squaredNorm()) / matrix.rows()) / 4;
}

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

/// Whether its blocks are all there is to it, but for rounding, as they are about a parallel flow.
bool is_block_diagonal(const Jacobian& jacobian) {
  Vector probe(jacobian.rows());
  for (std::size_t j = 0; j < probe.size(); ++j) probe[j] = std::sin(static_cast<double>(j * j + 1));
  const Vector whole = jacobian.times(probe);
  return std::ranges::all_of(jacobian.structure()->coupling->blocks, [&](const Indices& block) {
    const Dense part = jacobian.structure()->restricted(block);
    return (part * Vector(probe(block)) - Vector(whole(block))).norm() <= 1e-11 * part.norm();
  });
}

Eigenvalues all_of_blocks(const Jacobian& jacobian, const Budget& budget) {
  Eigenvalues values;
  for (const Indices& block : jacobian.structure()->coupling->blocks) {
    budget.check();
    std::ranges::copy(all_of_block(jacobian.structure()->restricted(block)), std::back_inserter(values));
  }
  sort_from_right(values);
  return values;
}

}  // namespace

// Arnoldi's method on the inverse of the matrix minus a shift. That sends the stiff eigenvalues to a cluster
// at zero, and those furthest to the right to the rim of the spectrum, where Ritz values settle first.
// ARPACK and its kin are of no use here: their restarts keep the values nearest the shift, not those
// furthest to the right, and their single vector sees only one of the pairs that translations make.
std::optional<Eigenvalues> leading_eigenvalues(const Dense& matrix, const Budget& budget) {
  constexpr double settled = 1e-8;
  const double shift = shift_for(matrix);
  const std::optional<lapack::Factors> factors =
      lapack::Factors::of(matrix - shift * Dense::Identity(matrix.rows(), matrix.rows()));
  if (!factors) return std::nullopt;
  const std::size_t most_vectors = matrix.rows() / 2 / block_width * block_width;
  try {
    BlockArnoldi arnoldi([&](const Dense& rows) { return factors->solve_rows(rows); }, matrix.rows(),
                         block_width, most_vectors);
    Eigenvalues before;
    for (std::size_t count = 30 * block_width; count <= most_vectors;
         count += count / 4 / block_width * block_width) {
      Eigenvalues values = arnoldi.ritz_values(count, budget);
      for (std::complex<double>& value : values) value = shift + 1.0 / value;
      sort_from_right(values);
      const auto unstable =
          std::ranges::count_if(values, [](std::complex<double> value) { return value.real() > 0; });
      std::size_t wanted = static_cast<std::size_t>(unstable) + stable_ones_wanted;
      if (wanted < count && values[wanted - 1].imag() > 0) ++wanted;
      const auto agree = [&](std::complex<double> a, std::complex<double> b) {
        return std::abs(a - b) < settled * (shift + std::abs(a));
      };
      const auto was_there = [&](std::complex<double> value) {
        return std::ranges::any_of(before, [&](std::complex<double> other) { return agree(value, other); });
      };
      if (wanted < count && std::ranges::all_of(std::span(values).first(wanted), was_there)) {
        values.resize(wanted);
        return values;
      }
      before = std::move(values);
    }
  } catch (const lapack::Breakdown&) {
    // The vectors span an invariant subspace, or the shift is an eigenvalue.
  }
  return std::nullopt;
}

void sort_from_right(Eigenvalues& values) {
  std::ranges::sort(values, std::greater(),
                    [](std::complex<double> value) { return std::pair(value.real(), value.imag()); });
}

Eigenvalues eigenvalues_of(Jacobian jacobian, const LeadingSettings& settings, const Budget& budget) {
  if (jacobian.structure() != nullptr && jacobian.rows() > settings.most_in_full) {
    if (jacobian.rows() <= bounds::dense_unknowns && is_block_diagonal(jacobian))
      return all_of_blocks(jacobian, budget);
    if (std::optional<Eigenvalues> leading = leading_by_products(jacobian, settings, budget)) return *leading;
    if (jacobian.rows() > bounds::dense_unknowns) throw EigenvaluesUnsettled();
  }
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
        block.size() > settings.most_in_full ? leading_eigenvalues(part, budget) : std::nullopt;
    if (leading) known_from = std::max(known_from, leading->back().real());
    std::ranges::copy(leading ? *leading : all_of_block(std::move(part)), std::back_inserter(values));
  }
  std::erase_if(values, [&](std::complex<double> value) { return value.real() < known_from; });
  sort_from_right(values);
  return values;
}

}  // namespace triad
