#include "algebra/float_system.hpp"

#include <algorithm>
#include <cmath>

namespace triad {

FloatSystem::FloatSystem(std::span<const Polynomial> polynomials) : rows_(polynomials.size()) {
  for (std::size_t row = 0; row < rows_; ++row) {
    for (const auto& [monomial, coefficient] : polynomials[row].terms()) {
      std::vector<std::uint32_t> factors;
      for (const Power power : monomial.powers())
        factors.insert(factors.end(), power.exponent, power.variable);
      products_.push_back({row, to_double(coefficient.re()), std::move(factors)});
    }
  }
}

Linearisation FloatSystem::at(const lapack::Vector& point) const {
  Linearisation result{lapack::Vector(rows_), Matrix<double>(rows_, point.size())};
  lapack::Vector before;  // The product of the factors before each one.
  for (const auto& [row, coefficient, factors] : products_) {
    before.assign(1, coefficient);
    for (const std::uint32_t variable : factors) before.push_back(before.back() * point[variable]);
    result.values[row] += before.back();
    double after = 1;
    for (std::size_t k = factors.size(); k-- > 0; after *= point[factors[k]])
      result.jacobian(row, factors[k]) += before[k] * after;
  }
  return result;
}

lapack::Vector FloatSystem::magnitudes(const lapack::Vector& point, const lapack::Vector& margins) const {
  lapack::Vector sums(rows_);
  for (const auto& [row, coefficient, factors] : products_) {
    double term = std::abs(coefficient);
    for (const std::uint32_t variable : factors) term *= std::abs(point[variable]) + margins[variable];
    sums[row] += term;
  }
  std::ranges::replace(sums, 0.0, 1.0);
  return sums;
}

}  // namespace triad
