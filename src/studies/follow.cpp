#include <fmt/format.h>

#include "branches/tracing/sampled_branches.hpp"
#include "diagrams/survey.hpp"
#include "expression/evaluator.hpp"
#include "methods/method_choice.hpp"
#include "models/saved_states.hpp"
#include "triad/equations.hpp"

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
  const ParameterFamily family(
      saved.unknowns.size() > unknown_names(problem).size() ? states.at_their_truncation() : problem, range,
      options.plotted, budget, LastingSymmetries::wants_equations);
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
  } catch (const LimitError& error) {
    diagram.stopped = true;
    diagram.warnings.emplace_back("the run stopped early: the events are those found so far");
    throw Stopped(error, finish());
  }
  return finish();
}

}  // namespace triad
