#include "studies/follow.hpp"

#include <fmt/format.h>

#include "branches/branch_residual.hpp"
#include "branches/tracing/sampled_branches.hpp"
#include "diagrams/event_list.hpp"
#include "diagrams/extensions.hpp"
#include "diagrams/orbit_diagram.hpp"
#include "dynamics/dynamics.hpp"
#include "expression/evaluator.hpp"
#include "methods/method_choice.hpp"
#include "models/ladder.hpp"
#include "models/saved_states.hpp"
#include "nonlinear/tolerances.hpp"
#include "refinement/growth.hpp"
#include "search/search.hpp"
#include "support/parallel.hpp"
#include "triad/equations.hpp"
#include "triad/newton.hpp"

namespace triad {
namespace {

std::string hint_to_set(const ParameterRange& range) {
  return fmt::format("--set {}=VALUE gives the value at which it was saved", range.name);
}

/// A saved state is taken to be at the problem's own value of the parameter.
Rational value_of_saved(const ParameterFamily& family) {
  const ParameterRange& range = family.range();
  Rational value = Evaluator(family.problem()).rational(range.name, "the parameter");
  if (value < range.low || value > range.high)
    throw InputError(fmt::format("the state is taken to be at {} = {:g}, which is outside the range; {}",
                                 range.name, to_double(value), hint_to_set(range)));
  return value;
}

Seed seed_from(const ParameterFamily& family, const FloatingModel& model, SavedStates& saved,
               std::size_t position, std::vector<std::string>& warnings) {
  const Rational value = value_of_saved(family);
  NewtonResult root = saved.start_in(model, position, warnings);
  if (!root.found())
    throw InputError(fmt::format("there is no state near the saved one at {} = {:g}; {}", family.range().name,
                                 to_double(value), hint_to_set(family.range())));
  return {to_double(value), family.state_of(root.point, value)};
}

void follow(const Seed& seed, const ParameterRange& range, const FloatingModel& model,
            const SampledBranches& system, BranchTracer& tracer) {
  const auto motions = [&](const Rotations& rotations) {
    Vector rates(model.size());
    return rotations.balance(seed.state, system.metric().state, rates).tangents.size();
  };
  if (motions(model.rotations()) > motions(system.rotations())) {
    throw InputError(
        fmt::format("only at {} = {:g} are the translates of this state states too, so no single branch "
                    "passes through it: start beside it",
                    range.name, seed.parameter));
  }
  if (!tracer.add(seed))
    throw InputError("the state is singular, so no single branch passes through it: start beside it");
}

/// Where the branches are worst resolved.
struct WorstPoint {
  double parameter = 0;
  Residual residual;
};

/// Sets the residuals of the points.
WorstPoint measure_residuals(const ParameterFamily& family, const FloatingModel& model,
                             std::vector<Curve>& curves, const Budget& budget) {
  const BranchResidual measure(family, tolerance::rest_share * model.metric().floor, budget);
  WorstPoint worst;
  for (Curve& curve : curves) {
    std::vector<std::optional<Residual>> residuals(curve.size());
    parallel_for(curve.size(), budget, [&](std::size_t k) { residuals[k] = measure.at(curve[k]); });
    for (std::size_t k = 0; k < curve.size(); ++k) {
      if (!residuals[k]) continue;
      curve[k].residual = residuals[k]->total;
      if (residuals[k]->total > worst.residual.total) worst = {curve[k].parameter, std::move(*residuals[k])};
    }
  }
  return worst;
}

std::string unresolved_warning(const Bifurcations& diagram, const WorstPoint& worst, double allowed,
                               std::string_view advice) {
  std::vector<double> values;
  for (const Curve& curve : diagram.curves) {
    for (const CurvePoint& point : curve) {
      if (point.residual > allowed) values.push_back(point.parameter);
    }
  }
  const auto [low, high] = std::ranges::minmax(values);
  return fmt::format(
      "the truncation does not resolve the branch between {0} = {1:.4g} and {2:.4g}: its residual is above "
      "{3:g}, and reaches {4:.2g} at {0} = {5:.4g}; {6}",
      diagram.range.name, low, high, allowed, worst.residual.total, worst.parameter, advice);
}

/// What is asked of the branches through some saved states.
struct FollowingTask {
  const ParameterRange& range;
  SavedStates& states;
  std::span<const std::size_t> positions;
  const SolveOptions& options;
  const DiagramOptions& extent;
  /// Whether the user chose the states. Otherwise one that cannot be followed is left out, with a warning.
  bool are_chosen;
  std::vector<std::string> warnings;
};

/// The branches at one truncation.
class FollowedLevel {
 public:
  FollowedLevel(Problem problem, const FollowingTask& task, const Budget& budget)
      : problem_(std::move(problem)),
        task_(task),
        family_(problem_, task.range, task.options.plotted, budget, LastingSymmetries::wants_equations),
        floating_(family_.problem(), budget, task.options.newton),
        model_(family_, floating_, budget),
        diagram_(family_.empty_diagram()) {
    check_extent(problem_, family_, task.extent, budget);
    diagram_.followed_unknowns = floating_.size();
    diagram_.resized = problem_;
    for (const std::string& warning : task.warnings) warn_once(diagram_, warning);
  }

