#include "refinement/chosen_states.hpp"

#include <set>

#include "models/saved_states.hpp"

namespace triad {
namespace {

RefinementLevel level_of(const Truncation& truncation, const Solution& solution) {
  RefinementLevel level{truncation, solution.values.size(), true, solution.energy.value().real()};
  if (solution.walls) level.wall_shear = solution.walls->shear.real();
  return level;
}

}  // namespace

std::vector<RefinedSolution> chosen_states(const Result& start, const Truncation& truncation,
                                           const RefineOptions& options,
                                           const std::function<bool(const Solution&)>& is_wanted) {
  std::set<std::size_t> named(options.solutions.begin(), options.solutions.end());
  if (options.solution) named.insert(*options.solution);
  for (const std::size_t position : named) static_cast<void>(real_solution(start, position));
  std::vector<RefinedSolution> states;
  std::map<std::size_t, std::size_t> state_of_group;
  for (std::size_t k = 0; k < start.solutions.size(); ++k) {
    const Solution& solution = start.solutions[k];
    if (!solution.real || !(named.empty() || named.contains(k)) || (is_wanted && !is_wanted(solution)))
      continue;
    const auto [state, is_first] = state_of_group.emplace(solution.group, states.size());
    if (is_first) states.push_back({{}, {level_of(truncation, solution)}, Fate::unsettled, {}, solution});
    states[state->second].solutions.push_back(k);
  }
  return states;
}

}  // namespace triad
