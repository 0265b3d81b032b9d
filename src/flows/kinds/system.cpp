// The user's own polynomials.

#include "algebra/linear_algebra.hpp"
#include "algebra/polynomial_tools.hpp"
#include "expression/evaluator.hpp"
#include "flows/formulation.hpp"

namespace triad {
namespace {

/// The derivatives of a constraint along the variables, if they are numbers.
std::optional<RationalVector> constant_slopes(const Polynomial& constraint, const Formulation& formulation) {
  RationalVector slopes;
  for (std::size_t j = 0; j < formulation.system.unknowns.size(); ++j) {
    const std::optional<Polynomial> slope = exact_quotient(constraint.derivative(j), formulation.denominator);
    if (!slope || !slope->is_constant()) return std::nullopt;
    slopes.push_back(slope->constant_term().re());
  }
  return slopes;
}

/// Gives the variables at the places of the constraints g the rates for which dg/dt = -g. The roots stay as
/// they are. The Jacobian has the eigenvalues of the motion within the constraints, and -1 for each of those.
/// Returns false, with nothing changed, unless the constraints are linear and give those variables.
bool turn_into_rates(const std::vector<std::size_t>& constraints, Formulation& formulation) {
  std::vector<Polynomial>& equations = formulation.system.polynomials;
  if (constraints.size() == equations.size()) return false;
  Matrix<Rational> own(constraints.size(), constraints.size());
  std::vector<Polynomial> changes;
  for (std::size_t i = 0; i < constraints.size(); ++i) {
    std::optional<RationalVector> slopes = constant_slopes(equations[constraints[i]], formulation);
    if (!slopes) return false;
    for (std::size_t k = 0; k < constraints.size(); ++k)
      own(i, k) = std::exchange((*slopes)[constraints[k]], 0);
    Polynomial& change = changes.emplace_back(-equations[constraints[i]]);
    for (std::size_t j = 0; j < equations.size(); ++j) change -= equations[j] * Gaussian((*slopes)[j]);
  }
  if (rank(own) < constraints.size()) return false;
  const Matrix<Rational> weights = inverse(own);
  for (std::size_t k = 0; k < constraints.size(); ++k) {
    for (std::size_t i = 0; i < constraints.size(); ++i)
      formulation.repairs[constraints[k]] -= equations[constraints[i]] * Gaussian(weights(k, i));
  }
  for (std::size_t k = 0; k < constraints.size(); ++k) {
    Polynomial& rate = equations[constraints[k]] = {};
    for (std::size_t i = 0; i < changes.size(); ++i) rate += changes[i] * Gaussian(weights(k, i));
  }
  return true;
}

}  // namespace

FlowKind system_kind() {
  return {.word = "system", .title = "Polynomial system", .keys = {"variables", "equations"}};
}

Formulation formulate_system(const Problem& problem, const std::vector<std::string>& symbolic,
                             Rounding rounding) {
  check_keys(problem);
  if (problem.variables.empty())
    throw InputError("a system needs at least one name in 'variables'", problem.where("variables"));
  if (problem.equations.empty() && !problem.locations.contains("equations")) {
    throw InputError("the key 'equations' is missing", problem.where(""));
  }
  Evaluator evaluator(problem, symbolic, rounding);
  evaluator.check_named_formulas();
  Formulation result{problem};
  result.system.unknowns = problem.variables;
  result.system.parameters = symbolic;
  std::vector<WaveSum> values;
  std::vector<std::size_t> constraints;
  for (const Expression& equation : problem.equations) {
    const bool is_constraint = equation.text().find('=') != std::string::npos;
    if (is_constraint) constraints.push_back(values.size());
    values.push_back(is_constraint ? evaluator.evaluate_equation(equation, Scope::equation)
                                   : evaluator.evaluate(equation, Scope::equation));
    result.denominator = common_multiple(result.denominator, values.back().denominator);
  }
  for (const WaveSum& value : values) {
    result.system.polynomials.push_back(value.numerator() *
                                        exact_quotient(result.denominator, value.denominator).value());
  }
  result.warnings = evaluator.warnings();
  result.constraints = constraints.size();
  if (constraints.empty() || !result.is_square()) return result;
  result.has_rates = turn_into_rates(constraints, result);
  if (!result.has_rates && constraints.size() < values.size()) {
    result.warnings.emplace_back(
        "no stability is given: it needs constraints that are linear, with numbers as coefficients, and that "
        "give the variables at their positions");
  }
  return result;
}

}  // namespace triad
