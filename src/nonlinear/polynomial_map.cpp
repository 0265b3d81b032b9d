#include "nonlinear/polynomial_map.hpp"

#include <Eigen/LU>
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

// Results are not made as zeros, since the allocator keeps no cache of those: for a few unknowns that would
// take longer than the sums.
template <class Coefficient>
Vector PolynomialMap::sums(const Vector& point, Coefficient coefficient) const {
  Vector result;
  result.resize(static_cast<Eigen::Index>(polynomials_.size()));
  auto product = products_.begin();
  for (std::size_t row = 0; row < result.size(); ++row) {
    double sum = 0;
    for (; product != products_.end() && product->row == row; ++product) {
      double term = coefficient(product->coefficient);
      for (const std::uint32_t variable : factors_of(*product)) term *= point[variable];
      sum += term;
    }
    result[row] = sum;
  }
  return result;
}

Vector PolynomialMap::values(const Vector& point) const {
  return sums(point, std::identity());
}

Linearisation PolynomialMap::linearise(const Vector& point) const {
  Vector result;
  Dense jacobian;
  Vector before;  // These are the products of the factors before each one.
  result.resize(static_cast<Eigen::Index>(polynomials_.size()));
  jacobian.resize(result.rows(), point.rows());
  before.resize(degree_ + 1);
  auto product = products_.begin();
  for (std::size_t row = 0; row < result.size(); ++row) {
    jacobian.row(row).setZero();
    result[row] = 0;
    for (; product != products_.end() && product->row == row; ++product) {
      const std::span<const std::uint32_t> factors = factors_of(*product);
      before[0] = product->coefficient;
      for (std::size_t k = 0; k < factors.size(); ++k) before[k + 1] = before[k] * point[factors[k]];
      result[row] += before[factors.size()];
      double after = 1;
      for (std::size_t k = factors.size(); k-- > 0; after *= point[factors[k]])
        jacobian(row, factors[k]) += before[k] * after;
    }
  }
  return {std::move(result), std::move(jacobian)};
}

Box PolynomialMap::enclose(const Box& point, Precision precision) const {
  Box box;
  for (const Polynomial& polynomial : polynomials_) box.push_back(evaluate(polynomial, point, precision));
  return box;
}

Vector PolynomialMap::majorants(const Vector& sizes) const {
  return sums(sizes, [](double coefficient) { return std::abs(coefficient); });
}

Vector PolynomialMap::magnitudes(const Vector& point, const Vector& margins) const {
  Vector bounds = majorants(margins + point.cwiseAbs());
  std::ranges::replace(bounds, 0.0, 1.0);
  return bounds;
}

double log2_modulus(const Gaussian& value) {
  const Rational square = value.squared_modulus();
  long top = 0;
  long bottom = 0;
  const double ratio =
      mpz_get_d_2exp(&top, square.get_num_mpz_t()) / mpz_get_d_2exp(&bottom, square.get_den_mpz_t());
  return (std::log2(ratio) + static_cast<double>(top - bottom)) / 2;
}

Vector balancing_exponents(std::span<const Polynomial> polynomials, const Vector& guesses, double pull) {
  Eigen::MatrixXd normal = pull * Eigen::MatrixXd::Identity(guesses.size(), guesses.size());
  Eigen::VectorXd right = pull * guesses;
  for (const Polynomial& polynomial : polynomials) {
    Eigen::MatrixXd powers = Eigen::MatrixXd::Zero(polynomial.terms().size(), guesses.size());
    Vector logs(polynomial.terms().size());
    for (std::size_t row = 0; row < logs.size(); ++row) {
      logs[row] = log2_modulus(polynomial.terms()[row].coefficient);
      for (const Power power : polynomial.terms()[row].monomial.powers())
        powers(row, power.variable) = power.exponent;
    }
    powers.rowwise() -= powers.colwise().mean().eval();
    normal += powers.transpose().lazyProduct(powers);
    right -= powers.transpose().lazyProduct(logs);
  }
  return normal.partialPivLu().solve(right);
}

}  // namespace triad
