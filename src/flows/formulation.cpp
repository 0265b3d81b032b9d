#include "flows/formulation.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "flows/galerkin.hpp"
#include "flows/generator.hpp"
#include "support/bounds.hpp"
#include "triad/equations.hpp"

namespace triad {

double estimated_terms(const Discretisation& flow) {
  const Space& space = flow.space;
  constexpr std::size_t samples = 16;
  double products = 0;
  for (std::size_t sample = 0; sample < samples; ++sample) {
    const Mode& k = space.elements[space.unknowns[sample * space.unknowns.size() / samples].element].wave;
    for (const auto& [p, members] : space.active) {
      const auto partner = space.active.find(add_modes(k, negate_mode(p)));
      if (partner == space.active.end() ||
          (spatial_square(p) == 0 && spatial_square(k) == 0 && flow.profiles.degree() > 0))
        continue;
      products +=
          static_cast<double>(members.size() * partner->second.size() * space.shares[members[0]].size());
    }
  }
  // Products commute, and half the integrals of three profiles vanish by parity.
  const double parity = flow.profiles.degree() > 0 ? 0.25 : 0.5;
  const auto count = static_cast<double>(space.unknowns.size());
  double terms = flow.spec.degree() == 1 ? count : products * parity * count / samples;
  for (std::size_t factors = 3; factors <= flow.spec.degree(); ++factors)
    terms *= (count + static_cast<double>(factors - 1)) / static_cast<double>(factors);
  return terms;
}

bool Formulation::has_dynamics() const {
  return is_square() && has_rates && (!flow || flow->spec.has_dynamics());
}

Formulation formulate(const Problem& problem, const Budget& budget, const std::vector<std::string>& symbolic,
                      Inspection inspect, Rounding rounding, std::size_t most_unknowns) {
  std::vector<std::string> parameters;
  for (const std::string& name : symbolic) {
    std::string declared = problem.parameter_name(name);
    if (std::ranges::find(parameters, declared) == parameters.end())
      parameters.push_back(std::move(declared));
  }
  if (!kind_of(problem.flow).has_fields()) return formulate_system(problem, parameters, rounding);

  Formulation result{restated(problem, parameters)};
  const Discretisation& flow =
      result.flow.emplace(discretise(result.problem, parameters, rounding, most_unknowns));
  for (const Unknown& unknown : flow.space.unknowns) {
    if (std::ranges::find(parameters, unknown.name) != parameters.end()) {
      throw InputError(fmt::format("the parameter '{}' has the name of an unknown: rename it", unknown.name),
                       problem.parameters.at(unknown.name).where());
    }
    result.system.unknowns.push_back(unknown.name);
  }
  result.system.parameters = parameters;
  result.denominator = after_unknowns(flow.spec.denominator, flow.space);
  result.warnings = flow.spec.warnings;
  if (inspect != nullptr && !inspect(flow)) return result;
  if (const double terms = estimated_terms(flow); terms > static_cast<double>(bounds::terms)) {
    throw InputError(
        fmt::format(
            "the {} equations would have about {:.0f} million terms, and the limit is {} million: shrink the "
            "truncation; --method search needs no written equations",
            flow.space.unknowns.size(), terms / 1e6, bounds::terms / 1'000'000),
        problem.where("truncation"));
  }
  result.system.polynomials = generate_rates(flow, budget);
  for (const Polynomial& condition : flow.spec.conditions)
    result.system.polynomials.push_back(after_unknowns(condition, flow.space));
  if (!flow.spec.conditions.empty())
    result.warnings.emplace_back(
        "the force has a non-zero mean, which nothing in a periodic box can balance");
  return result;
}

Formulation with_each_root_rounded(const Formulation& formulation, const Budget& budget) {
  return formulate(formulation.problem, budget, formulation.system.parameters,
                   formulation.is_written() ? nullptr : never_write, Rounding::of_each_root);
}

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
