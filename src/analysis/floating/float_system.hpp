#pragma once

#include <span>
#include <vector>

#include "analysis/floating/dense.hpp"
#include "triad/polynomial.hpp"

namespace triad {

/// The values of some functions at a point, and their derivatives.
struct Linearisation {
  dense::Vector values;
  Matrix<double> jacobian;
};

/// Real polynomials, evaluated in doubles.
class FloatSystem {
 public:
  explicit FloatSystem(std::span<const Polynomial> polynomials);
  [[nodiscard]] Linearisation at(const dense::Vector& point) const;
  /// Per polynomial, a positive bound on its terms within `margins` of the point.
  [[nodiscard]] dense::Vector magnitudes(const dense::Vector& point, const dense::Vector& margins) const;

 private:
  struct Product {
    std::size_t row;
    double coefficient;
    std::vector<std::uint32_t> factors;
  };

  std::size_t rows_;
  std::vector<Product> products_;
};

}  // namespace triad
