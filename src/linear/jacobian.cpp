#include "linear/jacobian.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <random>
#include <utility>

#include "linear/gmres.hpp"
#include "linear/lapack.hpp"
#include "support/bounds.hpp"

namespace triad {
namespace {

Indices first_indices(std::size_t count) {
  Indices indices(count);
  std::iota(indices.begin(), indices.end(), 0);
  return indices;
}

/// How many of some indices lie below a limit.
std::size_t count_below(const Indices& indices, std::size_t limit) {
  return static_cast<std::size_t>(std::ranges::lower_bound(indices, limit) - indices.begin());
}

/// Factoring so many takes about as long as inverting the blocks.
std::size_t coarse_count(std::size_t size) {
  return static_cast<std::size_t>(25 * std::cbrt(size));
}

LinearMap preconditioner_of(const Jacobian& jacobian, const Budget& budget) {
  const Structure* structure = jacobian.structure();
  if (structure == nullptr) return [](const Vector& vector) { return vector; };
  Indices coarse = structure->coupling->smoothest(coarse_count(jacobian.rows()));
  for (std::size_t j = structure->coupling->by_smoothness.size(); j < jacobian.rows(); ++j)
    coarse.push_back(j);
  return two_level_inverse(*structure, jacobian.rows(), coarse, 0, budget);
}

class KrylovInverse {
 public:
  KrylovInverse(Jacobian jacobian, const KrylovSettings& settings)
      : jacobian_(std::move(jacobian)),
        accuracy_(settings.accuracy),
        weights_(settings.weights.size() > 0 ? settings.weights : Vector(jacobian_.rows(), 1)),
        preconditioner_(preconditioner_of(jacobian_, settings.budget)),
        gmres_(
            [this](const Vector& change) {
              return estimate(jacobian_.times(change.cwiseQuotient(weights_)));
            },
            jacobian_.rows(), settings.budget) {}
  KrylovInverse(const KrylovInverse&) = delete;
  KrylovInverse& operator=(const KrylovInverse&) = delete;
  ~KrylovInverse() = default;

  Vector solve(const Vector& right) {
    if (!has_stalled_ && right.allFinite()) {
      if (const std::optional<Vector> solution = gmres_.solve(estimate(right), accuracy_))
        return solution->cwiseQuotient(weights_);
      has_stalled_ = true;
      if (right.size() <= bounds::dense_unknowns)
        factors_ = lapack::Factors::of(Jacobian(jacobian_).entries());
    }
    return factors_ ? factors_->solve(right) : Vector(right.size(), std::nan(""));
  }

 private:
  /// The preconditioner acts on the left, so that GMRES sees the error of the solution, in the caller's norm.
  [[nodiscard]] Vector estimate(const Vector& right) const {
    return preconditioner_(right).cwiseProduct(weights_);
  }

