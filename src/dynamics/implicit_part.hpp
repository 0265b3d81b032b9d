#pragma once

#include <Eigen/SparseCore>
#include <map>
#include <memory>
#include <mutex>
#include <span>

#include "linear/jacobian.hpp"

namespace triad {

/// The linear terms A that a step takes implicitly. They fall into blocks. Threads may share it.
class ImplicitPart {
 public:
  using Sparse = Eigen::SparseMatrix<double, Eigen::RowMajor>;

  /// The weights give the unknowns like sizes.
  ImplicitPart(std::span<const Jacobian::Entry> entries, const Vector& weights);

  [[nodiscard]] const Sparse& matrix() const { return matrix_; }
  /// Returns the inverse of I - length * A. Those of recent lengths are kept.
  [[nodiscard]] std::shared_ptr<const Sparse> inverse(double length) const;

 private:
  Sparse matrix_;
  std::vector<Indices> blocks_;
  /// By unknown.
  Indices place_in_block_;
  Eigen::VectorXi block_sizes_;
  mutable std::mutex mutex_;
  mutable std::map<double, std::shared_ptr<const Sparse>> inverses_;
};

}  // namespace triad
