#include <Eigen/Dense>

#include "roots/tracking/scaling.hpp"

namespace triad {
namespace {

/// Works beyond the range of doubles.
double log2_modulus(const Gaussian& value) {
  const Rational square = value.squared_modulus();
  long top = 0;
  long bottom = 0;
  const double ratio =
      mpz_get_d_2exp(&top, square.get_num_mpz_t()) / mpz_get_d_2exp(&bottom, square.get_den_mpz_t());
  return (std::log2(ratio) + static_cast<double>(top - bottom)) / 2;
}

Rational power_of_two(long exponent) {
  const Integer size = Integer(1) << static_cast<unsigned long>(std::abs(exponent));
  return exponent >= 0 ? Rational(size) : fraction(1, size);
}

/// The exponents that even out each equation's coefficients best, in the least-squares sense.
Eigen::VectorXd balancing_exponents(const Equations& equations) {
  const auto size = static_cast<Eigen::Index>(equations.unknowns);
  constexpr double damping = 1e-3;  // It keeps an exponent at 0 where the coefficients leave it free.
  Eigen::MatrixXd normal = damping * Eigen::MatrixXd::Identity(size, size);
  Eigen::VectorXd right = Eigen::VectorXd::Zero(size);
  for (const Polynomial& polynomial : equations.polynomials) {
    Eigen::MatrixXd powers =
        Eigen::MatrixXd::Zero(static_cast<Eigen::Index>(polynomial.terms().size()), size);
    Eigen::VectorXd logs(powers.rows());
    for (Eigen::Index row = 0; row < powers.rows(); ++row) {
      const Term& term = polynomial.terms()[static_cast<std::size_t>(row)];
      logs(row) = log2_modulus(term.coefficient);
      for (const Power power : term.monomial.powers()) powers(row, power.variable) = power.exponent;
    }
    powers.rowwise() -= powers.colwise().mean().eval();
    normal += powers.transpose().lazyProduct(powers);
    right -= powers.transpose().lazyProduct(logs);
  }
  return normal.partialPivLu().solve(right);
}

}  // namespace

Scaling::Scaling(const Equations& equations) : unknown_exponents_(equations.unknowns) {
  // Known norms fix the ratios between the unknowns, and leave only their common size to be balanced.
  const Eigen::VectorXd balanced = balancing_exponents(equations);
  double common = 0;
  for (std::size_t j = 0; j < equations.norms.size(); ++j) {
    common += (balanced(static_cast<Eigen::Index>(j)) + std::log2(equations.norms[j])) /
              static_cast<double>(equations.unknowns);
  }
  for (std::size_t j = 0; j < equations.unknowns; ++j) {
    unknown_exponents_[j] = std::lround(equations.norms.empty() ? balanced(static_cast<Eigen::Index>(j))
                                                                : common - std::log2(equations.norms[j]));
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
