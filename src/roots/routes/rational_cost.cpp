#include "roots/routes/rational_cost.hpp"

#include <cmath>

namespace triad {
namespace {

double log2_of(const Integer& value) {
  long exponent = 0;
  const double mantissa = mpz_get_d_2exp(&exponent, value.get_mpz_t());
  return std::log2(mantissa) + static_cast<double>(exponent);
}

/// The mean length of the coefficients of the highest degree, as coprime integers. The others cost far less.
double mean_bits(const Polynomial& polynomial) {
  Integer multiple = 1;
  Integer divisor = 0;
  double sum = 0;
  double count = 0;
  for (const Term& term : polynomial.terms()) {
    if (term.monomial.degree() < polynomial.degree()) break;
    for (const Rational* part : {&term.coefficient.re(), &term.coefficient.im()}) {
      if (*part == 0) continue;
      multiple = lcm(multiple, part->get_den());
      divisor = gcd(divisor, part->get_num());
      sum += log2_of(abs(part->get_num())) - log2_of(part->get_den());
      ++count;
    }
  }
  return sum / count + log2_of(multiple) - log2_of(divisor);
}

/// The share of the monomials up to its degree that it has.
double density(const Polynomial& polynomial, std::size_t unknowns) {
  auto share = static_cast<double>(polynomial.terms().size());
  for (std::size_t k = 1; k <= unknowns; ++k)
    share *= static_cast<double>(k) / static_cast<double>(k + polynomial.degree());
  return share;
}

}  // namespace

Seconds likely_rational_time(const Equations& equations, const kernel::Shape& shape) {
  // Fitted to the quickest of dense and sparse systems of 4 to 10 unknowns, with coefficients of 1 to 300
  // bits.
  constexpr double seconds_per_unit = 1.7e-9;
  constexpr double seconds_per_term = 7e-5;
  double bits = 0;
  double share = 0;
  for (const Polynomial& polynomial : equations.polynomials) {
    bits += mean_bits(polynomial);
    share += density(polynomial, equations.unknowns);
  }
  const auto count = static_cast<double>(equations.polynomials.size());
  const auto terms = static_cast<double>(shape.terms);
  const double length = terms / static_cast<double>(std::max<std::size_t>(shape.members, 1));
  return Seconds(
      terms * (seconds_per_term + seconds_per_unit * std::pow(length, 3) * (bits / count) * (share / count)));
}

}  // namespace triad
