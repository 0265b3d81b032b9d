#include <fmt/core.h>

#include <algorithm>

#include "analysis/floating/newton.hpp"
#include "support/bounds.hpp"
#include "support/parallel.hpp"
#include "triad/newton.hpp"

namespace triad {
namespace {

/// A root this far from its guess is another state.
constexpr double largest_change = 0.6;
/// A state can be missing from a few truncations and return.
constexpr std::size_t most_misses = 4;
constexpr std::size_t most_target_unknowns = 3000;

/// The truncations after a problem's own. A direction grows if the solution or the force varies along it.
class Growth {
 public:
  explicit Growth(const Problem& problem) : spec_(resolve_flow(problem, {})) {
    for (const Mode& wave : spec_.waves) {
      for (std::size_t axis = 0; axis < 4; ++axis) reach_.at(axis) = std::max(reach_.at(axis), wave.at(axis));
    }
    for (std::size_t axis = 0; axis < 4; ++axis) {
      grows_.at(axis) = reach_.at(axis) > 0 || (axis == y_axis && spec_.has_walls());
      for (const ForceComponent& component : spec_.force) {
        for (const auto& [wave, powers] : component) grows_.at(axis) = grows_.at(axis) || wave.at(axis) != 0;
      }
    }
  }

  /// The number of levels in which every direction grows.
  [[nodiscard]] std::size_t cycle() const { return schedule().size(); }

  /// Nothing once no direction can grow.
  [[nodiscard]] std::optional<Truncation> next() {
    const std::vector<std::vector<std::size_t>> steps = schedule();
    if (steps.empty()) return std::nullopt;
    for (const std::size_t axis : steps[level_++ % steps.size()]) {
      const bool polynomial = axis == y_axis && spec_.has_walls();
      reach_.at(axis) += polynomial ? std::max(2, reach_.at(axis) / 8 * 2) : std::max(1, reach_.at(axis) / 4);
    }
    Truncation truncation;
    truncation.harmonics = reach_[time_axis];
    for (const std::size_t axis : spec_.periodic_axes) truncation.max.push_back(reach_.at(axis));
    for (std::size_t c = 0; c < spec_.dimensions && spec_.has_walls(); ++c) {
      truncation.degree.push_back(static_cast<int>(spec_.degrees.at(c)) + reach_[y_axis]);
      if (truncation.degree.back() > bounds::wall_normal_degree) return std::nullopt;
    }
    return truncation;
  }

 private:
  /// A box grows everywhere at once. A 3D channel would soon be too large that way, so it takes turns, and x,
  /// along which shear flows vary least, has half as many.
  [[nodiscard]] std::vector<std::vector<std::size_t>> schedule() const {
    std::vector<std::vector<std::size_t>> steps{{0, 1, 2, 3}};
    if (spec_.has_walls() && grows_[3]) steps = {{3}, {2}, {0, 1}, {3}, {2}};
    for (std::vector<std::size_t>& step : steps)
      std::erase_if(step, [&](std::size_t axis) { return !grows_.at(axis); });
    std::erase_if(steps, [](const std::vector<std::size_t>& step) { return step.empty(); });
    return steps;
  }

