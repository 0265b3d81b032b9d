#pragma once

#include <vector>

#include "roots/roots.hpp"

namespace triad {

/// Powers of two that bring the roots and the coefficients near 1. Being exact, they cost no rigour.
class Scaling {
 public:
  explicit Scaling(const Equations& equations);

  /// The equations in the scaled unknowns. They may be other equations of the same shape.
  [[nodiscard]] Equations apply(const Equations& equations) const;
  /// The original unknown is the scaled one times this.
  [[nodiscard]] Rational unit(std::size_t unknown) const;
  /// Takes a point from the original unknowns to the scaled ones.
  [[nodiscard]] std::vector<std::complex<double>> scaled(std::vector<std::complex<double>> point) const;

 private:
  std::vector<long> unknown_exponents_;
  std::vector<long> equation_exponents_;
};

}  // namespace triad
