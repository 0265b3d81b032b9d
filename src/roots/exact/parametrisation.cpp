#include "roots/exact/parametrisation.hpp"

#include "algebra/polynomial_tools.hpp"

namespace triad {
namespace {

/// Newton's identities, in lowest terms. FLINT's keep one denominator, whose powers grow too long.
RationalVector from_power_sums(const RationalVector& sums, const Budget& budget) {
  RationalVector descending{1};
  for (std::size_t k = 1; k < sums.size(); ++k) {
    budget.check();
    Rational sum;
    for (std::size_t j = 1; j <= k; ++j) {
      if (sums[j] != 0) sum += sums[j] * descending[k - j];
    }
    descending.emplace_back(-sum / k);
  }
  return {descending.rbegin(), descending.rend()};
}

/// The polynomial part of f(T) * sum of traces[k]/T^(k+1). At a root t of f it is f'(t) times the sum of
/// the traced quantity over the roots with that t.
RationalVector weighted_values(const flint::FmpqPoly& squarefree, RationalVector traces) {
  const slong degree = fmpq_poly_degree(squarefree);
  traces.resize(static_cast<std::size_t>(degree));
  std::ranges::reverse(traces);
  flint::FmpqPoly product = to_fmpq_poly(traces);
  fmpq_poly_mul(product, product, squarefree);
  fmpq_poly_shift_right(product, product, degree);
  return to_coefficients(product);
}

/// Whether a polynomial over Q vanishes at values/denominator, modulo another.
bool vanishes_modulo(const Polynomial& condition, const std::vector<flint::FmpqPoly>& values,
                     const flint::FmpqPoly& denominator, const flint::FmpqPoly& modulus,
                     const Budget& budget) {
  flint::FmpqPoly sum;
  flint::FmpqPoly power;
  for (const auto& [monomial, coefficient] : condition.terms()) {
    budget.check();
    flint::FmpqPoly product;
    fmpq_poly_pow(product, denominator, condition.degree() - monomial.degree());
    for (const auto [variable, exponent] : monomial.powers()) {
      fmpq_poly_pow(power, values[variable], exponent);
      fmpq_poly_mul(product, product, power);
    }
    fmpq_poly_scalar_mul_fmpq(product, product, flint::Fmpq(coefficient.re()));
    fmpq_poly_add(sum, sum, product);
  }
  return fmpq_poly_divides(power, sum, modulus) != 0;
}

std::vector<flint::FmpqPoly> numerators_of(const Parametrisation& parametrisation) {
  std::vector<flint::FmpqPoly> values;
  values.reserve(parametrisation.numerators.size() + 1);
  for (const RationalVector& numerator : parametrisation.numerators)
    values.push_back(to_fmpq_poly(numerator));
  return values;
}

}  // namespace

flint::FmpqPoly to_fmpq_poly(const RationalVector& coefficients) {
  Integer denominator = 1;
  for (const Rational& coefficient : coefficients) denominator = lcm(denominator, coefficient.get_den());
  flint::FmpzPoly whole;
  for (std::size_t k = coefficients.size(); k-- > 0;) {
    const Integer scaled = coefficients[k].get_num() * (denominator / coefficients[k].get_den());
    fmpz_poly_set_coeff_fmpz(whole, static_cast<slong>(k), flint::Fmpz(scaled));
  }
  flint::FmpqPoly polynomial;
  fmpq_poly_set_fmpz_poly(polynomial, whole);
  fmpq_poly_scalar_div_fmpz(polynomial, polynomial, flint::Fmpz(denominator));
  return polynomial;
}

RationalVector to_coefficients(const fmpq_poly_struct* polynomial) {
  RationalVector coefficients(static_cast<std::size_t>(fmpq_poly_length(polynomial)));
  for (std::size_t k = 0; k < coefficients.size(); ++k)
    coefficients[k] = flint::coefficient_of(polynomial, k);
  return coefficients;
}

std::vector<Parametrisation> parametrise(const Quotient& quotient, std::size_t unknowns,
                                         const Budget& budget) {
  std::optional<std::size_t> distinct;
  for (unsigned attempt = 0;; ++attempt) {
    const Traces traces = quotient.traces(candidate_form(unknowns, attempt));
    flint::FmpzPoly characteristic;
    fmpq_poly_get_numerator(characteristic, to_fmpq_poly(from_power_sums(traces.powers, budget)));
    flint::FmpzPolyFactors by_multiplicity;
    fmpz_poly_factor_squarefree(by_multiplicity, characteristic);
    flint::FmpqPoly squarefree;
    fmpq_poly_one(squarefree);
    std::vector<Parametrisation> pieces;
    for (slong j = 0; j < by_multiplicity->num; ++j) {
      flint::FmpqPoly factor;
      fmpq_poly_set_fmpz_poly(factor, by_multiplicity->p + j);
      fmpq_poly_mul(squarefree, squarefree, factor);
      pieces.push_back({static_cast<std::size_t>(by_multiplicity->exp[j]), to_coefficients(factor), {}, {}});
    }
    // A repeated value of t is a multiple root only if the trace form has no more rank.
    if (const auto values = static_cast<std::size_t>(fmpq_poly_degree(squarefree));
        values < quotient.size()) {
      if (!distinct) distinct = quotient.distinct_roots();
      if (values < *distinct) continue;
    }
    std::vector<RationalVector> numerators;
    for (const RationalVector& sums : traces.coordinates) {
      budget.check();
      numerators.push_back(weighted_values(squarefree, sums));
    }
    for (Parametrisation& piece : pieces) {
      piece.denominator = weighted_values(squarefree, traces.powers);
      piece.numerators = numerators;
    }
    return pieces;
  }
}

bool satisfies(const Parametrisation& parametrisation, const Equations& equations, const LinearForm& form,
               const Budget& budget) {
  const flint::FmpqPoly modulus = to_fmpq_poly(parametrisation.polynomial);
  const flint::FmpqPoly denominator = to_fmpq_poly(parametrisation.denominator);
  std::vector<flint::FmpqPoly> values = numerators_of(parametrisation);
  flint::FmpqPoly& t = values.emplace_back();
  fmpq_poly_shift_left(t, denominator, 1);
  flint::FmpqPoly common;
  fmpq_poly_gcd(common, modulus, denominator);
  if (fmpq_poly_is_squarefree(modulus) == 0 || fmpq_poly_degree(common) != 0) return false;

  std::vector<Polynomial> conditions = equations.polynomials;
  Polynomial& separation = conditions.emplace_back(Polynomial::variable(form.size()));
  for (std::size_t j = 0; j < form.size(); ++j) separation -= Polynomial::term(Monomial::of(j), form[j]);
  return std::ranges::all_of(conditions, [&](const Polynomial& condition) {
    return vanishes_modulo(condition, values, denominator, modulus, budget);
  });
}

bool vanishes_on(const Parametrisation& parametrisation, const Polynomial& polynomial) {
  return vanishes_modulo(polynomial, numerators_of(parametrisation),
                         to_fmpq_poly(parametrisation.denominator), to_fmpq_poly(parametrisation.polynomial),
                         {});
}

Equations over_rationals(const Equations& equations) {
  if (equations.is_real()) return equations;
  return {equations.unknowns + 1, adjoin_imaginary_unit(equations.polynomials, equations.unknowns), {}};
}

std::vector<Root> restrict_to(const Equations& equations, std::vector<Root> roots) {
  if (equations.is_real()) return roots;
  constexpr Precision enough_for_a_sign = 64;
  std::erase_if(roots, [](const Root& root) {
    return root.enclose(enough_for_a_sign).back().ball(enough_for_a_sign).approximation().imag() < 0;
  });
  for (Root& root : roots) {
    root.enclose = [whole = std::move(root.enclose)](Precision precision) {
      Point point = whole(precision);
      point.pop_back();
      return point;
    };
  }
  return roots;
}

}  // namespace triad
