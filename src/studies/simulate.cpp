#include "triad/simulate.hpp"

#include <fmt/format.h>

#include "dynamics/steady_states.hpp"
#include "dynamics/trajectory.hpp"
#include "models/saved_states.hpp"
#include "search/starts.hpp"
#include "states/identity.hpp"
#include "triad/newton.hpp"

namespace triad {
namespace {

constexpr double largest_start = 1e50;

void check_simulation(const SimulateOptions& options) {
  constexpr double most_records = 1e7;
  constexpr double most_snapshots = 1e4;
  if (!(options.time > 0 && std::isfinite(options.time)))
    throw InputError("the time must be positive and finite");
  check_step_tolerance(options.tolerance, 1e-2);
  if (!(options.perturb >= 0 && std::isfinite(options.perturb)))
    throw InputError("the size of a perturbation must be finite, and not negative");
  for (const auto& [interval, most] :
       {std::pair(options.interval, most_records), {options.snapshot_interval, most_snapshots}}) {
    if (interval && !(*interval >= options.time / most && std::isfinite(*interval)))
      throw InputError(fmt::format("an interval must be positive, and give at most {:.0f} records", most));
  }
}

Vector first_state(const Dynamics& dynamics, const Solution& start, const SimulateOptions& options,
                   std::vector<std::string>& warnings) {
  const Vector given = dynamics.model().unknowns_of(start);

  Vector state = dynamics.model().within_constraints(given);
  if (dynamics.metric().distance(given, state) > tolerance::saved_residual)
    warnings.emplace_back(
        "the start breaks the constraints, so the variables that those give were set by them");
  std::mt19937_64 random = generator_for(options.seed, 0);
  if (options.perturb > 0) state += dynamics.disturbance(options.perturb, random);
  if (!(dynamics.metric().length(state) < largest_start * dynamics.metric().floor))
    throw InputError(fmt::format("the start must be finite, and within {:g} times the problem's usual size",
                                 largest_start));
  return state;
}

/// Runs to the end, and keeps the checkpoint up to date also at a stop.
void run_to_end(Trajectory& trajectory, double end, Checkpoint* checkpoint, const Budget& budget) {
  constexpr std::size_t thousandths = 1000;
  constexpr std::chrono::seconds saving_interval{3};
  const std::optional<std::string> stored =
      checkpoint != nullptr ? checkpoint->find_finished(trajectory.key()) : std::nullopt;
  if (stored && !trajectory.restore(*stored)) {
    budget.notice("the checkpoint is of a later time, so this run neither uses it nor changes it");
    checkpoint = nullptr;
  }
  Clock::time_point due = Clock::now() + saving_interval;
  const auto save = [&] {
    if (checkpoint == nullptr) return;
    const Clock::time_point start = Clock::now();
    checkpoint->finish(trajectory.key(), trajectory.saved());
    checkpoint->flush();
    due = Clock::now() + std::max<Clock::duration>(saving_interval, 20 * (Clock::now() - start));
  };
  const auto done = [&] { return static_cast<std::size_t>(thousandths * trajectory.time() / end); };
  const ProgressMeter meter(budget, "stepping in time, thousandths", thousandths, done());
  try {
    while (!trajectory.is_over()) {
      trajectory.step();
      meter.update(done());
      if (Clock::now() > due) save();
    }
  } catch (const LimitError&) {
    save();
    throw;
  }
  save();
}

void warn_if_unresolved(Simulation& simulation) {
  const double allowed = RefineOptions().tolerance;
  if (const double residual = simulation.final.solutions[0].residual.value_or(0);
      residual > allowed && !simulation.blow_up) {
    simulation.warnings.push_back(
        fmt::format("the truncation does not resolve the last state: its residual is {:.2g}, so this is a "
                    "run of the model "
                    "and not of the flow",
                    residual));
  }
}

Simulation simulate_from(const Problem& problem, const Solution& start, const SimulateOptions& options,
                         const Budget& budget) {
  const Dynamics dynamics(problem, budget);
  std::vector<std::string> warnings;
  Trajectory trajectory(dynamics, first_state(dynamics, start, options, warnings), options, budget);
  std::optional<Checkpoint> checkpoint;
  if (options.checkpoint) {
    checkpoint = open_checkpoint({.checkpoint = options.checkpoint},
                                 formulate(dynamics.problem(), budget, {}, never_write,
                                           Rounding::of_coefficients, bounds::floating_unknowns),
                                 problem.travelling, budget);
  }
  std::vector<Solution> steady;
  const auto finish = [&] {
    Simulation simulation = trajectory.result();
    simulation.steady = dynamics.listed(std::move(steady));
    simulation.stopped = !trajectory.is_over();
    if (simulation.stopped)
      warnings.push_back(fmt::format("the run stopped early, at t = {:.6g}", trajectory.time()));
    simulation.warnings.insert(simulation.warnings.end(), warnings.begin(), warnings.end());
    warn_if_unresolved(simulation);
    return simulation;
  };
  try {
    run_to_end(trajectory, options.time, checkpoint ? &*checkpoint : nullptr, budget);
    if (options.lists_steady_states) {
      std::vector<Vector> states = some_steady_states(dynamics, options.seed, budget);
      if (const Vector given = dynamics.model().unknowns_of(start); is_steady(dynamics, given))
        states.push_back(given);
      steady = describe_copies(dynamics, states, budget);
    }
  } catch (const LimitError& error) {
    throw Stopped(error, finish());
  }
  return delivered(finish(), checkpoint ? checkpoint->failure() : std::nullopt);
}

}  // namespace

Simulation simulate(const Problem& problem, const SimulateOptions& options, const Solution& start) {
  check_simulation(options);
  return simulate_from(problem, start, options, Budget(options.limits));
}

Simulation simulate_saved(const Problem& problem, const Result& saved, std::size_t position,
                          const SimulateOptions& options) {
  check_simulation(options);
  const Budget budget(options.limits);
  const SavedStates states(without_harmonics(problem), saved, budget);
  return simulate_from(states.at_larger_truncation(), real_solution(states.result(), position), options,
                       budget);
}

}  // namespace triad
