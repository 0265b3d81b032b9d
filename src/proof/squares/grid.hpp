#pragma once

#include <vector>

#include "triad/matrix.hpp"

namespace triad::sos {

/// The entries of a column are 2^exponent times whole numbers, which are below 2^bits in modulus.
struct Grid {
  int exponent = 0;
  int bits = 0;
};

/// The coarsest for each column. Throws `Refuted` if an entry is not finite.
[[nodiscard]] std::vector<Grid> grids_of(const Matrix<double>& matrix);

}  // namespace triad::sos