  [[nodiscard]] Bifurcations& diagram() { return diagram_; }

  [[nodiscard]] WorstPoint follow_states() {
    std::vector<Seed> seeds;
    for (const std::size_t position : task_.positions)
      attempt(
          [&] { seeds.push_back(seed_from(family_, floating_, task_.states, position, diagram_.warnings)); });
    const SampledBranches system(model_, seeds, task_.options.continuation, task_.extent.switches);
    BranchTracer tracer(
        family_, [&](const Seed& /*seed*/) -> const BranchSystem& { return system; }, model_.budget());
    try {
      for (const Seed& seed : seeds)
        attempt([&] { follow(seed, family_.range(), floating_, system, tracer); });
    } catch (const EigenvaluesUnsettled& stall) {
      note_stall(stall);
    } catch (const LimitError&) {
      collect(tracer);
      throw;
    }
    collect(tracer);
    return floating_.flow() != nullptr && !diagram_.stopped
               ? measure_residuals(family_, floating_, diagram_.curves, model_.budget())
               : WorstPoint();
  }

  void extend() {
    if (!diagram_.stopped)
      extend_diagram(problem_, model_, task_.options.continuation, task_.extent, diagram_);
  }

  void follow_orbits(const Orbits& saved) {
    const Rational value = value_of_saved(family_);
    OrbitDiagram orbits(model_, task_.options.continuation, task_.extent, diagram_);
    const auto follow_one = [&](std::size_t position) {
      const Vector state =
          family_.state_of(floating_.unknowns_of(real_solution(task_.states.result(), position)), value);
      const Orbit& orbit = saved.orbits.at(position);
      // One that drifts and is reflected comes back unreflected after two loops.
      const auto reverses = [](const std::vector<int>& signs) { return std::ranges::count(signs, -1) > 0; };
      const double loops =
          orbit.relative && (reverses(orbit.relative->flip) || reverses(orbit.relative->signs)) ? 2 : 1;
      if (!orbits.follow_through(state, orbit.period.value_or(loops * orbit.closing_time()),
                                 to_double(value))) {
        throw InputError(fmt::format("there is no orbit near the saved orbit {} at {} = {:g}; {}",
                                     position + 1, family_.range().name, to_double(value),
                                     hint_to_set(family_.range())));
      }
    };
    try {
      orbits.add([&] { std::ranges::for_each(task_.positions, follow_one); });
    } catch (const EigenvaluesUnsettled& stall) {
      note_stall(stall);
    }
  }

  /// Runs some of the above. At a limit, the error carries what is known.
  void run(const std::function<void()>& steps) {
    try {
      steps();
    } catch (const LimitError& error) {
      diagram_.stopped = true;
      diagram_.warnings.emplace_back("the run stopped early: the events are those found so far");
      throw Stopped(error, std::move(diagram_));
    }
  }

 private:
  void attempt(const std::function<void()>& step) {
    try {
      step();
    } catch (const InputError& error) {
      if (task_.are_chosen) throw;
      warn_once(diagram_, fmt::format("a state was left out: {}", error.what()));
    }
  }

