#include "analysis/floating/saved_state.hpp"

#include <fmt/format.h>

#include <algorithm>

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
