// The eigenvalues furthest to the right, without a matrix. Rough eigenvectors come from the system of the
// smoothest unknowns, and from single blocks. Davidson's method then corrects them together: it adds their
// preconditioned residuals to a subspace, and takes new ones from there. Arnoldi's method would need a whole
// Krylov solve for each of its hundreds of steps.

#include <algorithm>
#include <numeric>
#include <random>

#include "linear/eigenvalues.hpp"
#include "linear/lapack.hpp"
#include "support/parallel.hpp"

namespace triad {
namespace {

/// Besides those that are wanted, so many are corrected roughly, since they may turn out to lie further
/// right.
constexpr std::size_t guards = 6;
constexpr double rough_accuracy = 1e-2;
constexpr int iterations_for_guards = 30;
/// It has stalled if so many do not halve the largest correction.
constexpr int most_barren_iterations = 150;

/// The positions of eigenvalues from the right, with the two of each pair together.
Indices from_right(const Eigenvalues& values) {
  Indices order(values.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](std::size_t j) { return values[j].real(); });
  return order;
}

lapack::Eigenvectors sorted_eigenvectors(const Dense& matrix) {
  const lapack::Eigenvectors found = lapack::eigenvectors(matrix);
  const Indices order = from_right(found.values);
  lapack::Eigenvectors sorted{{}, found.vectors.rows_at(order)};
  for (const std::size_t j : order) sorted.values.push_back(found.values[j]);
  return sorted;
}

/// At least this many of the sorted values, if there are, without parting a pair.
std::size_t with_whole_pairs(const Eigenvalues& sorted, std::size_t count) {
  return count >= sorted.size() ? sorted.size() : count + (sorted[count - 1].imag() > 0 ? 1 : 0);
}

std::size_t count_wanted(const Eigenvalues& sorted, std::size_t stable_ones) {
  const auto unstable =
      std::ranges::count_if(sorted, [](std::complex<double> value) { return value.real() > 0; });
  return with_whole_pairs(sorted, static_cast<std::size_t>(unstable) + stable_ones);
}

/// Products with long rows, which the threads share by columns. The parts do not depend on the threads, and
/// so neither does the rounding.
class LongRows {
 public:
  explicit LongRows(const Budget& budget) : budget_(budget) {}

  /// sum += factor * weights * rows.
  void add_combinations(Eigen::Ref<Dense::ByRows> sum, double factor, const Dense& weights,
                        const lapack::Rows& rows) const {
    for_parts(rows.cols(), [&](std::size_t /*part*/, Eigen::Index first, Eigen::Index width) {
      lapack::add_product(sum.middleCols(first, width), factor, weights, rows.middleCols(first, width));
    });
  }

  [[nodiscard]] Dense combinations(const Dense& weights, const lapack::Rows& rows) const {
    Dense sums(weights.rows(), rows.cols());
    add_combinations(sums, 1, weights, rows);
    return sums;
  }

  /// a b'.
  [[nodiscard]] Dense inner_products(const lapack::Rows& a, const lapack::Rows& b) const {
    std::vector<Dense> shares(parts, Dense(a.rows(), b.rows()));
    for_parts(a.cols(), [&](std::size_t part, Eigen::Index first, Eigen::Index width) {
      lapack::add_product_transposed(shares[part], 1, a.middleCols(first, width), b.middleCols(first, width));
    });
    for (const Dense& share : std::span(shares).subspan(1)) shares[0] += share;
    return shares[0];
  }

  /// Orthonormal rows that span those given, as far as those are independent.
  [[nodiscard]] Dense orthonormal(const Dense& rows) const {
    const Dense gram = inner_products(rows, rows);
    const Vector scales = gram.diagonal().cwiseMax(1e-300).cwiseSqrt().cwiseInverse();
    const auto [squares, directions] = lapack::eigensystem(scales.asDiagonal() * gram * scales.asDiagonal());
    const auto kept = std::ranges::count_if(squares, [](double square) { return square > 1e-11; });
    return combinations(squares.tail(kept).cwiseSqrt().cwiseInverse().asDiagonal() *
                            directions.bottomRows(kept) * scales.asDiagonal(),
                        rows);
  }

