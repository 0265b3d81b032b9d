#pragma once

#include "linear/singles.hpp"

namespace triad {

/// A few rows V, for products with symmetric matrices that stay packed: the lower triangle row by row, with
/// the entries off the diagonal times the root of 2. BLAS would spend more on copies than on such products.
class ThinRows {
 public:
  explicit ThinRows(const SingleDense& rows, std::size_t most_register_bytes = 64);

  /// V times the symmetric matrix.
  [[nodiscard]] SingleDense times(const float* packed) const;
  /// Sets the symmetric matrix to V'Z + Z'V.
  void both_ways(const SingleDense& z, float* packed) const;

 private:
  std::size_t count_;
  std::size_t order_;
  std::size_t most_register_bytes_;
  /// With zeros, to whole groups of rows and whole registers.
  SingleDense padded_;
};

}  // namespace triad
