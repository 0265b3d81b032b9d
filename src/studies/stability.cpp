#include <fmt/format.h>

#include "methods/method_choice.hpp"
#include "models/saved_states.hpp"
#include "results/values.hpp"
#include "triad/newton.hpp"

namespace triad {
namespace {

void require_dynamics(const Problem& problem, const FloatingModel& model) {
  if (model.has_dynamics()) return;
  if (model.flow() == nullptr) {
    throw InputError(
        "stability needs rates, and constraints that are linear and give the variables at their positions",
        problem.where("equations"));
  }
  if (!model.flow()->spec.has_time)
    throw InputError("this problem has no time, so its solutions have no stability", problem.where("flow"));
  throw InputError("stability is for steady states: set 'harmonics' to 0", problem.where("harmonics"));
}

void refuse_stall(const NewtonResult& root) {
  if (root.has_stalled)
    throw InputError(
        "the Krylov solve of a Newton step stalled: start from a nearer state, as 'triad refine' gives");
}

SteadyState steady_state(const FloatingModel& model, const NewtonResult& root,
                         std::vector<std::string> warnings, const Budget& budget) {
  SteadyState state{model.domain(), model.names(), model.describe(root.point), root.correction,
                    std::move(warnings)};
  if (std::optional<std::string> warning = model.complete(root.point, state.solution, budget))
    state.warnings.push_back(std::move(*warning));
  return state;
}

}  // namespace

SteadyState linear_stability(const Problem& problem, const Solution& guess, const Limits& limits,
                             const NewtonOptions& options) {
  check_options({.newton = options});
  const Budget budget(limits);
  const FloatingModel model(problem, budget, options);
  require_dynamics(problem, model);
  const Vector start = model.unknowns_of(guess);
  const NewtonResult root = model.converge(start, budget);
  refuse_stall(root);
  if (!root.found()) {
    throw InputError(
        "Newton's method did not converge from this guess: there may be no state near it at this truncation "
        "and these parameters");
  }
  SteadyState state = steady_state(model, root, model.warnings(), budget);
  constexpr double far = 0.2;
  if (const double moved = model.distance(start, root.point);
      model.flow() != nullptr && start.norm() > 0 && moved > far) {
    state.warnings.push_back(
        fmt::format("the state differs from the guess by {:.0f}%, so it may be another one", 100 * moved));
  }
  return state;
}

SteadyState linear_stability_saved(const Problem& problem, const Result& saved, std::size_t position,
                                   const Limits& limits, const NewtonOptions& options) {
  check_options({.newton = options});
  const Budget budget(limits);
  SavedStates states(problem, saved, budget);
  const FloatingModel model(problem, budget, options);
  require_dynamics(problem, model);
  std::vector<std::string> warnings = model.warnings();
  const NewtonResult root = states.start_in(model, position, warnings);
  refuse_stall(root);
  if (!root.found()) {
    throw InputError(
        fmt::format("Newton's method did not converge from the saved solution {}: there may be no state near "
                    "it at this truncation and these parameters",
                    position + 1));
  }
  return steady_state(model, root, std::move(warnings), budget);
}

SteadyState linear_stability(const Problem& problem, const Solution& guess, const Limits& limits) {
  return linear_stability(problem, guess, limits, {});
}

}  // namespace triad