  void note_stall(const EigenvaluesUnsettled& stall) {
    diagram_.stopped = true;
    diagram_.warnings.push_back(
        fmt::format("{}: the branches and events are those found before", stall.what()));
  }

  void collect(const BranchTracer& tracer) {
    diagram_.curves = tracer.curves();
    diagram_.branches = tracer.labels();
    const std::vector<FollowedEvent> followed = tracer.events();
    diagram_.events = list_events(std::nullopt, followed, 0);
    std::vector<TracingTrouble> troubles = tracer.troubles();
    for (const FollowedEvent& one : followed) {
      if (task_.extent.switches && one.neighbourhood)
        troubles.push_back({TracingTrouble::Kind::not_switched, one.event.value.real()});
    }
    for (const TracingTrouble& trouble : troubles) warn_once(diagram_, trouble.text(family_.range().name));
  }

  Problem problem_;
  const FollowingTask& task_;
  ParameterFamily family_;
  FloatingModel floating_;
  FamilyModel model_;
  Bifurcations diagram_;
};

Problem with_free_parameters(const Problem& problem, const ParameterRange& range,
                             const DiagramOptions& extent) {
  std::vector names{problem.parameter_name(range.name)};
  if (extent.second && problem.parameter_name(extent.second->name) != names[0])
    names.push_back(problem.parameter_name(extent.second->name));
  return restated(problem, names);
}

Bifurcations follow_resolved(const FollowingTask& task, const Budget& budget) {
  const std::optional<double>& until = task.options.continuation.until;
  Problem sized = task.states.at_larger_truncation();
  for (double before = std::numeric_limits<double>::infinity();;) {
    FollowedLevel level(sized, task, budget);
    Bifurcations& diagram = level.diagram();
    WorstPoint worst;
    level.run([&] { worst = level.follow_states(); });
    const double allowed = until.value_or(RefineOptions().tolerance);
    if (worst.residual.total > allowed && until &&
        !is_at_rounding(std::exchange(before, worst.residual.total), worst.residual.total)) {
      const FlowSpec spec = resolve_flow(sized, {});
      Growth growth(spec);
      growth.serve(worst.residual, *until);
      if (std::optional<Truncation> larger =
              growth.within(sized, diagram.followed_unknowns, bounds::floating_unknowns)) {
        sized = with_truncation(std::move(sized), std::move(*larger));
        continue;
      }
    }
    if (worst.residual.total > allowed) {
      diagram.warnings.insert(diagram.warnings.begin(),
                              unresolved_warning(diagram, worst, allowed,
                                                 until ? "no truncation within the limits does better"
                                                       : "--until R makes it grow"));
    }
    level.run([&] { level.extend(); });
    return std::move(diagram);
  }
}

/// Starts need no grade. So where that is dear, a short search serves if it soon stops finding new states.
Result states_to_start_from(const Problem& problem, const Formulation& formulation, SolveOptions options,
                            const Budget& budget) {
  constexpr std::size_t most_cheaply_counted = 12;
  constexpr std::size_t starts_times_unknowns = 25'000;
  options.preview = nullptr;
  const std::size_t unknowns = formulation.system.unknowns.size();
  const bool is_default = options.method == Method::automatic && !options.algorithm && !options.count_time &&
                          !options.max_dissipation && !options.max_norm;
  if (is_default && unknowns > most_cheaply_counted && !obstacle_to_search(formulation)) {
    SolveOptions brief = options;
    brief.method = Method::search;
    brief.starts = options.starts.value_or(std::max<std::size_t>(starts_times_unknowns / unknowns, 40));
    brief.limits = budget.remaining();
    Result found = solve(problem, brief);
    if (options.starts || (found.search && 4 * found.search->last_new <= found.search->starts)) return found;
  }
  options.limits = budget.remaining();
  return solve(problem, options);
}

void check_until(const Problem& problem, const SolveOptions& options) {
  const std::optional<double>& until = options.continuation.until;
  if (until && !kind_of(problem.flow).has_fields())
    throw InputError("a system has no truncation to refine", problem.where("flow"));
  if (until) check_residual_aim(*until);
}

}  // namespace

Bifurcations follow_branch(const Problem& problem, const ParameterRange& range, const Result& saved,
                           std::size_t position, const SolveOptions& options) {
  return follow_branches(problem, range, saved, {&position, 1}, options);
}

Bifurcations follow_branches(const Problem& problem, const ParameterRange& range, const Result& saved,
                             std::span<const std::size_t> positions, const SolveOptions& options,
                             const DiagramOptions& extent) {
  check_options(options);
  const Budget budget(options.limits);
  SavedStates states(with_free_parameters(problem, range, extent), saved, budget);
  for (const std::size_t position : positions) static_cast<void>(real_solution(saved, position));
  check_until(problem, options);
  return follow_resolved({range, states, positions, options, extent, true, {}}, budget);
}

Bifurcations follow_orbits(const Problem& problem, const ParameterRange& range, const Orbits& saved,
                           std::span<const std::size_t> positions, const SolveOptions& options,
                           const DiagramOptions& extent) {
  check_options(options);
  if (extent.second) throw InputError("the events of orbits are not followed in a second parameter");
  if (options.continuation.until)
    throw InputError("the truncation does not grow along orbits: refine them first");
  if (saved.orbits.size() != saved.starts.solutions.size())
    throw InputError("each saved orbit needs a start");
  const Budget budget(options.limits);
  SavedStates states(with_free_parameters(without_harmonics(problem), range, extent), saved.starts, budget);
  const DiagramOptions with_orbits{extent.switches, true, {}, extent.doublings};
  const FollowingTask task{range, states, positions, options, with_orbits, true, {}};
  FollowedLevel level(states.at_their_truncation(), task, budget);
  level.run([&] { level.follow_orbits(saved); });
  return std::move(level.diagram());
}

Bifurcations follow_solved(const Problem& problem, const ParameterRange& range, const SolveOptions& options,
                           const DiagramOptions& extent) {
  check_until(problem, options);
  if (options.certificate)
    throw InputError("a certificate is for one value of the parameter: save it with 'solve'");
  const Budget budget(options.limits);
  Problem start = with_free_parameters(problem, range, extent);
  const ParameterFamily family(start, range, options.plotted, budget, never_write);
  check_extent(start, family, extent, budget);
  Bifurcations nothing = family.empty_diagram();

  const ParameterRange& own = family.range();
  const auto move_inside = [&](std::string_view cause) {
    const double inside = to_double(ordinary_value(own));
    const Rational value = simplest_between(inside - width_of(own) / 1000, inside + width_of(own) / 1000);
    start.set(own.name, value);
    nothing.warnings.push_back(fmt::format("{}, so the branches start from the states at {} = {:g}", cause,
                                           own.name, to_double(value)));
  };
  const auto solved = [&] {
    try {
      return states_to_start_from(start, family.symbolic(), options, budget);
    } catch (const LimitError& error) {
      nothing.stopped = true;
      nothing.warnings.emplace_back("the run stopped early: no branch was begun");
      throw Stopped(error, std::move(nothing));
    }
  };
  const Rational value = Evaluator(start).rational(own.name, "the parameter");
  const bool is_outside = value < own.low || value > own.high;
  if (is_outside) move_inside("the problem's own value is outside the range");
  Result result = solved();
  const auto is_singular = [](const Solution& solution) {
    return solution.real && solution.multiplicity > 1;
  };
  if (!is_outside && (std::ranges::none_of(result.solutions, &Solution::real) ||
                      std::ranges::any_of(result.solutions, is_singular))) {
    move_inside("the problem's own value has a singular state, or no isolated real one");
    result = solved();
  }

  Indices positions;
  std::set<std::size_t> groups;
  for (std::size_t k = 0; k < result.solutions.size(); ++k) {
    const Solution& solution = result.solutions[k];
    if (solution.real && !is_singular(solution) && groups.insert(solution.group).second)
      positions.push_back(k);
  }
  if (positions.empty()) nothing.warnings.emplace_back("no real state was found to start from");
  SavedStates states(start, std::move(result), budget);
  return follow_resolved({range, states, positions, options, extent, false, nothing.warnings}, budget);
}

}  // namespace triad
