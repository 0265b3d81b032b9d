#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "nonlinear/system.hpp"
#include "triad/polynomial.hpp"

namespace triad {

/// The terms of real polynomials, in doubles.
class TermList final : public System {
 public:
  explicit TermList(std::span<const Polynomial> polynomials);

  /// Gives the variables from `first` on these values, and multiplies all terms by a factor.
  [[nodiscard]] TermList at(std::size_t first, const Vector& values, double factor) const;

  [[nodiscard]] Vector values(const Vector& point) const override;
  [[nodiscard]] Linearisation linearise(const Vector& point) const override;
  /// The values with the moduli of the coefficients.
  [[nodiscard]] Vector majorants(const Vector& sizes) const;
  [[nodiscard]] unsigned degree() const { return degree_; }
  /// Whether no coefficient overflowed or underflowed.
  [[nodiscard]] bool is_representable() const;

 private:
  struct Product {
    double coefficient;
    std::uint32_t row;
    std::uint32_t degree;
    std::size_t first;  ///< Its factors start here in `factors_`, and come in rising order.
  };

  [[nodiscard]] std::span<const std::uint32_t> factors_of(const Product& product) const {
    return std::span(factors_).subspan(product.first, product.degree);
  }

  template <class Coefficient>
  [[nodiscard]] Vector sums(const Vector& point, Coefficient coefficient) const;

  std::size_t rows_;
  std::vector<Product> products_;
  std::vector<std::uint32_t> factors_;
  unsigned degree_ = 0;
};

}  // namespace triad
