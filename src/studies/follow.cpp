#include <fmt/format.h>

#include "branches/branch_residual.hpp"
#include "branches/tracing/sampled_branches.hpp"
#include "diagrams/survey.hpp"
#include "expression/evaluator.hpp"
#include "methods/method_choice.hpp"
#include "models/ladder.hpp"
#include "models/saved_states.hpp"
#include "nonlinear/tolerances.hpp"
#include "refinement/growth.hpp"
#include "support/parallel.hpp"
#include "triad/equations.hpp"
#include "triad/newton.hpp"

namespace triad {
namespace {

/// A saved state is taken to be at the problem's own value of the parameter.
Seed seed_from(const ParameterFamily& family, const FloatingModel& model, SavedStates& saved,
               std::size_t position, std::vector<std::string>& warnings) {
  const ParameterRange& range = family.range();
  const Rational value = Evaluator(family.problem()).rational(range.name, "the parameter");
  const std::string hint = fmt::format("--set {}=VALUE gives the value at which it was saved", range.name);
  if (value < range.low || value > range.high)
    throw InputError(fmt::format("the state is taken to be at {} = {:g}, which is outside the range; {}",
                                 range.name, to_double(value), hint));
  NewtonResult root = saved.start_in(model, position, warnings);
  if (!root.found())
    throw InputError(fmt::format("there is no state near the saved one at {} = {:g}; {}", range.name,
                                 to_double(value), hint));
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

/// The branches at one truncation.
std::pair<Bifurcations, WorstPoint> follow_at(const Problem& problem, const ParameterRange& range,
                                              SavedStates& states, std::span<const std::size_t> positions,
                                              const SolveOptions& options, const Budget& budget) {
  const ParameterFamily family(problem, range, options.plotted, budget, LastingSymmetries::wants_equations);
  const FloatingModel model(family.problem(), budget, options.newton);
  Bifurcations diagram = family.empty_diagram();
  diagram.followed_unknowns = model.size();
  std::vector<Seed> seeds;
  seeds.reserve(positions.size());
  for (const std::size_t position : positions)
    seeds.push_back(seed_from(family, model, states, position, diagram.warnings));
  const SampledBranches system(family, model, seeds, options.continuation, budget);
  BranchTracer tracer(
      family, [&](const Seed& /*seed*/) -> const BranchSystem& { return system; }, budget);
  const auto finish = [&] {
    diagram.curves = tracer.curves();
    diagram.events = list_events(std::nullopt, tracer.events(), 0);
    for (const TracingTrouble& trouble : tracer.troubles()) {
      const std::string warning = trouble.text(family.range().name);
      if (std::ranges::count(diagram.warnings, warning) == 0) diagram.warnings.push_back(warning);
    }
    return diagram;
  };
  try {
    for (const Seed& seed : seeds) follow(seed, family.range(), model, system, tracer);
    Bifurcations whole = finish();
    WorstPoint worst =
        model.flow() != nullptr ? measure_residuals(family, model, whole.curves, budget) : WorstPoint();
    return {std::move(whole), std::move(worst)};
  } catch (const EigenvaluesUnsettled& stall) {
    diagram.stopped = true;
    diagram.warnings.push_back(
        fmt::format("{}: the branches and events are those found before", stall.what()));
    return {finish(), {}};
  } catch (const LimitError& error) {
    diagram.stopped = true;
    diagram.warnings.emplace_back("the run stopped early: the events are those found so far");
    throw Stopped(error, finish());
  }
}

}  // namespace

Bifurcations follow_branch(const Problem& problem, const ParameterRange& range, const Result& saved,
                           std::size_t position, const SolveOptions& options) {
  return follow_branches(problem, range, saved, {&position, 1}, options);
}

Bifurcations follow_branches(const Problem& problem, const ParameterRange& range, const Result& saved,
                             std::span<const std::size_t> positions, const SolveOptions& options) {
  check_options(options);
  const Budget budget(options.limits);
  SavedStates states(restated(problem, {problem.parameter_name(range.name)}), saved, budget);
  for (const std::size_t position : positions) static_cast<void>(real_solution(saved, position));
  const std::optional<double>& until = options.continuation.until;
  if (until && !kind_of(problem.flow).has_fields())
    throw InputError("a system has no truncation to refine", problem.where("flow"));
  if (until) check_residual_aim(*until);

  Problem sized = states.at_larger_truncation();
  for (double before = std::numeric_limits<double>::infinity();;) {
    auto [diagram, worst] = follow_at(sized, range, states, positions, options, budget);
    const double allowed = until.value_or(RefineOptions().tolerance);
    if (worst.residual.total <= allowed) return std::move(diagram);
    std::optional<Truncation> larger;
    if (until && !is_at_rounding(std::exchange(before, worst.residual.total), worst.residual.total)) {
      const FlowSpec spec = resolve_flow(sized, {});
      Growth growth(spec);
      growth.serve(worst.residual, *until);
      larger = growth.within(sized, diagram.followed_unknowns, bounds::floating_unknowns);
    }
    if (!larger) {
      diagram.warnings.insert(diagram.warnings.begin(),
                              unresolved_warning(diagram, worst, allowed,
                                                 until ? "no truncation within the limits does better"
                                                       : "--until R makes it grow"));
      return std::move(diagram);
    }
    sized = with_truncation(std::move(sized), std::move(*larger));
  }
}

}  // namespace triad
