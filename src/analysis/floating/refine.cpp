#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>

#include "analysis/floating/homotopy.hpp"
#include "analysis/floating/ladder.hpp"
#include "analysis/floating/saved_state.hpp"
#include "analysis/floating/settling.hpp"
#include "analysis/results/flow_copies.hpp"
#include "analysis/results/values.hpp"
#include "support/error.hpp"
#include "support/parallel.hpp"
#include "triad/newton.hpp"

namespace triad {
namespace {

/// A state can be missing from a few truncations and return.
constexpr std::size_t most_misses = 4;
constexpr std::size_t most_target_unknowns = 3000;

/// A state on its way up one ladder.
struct Climber {
  RefinedSolution record;
  /// Those of the last level where it was found.
  std::vector<std::string> names;
  std::shared_ptr<const Solution> first;

  [[nodiscard]] bool is_lost() const { return record.fate == Fate::lost; }
  [[nodiscard]] bool is_present() const { return !is_lost() && record.levels.back().found; }
  /// A level at which it was missing counts as a large change.
  [[nodiscard]] double travel() const {
    double sum = 0;
    for (const RefinementLevel& level : record.levels) sum += level.found ? level.change : 0.1;
    return sum;
  }
};

RefinementLevel level_of(const Truncation& truncation, const Solution& solution, double change) {
  RefinementLevel level{truncation, solution.values.size(), true, solution.energy.value().real(), {}, change};
  if (solution.walls) level.wall_shear = solution.walls->shear.real();
  return level;
}

/// Two states can be copies from the start, as translates by a shift that the declared symmetries forbid.
/// Those meet only in the very same point.
bool have_met(const Climber& a, const Climber& b, const FloatingModel& model) {
  constexpr double same_within = 1e-7;
  // Most pairs are told apart cheaply.
  const double energy = a.record.last.energy.value().real();
  if (std::abs(energy - b.record.last.energy.value().real()) >
      same_within * (energy + std::pow(model.metric().floor, 2)))
    return false;
  if (model.distance(model.unknowns_of(a.record.last), model.unknowns_of(b.record.last)) < same_within)
    return true;
  const FlowCopies are_copies(model.flow()->spec, same_within);
  return are_copies(a.record.last, b.record.last) && !are_copies(*a.first, *b.first);
}

class Refiner {
 public:
  Refiner(const Problem& problem, const RefineOptions& options, const Budget& budget, Refinement& refinement)
      : problem_(problem), options_(options), budget_(budget), refinement_(refinement) {
    for (const RefinedSolution& state : refinement.states)
      starts_.push_back({state, refinement.start.unknowns, std::make_shared<const Solution>(state.last)});
    climbers_ = starts_;
  }

  void run() {
    Ladder ladder(problem_, Climb::in_turns);
    std::vector<Truncation> rungs = rungs_of(ladder, options_.unknowns);
    climb(rungs, climbers_, "refining, unknowns");
    std::vector<std::vector<Truncation>> tried{rungs};
    for (const Climb other : {Climb::together, Climb::profiles_first, Climb::waves_first}) {
      if (rungs.empty() || std::ranges::none_of(climbers_, &Climber::is_lost)) break;
      Ladder detour(problem_, other, rungs.back());
      std::vector<Truncation> steps = rungs_of(detour, std::numeric_limits<std::size_t>::max());
      if (std::ranges::count(tried, steps) == 0) retry(tried.emplace_back(std::move(steps)));
    }
    conclude(rungs.empty() ? problem_.truncation : rungs.back(), ladder.can_grow());
  }

 private:
  [[nodiscard]] Problem at(const Truncation& truncation) const {
    return with_truncation(problem_, truncation);
  }

  [[nodiscard]] std::size_t unknowns_at(const Truncation& truncation) const {
    try {
      return discretise(at(truncation)).space.unknowns.size();
    } catch (const InputError& error) {
      throw with_context(error,
                         fmt::format("That is when refining gives every field the modes up to max = [{}].",
                                     fmt::join(truncation.max, ", ")));
    }
  }

