#include "triad/sweep.hpp"

#include <fmt/core.h>

#include "analysis/branches/critical_values.hpp"
#include "analysis/branches/stepper.hpp"
#include "analysis/branches/tracer.hpp"
#include "support/bounds.hpp"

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
        checkpoint(open_checkpoint(options)),
        search{options, budget, checkpoint ? &*checkpoint : nullptr},
        stepper(family, search) {
    diagram.range = family.range();
    diagram.flow = problem.flow;
    diagram.warnings = family.symbolic().warnings;
  }

  /// Solves at one value and keeps its real states as seeds. Throws `LimitError` if that stops early.
  States solve(const Formulation& formulation, const Rational& value) {
    States states = stepper.solve(formulation);
    if (states.found.stopped) throw LimitError(*states.found.stopped);
    latest = seeds_of(states, family.unknowns(), value);
    std::ranges::copy_if(latest, std::back_inserter(seeds),
                         [](const Seed& seed) { return !seed.state.empty(); });
    if (states.status == Status::infinite)
      warn("at some values the states are not isolated; no branch is followed from those");
    return states;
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

  [[nodiscard]] std::optional<Checkpoint> open_checkpoint(const SolveOptions& options) const {
    if (!options.checkpoint) return std::nullopt;
    return Checkpoint(*options.checkpoint, fingerprint_of(family.symbolic().system.polynomials));
  }

  Budget budget;
  ParameterFamily family;
  std::optional<Checkpoint> checkpoint;
  Search search;
  Stepper stepper;
  Bifurcations diagram;
  std::vector<Seed> seeds;
  std::vector<Event> escape_values;  ///< From elimination.
  std::vector<Seed> latest;          ///< One per root of the last solve.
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
    survey.solve(survey.family.at(value, survey.budget), value);
    visited.push_back(to_double(value));
  };
  const ProgressMeter meter(survey.budget, "solving along the range, values", seeding_values);
  for (std::size_t step = 0; step < seeding_values; meter.update(++step))
    visit(value_at(range, step, seeding_values));
  BranchTracer tracer(survey.family, survey.seeds, survey.budget);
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
      visit(value_at(range,
                     static_cast<std::size_t>(((from + to) / 2 - to_double(range.low)) / width * fine_steps),
                     fine_steps + 1));
      tracer.add(survey.latest);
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
    survey.flush();
    throw Stopped(error, std::move(survey.diagram));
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
  std::vector<std::vector<Seed>> listed;
  try {
    const ProgressMeter meter(survey.budget, "sweeping, values", steps);
    for (std::size_t step = 0; step < steps; meter.update(++step)) {
      const Rational value = value_at(survey.family.range(), step, steps);
      const Formulation formulation = survey.family.at(value, survey.budget);
      std::vector<std::size_t> order;
      Result found =
          describe(formulation, problem.travelling, survey.solve(formulation, value), survey.search, &order);
      for (const std::string& warning : found.warnings) survey.warn(warning);
      std::vector<Seed>& seeds = listed.emplace_back();
      for (const std::size_t root : order) seeds.push_back(survey.latest[root]);
      result.steps.push_back({value, std::move(found), std::vector<std::vector<std::size_t>>(order.size())});
    }
    BranchTracer tracer(survey.family, survey.seeds, survey.budget);
    survey.draw(tracer);
    survey.diagram.events = tracer.events();
    for (std::size_t step = 0; step < steps; ++step) {
      survey.budget.check();
      for (std::size_t k = 0; k < listed[step].size(); ++k) {
        if (!listed[step][k].state.empty())
          result.steps[step].branches[k] = tracer.branches_through(listed[step][k]);
      }
    }
  } catch (const LimitError& error) {
    survey.flush();
    result.diagram = std::move(survey.diagram);
    throw Stopped(error, std::move(result));
  }
  survey.flush();
  result.diagram = std::move(survey.diagram);
  return result;
}

}  // namespace triad
