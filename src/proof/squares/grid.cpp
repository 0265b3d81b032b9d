#include "proof/squares/grid.hpp"

#include <bit>
#include <cmath>
#include <limits>

#include "proof/squares/quartic.hpp"

namespace triad::sos {

std::vector<Grid> grids_of(const Matrix<double>& matrix) {
  constexpr int digits = std::numeric_limits<double>::digits;
  std::vector<Grid> grids(matrix.columns());
  for (std::size_t i = 0; i < matrix.rows(); ++i) {
    for (std::size_t j = 0; j < matrix.columns(); ++j) {
      if (matrix(i, j) == 0) continue;
      require(std::isfinite(matrix(i, j)), "a number is not finite");
      int high = 0;
      const double mantissa = std::ldexp(std::frexp(std::abs(matrix(i, j)), &high), digits);
      int low = high - digits + std::countr_zero(static_cast<std::uint64_t>(mantissa));
      if (const auto [exponent, bits] = grids[j]; bits > 0) {
        low = std::min(low, exponent);
        high = std::max(high, exponent + bits);
      }
      grids[j] = {low, high - low};
    }
  }
  return grids;
}

}  // namespace triad::sos