  /// Up to the first with this many unknowns.
  std::vector<Truncation> rungs_of(Ladder& ladder, std::size_t target) const {
    std::vector<Truncation> rungs;
    for (std::size_t unknowns = refinement_.start.unknowns.size(); unknowns < target;) {
      budget_.check();
      std::optional<Truncation> truncation = ladder.next();
      if (!truncation) break;
      const std::size_t count = unknowns_at(*truncation);
      // The symmetries may remove all that was added.
      if (std::exchange(unknowns, count) != count) rungs.push_back(std::move(*truncation));
    }
    return rungs;
  }

  void step(const FloatingModel& model, const Truncation& truncation, Climber& climber) const {
    RefinedSolution& state = climber.record;
    const lapack::Vector guess = model.unknowns_of(state.last);
    const newton::Landing landing = carry(model, {guess, new_names(climber.names, model.names())}, budget_);
    if (landing.found()) {
      state.last = model.describe(landing.point);
      state.levels.push_back(level_of(truncation, state.last, model.distance(guess, landing.point)));
      climber.names = model.names();
      return;
    }
    state.levels.push_back({truncation, guess.size()});
    const auto found = std::find_if(state.levels.rbegin(), state.levels.rend(),
                                    [](const RefinementLevel& level) { return level.found; });
    if (static_cast<std::size_t>(found - state.levels.rbegin()) >= most_misses) state.fate = Fate::lost;
  }

  /// Of two states that meet, the one that has travelled further has left its own branch.
  static void merge_with_any(Climber& climber, std::span<const Climber> others, const FloatingModel& model) {
    for (const Climber& other : others) {
      if (!climber.is_present() || !other.is_present() || other.record.solutions == climber.record.solutions)
        continue;
      if (std::pair(climber.travel(), climber.record.solutions) <
              std::pair(other.travel(), other.record.solutions) ||
          !have_met(climber, other, model))
        continue;
      climber.record.fate = Fate::lost;
      climber.record.merged_with = other.record.solutions[0];
    }
  }

  void climb(const std::vector<Truncation>& rungs, std::vector<Climber>& climbers, const std::string& stage) {
    for (const Truncation& truncation : rungs) {
      if (std::ranges::all_of(climbers, &Climber::is_lost)) break;
      const FloatingModel model(at(truncation), budget_);
      std::vector<Climber> next = climbers;  // A stop must leave whole levels behind.
      parallel_for(next.size(), budget_, [&](std::size_t k) {
        if (!next[k].is_lost()) step(model, truncation, next[k]);
      });
      for (Climber& climber : next) merge_with_any(climber, next, model);
      climbers = std::move(next);
      publish();
      budget_.report({stage, std::min(model.size(), options_.unknowns), options_.unknowns, {}});
    }
    for (Climber& climber : climbers) {
      if (!climber.is_present()) climber.record.fate = Fate::lost;
    }
  }

  /// A state that reaches the top of another ladder apart from all survivors was not lost after all.
  void retry(const std::vector<Truncation>& rungs) {
    std::vector<std::size_t> lost;
    std::vector<Climber> again;
    for (std::size_t k = 0; k < climbers_.size(); ++k) {
      if (climbers_[k].is_lost()) again.push_back(starts_[lost.emplace_back(k)]);
    }
    climb(rungs, again, "trying another ladder, unknowns");
    if (std::ranges::all_of(again, &Climber::is_lost)) return;
    const FloatingModel model(at(rungs.back()), budget_);
    for (std::size_t k = 0; k < again.size(); ++k) {
      if (again[k].is_lost()) continue;
      const auto twin = std::ranges::find_if(climbers_, [&](const Climber& other) {
        return other.is_present() && have_met(again[k], other, model);
      });
      if (twin != climbers_.end()) {
        again[k].record.fate = Fate::lost;
        again[k].record.merged_with = twin->record.solutions[0];
      }
      if (!again[k].is_lost() || !climbers_[lost[k]].record.merged_with)
        climbers_[lost[k]] = std::move(again[k]);
    }
  }

