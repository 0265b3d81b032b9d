#include "roots/tracking/scaling.hpp"

#include "nonlinear/polynomial_map.hpp"

namespace triad {
namespace {

Rational power_of_two(long exponent) {
  const Integer size = Integer(1) << static_cast<unsigned long>(std::abs(exponent));
  return exponent >= 0 ? Rational(size) : fraction(1, size);
}

}  // namespace

Scaling::Scaling(const Equations& equations) : unknown_exponents_(equations.unknowns) {
  // Known norms fix the ratios between the unknowns, and leave only their common size to be balanced.
  constexpr double pull = 1e-3;
  const Vector balanced = balancing_exponents(equations.polynomials, Vector(equations.unknowns), pull);
  double common = 0;
  for (std::size_t j = 0; j < equations.norms.size(); ++j) {
    common += (balanced[j] + std::log2(equations.norms[j])) / static_cast<double>(equations.unknowns);
  }
  for (std::size_t j = 0; j < equations.unknowns; ++j) {
    unknown_exponents_[j] =
        std::lround(equations.norms.empty() ? balanced[j] : common - std::log2(equations.norms[j]));
  }
  for (const Polynomial& polynomial : equations.polynomials) {
    double largest = polynomial.is_zero() ? 0 : std::numeric_limits<double>::lowest();
    for (const auto& [monomial, coefficient] : polynomial.terms()) {
      double size = log2_modulus(coefficient);
      for (const auto [variable, exponent] : monomial.powers())
        size += static_cast<double>(unknown_exponents_[variable] * exponent);
      largest = std::max(largest, size);
    }
    equation_exponents_.push_back(-std::lround(largest));
  }
}

Equations Scaling::apply(const Equations& equations) const {
  std::vector<Polynomial> images;
  for (std::size_t j = 0; j < equations.unknowns; ++j)
    images.push_back(Polynomial::term(Monomial::of(j), unit(j)));
  Equations result{equations.unknowns, {}, {}};
  for (std::size_t row = 0; row < equations.polynomials.size(); ++row) {
    result.polynomials.push_back(equations.polynomials[row].substitute(images) *
                                 Gaussian(power_of_two(equation_exponents_[row])));
  }
  return result;
}

Rational Scaling::unit(std::size_t unknown) const {
  return power_of_two(unknown_exponents_[unknown]);
}

std::vector<std::complex<double>> Scaling::scaled(std::vector<std::complex<double>> point) const {
  for (std::size_t j = 0; j < point.size(); ++j) point[j] /= to_double(unit(j));
  return point;
}

}  // namespace triad