  FlowSpec spec_;
  Mode reach_{};  ///< In a channel, the y entry is the growth of the degree.
  std::array<bool, 4> grows_{};
  std::size_t level_ = 0;
};

RefinementLevel level_of(const Truncation& truncation, const Solution& solution, double change) {
  RefinementLevel level{truncation, solution.values.size(), true, solution.energy.value().real(), {}, change};
  if (solution.walls) level.wall_shear = solution.walls->shear.real();
  return level;
}

/// Whether each of the last `count` levels found the state within `tolerance` of the one before.
bool is_steady_over(const RefinedSolution& state, std::size_t count, double tolerance) {
  return state.levels.size() > count &&
         std::all_of(state.levels.end() - static_cast<std::ptrdiff_t>(count), state.levels.end(),
                     [&](const RefinementLevel& level) { return level.found && level.change < tolerance; });
}

double total_change(const RefinedSolution& state) {
  double sum = 0;
  for (const RefinementLevel& level : state.levels) sum += level.change;
  return sum;
}

/// The same state, or symmetric copies. The model problem's energy is fixed, so its mean is compared.
bool are_alike(const Solution& a, const Solution& b) {
  const auto invariants = [](const Solution& solution) {
    return std::array{solution.energy.value().real(),
                      solution.dissipation.value_or(solution.values.front()).real()};
  };
  return std::ranges::equal(invariants(a), invariants(b),
                            [](double x, double y) { return std::abs(x - y) <= 1e-9 * std::abs(x); });
}

/// Takes each state that is not lost to the next truncation.
void advance(const FloatingFlow& flow, const Truncation& truncation, const Budget& budget,
             std::vector<RefinedSolution>& states) {
  std::vector<RefinedSolution> next = states;  // A stop must leave whole levels behind.

  parallel_for(next.size(), budget, [&](std::size_t k) {
    RefinedSolution& state = next[k];
    if (state.fate == Fate::lost) return;
    const dense::Vector guess = flow.unknowns_of(state.last);
    std::optional<FloatingFlow::State> found = flow.converge(guess, false);
    const double change = found ? flow.distance(guess, found->unknowns) : 0;
    if (!found || change > largest_change) {
      state.levels.push_back({truncation, guess.size()});
      const auto misses = std::find_if(state.levels.rbegin(), state.levels.rend(),
                                       [](const RefinementLevel& level) { return level.found; }) -
                          state.levels.rbegin();
      if (static_cast<std::size_t>(misses) >= most_misses) state.fate = Fate::lost;
      return;
    }
    state.levels.push_back(level_of(truncation, found->solution, change));
    state.last = std::move(found->solution);
  });
  // Of two states that meet, the one that has travelled further was the artefact.
  for (std::size_t a = 0; a < next.size(); ++a) {
    for (std::size_t b = 0; b < next.size(); ++b) {
      if (!next[a].levels.back().found || !next[b].levels.back().found || next[a].fate == Fate::lost ||
          next[b].fate == Fate::lost)
        continue;
      if (std::pair(total_change(next[a]), a) <= std::pair(total_change(next[b]), b) ||
          !are_alike(next[a].last, next[b].last))
        continue;
      next[a].fate = Fate::lost;
      next[a].merged_with = next[b].solutions[0];
    }
  }
  states = std::move(next);
}

void follow(const Problem& problem, const RefineOptions& options, const Budget& budget,
            Refinement& refinement) {
  std::vector<RefinedSolution>& states = refinement.states;
  Growth growth(problem);
  const std::size_t cycle = std::max<std::size_t>(growth.cycle(), 2);
  Problem larger = problem;
  const auto is_open = [](const RefinedSolution& state) { return state.fate != Fate::lost; };
  for (std::size_t unknowns = refinement.start.unknowns.size();
       unknowns < options.unknowns && std::ranges::any_of(states, is_open);) {
    const std::optional<Truncation> truncation = growth.next();
    if (!truncation) break;
    larger.truncation = *truncation;
    const FloatingFlow flow(larger, budget);
    if (flow.discretisation().space.unknowns.size() == unknowns)
      continue;  // The symmetries removed all that was added.
    unknowns = flow.discretisation().space.unknowns.size();
    advance(flow, *truncation, budget, states);
    budget.report({"refining, unknowns", std::min(unknowns, options.unknowns), options.unknowns, {}});
  }
  const bool sees_force = !resolve_flow(larger, {}).drops_force;
  if (!sees_force)
    refinement.start.warnings.emplace_back(
        "even the last truncation drops part of the force, so nothing can be called converged");
  for (RefinedSolution& state : states) {
    if (!state.levels.back().found) state.fate = Fate::lost;
    if (sees_force && is_open(state) &&
        (growth.cycle() == 0 || is_steady_over(state, cycle, options.tolerance)))
      state.fate = Fate::converged;
  }
}

}  // namespace

Refinement refine(const Problem& problem, const RefineOptions& options) {
  if (problem.flow == Flow::system)
    throw InputError("a system has no truncation to refine", problem.where("flow"));
  if (options.unknowns > most_target_unknowns)
    throw InputError(fmt::format("refinement has a limit of {} unknowns", most_target_unknowns));
  if (!(options.tolerance > 0)) throw InputError("the tolerance must be positive");
  const Discretisation first = discretise(problem);
  if (options.unknowns <= first.space.unknowns.size()) {
    throw InputError(
        fmt::format("the problem already has {} unknowns: refining needs a larger target than {}",
                    first.space.unknowns.size(), options.unknowns));
  }
  if (!first.space.real) {
    throw InputError("refinement follows real solutions, and this force is not real; see 'triad extend'",
                     problem.where("force"));
  }
  const Budget budget(options.solve.limits);
  Refinement refinement{{}, options.tolerance, {}};
  try {
    refinement.start = solve(problem, options.solve);
  } catch (const Stopped<Result>& stopped) {
    refinement.start = stopped.partial();
    throw Stopped(stopped, std::move(refinement));
  }
  for (std::size_t k = 0; k < refinement.start.solutions.size(); ++k) {
    const Solution& solution = refinement.start.solutions[k];
    if (!solution.real) continue;
    if (solution.group > refinement.states.size())
      refinement.states.push_back(
          {{}, {level_of(problem.truncation, solution, 0)}, Fate::unsettled, {}, solution});
    refinement.states[solution.group - 1].solutions.push_back(k);
  }
  try {
    follow(problem, options, budget, refinement);
  } catch (const LimitError& error) {
    refinement.start.warnings.emplace_back("the run stopped early, before the last truncation");
    throw Stopped(error, std::move(refinement));
  }
  return refinement;
}

}  // namespace triad
