#include "triad/sweep.hpp"

#include <fmt/format.h>

#include "diagrams/extensions.hpp"
#include "diagrams/survey.hpp"
#include "studies/follow.hpp"
#include "support/bounds.hpp"
#include "triad/equations.hpp"

namespace triad {

Bifurcations bifurcations(const Problem& problem, const ParameterRange& range, const SolveOptions& options,
                          const DiagramOptions& extent) {
  check_options(options);
  // Beyond this, solving all along the range would take far longer than what is asked for.
  constexpr std::size_t most_surveyed_unknowns = 40;
  if (extent.switches ||
      ((extent.orbits || extent.second) && unknown_names(problem).size() > most_surveyed_unknowns))
    return follow_solved(problem, range, options, extent);
  // The grade does not rest on the seeds, so a slow count of them is not worth waiting for.
  constexpr Seconds seeding_count_time{5};
  Survey survey(problem, range, options, seeding_count_time);
  check_extent(problem, survey.family(), extent, survey.budget());
  try {
    survey.eliminate(options.method == Method::exact || options.method == Method::eigen);
    survey.follow_branches();
    survey.extend(problem, extent);
  } catch (const LimitError& error) {
    throw Stopped(error, survey.abandon("the events are those found so far"));
  }
  Bifurcations diagram = survey.finish();
  return delivered(std::move(diagram), survey.unsaved());
}

Sweep sweep(const Problem& problem, const ParameterRange& range, std::size_t steps,
            const SolveOptions& options) {
  check_options(options);
  if (steps < 2 || steps > bounds::sweep_steps)
    throw InputError(
        fmt::format("a sweep needs from 2 steps, its two ends, to the limit of {}", bounds::sweep_steps));
  Survey survey(problem, range, options, Seconds(options.method == Method::automatic ? 30 : 240));
  Sweep result;
  try {
    survey.expect(steps);
    const ProgressMeter meter(survey.budget(), "sweeping, values", steps);
    for (std::size_t step = 0; step < steps; meter.update(++step)) {
      const Rational value = survey.value_at(step, steps);
      Result found = survey.result_at(value);
      for (const std::string& warning : found.warnings) survey.warn(warning);
      std::vector<std::vector<std::size_t>> branches(found.solutions.size());
      result.steps.push_back({value, std::move(found), std::move(branches)});
    }
    // Here `exact` is about the values, which must not wait for ever on the events.
    survey.eliminate(false);
    survey.follow_branches();
    for (SweepStep& step : result.steps) step.branches = survey.branches_of(step.result, step.value);
    survey.extend(problem, {});
  } catch (const LimitError& error) {
    result.diagram = survey.abandon(fmt::format(
        "{} of {} values are solved, and they are not joined into branches", result.steps.size(), steps));
    throw Stopped(error, std::move(result));
  }
  result.diagram = survey.finish();
  return delivered(std::move(result), survey.unsaved());
}

}  // namespace triad
