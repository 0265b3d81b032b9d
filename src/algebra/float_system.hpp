#pragma once

#include <span>
#include <vector>

#include "algebra/lapack.hpp"
#include "triad/polynomial.hpp"

namespace triad {

/// The values of some functions at a point, and their derivatives.
struct Linearisation {
  lapack::Vector values;
  Matrix<double> jacobian;
};

/// Real polynomials, evaluated in doubles.
class FloatSystem {
 public:
  explicit FloatSystem(std::span<const Polynomial> polynomials);
  [[nodiscard]] Linearisation at(const lapack::Vector& point) const;
  /// Per polynomial, a positive bound on its terms within `margins` of the point.
  [[nodiscard]] lapack::Vector magnitudes(const lapack::Vector& point, const lapack::Vector& margins) const;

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
