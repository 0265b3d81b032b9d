#include "branches/real_number.hpp"

#include "algebra/order.hpp"
#include "nonlinear/local_form.hpp"
#include "roots/exact/parametrisation.hpp"

namespace triad {

RealNumber::RealNumber(const Rational& value)
    : polynomial_(normalised(Polynomial::variable(0) - Gaussian(value), MonomialOrder::grevlex(), 1)),
      root_{1, true, [value](Precision) { return Point{Gaussian(value)}; }} {}

std::vector<RealNumber> RealNumber::roots(const Polynomial& polynomial, const Budget& budget) {
  RationalVector coefficients(polynomial.degree() + 1);
  for (const Term& term : polynomial.terms()) coefficients[term.monomial.degree()] = term.coefficient.re();
  flint::FmpzPoly whole;
  fmpq_poly_get_numerator(whole, to_fmpq_poly(coefficients));
  flint::FmpzPolyFactors factors;
  fmpz_poly_factor(factors, whole);
  std::vector<RealNumber> numbers;
  for (slong j = 0; j < factors->num; ++j) {
    flint::FmpqPoly factor;
    fmpq_poly_set_fmpz_poly(factor, factors->p + j);
    coefficients = to_coefficients(factor);
    std::vector<Term> terms;
    for (unsigned k = 0; k < coefficients.size(); ++k) terms.push_back({Monomial::of(0, k), coefficients[k]});
    const Polynomial minimal = normalised(Polynomial(std::move(terms)), MonomialOrder::grevlex(), 1);
    std::size_t position = 0;
    for (Root& root : roots_of({1, coefficients, {1}, {{0, 1}}}, budget)) {
      if (root.real) numbers.push_back({minimal, position++, std::move(root)});
    }
  }
  return numbers;
}

std::strong_ordering operator<=>(const RealNumber& a, const RealNumber& b) {
  if (a == b) return std::strong_ordering::equal;
  for (Precision precision = 64;; precision *= 2) {
    if (const int sign = sign_of(a.ball(precision) - b.ball(precision)); sign != 0) return sign <=> 0;
  }
}

}  // namespace triad