 private:
  static constexpr std::size_t parts = 8;

  void for_parts(Eigen::Index columns,
                 const std::function<void(std::size_t, Eigen::Index, Eigen::Index)>& work) const {
    constexpr Eigen::Index fewest_shared = 2000;
    if (columns < fewest_shared) return work(0, 0, columns);
    parallel_for(parts, unless_nested(budget_), [&](std::size_t part) {
      const auto start = [&](std::size_t number) {
        return columns * static_cast<Eigen::Index>(number) / static_cast<Eigen::Index>(parts);
      };
      work(part, start(part), start(part + 1) - start(part));
    });
  }

  const Budget& budget_;
};

/// An orthonormal basis, with the operator's action on it.
class Subspace {
 public:
  Subspace(const Jacobian& jacobian, const Budget& budget)
      : jacobian_(jacobian), budget_(budget), long_(budget) {}

  [[nodiscard]] std::size_t size() const { return filled_; }

  /// Returns how many of the rows were new.
  std::size_t extend(Dense rows, std::size_t capacity) {
    for (int pass = 0; pass < 2 && rows.rows() > 0; ++pass) {
      if (filled_ > 0)
        long_.add_combinations(rows, -1, long_.inner_products(rows, basis_.topRows(filled_)),
                               basis_.topRows(filled_));
      rows = long_.orthonormal(rows);
    }
    const std::size_t first = std::exchange(filled_, filled_ + rows.rows());
    if (std::cmp_greater(filled_, basis_.rows())) {
      for (Dense::ByRows* list : {&basis_, &images_, &tests_})
        list->conservativeResize(std::max(filled_, capacity), jacobian_.rows());
    }
    const LinearMap& test_of = jacobian_.structure()->test_of;
    parallel_for(rows.rows(), unless_nested(budget_), [&](std::size_t k) {
      const Vector vector = basis_.row(first + k) = rows.row(k);
      images_.row(first + k) = jacobian_.times(vector);
      tests_.row(first + k) = test_of ? test_of(vector) : vector;
    });
    border(pairing_, basis_, first);
    border(projected_, images_, first);
    return rows.rows();
  }

  /// Keeps only the span of these combinations.
  void restrict_to(const Dense& combinations) {
    const Dense rotation = long_.orthonormal(long_.orthonormal(combinations));
    for (Dense::ByRows* list : {&basis_, &images_, &tests_})
      list->topRows(rotation.rows()) = long_.combinations(rotation, list->topRows(filled_));
    for (Dense* matrix : {&pairing_, &projected_})
      *matrix = lapack::times_transposed(lapack::times(rotation, *matrix), rotation);
    filled_ = rotation.rows();
  }

  [[nodiscard]] lapack::Eigenvectors ritz_pairs() const {
    const std::optional<lapack::Factors> factors = lapack::Factors::of(pairing_);
    if (!factors) throw lapack::Breakdown();
    return sorted_eigenvectors(factors->solve_rows(projected_.transpose()).transpose());
  }

  /// The rows are combinations of the basis, and `scaled` has them times their Ritz values.
  [[nodiscard]] Dense residuals(const Dense& rows, const Dense& scaled) const {
    Dense left = long_.combinations(rows, images_.topRows(filled_));
    long_.add_combinations(left, -1, scaled, basis_.topRows(filled_));
    return left;
  }

 private:
  /// Extends the matrix of the tests against a list, which is known for the first vectors.
  void border(Dense& matrix, const Dense::ByRows& list, std::size_t first) const {
    const std::size_t added = filled_ - first;
    matrix.conservativeResizeLike(Dense::Zero(filled_, filled_));
    matrix.bottomRows(added) = long_.inner_products(tests_.middleRows(first, added), list.topRows(filled_));
    matrix.topRightCorner(first, added) =
        long_.inner_products(tests_.topRows(first), list.middleRows(first, added));
  }

