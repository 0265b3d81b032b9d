#include "nonlinear/polynomial_map.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace triad {

PolynomialMap::PolynomialMap(std::vector<Polynomial> polynomials) : polynomials_(std::move(polynomials)) {
  std::size_t longest = 0;
  bool representable = true;
  for (std::uint32_t row = 0; row < polynomials_.size(); ++row) {
    for (const auto& [monomial, coefficient] : polynomials_[row].terms()) {
      products_.push_back({to_double(coefficient.re()), row, monomial.degree(), factors_.size()});
      for (const Power power : monomial.powers())
        factors_.insert(factors_.end(), power.exponent, power.variable);
      representable = representable && std::isnormal(products_.back().coefficient);
    }
    degree_ = std::max(degree_, polynomials_[row].degree());
    longest = std::max(longest, polynomials_[row].terms().size());
  }
  // A derivative adds up to one product per factor of each term. Epsilon is twice the unit of rounding, which
  // covers the higher orders.
  rounding_ = representable ? std::numeric_limits<double>::epsilon() *
                                  static_cast<double>((longest + 1) * (degree_ + 1))
                            : std::numeric_limits<double>::infinity();
}

lapack::Vector PolynomialMap::values(const lapack::Vector& point) const {
  lapack::Vector sums(polynomials_.size());
  for (const Product& product : products_) {
    double term = product.coefficient;
    for (const std::uint32_t variable : factors_of(product)) term *= point[variable];
    sums[product.row] += term;
  }
  return sums;
}

Linearisation PolynomialMap::at(const lapack::Vector& point) const {
  Linearisation result{lapack::Vector(polynomials_.size()), lapack::Dense(polynomials_.size(), point.size())};
  lapack::Vector before(degree_ + 1);  // The product of the factors before each one.
  for (const Product& product : products_) {
    const std::span<const std::uint32_t> factors = factors_of(product);
    before[0] = product.coefficient;
    for (std::size_t k = 0; k < factors.size(); ++k) before[k + 1] = before[k] * point[factors[k]];
    result.values[product.row] += before[factors.size()];
    double after = 1;
    for (std::size_t k = factors.size(); k-- > 0; after *= point[factors[k]])
      result.jacobian(product.row, factors[k]) += before[k] * after;
  }
  return result;
}

Box PolynomialMap::enclose(const Box& point, Precision precision) const {
  Box box;
  for (const Polynomial& polynomial : polynomials_) box.push_back(evaluate(polynomial, point, precision));
  return box;
}

lapack::Vector PolynomialMap::majorants(const lapack::Vector& sizes) const {
  lapack::Vector sums(polynomials_.size());
  for (const Product& product : products_) {
    double term = std::abs(product.coefficient);
    for (const std::uint32_t variable : factors_of(product)) term *= sizes[variable];
    sums[product.row] += term;
  }
  return sums;
}

lapack::Vector PolynomialMap::magnitudes(const lapack::Vector& point, const lapack::Vector& margins) const {
  lapack::Vector sizes = margins;
  for (std::size_t j = 0; j < sizes.size(); ++j) sizes[j] += std::abs(point[j]);
  lapack::Vector sums = majorants(sizes);
  std::ranges::replace(sums, 0.0, 1.0);
  return sums;
}

}  // namespace triad
