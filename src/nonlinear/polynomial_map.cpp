#include "nonlinear/polynomial_map.hpp"

#include <Eigen/LU>
#include <algorithm>
#include <cmath>
#include <limits>

namespace triad {

PolynomialMap::PolynomialMap(std::vector<Polynomial> polynomials)
    : polynomials_(std::move(polynomials)), terms_(polynomials_) {
  std::size_t longest = 0;
  for (const Polynomial& polynomial : polynomials_) longest = std::max(longest, polynomial.terms().size());
  // A derivative adds up to one product per factor of each term. Epsilon is twice the unit of rounding, which
  // covers the higher orders.
  rounding_ = terms_.is_representable() ? std::numeric_limits<double>::epsilon() *
                                              static_cast<double>((longest + 1) * (degree() + 1))
                                        : std::numeric_limits<double>::infinity();
}

Box PolynomialMap::enclose(const Box& point, Precision precision) const {
  Box box;
  for (const Polynomial& polynomial : polynomials_) box.push_back(evaluate(polynomial, point, precision));
  return box;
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
