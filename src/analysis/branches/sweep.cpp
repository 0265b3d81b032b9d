#include "triad/sweep.hpp"

#include <fmt/core.h>

#include "analysis/branches/critical_values.hpp"
#include "analysis/branches/stepper.hpp"
#include "analysis/branches/tracer.hpp"
#include "analysis/identity.hpp"
#include "support/bounds.hpp"
#include "triad/output.hpp"

namespace triad {
namespace {

/// Elimination is tried up to this many unknowns, for this long.
constexpr std::size_t most_eliminated_unknowns = 7;
constexpr Seconds elimination_time{6};
/// Complete solution sets from which `bifurcations` follows branches.
constexpr std::size_t seeding_values = 17;
/// Its list is unproved whatever the count says, so a slow count is not worth waiting for.
constexpr Seconds seeding_count_time{5};

Rational value_at(const ParameterRange& range, std::size_t step, std::size_t steps) {
  return range.low + (range.high - range.low) * fraction(step, steps - 1);
}

/// What `sweep` and `bifurcations` share: the family, its checkpoint and its stepper.
struct Survey {
  Survey(const Problem& problem, const ParameterRange& range, const SolveOptions& options)
      : budget(options.limits),
        family(problem, range, budget),
        checkpoint(open_checkpoint(options, family.symbolic(), problem.travelling)),
        search{options, budget, checkpoint ? &*checkpoint : nullptr},
        stepper(family, search) {
    diagram.range = family.range();
    diagram.flow = problem.flow;
    diagram.warnings = family.symbolic().warnings;
  }

  /// Throws `LimitError` if it stops early.
  States solve(const Formulation& formulation, const std::optional<Rational>& next = std::nullopt) {
    States states = stepper.solve(formulation, next);
    if (states.found.stopped) throw LimitError(*states.found.stopped);
    return states;
  }

  /// The full result at one value. The checkpoint keeps it whole, so that resuming costs nothing.
  Result result_at(const Rational& value, const std::optional<Rational>& next) {
    const SolveOptions& options = search.options;
    const std::string key = result_key(value, options);
    const std::optional<std::string> stored = checkpoint ? checkpoint->find_finished(key) : std::nullopt;
    if (stored) return parse_result(*stored, options.checkpoint.value_or("").string());
    const Formulation formulation = family.at(value, budget);
    Result result = describe(formulation, family.travelling(), solve(formulation, next), search);
    if (checkpoint) checkpoint->finish(key, to_json(result));
    return result;
  }

  void note(Status status) {
    if (status == Status::infinite)
      warn("at some values the states are not isolated; no branch is followed from those");
  }

  /// Saves the checkpoint, and marks the diagram as partial.
  Bifurcations abandon(const std::string& what_is_known) {
    flush();
    diagram.stopped = true;
    warn("the run stopped early: " + what_is_known);
    return std::move(diagram);
  }

  void draw(BranchTracer& tracer) {
    diagram.curves = tracer.finish();
    if (tracer.stalled()) warn("a branch could not be followed to its end");
  }

  void warn(const std::string& warning) {
    if (std::ranges::count(diagram.warnings, warning) == 0) diagram.warnings.push_back(warning);
  }

  void flush() {
    if (checkpoint) checkpoint->flush();
  }