  void publish() { std::ranges::transform(climbers_, refinement_.states.begin(), &Climber::record); }

  void conclude(const Truncation& top, bool can_grow) {
    const FloatingModel model(at(top), budget_);
    const bool sees_force = !model.flow()->spec.drops_force;
    if (!sees_force) {
      refinement_.start.warnings.emplace_back(
          "even the last truncation drops part of the force, so nothing can be called converged");
    }
    const FlowSpec first = resolve_flow(problem_, {});
    std::vector<Climber*> survivors;
    for (Climber& climber : climbers_) {
      if (climber.is_lost()) continue;
      survivors.push_back(&climber);
      if (sees_force && (!can_grow || has_settled(climber.record, first, options_.tolerance)))
        climber.record.fate = Fate::converged;
    }
    publish();
    std::ranges::stable_sort(
        survivors, {}, [](const Climber* climber) { return climber->record.last.energy.value().real(); });
    Result result{domain_of(model.flow()->spec), model.names()};
    result.method = Method::numerical;
    result.solutions.resize(survivors.size());
    parallel_for(survivors.size(), budget_, [&](std::size_t k) {
      Solution& solution = result.solutions[k] = model.describe(model.unknowns_of(survivors[k]->record.last));
      solution.group = k + 1;
      if (model.has_dynamics()) solution.stability = model.stability(model.unknowns_of(solution), budget_);
      survivors[k]->record.survivor = k;
    });
    publish();
    refinement_.survivors = std::move(result);
  }

  const Problem& problem_;
  const RefineOptions& options_;
  const Budget& budget_;
  Refinement& refinement_;
  std::vector<Climber> starts_;
  std::vector<Climber> climbers_;
};

void check_refinable(const Problem& problem, const RefineOptions& options) {
  if (!kind_of(problem.flow).has_fields())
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
}

Refinement refine_states(const Problem& problem, Result start, const RefineOptions& options,
                         const Budget& budget) {
  Refinement refinement{std::move(start), options.tolerance, {}};
  const std::vector<Solution>& solutions = refinement.start.solutions;
  if (options.solution) static_cast<void>(real_solution(refinement.start, *options.solution));
  std::map<std::size_t, std::size_t> state_of_group;
  for (std::size_t k = 0; k < solutions.size(); ++k) {
    if (!solutions[k].real || options.solution.value_or(k) != k) continue;
    const auto [state, is_first] = state_of_group.emplace(solutions[k].group, refinement.states.size());
    if (is_first) {
      refinement.states.push_back(
          {{}, {level_of(problem.truncation, solutions[k], 0)}, Fate::unsettled, {}, solutions[k]});
    }
    refinement.states[state->second].solutions.push_back(k);
  }
  try {
    if (!refinement.states.empty()) Refiner(problem, options, budget, refinement).run();
  } catch (const LimitError& error) {
    refinement.start.warnings.emplace_back("the run stopped early, before the last truncation");
    throw Stopped(error, std::move(refinement));
  }
  return refinement;
}

}  // namespace

Refinement refine(const Problem& problem, const RefineOptions& options) {
  check_refinable(problem, options);
  const Budget budget(options.solve.limits);
  Result start;
  try {
    start = solve(problem, options.solve);
  } catch (const Stopped<Result>& stopped) {
    throw Stopped(stopped, Refinement{stopped.partial(), options.tolerance, {}});
  }
  return refine_states(problem, std::move(start), options, budget);
}

Refinement refine_saved(const Problem& problem, const Result& saved, const RefineOptions& options) {
  require_same_flow(problem, saved);
  const Problem resized = at_truncation_of(problem, saved);
  check_refinable(resized, options);
  const Budget budget(options.solve.limits);
  require_solutions(FloatingModel(resized, budget), saved, budget);
  return refine_states(resized, saved, options, budget);
}

}  // namespace triad
