#pragma once

#include "proof/existence/potentials.hpp"

// What a proof of existence stores (docs/formats.md). Nothing in it is trusted.
namespace triad::existence {

/// Functions of the space, one in each row: the coefficients within a reach that the space has, by potential
/// and then along x, z and y. Numbers for the drifts may follow.
struct Functions {
  Mode reach{};
  Matrix<double> rows;
};

struct Certificate {
  /// The position of the state in the result that it came from.
  std::size_t solution = 0;
  Setting setting;
  Functions state;
  /// Modes with a squared wavenumber below the cutoff are low.
  double cutoff = 0;
  /// The coefficients of T are kept within this reach.
  Mode production_reach{};
  /// The a of the theorem.
  double margin = 0;
  Functions adjoints;
  /// The claim.
  double radius = 0;
  double unique_within = 0;
};

[[nodiscard]] std::vector<double> flattened(const WeakForm& weak, const Coefficients<double>& function,
                                            const Mode& reach);
/// Throws `Unproved` unless the row has the function's coefficients and so many more numbers.
[[nodiscard]] Coefficients<double> function_in(const WeakForm& weak, const Functions& functions,
                                               std::size_t row, std::size_t more);

}  // namespace triad::existence