  Budget budget;
  ParameterFamily family;
  std::optional<Checkpoint> checkpoint;
  Search search;
  Stepper stepper;
  Bifurcations diagram;
  std::vector<Event> escape_values;  ///< From elimination.
};

/// The events that are left for the branches to show.
enum class Wanted { none, escapes, all };

Wanted eliminate_events(Survey& survey, const SolveOptions& options) {
  const bool insists = options.method == Method::exact || options.method == Method::eigen;
  const bool tries =
      options.method == Method::automatic && survey.family.unknowns() <= most_eliminated_unknowns;
  if (insists && survey.family.has_families()) {
    throw InputError(
        "elimination cannot find the bifurcations of families: fix their phase with a [[symmetry]], or use "
        "--method auto");
  }
  if (!insists && (!tries || survey.family.has_families())) return Wanted::all;
  try {
    CriticalValues found = critical_values(survey.family, options.digits,
                                           insists ? survey.budget : survey.budget.within(elimination_time));
    survey.diagram.events = std::move(found.events);
    survey.escape_values = std::move(found.escape_values);
    if (found.gap.empty() && !found.may_escape) return Wanted::none;
    survey.warn("elimination does not prove the list complete: " +
                (found.gap.empty() ? "a state may run to infinity within the range" : found.gap));
    return found.gap.empty() ? Wanted::escapes : Wanted::all;
  } catch (const LimitError& error) {
    survey.budget.check();
    if (insists || error.limit() == Limit::memory) throw;
    survey.warn("elimination did not finish in time; --method exact waits for it");
    return Wanted::all;
  }
}

void follow_branches(Survey& survey, Wanted wanted) {
  const ParameterRange& range = survey.family.range();
  std::vector<double> visited;
  const auto visit = [&](const Rational& value) {
    const States states = survey.solve(survey.family.at(value, survey.budget));
    survey.note(states.status);
    visited.push_back(to_double(value));
    return seeds_of(states, survey.family.unknowns(), value);
  };
  const ProgressMeter meter(survey.budget, "solving along the range, values", seeding_values);
  std::vector<Seed> seeds;
  for (std::size_t step = 0; step < seeding_values; meter.update(++step)) {
    std::ranges::move(visit(value_at(range, step, seeding_values)), std::back_inserter(seeds));
  }
  BranchTracer tracer(survey.family, seeds, survey.budget);
  const double width = to_double(range.high - range.low);
  // A branch can lie wholly between two events, so each such stretch needs a solution set of its own.
  constexpr std::size_t most_values = 4 * seeding_values;
  for (std::size_t before = 0; before < visited.size() && visited.size() < most_values;) {
    before = visited.size();
    for (const Event& event : tracer.events()) {
      if (wanted == Wanted::none || (wanted == Wanted::escapes && !event.measures.empty())) continue;
      // A branch only approaches infinity, so the exact value is better where elimination has one.
      const auto gap = [&](const Event& known) { return std::abs(known.value.real() - event.value.real()); };
      const auto exact = std::ranges::min_element(survey.escape_values, {}, gap);
      const bool snaps =
          event.measures.empty() && exact != survey.escape_values.end() && gap(*exact) < 2e-3 * width;
      merge_event(survey.diagram.events, snaps ? *exact : event, width);
    }
    const std::vector<Event>& events = survey.diagram.events;
    for (std::size_t j = 1; j < events.size() && visited.size() < most_values; ++j) {
      const double from = events[j - 1].value.real() + 1e-6 * width;
      const double to = events[j].value.real() - 1e-6 * width;
      if (from >= to ||
          std::ranges::any_of(visited, [&](double value) { return value > from && value < to; }))
        continue;
      constexpr std::size_t fine_steps = 1U << 24U;
      const double share = ((from + to) / 2 - to_double(range.low)) / width;
      tracer.add(visit(value_at(range, static_cast<std::size_t>(share * fine_steps), fine_steps + 1)));
    }
  }
  survey.draw(tracer);
}

}  // namespace

Bifurcations bifurcations(const Problem& problem, const ParameterRange& range, const SolveOptions& options) {
  check_options(options);
  SolveOptions seeding = options;
  if (!seeding.count_time) seeding.count_time = seeding_count_time;
  Survey survey(problem, range, seeding);
  try {
    const Wanted wanted = eliminate_events(survey, options);
    if (wanted == Wanted::none) survey.diagram.completeness = Completeness::proved;
    follow_branches(survey, wanted);
  } catch (const LimitError& error) {
    throw Stopped(error, survey.abandon("the events are those found so far"));
  }
  survey.flush();
  return std::move(survey.diagram);
}

Sweep sweep(const Problem& problem, const ParameterRange& range, std::size_t steps,
            const SolveOptions& options) {
  check_options(options);
  if (steps < 2 || steps > bounds::sweep_steps)
    throw InputError(
        fmt::format("a sweep needs from 2 steps, its two ends, to the limit of {}", bounds::sweep_steps));
  Survey survey(problem, range, options);
  Sweep result;
  std::vector<Seed> seeds;
  try {
    const ProgressMeter meter(survey.budget, "sweeping, values", steps);
    for (std::size_t step = 0; step < steps; meter.update(++step)) {
      const Rational value = value_at(survey.family.range(), step, steps);
      Result found = survey.result_at(
          value,
          step + 1 < steps ? std::optional(value_at(survey.family.range(), step + 1, steps)) : std::nullopt);
      survey.note(found.status);
      for (const std::string& warning : found.warnings) survey.warn(warning);
      std::ranges::move(seeds_of(found, value), std::back_inserter(seeds));
      std::vector<std::vector<std::size_t>> branches(found.solutions.size());
      result.steps.push_back({value, std::move(found), std::move(branches)});
    }
    BranchTracer tracer(survey.family, seeds, survey.budget);
    survey.draw(tracer);
    survey.diagram.events = tracer.events();
    for (SweepStep& step : result.steps) {
      survey.budget.check();
      std::ranges::transform(seeds_of(step.result, step.value), step.branches.begin(),
                             [&](const Seed& seed) { return tracer.branches_through(seed); });
    }
  } catch (const LimitError& error) {
    result.diagram = survey.abandon(fmt::format(
        "{} of {} values are solved, and they are not joined into branches", result.steps.size(), steps));
    throw Stopped(error, std::move(result));
  }
  survey.flush();
  result.diagram = std::move(survey.diagram);
  return result;
}

}  // namespace triad
