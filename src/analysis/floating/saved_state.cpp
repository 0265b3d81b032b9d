#include "analysis/floating/saved_state.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "flows/spec.hpp"

namespace triad {

void require_same_flow(const Problem& problem, const Result& saved) {
  const FlowKind& kind = kind_of(problem.flow);
  if (saved.domain.flow != problem.flow) {
    throw InputError(fmt::format(R"(the saved states are of flow = "{}", and the problem has flow = "{}")",
                                 kind_of(saved.domain.flow).word, kind.word));
  }
  if (!kind.has_fields()) {
    if (saved.unknowns != problem.variables)
      throw InputError("the saved states have other variables than the problem");
    return;
  }
  if (saved.domain.fields != problem.fields)
    throw InputError("the saved states have other fields than the problem");
  if (const std::size_t dimensions = resolve_flow(problem, {}).dimensions;
      saved.domain.components != dimensions) {
    throw InputError(fmt::format("the saved states are in {}D, and the problem is in {}D",
                                 saved.domain.components, dimensions));
  }
  if (!std::ranges::all_of(saved.solutions,
                           [](const Solution& solution) { return solution.energy.has_value(); }))
    throw InputError("a saved state of a flow has no energy");
}

void require_solutions(const FloatingModel& model, const Result& saved, const Budget& budget) {
  if (saved.unknowns != model.names()) return;
  const newton::Metric& metric = model.metric();
  std::set<std::size_t> groups;
  for (std::size_t k = 0; k < saved.solutions.size(); ++k) {
    if (!saved.solutions[k].real || !groups.insert(saved.solutions[k].group).second) continue;
    budget.check();
    const lapack::Vector state = model.unknowns_of(saved.solutions[k]);
    Linearisation here = model.rates()->at(state);
    // The rates are measured against the terms that cancel in them, and against rounding near rest.
    lapack::Vector terms(state.size());
    for (std::size_t i = 0; i < state.size(); ++i) {
      for (std::size_t j = 0; j < state.size(); ++j)
        terms[i] +=
            std::abs(here.jacobian(i, j)) * (std::abs(state[j]) + 1e-4 * metric.floor / metric.weights[j]);
    }
    model.rotations().balance(state, metric, here.values);
    if (metric.length(here.values) <= 1e-8 * metric.length(terms)) continue;
    throw InputError(
        fmt::format("the saved solution {} does not solve this problem: give the parameters and the box "
                    "that it was saved with, by --set or in the file",
                    k + 1));
  }
}

const Solution& real_solution(const Result& result, std::size_t position) {
  if (position >= result.solutions.size()) {
    throw InputError(
        fmt::format("there is no solution {}: the list has {}", position + 1, result.solutions.size()));
  }
  if (!result.solutions[position].real)
    throw InputError(fmt::format("solution {} is not real, so it cannot be followed", position + 1));
  return result.solutions[position];
}

}  // namespace triad
