#pragma once

#include <optional>

#include "algebra/ball.hpp"
#include "linear/dense.hpp"
#include "nonlinear/polynomial_map.hpp"

namespace triad {

/// Real polynomials, perhaps more than their variables, whose simple roots are wanted far beyond doubles.
class PreciseSystem {
 public:
  explicit PreciseSystem(std::vector<Polynomial> equations) : floats_(std::move(equations)) {}

  [[nodiscard]] const std::vector<Polynomial>& equations() const { return floats_.polynomials(); }
  [[nodiscard]] const PolynomialMap& floats() const { return floats_; }
  /// The Gauss-Newton method, with residuals in high precision. A variable of size 0 stays as it is. The
  /// radii are estimates. Nothing if there is no simple root nearby. `side` picks one of two starts.
  [[nodiscard]] std::optional<Box> polish(const dense::Vector& guess, const dense::Vector& sizes,
                                          double side = 1) const;

  /// The same for a root that may be multiple, which it nears only slowly.
  [[nodiscard]] std::optional<Box> approach(const dense::Vector& guess, const dense::Vector& sizes,
                                            double side) const;

 private:
  struct Step {
    double residual;
    double length;
  };
  Step improve(Box& point, const dense::Vector& sizes, const dense::Vector& magnitudes) const;

  PolynomialMap floats_;
};

}  // namespace triad
