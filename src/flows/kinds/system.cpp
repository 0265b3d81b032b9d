// The user's own polynomials.

#include "algebra/polynomial_tools.hpp"
#include "expression/evaluator.hpp"
#include "flows/formulation.hpp"

namespace triad {

FlowKind system_kind() {
  return {.word = "system", .title = "Polynomial system", .keys = {"variables", "equations"}};
}

Formulation formulate_system(const Problem& problem, const std::vector<std::string>& symbolic) {
  check_keys(problem);
  if (problem.variables.empty())
    throw InputError("a system needs at least one name in 'variables'", problem.where("variables"));
  if (problem.equations.empty() && !problem.locations.contains("equations")) {
    throw InputError("the key 'equations' is missing", problem.where(""));
  }
  Evaluator evaluator(problem, symbolic);
  Formulation result{problem};
  result.system.unknowns = problem.variables;
  result.system.parameters = symbolic;
  std::vector<WaveSum> values;
  for (const Expression& equation : problem.equations) {
    values.push_back(evaluator.evaluate(equation, Scope::equation));
    result.denominator = common_multiple(result.denominator, values.back().denominator);
  }
  for (const WaveSum& value : values) {
    result.system.polynomials.push_back(value.numerator() *
                                        exact_quotient(result.denominator, value.denominator).value());
  }
  result.warnings = evaluator.warnings();
  return result;
}

}  // namespace triad
