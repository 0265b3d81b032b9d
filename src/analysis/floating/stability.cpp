#include <fmt/format.h>

#include "analysis/floating/model.hpp"
#include "analysis/results/values.hpp"
#include "triad/newton.hpp"

namespace triad {

SteadyState linear_stability(const Problem& problem, const Solution& guess, const Limits& limits) {
  const Budget budget(limits);
  const FloatingModel model(problem, budget);
  const Discretisation* flow = model.flow();
  if (flow != nullptr && !flow->spec.has_time)
    throw InputError("this problem has no time, so its solutions have no stability", problem.where("flow"));
  if (flow == nullptr && !model.has_dynamics()) {
    throw InputError(
        "stability needs rates, and constraints that are linear and give the variables at their positions",
        problem.where("equations"));
  }
  if (!model.has_dynamics())
    throw InputError("stability is for steady states: set 'harmonics' to 0", problem.where("harmonics"));
  const lapack::Vector start = model.unknowns_of(guess);
  const newton::Landing landing = model.converge(start, budget);
  if (!landing.found()) {
    throw InputError(
        "Newton's method did not converge from this guess: there may be no state near it at this truncation "
        "and these parameters");
  }
  SteadyState state{flow != nullptr ? domain_of(flow->spec) : Domain(), model.names(),
                    model.describe(landing.point), landing.correction, model.warnings()};
  state.solution.stability = model.stability(landing.point, budget);
  constexpr double far = 0.2;
  if (const double moved = model.distance(start, landing.point);
      flow != nullptr && lapack::norm(start) > 0 && moved > far) {
    state.warnings.push_back(
        fmt::format("the state differs from the guess by {:.0f}%, so it may be another one", 100 * moved));
  }
  return state;
}

}  // namespace triad
