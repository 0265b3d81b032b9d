#include "flows/typed/fraction.hpp"

#include <fmt/format.h>

#include "algebra/polynomial_tools.hpp"
#include "expression/lexer.hpp"
#include "flows/force.hpp"
#include "support/bounds.hpp"

namespace triad {
namespace {

bool is_conjugate_of(const FieldTerm& a, const FieldTerm& b) {
  return a.factors == b.factors && a.power == b.power && a.wave == negate_mode(b.wave) &&
         a.coefficient == conjugated(b.coefficient);
}

/// Puts the middle plus half the gap times y in the place of y.
Polynomial between_unit_walls(const Polynomial& polynomial, std::size_t y, const FlowSpec& spec,
                              const Expression& formula) {
  if (polynomial.degree_in(y) == 0) return polynomial;
  if (polynomial.degree_in(y) > bounds::wall_normal_degree)
    throw formula_error(fmt::format("the degree in y is over the limit of {}", bounds::wall_normal_degree),
                        formula);
  const auto& [lower, upper] = spec.walls;
  std::vector<Polynomial> images = identity_images(y + 1);
  images[y] = images[y] * Gaussian((upper - lower) / 2) + Gaussian((upper + lower) / 2);
  return polynomial.substitute(images);
}

}  // namespace

Fraction terms_of(const Evaluator& evaluator, const FlowSpec& spec, const WaveSum& value,
                  const Expression& formula) {
  require_periodic(value, evaluator, spec, formula);
  const std::size_t y = evaluator.coordinate(y_axis);
  const Gaussian slope = Rational(2 / (spec.walls[1] - spec.walls[0]));
  Fraction result{{}, evaluator.in_parameters(value.denominator)};
  for (const auto& [frequency, polynomial] : value.waves) {
    std::map<std::pair<std::vector<Jet>, std::size_t>, std::vector<Term>> alike;
    const Polynomial mapped = between_unit_walls(polynomial, y, spec, formula);
    for (const auto& [monomial, coefficient] : mapped.terms()) {
      std::vector<Jet> factors;
      std::vector<Power> rest;
      for (const Power power : monomial.powers()) {
        if (power.variable >= evaluator.first_symbolic() && power.variable != y) rest.push_back(power);
        if (power.variable < evaluator.first_symbolic())
          factors.insert(factors.end(), power.exponent, evaluator.jet(power.variable));
      }
      std::ranges::sort(factors);
      Gaussian scaled = coefficient;
      for (const Jet& jet : factors) scaled *= pow(slope, static_cast<unsigned>(spec.profile_order(jet)));
      alike[{factors, monomial.exponent(y)}].push_back({Monomial(std::move(rest)), std::move(scaled)});
    }
    const Mode wave = mode_of(frequency, spec, formula);
    for (auto& [key, terms] : alike)
      result.terms.push_back(
          {evaluator.in_parameters(Polynomial(std::move(terms))), key.first, wave, key.second});
  }
  return result;
}

bool has_rate(const FieldTerm& term) {
  return std::ranges::any_of(term.factors, [](const Jet& jet) { return jet.orders[time_axis] > 0; });
}

void require_real(const Fraction& formula, bool with_force, const std::string& cause,
                  const Expression& text) {
  for (const FieldTerm& term : formula.terms) {
    if (term.factors.empty() && !with_force) continue;
    if (std::ranges::none_of(formula.terms,
                             [&](const FieldTerm& other) { return is_conjugate_of(term, other); }))
      throw formula_error(cause, text);
  }
}

bool divide_through(Fraction& equation, bool (*selects)(const FieldTerm&)) {
  std::vector<Polynomial> coefficients;
  for (const FieldTerm& term : equation.terms) {
    if (selects(term)) coefficients.push_back(term.coefficient);
  }
  if (coefficients.empty()) return true;
  equation.denominator = coefficients[0] * (Gaussian(1) / coefficients[0].terms()[0].coefficient);
  return ratios_of(coefficients).has_value();
}

}  // namespace triad
