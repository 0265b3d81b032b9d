#include "triad/equations.hpp"

#include <algorithm>

#include "flows/formulation.hpp"

namespace triad {

PolynomialSystem equations(const Problem& problem, const EquationOptions& options) {
  const Budget budget(options.limits);
  Formulation formulation = formulate(problem, budget, options.symbolic);
  for (const std::string& warning : formulation.warnings) budget.notice(warning);
  return std::move(formulation.system);
}

std::vector<std::string> unknown_names(const Problem& problem) {
  if (!kind_of(problem.flow).has_fields()) return problem.variables;
  std::vector<std::string> names;
  std::ranges::transform(discretise(problem).space.unknowns, std::back_inserter(names), &Unknown::name);
  return names;
}

}  // namespace triad
