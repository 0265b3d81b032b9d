#include "triad/orbits.hpp"

#include <fmt/format.h>

#include "dynamics/steady_states.hpp"
#include "models/ladder.hpp"
#include "models/saved_states.hpp"
#include "orbits/orbit_search.hpp"
#include "refinement/growth.hpp"
#include "support/text.hpp"
#include "triad/newton.hpp"

namespace triad {
namespace {

void check_orbit_options(const Problem& problem, const OrbitOptions& options, bool searches) {
  if (searches && !(options.max_period > 0 && std::isfinite(options.max_period)))
    throw InputError("the longest period must be positive and finite");
  if (options.starts == 0) throw InputError("a search needs at least one start");
  // With looser steps, orbits could not be told apart.
  if (options.tolerance) check_step_tolerance(*options.tolerance, 1e-6);
  if (options.until && !kind_of(problem.flow).has_fields())
    throw InputError("a system has no truncation to refine", problem.where("flow"));
  if (options.until) check_residual_aim(*options.until);
}

Indices chosen_or_all(const OrbitOptions& options, const Result& saved) {
  Indices positions = options.solutions;
  std::set<std::size_t> groups;
  for (std::size_t k = 0; k < saved.solutions.size() && options.solutions.empty(); ++k) {
    if (saved.solutions[k].real && groups.insert(saved.solutions[k].group).second) positions.push_back(k);
  }
  return positions;
}

/// The orbits of one truncation.
struct OrbitLevel {
  OrbitLevel(const Problem& problem, const OrbitOptions& options, const Budget& budget)
      : dynamics(problem, budget), solver(dynamics, options.tolerance, budget), list(solver, budget) {}

  /// The guess from a path of another truncation.
  [[nodiscard]] Loop carried(const FloatingModel& from, const std::function<Vector(double)>& path,
                             double time) const {
    const auto own = [&](double now) {
      return from.flow() != nullptr ? dynamics.model().unknowns_of(from.basis().fields(path(now)))
                                    : path(now);
    };
    return loop_along(own, time, solver.group(), solver.nodes());
  }

  void solve(std::span<const Loop> guesses) {
    list.add(guesses, {solver.group(), std::numeric_limits<double>::infinity()});
  }

