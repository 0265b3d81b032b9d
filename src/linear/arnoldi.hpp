#pragma once

#include "linear/eigenvalues.hpp"

namespace triad {

/// Arnoldi's method, on some vectors at a time and without restarts.
class BlockArnoldi {
 public:
  /// It takes the rows of a matrix to their images.
  using RowMap = std::function<Dense(const Dense&)>;

  BlockArnoldi(RowMap map, std::size_t size, std::size_t width, std::size_t most_vectors);

  /// The Ritz values on this many vectors, a multiple of the width. Throws `lapack::Breakdown` if they span
  /// an invariant subspace.
  [[nodiscard]] Eigenvalues ritz_values(std::size_t count, const Budget& budget);

 private:
  /// Adds what is new in the vector to the basis, and returns its coordinates there.
  Vector append(Vector vector);

  RowMap map_;
  std::size_t width_;
  Dense basis_;
  Dense projected_;
  std::size_t filled_ = 0;
};

}  // namespace triad