  const Jacobian& jacobian_;
  const Budget& budget_;
  LongRows long_;
  std::size_t filled_ = 0;
  Dense::ByRows basis_;
  Dense::ByRows images_;
  Dense::ByRows tests_;
  Dense pairing_;
  Dense projected_;
};

class Davidson {
 public:
  Davidson(const Jacobian& jacobian, const LeadingSettings& settings, const Budget& budget)
      : size_(jacobian.rows()),
        structure_(*jacobian.structure()),
        settings_(settings),
        budget_(budget),
        subspace_(jacobian, budget) {}

  std::optional<Eigenvalues> run() {
    auto coarse_count = static_cast<std::size_t>(18 * std::cbrt(size_));
    for (;; coarse_count += coarse_count / 2) {
      const Indices coarse = structure_.coupling->smoothest(coarse_count);
      const Eigenvalues rough = start_from(coarse);
      std::optional<Eigenvalues> values = converge(coarse);
      // A stall too is a sign that the coarse system is too poor.
      if (coarse.size() == size_ || (values && foretells(rough, *values))) return values;
      if (coarse_count > most_coarse) return std::nullopt;
    }
  }

 private:
  static constexpr std::size_t most_coarse = 3000;

  /// Whether the rough values show each of the right half of the true ones. Otherwise the coarse system is
  /// too poor to be trusted to have shown them all.
  [[nodiscard]] bool foretells(const Eigenvalues& rough, const Eigenvalues& values) const {
    // Among many unstable ones the last may be next to zero, while the rough ones go on far beyond it.
    const double beyond = std::min(values.back().real() - rough.back().real(), values[0].real() / 2);
    const double margin = std::max(std::min(values[0].real(), 0.0) - values.back().real(), beyond) / 2;
    return std::ranges::all_of(values, [&](std::complex<double> value) {
      return value.real() < values.back().real() + margin ||
             std::ranges::any_of(rough, [&](std::complex<double> other) {
               return std::abs(value.real() - other.real()) < margin && std::abs(value - other) < spread_;
             });
    });
  }

  void add_vectors(const Indices& unknowns, const lapack::Eigenvectors& pairs, std::size_t count,
                   std::vector<Vector>& starts) const {
    for (std::size_t k = 0; k < count; ++k)
      starts.emplace_back(size_)(unknowns) = pairs.vectors.row(k).transpose();
  }

  /// Returns the values that go with the starting vectors.
  Eigenvalues start_from(const Indices& coarse) {
    const lapack::Eigenvectors pairs = sorted_eigenvectors(structure_.restricted(coarse));
    const std::size_t wanted = count_wanted(pairs.values, settings_.stable_ones);
    const std::size_t count = with_whole_pairs(pairs.values, 2 * wanted + guards);
    std::vector<Vector> starts;
    add_vectors(coarse, pairs, count, starts);
    Eigenvalues rough(pairs.values.begin(), pairs.values.begin() + static_cast<std::ptrdiff_t>(count));
    add_from_blocks(coarse, rough[wanted - 1].real(), wanted, starts, rough);
    sort_from_right(rough);
    spread_ = std::max(rough[0].real() - rough[count - 1].real(), 1e-3 * std::abs(rough[count - 1]));
    shift_ = std::max(rough[0].real(), 0.0) + 0.7 * spread_;
    subspace_.extend(Dense(starts, size_), capacity_for(wanted));
    return rough;
  }

  /// A mode of one block may need more unknowns than the coarse system has, as a wall mode does. Blocks are
  /// tried from the smoothest on, for as long as they have such modes.
  void add_from_blocks(const Indices& coarse, double least, std::size_t most, std::vector<Vector>& starts,
                       Eigenvalues& rough) const {
    constexpr std::size_t patience = 16;
    const Coupling& coupling = *structure_.coupling;
    std::vector<const Indices*> block_of(size_);
    for (const Indices& block : coupling.blocks) {
      if (std::ranges::includes(coarse, block)) continue;
      for (const std::size_t j : block) block_of[j] = &block;
    }
    std::size_t barren = 0;
    for (auto j = coupling.by_smoothness.begin(); j != coupling.by_smoothness.end() && barren < patience;
         ++j) {
      const Indices* block = block_of[*j];
      if (block == nullptr) continue;
      for (const std::size_t member : *block) block_of[member] = nullptr;
      budget_.check();
      const lapack::Eigenvectors pairs = sorted_eigenvectors(structure_.restricted(*block));
      std::size_t count = 0;
      while (count < pairs.values.size() &&
             pairs.values[count].real() > (most > 0 ? least : std::max(least, 0.0)))
        rough.push_back(pairs.values[count++]);
      add_vectors(*block, pairs, count, starts);
      most -= std::min(most, count);
      barren = count > 0 ? 0 : barren + 1;
    }
  }