  Jacobian jacobian_;
  double accuracy_;
  Vector weights_;
  LinearMap preconditioner_;
  RecyclingGmres gmres_;
  bool has_stalled_ = false;
  std::optional<lapack::Factors> factors_;
};

}  // namespace

Jacobian Jacobian::transposed() const {
  if (!times_) return Dense(matrix_.transpose());
  Jacobian other(columns_, rows_, transposed_times_, times_,
                 {structure_.coupling, structure_.restricted, {}});
  other.amend([](const Indices& /*indices*/, Dense& matrix) { matrix.transposeInPlace(); });
  return other;
}

Vector Jacobian::row_sizes(const Vector& sizes) const {
  if (!times_) return (matrix_.cwiseAbs() * sizes.asDiagonal()).rowwise().sum();
  std::mt19937_64 random(columns_);
  Vector largest(rows_);
  for (int sample = 0; sample < 4; ++sample) {
    Vector change = sizes;
    for (double& entry : change) entry *= std::uniform_real_distribution(-2.0, 2.0)(random);
    largest = largest.cwiseMax(times_(change).cwiseAbs());
  }
  return largest;
}

Vector Jacobian::row_lengths() const {
  // The largest of the samples of `row_sizes` is about so much longer.
  constexpr double excess = 1.7;
  return times_ ? Vector(row_sizes(Vector(columns_, 1)) / excess) : Vector(matrix_.rowwise().norm());
}

Dense Jacobian::entries() && {
  if (!times_) return std::move(matrix_);
  if (structure_.coupling)
    return structure_.restricted(first_indices(std::max(rows_, columns_))).topLeftCorner(rows_, columns_);
  Dense matrix(rows_, columns_);
  for (std::size_t j = 0; j < columns_; ++j) matrix.col(j) = times_(Vector::Unit(columns_, j));
  return matrix;
}

std::vector<Jacobian::Entry> Jacobian::strong_entries() const {
  std::vector<Entry> strong;
  const auto collect = [&](const Indices& indices, const Dense& matrix) {
    for (std::size_t i = 0; i < matrix.rows(); ++i) {
      for (std::size_t j = 0; j < matrix.columns(); ++j) {
        if (matrix(i, j) != 0) strong.push_back({indices[i], indices[j], matrix(i, j)});
      }
    }
  };
  if (!structure_.coupling) {
    collect(first_indices(std::max(rows_, columns_)), Jacobian(*this).entries());
    return strong;
  }
  for (const Indices& block : structure_.coupling->blocks) collect(block, structure_.restricted(block));
  return strong;
}

std::optional<Jacobian::Product> Jacobian::inverse(const KrylovSettings& settings) && {
  if (times_) {
    return [krylov = std::make_shared<KrylovInverse>(std::move(*this), settings)](const Vector& right) {
      return krylov->solve(right);
    };
  }
  std::optional<lapack::Factors> factors = lapack::Factors::of(std::move(matrix_));
  if (!factors) return std::nullopt;
  return [parts = std::move(*factors)](const Vector& right) { return parts.solve(right); };
}

void Jacobian::wrap(std::function<Vector(const Product&, const Vector&, bool)> change) {
  const auto shared = std::make_shared<const decltype(change)>(std::move(change));
  times_ = [shared, product = std::move(times_)](const Vector& vector) {
    return (*shared)(product, vector, false);
  };
  transposed_times_ = [shared, product = std::move(transposed_times_)](const Vector& vector) {
    return (*shared)(product, vector, true);
  };
}

void Jacobian::amend(std::function<void(const Indices&, Dense&)> change) {
  if (!structure_.coupling) return;
  structure_.restricted = [after = std::move(change),
                           before = std::move(structure_.restricted)](const Indices& indices) {
    Dense matrix = before(indices);
    after(indices, matrix);
    return matrix;
  };
}

void Jacobian::resize(std::size_t rows, std::size_t columns) {
  if (rows == rows_ && columns == columns_) return;
  const std::array before{std::exchange(rows_, rows), std::exchange(columns_, columns)};
  if (!times_) return matrix_.conservativeResizeLike(Dense::Zero(rows, columns));
  wrap([=](const Product& product, const Vector& vector, bool transposed) {
    return product(vector.resized(before.at(transposed ? 0 : 1))).resized(transposed ? columns : rows);
  });
  if (!structure_.coupling) return;
  structure_.restricted = [=, inner = std::move(structure_.restricted)](const Indices& indices) {
    const auto known = std::span(indices).first(count_below(indices, std::max(before[0], before[1])));
    Dense matrix = inner({known.begin(), known.end()});
    matrix.conservativeResizeLike(Dense::Zero(indices.size(), indices.size()));
    matrix.bottomRows(indices.size() - count_below(indices, rows)).setZero();
    matrix.rightCols(indices.size() - count_below(indices, columns)).setZero();
    return matrix;
  };
}

void Jacobian::add(std::vector<Entry> entries) {
  if (!times_) {
    for (const auto& [i, j, value] : entries) matrix_(i, j) += value;
    return;
  }
  if (entries.empty()) return;
  std::ranges::stable_sort(entries, {}, &Entry::row);
  const auto added = std::make_shared<const std::vector<Entry>>(std::move(entries));
  wrap([added](const Product& product, const Vector& vector, bool transposed) {
    Vector sum = product(vector);
    for (const auto& [i, j, value] : *added) sum[transposed ? j : i] += value * vector[transposed ? i : j];
    return sum;
  });
  amend([added](const Indices& indices, Dense& matrix) {
    for (std::size_t i = 0; i < indices.size(); ++i) {
      for (auto entry = std::ranges::lower_bound(*added, indices[i], {}, &Entry::row);
           entry != added->end() && entry->row == indices[i]; ++entry) {
        const std::size_t j = count_below(indices, entry->column);
        if (j < indices.size() && indices[j] == entry->column) matrix(i, j) += entry->value;
      }
    }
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
  const std::size_t size = std::max(rows_, columns_);
  amend([down = column.resized(size), across = row.resized(size)](const Indices& indices, Dense& matrix) {
    matrix += Vector(down(indices)) * Vector(across(indices)).transpose();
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
  const std::size_t size = std::max(rows_, columns_);
  amend([down = row_factors.resized(size), across = column_factors.resized(size)](const Indices& indices,
                                                                                  Dense& matrix) {
    matrix.array() *= (Vector(down(indices)) * Vector(across(indices)).transpose()).array();
  });
  if (!structure_.test_of) return;
  structure_.test_of = [=, test_of = std::move(structure_.test_of)](const Vector& vector) -> Vector {
    return test_of(vector.cwiseProduct(column_factors)).cwiseQuotient(row_factors);
  };
}

}  // namespace triad
