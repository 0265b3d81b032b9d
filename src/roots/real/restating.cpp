// A form of degree d is the sum of x_j times its derivative along x_j, over d. So it is quadratic once a
// basis of its derivatives has names. Few are needed: for a cubic term u^3 they are the Fourier modes of u^2.

#include "roots/real/restating.hpp"

#include <cmath>
#include <map>

#include "algebra/polynomial_tools.hpp"
#include "nonlinear/polynomial_map.hpp"
#include "proof/squares/restated.hpp"

namespace triad::sos {
namespace {

Polynomial part_of_degree(const Polynomial& polynomial, unsigned degree) {
  std::vector<Term> terms;
  std::ranges::copy_if(polynomial.terms(), std::back_inserter(terms),
                       [&](const Term& term) { return term.monomial.degree() == degree; });
  return Polynomial(std::move(terms));
}

/// Forms of one degree in reduced echelon form, by their leading monomials.
using Basis = std::map<Monomial, Polynomial>;

void extend(Basis& basis, const Polynomial& form) {
  Polynomial rest = form;
  for (const auto& [monomial, coefficient] : form.terms()) {
    if (const auto found = basis.find(monomial); found != basis.end()) rest -= found->second * coefficient;
  }
  if (rest.is_zero()) return;
  const auto [leading, coefficient] = rest.terms()[0];
  rest = rest * (Gaussian(1) / coefficient);
  for (auto& [monomial, other] : basis) other -= rest * other.coefficient(leading);
  basis.emplace(leading, std::move(rest));
}

/// `numbers` has the unknown that names each form of a basis, by its leading monomial.
Polynomial made_quadratic(const Polynomial& polynomial, const std::map<Monomial, std::size_t>& numbers) {
  std::vector<Term> terms;
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    if (monomial.degree() <= 2) terms.push_back({monomial, coefficient});
    for (const auto [variable, exponent] : monomial.powers()) {
      const auto name = numbers.find(monomial / Monomial::of(variable));
      if (name != numbers.end())
        terms.push_back({Monomial::of(variable) * Monomial::of(name->second),
                         coefficient * Gaussian(fraction(exponent, monomial.degree()))});
    }
  }
  return Polynomial(std::move(terms));
}

Rational nearest_power_of_two(double exponent) {
  const Integer size = Integer(1) << static_cast<unsigned long>(std::abs(std::lround(exponent)));
  return exponent >= 0 ? Rational(size) : fraction(1, size);
}

}  // namespace

std::optional<Restatement> with_named_products(const Statement& statement, std::size_t too_many) {
  unsigned highest = 0;
  for (const Polynomial& equation : statement.equations) highest = std::max(highest, equation.degree());
  std::size_t count = statement.unknowns;
  if (count + highest > too_many + 1) return std::nullopt;
  std::map<unsigned, Basis> bases;
  for (unsigned degree = highest; degree > 2; --degree) {
    std::vector<Polynomial> forms;
    for (const Polynomial& equation : statement.equations) forms.push_back(part_of_degree(equation, degree));
    for (const auto& [leading, form] : bases[degree]) forms.push_back(form);
    Basis& basis = bases[degree - 1];
    for (const Polynomial& form : forms) {
      for (std::size_t j = 0; j < statement.unknowns; ++j) extend(basis, form.derivative(j));
      if (count + basis.size() >= too_many) return std::nullopt;
    }
    count += basis.size();
  }
  Restatement restatement{{}, {}, std::vector<Rational>(count, 1)};
  std::map<Monomial, std::size_t> numbers;
  for (const auto& [degree, basis] : bases) {
    for (const auto& [leading, form] : basis) {
      restatement.names.push_back(made_quadratic(form, numbers));
      numbers.emplace(leading, statement.unknowns + numbers.size());
    }
  }
  for (const Polynomial& equation : statement.equations)
    restatement.equations.push_back(made_quadratic(equation, numbers));
  return restatement;
}

void balance_units(const Statement& statement, const std::vector<std::vector<double>>& points,
                   Restatement& restatement) {
  constexpr double pull = 1e-6;
  Vector exponents = balancing_exponents(statement.equations, Vector(statement.unknowns), pull);
  double largest = 0;
  for (const std::vector<double>& point : points)
    largest = std::max(
        largest, (Vector(point).array() * (-std::numbers::ln2 * exponents.array()).exp()).matrix().norm());
  // A point at rest has only rounding errors for a size.
  if (largest > 1e-6 && std::isfinite(largest)) exponents.array() += std::log2(largest);
  const Restated restated(statement, restatement);
  for (std::size_t j = 0; j < restatement.units.size(); ++j) {
    double exponent = std::numeric_limits<double>::lowest();
    for (const auto& [monomial, coefficient] : restated.images()[j].terms()) {
      double size = log2_modulus(coefficient);
      for (const auto [variable, power] : monomial.powers()) size += exponents[variable] * power;
      exponent = std::max(exponent, size);
    }
    restatement.units[j] = nearest_power_of_two(exponent);
  }
}

double imbalance_of(const Statement& statement, const std::vector<Rational>& units) {
  std::vector<double> weights;
  weights.reserve(statement.unknowns);
  for (std::size_t j = 0; j < statement.unknowns; ++j)
    weights.push_back(log2_modulus(statement.measure.coefficient(Monomial::of(j, 2))) / 2 +
                      log2_modulus(Gaussian(units[j])));
  return weights.empty() ? 1 : std::exp2(std::ranges::max(weights) - std::ranges::min(weights));
}

}  // namespace triad::sos