  static std::size_t capacity_for(std::size_t wanted) { return 6 * (wanted + guards); }

  /// Scales each vector, or the two rows of a pair together, to length 1. Returns the rows times the values.
  static Dense normalise(Dense& rows, const Eigenvalues& values) {
    Dense scaled(rows.rows(), rows.columns());
    for (std::size_t k = 0; k<rows.rows(); k += values[k].imag()> 0 ? 2 : 1) {
      const std::size_t width = values[k].imag() > 0 ? 2 : 1;
      rows.middleRows(k, width) /= rows.middleRows(k, width).norm();
      scaled.middleRows(k, width) = values[k].real() * rows.middleRows(k, width);
      if (width == 1) continue;
      scaled.row(k) -= values[k].imag() * rows.row(k + 1);
      scaled.row(k + 1) += values[k].imag() * rows.row(k);
    }
    return scaled;
  }

  std::optional<Eigenvalues> converge(const Indices& coarse) {
    const LinearMap preconditioner = two_level_inverse(structure_, size_, coarse, shift_, budget_);
    double best = std::numeric_limits<double>::infinity();
    for (int iteration = 0, last_gain = 0; iteration < last_gain + most_barren_iterations; ++iteration) {
      lapack::Eigenvectors ritz = subspace_.ritz_pairs();
      const Eigenvalues& values = ritz.values;
      const std::size_t wanted = count_wanted(values, settings_.stable_ones);
      Dense watched = ritz.vectors.topRows(with_whole_pairs(values, wanted + guards));
      const Dense scaled = normalise(watched, values);
      Dense corrections = subspace_.residuals(watched, scaled);
      parallel_for(corrections.rows(), unless_nested(budget_),
                   [&](std::size_t k) { corrections.row(k) = preconditioner(corrections.row(k)); });
      Indices unsettled;
      for (std::size_t k = 0; k < corrections.rows(); ++k) {
        const double allowed = k >= wanted
                                   ? rough_accuracy
                                   : std::max(settings_.accuracy, settings_.share_of_growth *
                                                                      std::abs(values[k].real()) / spread_);
        if (corrections.row(k).norm() > allowed) unsettled.push_back(k);
      }
      const double worst = corrections.topRows(wanted).rowwise().norm().maxCoeff();
      if (worst < best / 2) std::tie(best, last_gain) = std::pair(worst, iteration);
      if (unsettled.empty() || (unsettled[0] >= wanted && iteration > iterations_for_guards))
        return Eigenvalues(values.begin(), values.begin() + static_cast<std::ptrdiff_t>(wanted));
      if (subspace_.size() + unsettled.size() > capacity_for(wanted))
        subspace_.restrict_to(ritz.vectors.topRows(with_whole_pairs(values, capacity_for(wanted) / 2)));
      if (subspace_.extend(corrections.rows_at(unsettled), capacity_for(wanted)) == 0) break;
    }
    return std::nullopt;
  }

  std::size_t size_;
  const Structure& structure_;
  const LeadingSettings& settings_;
  const Budget& budget_;
  Subspace subspace_;
  /// How far the real parts of the rough values range, and the preconditioner's shift to the right of them.
  double spread_ = 1;
  double shift_ = 0;
};

}  // namespace

std::optional<Eigenvalues> leading_by_products(const Jacobian& jacobian, const LeadingSettings& settings,
                                               const Budget& budget) {
  try {
    std::optional<Eigenvalues> values = Davidson(jacobian, settings, budget).run();
    if (values) sort_from_right(*values);
    return values;
  } catch (const lapack::Breakdown&) {
    return std::nullopt;
  }
}

}  // namespace triad
