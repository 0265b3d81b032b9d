#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "methods/method_choice.hpp"
#include "models/saved_states.hpp"
#include "refinement/chosen_states.hpp"
#include "refinement/growth.hpp"
#include "refinement/refiner.hpp"
#include "refinement/resolving_search.hpp"
#include "states/identity.hpp"
#include "triad/equations.hpp"

namespace triad {
namespace {

void check_refinable(const Problem& problem, const RefineOptions& options) {
  if (!kind_of(problem.flow).has_fields())
    throw InputError("a system has no truncation to refine", problem.where("flow"));
  const std::size_t target =
      options.until ? options.most_unknowns.value_or(bounds::floating_unknowns) : options.unknowns;
  if (target > bounds::floating_unknowns)
    throw InputError(fmt::format("refinement has a limit of {} unknowns", bounds::floating_unknowns));
  if (!(options.tolerance > 0)) throw InputError("the tolerance must be positive");
  if (options.until) check_residual_aim(*options.until);
  const Discretisation first = discretise(problem);
  if (target < first.space.unknowns.size() + (options.until ? 0 : 1)) {
    throw InputError(
        fmt::format("the problem already has {} unknowns: refining needs a larger target than {}",
                    first.space.unknowns.size(), target));
  }
  if (!first.space.real) {
    throw InputError("refinement follows real solutions, and this force is not real; see 'triad extend'",
                     problem.where("force"));
  }
}

/// It belongs to the problem as it was given, whatever the truncation of the states.
std::optional<Checkpoint> checkpoint_of(const Problem& asked, const SolveOptions& options,
                                        const Budget& budget) {
  if (!options.checkpoint) return std::nullopt;
  return open_checkpoint(options, formulate_for(asked, options, budget), asked.travelling, budget);
}

/// The problem has the truncation of the states.
Refinement refine_states(const Problem& asked, const Problem& problem, Refinement refinement,
                         const RefineOptions& options, const Budget& budget,
                         std::optional<InputError> failure) {
  refinement.is_adaptive = options.until.has_value();
  std::optional<Checkpoint> checkpoint;
  std::optional<Refiner> refiner;
  try {
    checkpoint = checkpoint_of(asked, options.solve, budget);
    if (!refinement.states.empty())
      refiner.emplace(problem, options, budget, checkpoint ? &*checkpoint : nullptr, refinement).run();
  } catch (const LimitError& error) {
    if (checkpoint) checkpoint->flush();
    if (failure) budget.notice(failure->what());
    if (refiner) refiner->list_what_is_reached();
    const std::string warning = "the run stopped early, before the last truncation";
    refinement.start.warnings.push_back(warning);
    refinement.survivors.warnings.push_back(warning);
    throw Stopped(error, std::move(refinement));
  }
  if (checkpoint) checkpoint->flush();
  if (checkpoint && !failure) failure = checkpoint->failure();
  return delivered(std::move(refinement), failure);
}

/// Saved values are rounded, so one that is on the bound may seem just beyond it.
bool is_within_bounds(const Solution& state, const SolveOptions& options) {
  constexpr double slack = 1 + 1e-14;
  if (options.max_norm)
    return std::sqrt(2 * state.energy.value().real()) <= slack * to_double(*options.max_norm);
  if (!options.max_dissipation) return true;
  if (!state.dissipation) throw InputError("only a viscous flow has a dissipation to bound: use --max-norm");
  return state.dissipation->real() <= slack * to_double(*options.max_dissipation);
}

/// Whether the states to be resolved come from a search, which then need not certify them.
bool searches_as_it_refines(const Problem& problem, const RefineOptions& options) {
  // The default method proves the lists of some flows up to about half this size.
  constexpr std::size_t most_with_proofs = 120;
  const SolveOptions& solving = options.solve;
  if (!options.until || solving.certificate || options.solution || !options.solutions.empty()) return false;
  return solving.method == Method::search ||
         (solving.method == Method::automatic && unknown_names(problem).size() > most_with_proofs);
}

Refinement search_and_refine(const Problem& problem, const RefineOptions& options, const Budget& budget) {
  check_options(options.solve);
  std::optional<Checkpoint> checkpoint = checkpoint_of(problem, options.solve, budget);
  const std::size_t most = options.most_unknowns.value_or(bounds::floating_unknowns);
  ResolvedSearch found =
      search_resolved(problem, most, {options.solve, budget, checkpoint ? &*checkpoint : nullptr});
  if (checkpoint) checkpoint->flush();
  const std::optional<InputError> failure = checkpoint ? checkpoint->failure() : std::nullopt;
  checkpoint.reset();
  Refinement refinement{std::move(found.result), options.until.value(), {}};
  if (found.stopped) throw Stopped(*found.stopped, std::move(refinement));
  refinement.states =
      chosen_states(refinement.start, found.problem.truncation, options,
                    [&](const Solution& state) { return is_within_bounds(state, options.solve); });
  return refine_states(problem, found.problem, std::move(refinement), options, budget, failure);
}

}  // namespace

Refinement refine(const Problem& problem, const RefineOptions& options) {
  check_refinable(problem, options);
  const Budget budget(options.solve.limits);
  if (searches_as_it_refines(problem, options)) return search_and_refine(problem, options, budget);
  Refinement refinement{{}, options.until.value_or(options.tolerance), {}};
  std::optional<InputError> failure;
  try {
    refinement.start = solve(problem, options.solve);
  } catch (const Unsaved<Result>& unsaved) {
    refinement.start = unsaved.answer();
    failure = unsaved;
  } catch (const Stopped<Result>& stopped) {
    refinement.start = stopped.partial();
    throw Stopped(stopped, std::move(refinement));
  }
  refinement.states = chosen_states(refinement.start, problem.truncation, options);
  return refine_states(problem, problem, std::move(refinement), options, budget, failure);
}

Refinement refine_saved(const Problem& problem, const Result& saved, const RefineOptions& options) {
  check_options(options.solve);
  if (options.solve.certificate)
    throw InputError("saved states have no proof to certify: save it with 'solve'");
  const Budget budget(options.solve.limits);
  SavedStates states(problem, saved, budget);
  const Problem& resized = states.at_their_truncation();
  check_refinable(resized, options);
  states.require_solutions();
  Refinement refinement{
      states.result(), options.until.value_or(options.tolerance),
      chosen_states(states.result(), resized.truncation, options,
                    [&](const Solution& state) { return is_within_bounds(state, options.solve); })};
  return refine_states(problem, resized, std::move(refinement), options, budget, std::nullopt);
}

}  // namespace triad