  Dynamics dynamics;
  OrbitSolver solver;
  OrbitList list;
};

void warn_of_losses(std::size_t before, const OrbitLevel& level, std::vector<std::string>& warnings) {
  if (const std::size_t after = level.list.records().size(); after < before) {
    warnings.push_back(fmt::format("{} of {} could not be found again in {}, or fell onto another",
                                   before - after, counted(before, "orbit"),
                                   counted(level.dynamics.model().size(), "unknown")));
  }
}

/// Replaces the level by finer ones until its orbits are resolved. A stop leaves the last whole one.
void resolve_orbits(std::unique_ptr<OrbitLevel>& level, const OrbitOptions& options, const Budget& budget,
                    std::vector<std::string>& warnings) {
  for (double before = 1; options.until;) {
    const FloatingModel& model = level->dynamics.model();
    Growth growth(model.flow()->spec);
    double worst = 0;
    for (const OrbitRecord& record : level->list.records()) {
      if (record.residual && record.residual->total > *options.until)
        growth.serve(*record.residual, *options.until);
      worst = std::max(worst, record.orbit.residual.value_or(0));
    }
    if (worst <= *options.until || is_at_rounding(std::exchange(before, worst), worst)) return;
    const std::optional<Truncation> larger =
        growth.within(level->dynamics.problem(), model.size(), bounds::floating_unknowns);
    if (!larger) return;
    auto next =
        std::make_unique<OrbitLevel>(with_truncation(level->dynamics.problem(), *larger), options, budget);
    const std::size_t size = next->dynamics.model().size();
    budget.report({"resolving the orbits, unknowns", size, size, {}});
    std::vector<Loop> guesses;
    for (const OrbitRecord& record : level->list.records()) {
      guesses.push_back(next->carried(
          model, [&](double time) { return record.closed.at(time); }, record.closed.loop().time));
      guesses.back().hits = record.orbit.hits;
    }
    next->solve(guesses);
    warn_of_losses(guesses.size(), *next, warnings);
    level = std::move(next);
  }
}

/// Runs the first stage and resolves what it finds. `known` has what is known beside the list.
Orbits finished(std::unique_ptr<OrbitLevel>& level, const std::function<void(Orbits&)>& first_stage,
                const OrbitOptions& options, const Budget& budget) {
  Orbits known;
  const auto whole = [&] {
    Orbits orbits = level->list.listed();
    orbits.steady = std::move(known.steady);
    orbits.search = known.search;
    orbits.max_period = known.max_period;
    orbits.warnings.insert(orbits.warnings.end(), known.warnings.begin(), known.warnings.end());
    const double allowed = options.until.value_or(RefineOptions().tolerance);
    if (const auto rough = std::ranges::count_if(
            orbits.orbits, [&](const Orbit& orbit) { return orbit.residual > allowed; });
        rough > 0) {
      orbits.warnings.push_back(
          fmt::format("the truncation does not resolve {}, whose residual is above {:g}{}",
                      counted(rough, "orbit"), allowed, options.until ? "" : "; --until R makes it grow"));
    }
    return orbits;
  };
  try {
    first_stage(known);
    resolve_orbits(level, options, budget, known.warnings);
  } catch (const LimitError& error) {
    known.warnings.emplace_back("the run stopped early: the orbits are those found so far");
    throw Stopped(error, whole());
  }
  return whole();
}

Orbits search_orbits(const Problem& problem, std::span<const Solution> given, const OrbitOptions& options,
                     const Budget& budget) {
  auto level = std::make_unique<OrbitLevel>(problem, options, budget);
  const auto search = [&](Orbits& known) {
    const Dynamics& dynamics = level->dynamics;
    known.max_period = options.max_period;
    known.search.emplace();
    std::vector<Vector> states =
        given.empty() ? some_steady_states(dynamics, options.seed, budget) : std::vector<Vector>();
    for (const Solution& state : given) {
      Vector& point = states.emplace_back(dynamics.model().unknowns_of(state));
      // A steady state of another truncation, or of other parameters, stands for the one here.
      if (state.time || is_steady(dynamics, point)) continue;
      if (NewtonResult root = dynamics.model().converge(point, budget); root.found())
        point = std::move(root.point);
    }
    std::vector<Vector> steady;
    std::ranges::copy_if(states, std::back_inserter(steady),
                         [&](const Vector& state) { return is_steady(dynamics, state); });
    known.steady = dynamics.listed(describe_copies(dynamics, steady, budget));
    OrbitSearch rounds(level->solver, level->list, std::move(states), given.empty(), options, budget);
    try {
      rounds.run();
    } catch (const LimitError&) {
      known.search = level->list.tally();
      throw;
    }
    known.search = rounds.summary();
  };
  return finished(level, search, options, budget);
}

/// The trajectory from the saved start of an orbit over its closing time.
Track saved_track(const OrbitSolver& solver, const Stepper& stepper, const Result& starts,
                  const Orbits& saved, std::size_t position) {
  const Vector start = solver.dynamics().model().unknowns_of(real_solution(starts, position));
  const double time = saved.orbits.at(position).closing_time();
  Track track = Track::from(stepper, start, time, 10 * most_steps_of_a_segment);
  if (track.duration() < time)
    throw InputError(fmt::format("the saved orbit {} blows up in this problem", position + 1));
  return track;
}

/// A system's saved path has whole states, so it stays near the orbit also at other parameters.
Vector state_on_path(const TimeSeries& path, const Stepper& stepper, std::span<const std::string> names,
                     double time) {
  const auto after = std::ranges::upper_bound(path.times, time);
  if (after == path.times.begin()) throw InputError("a saved orbit has no path");
  const auto sample = static_cast<std::size_t>(after - path.times.begin()) - 1;
  Vector state;
  for (const std::string& name : names) {
    const auto column = static_cast<std::size_t>(std::ranges::find(path.names, name) - path.names.begin());
    if (column >= path.values.size() || sample >= path.values[column].size())
      throw InputError(fmt::format("the path of a saved orbit lacks '{}'", excerpt(name)));
    state.push_back(path.values[column][sample]);
  }
  return stepper.pass(state, time - path.times[sample], most_steps_of_a_segment)
      .value_or(Passage{state, {}})
      .end;
}

void check_saved(const Orbits& saved) {
  const auto has_time = [](const Orbit& orbit) {
    return orbit.closing_time() > 0 && std::isfinite(orbit.closing_time());
  };
  if (saved.orbits.size() != saved.starts.solutions.size() || !std::ranges::all_of(saved.orbits, has_time))
    throw InputError("each saved orbit needs a start and a positive time");
}

}  // namespace

Orbits find_orbits(const Problem& problem, const OrbitOptions& options) {
  check_orbit_options(problem, options, true);
  return search_orbits(problem, {}, options, Budget(options.limits));
}

Orbits find_orbits_saved(const Problem& problem, const Result& saved, const OrbitOptions& options) {
  check_orbit_options(problem, options, true);
  const Budget budget(options.limits);
  const SavedStates states(without_harmonics(problem), saved, budget);
  std::vector<Solution> given;
  for (const std::size_t position : chosen_or_all(options, saved))
    given.push_back(real_solution(states.result(), position));
  if (given.empty()) throw InputError("the saved result has no real state to start from");
  return search_orbits(states.at_larger_truncation(), given, options, budget);
}

Orbits refine_orbits(const Problem& problem, const Orbits& saved, const OrbitOptions& options) {
  check_orbit_options(problem, options, false);
  check_saved(saved);
  const Budget budget(options.limits);
  const SavedStates states(without_harmonics(problem), saved.starts, budget);
  auto level = std::make_unique<OrbitLevel>(states.at_larger_truncation(), options, budget);
  const auto solve_again = [&](Orbits& known) {
    // An unstable orbit comes back to its start only at its own truncation.
    const OrbitLevel own(states.at_their_truncation(), {}, budget);
    std::vector<Loop> guesses;
    for (const std::size_t position : chosen_or_all(options, saved.starts)) {
      const auto stepper =
          own.solver.fine_stepper(own.dynamics.model().unknowns_of(real_solution(states.result(), position)));
      const FloatingModel& model = own.dynamics.model();
      const Orbit& orbit = saved.orbits[position];
      const bool has_path = model.flow() == nullptr && !orbit.path.times.empty();
      const Track track =
          !has_path ? saved_track(own.solver, *stepper, states.result(), saved, position) : Track();
      const auto path = [&](double time) {
        return !has_path ? track.at(*stepper, time)
                         : state_on_path(orbit.path, *stepper, model.names(), time);
      };
      Loop& guess = guesses.emplace_back(level->carried(model, path, orbit.closing_time()));
      guess.hits = orbit.hits;
      guess.is_saved = true;
    }
    level->solve(guesses);
    warn_of_losses(guesses.size(), *level, known.warnings);
  };
  return finished(level, solve_again, options, budget);
}

Result orbit_state(const Problem& problem, const Orbits& orbits, std::size_t position, double time,
                   const Limits& limits) {
  check_saved(orbits);
  if (!std::isfinite(time)) throw InputError("the time must be finite");
  const Budget budget(limits);
  const SavedStates states(without_harmonics(problem), orbits.starts, budget);
  const OrbitLevel level(states.at_their_truncation(), {}, budget);
  const StateGroup& group = level.solver.group();
  const auto stepper =
      level.solver.fine_stepper(level.dynamics.model().unknowns_of(real_solution(states.result(), position)));
  const Track track = saved_track(level.solver, *stepper, states.result(), orbits, position);
  const Loop loop = loop_along([&](double now) { return track.at(*stepper, now); }, track.duration(), group,
                               level.solver.nodes());
  constexpr double widest_gap = 1e-3;
  const std::optional<ClosedTrack> closed = ClosedTrack::of(loop, stepper, group, 0);
  if (!closed || group.metric().length(group.moved(loop.closure, track.states.back()) - loop.nodes[0]) >
                     widest_gap * closed->extent()) {
    throw InputError(
        fmt::format("the saved orbit {} does not close in this problem: give the parameters and the box that "
                    "it was saved with, by --set or in the file",
                    position + 1));
  }
  return level.dynamics.listed({level.dynamics.model().describe_instant(closed->at(time), time)});
}

}  // namespace triad
