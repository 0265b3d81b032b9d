#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <set>

#include "methods/method_choice.hpp"
#include "models/homotopy.hpp"
#include "models/ladder.hpp"
#include "models/saved_states.hpp"
#include "nonlinear/tolerances.hpp"
#include "refinement/progress.hpp"
#include "results/values.hpp"
#include "states/identity.hpp"
#include "support/parallel.hpp"
#include "support/text.hpp"
#include "symmetry/flow_copies.hpp"

namespace triad {
namespace {

/// A state can be missing from a few truncations and return.
constexpr std::size_t most_misses = 4;
constexpr std::size_t most_target_unknowns = 3000;

RefinementLevel level_of(const Truncation& truncation, const Solution& solution, double change) {
  RefinementLevel level{truncation, solution.values.size(), true, solution.energy.value().real(), {}, change};
  if (solution.walls) level.wall_shear = solution.walls->shear.real();
  return level;
}

/// Two states can be copies from the start, as translates by a shift that the declared symmetries forbid.
/// Those meet only in the very same point.
bool have_met(const RefinementTrack& a, const RefinementTrack& b, const FloatingModel& model) {
  // Most pairs are told apart cheaply.
  const double energy = a.record.last.energy.value().real();
  if (std::abs(energy - b.record.last.energy.value().real()) >
      tolerance::refined_states_meet * (energy + std::pow(model.metric().floor, 2)))
    return false;
  if (model.distance(model.unknowns_of(a.record.last), model.unknowns_of(b.record.last)) <
      tolerance::refined_states_meet)
    return true;
  const FlowCopies are_copies(model.flow()->spec, tolerance::refined_states_meet);
  return are_copies(a.record.last, b.record.last) && !are_copies(*a.first, *b.first);
}

class Refiner {
 public:
  Refiner(const Problem& problem, const RefineOptions& options, const Budget& budget, Checkpoint* checkpoint,
          Refinement& refinement)
      : problem_(problem),
        options_(options),
        budget_(budget),
        checkpoint_(checkpoint),
        refinement_(refinement) {
    for (const RefinedSolution& state : refinement.states)
      starts_.push_back({state, refinement.start.unknowns, std::make_shared<const Solution>(state.last)});
    tracks_ = starts_;
  }

  void run() {
    Ladder ladder(problem_, Climb::in_turns);
    std::vector<Truncation> rungs = rungs_of(ladder, options_.unknowns);
    climb(rungs, tracks_, "refining, unknowns", "");
    std::vector<std::vector<Truncation>> tried{rungs};
    for (const Climb other : {Climb::together, Climb::profiles_first, Climb::waves_first}) {
      if (rungs.empty() || std::ranges::none_of(tracks_, &RefinementTrack::is_lost)) break;
      Ladder detour(problem_, other, rungs.back());
      std::vector<Truncation> steps = rungs_of(detour, std::numeric_limits<std::size_t>::max());
      if (std::ranges::count(tried, steps) == 0) retry(tried.emplace_back(std::move(steps)));
    }
    conclude(rungs.empty() ? problem_.truncation : rungs.back(), ladder.can_grow());
  }

  /// After a stop: the states at the last level that was finished.
  void list_what_is_reached() {
    const auto present = std::ranges::find_if(tracks_, &RefinementTrack::is_present);
    if (present != tracks_.end() && present->record.levels.size() > 1) list_survivors(present->names);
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

  void step(const FloatingModel& model, const Truncation& truncation, RefinementTrack& track) const {
    RefinedSolution& state = track.record;
    const Vector guess = model.unknowns_of(state.last);
    const NewtonResult root = carry(model, {guess, new_names(track.names, model.names())}, budget_);
    if (root.found()) {
      state.last = model.describe(root.point);
      state.levels.push_back(level_of(truncation, state.last, model.distance(guess, root.point)));
      track.names = model.names();
      return;
    }
    state.levels.push_back({truncation, guess.size()});
    const auto found = std::find_if(state.levels.rbegin(), state.levels.rend(),
                                    [](const RefinementLevel& level) { return level.found; });
    if (static_cast<std::size_t>(found - state.levels.rbegin()) >= most_misses) state.fate = Fate::lost;
  }

  /// Of two states that meet, the one that has travelled further has left its own branch.
  static void merge_with_any(RefinementTrack& track, std::span<const RefinementTrack> others,
                             const FloatingModel& model) {
    for (const RefinementTrack& other : others) {
      if (!track.is_present() || !other.is_present() || other.record.solutions == track.record.solutions)
        continue;
      if (std::pair(track.travel(), track.record.solutions) <
              std::pair(other.travel(), other.record.solutions) ||
          !have_met(track, other, model))
        continue;
      track.record.fate = Fate::lost;
      track.record.merged_with = other.record.solutions[0];
    }
  }

  /// The first ladder has no `route`, so that a higher target goes on from a lower one's checkpoint.
  [[nodiscard]] std::string key_of(std::span<const RefinementTrack> tracks, std::string route) const {
    for (const RefinementTrack& track : tracks) {
      route += fmt::format("|{}", track.record.solutions[0]);
      for (const Value& value : track.record.last.values) route += fmt::format(" {}", value.real());
    }
    return "refine " + fingerprint(join(refinement_.start.unknowns, ",") + route);
  }

  void climb(const std::vector<Truncation>& rungs, std::vector<RefinementTrack>& tracks,
             const std::string& stage, const std::string& route) {
    const std::string key = checkpoint_ != nullptr ? key_of(tracks, route) : "";
    std::size_t done = 0;
    bool saves = checkpoint_ != nullptr;
    if (const std::optional<std::string> stored =
            checkpoint_ != nullptr ? checkpoint_->find_finished(key) : std::nullopt) {
      done = read_progress(*stored, problem_, rungs, tracks, budget_.unlimited());
      saves = done > 0;  // A climb that went higher must not be overwritten.
      publish();
    }
    for (const Truncation& truncation : std::span(rungs).subspan(done)) {
      if (std::ranges::all_of(tracks, &RefinementTrack::is_lost)) break;
      const FloatingModel model(at(truncation), budget_, options_.solve.newton);
      std::vector<RefinementTrack> next = tracks;  // A stop must leave whole levels behind.
      parallel_for(next.size(), budget_, [&](std::size_t k) {
        if (!next[k].is_lost()) step(model, truncation, next[k]);
      });
      for (RefinementTrack& track : next) merge_with_any(track, next, model);
      tracks = std::move(next);
      publish();
      if (saves) checkpoint_->finish(key, write_progress(++done, tracks));
      budget_.report({stage, std::min(model.size(), options_.unknowns), options_.unknowns, {}});
    }
    for (RefinementTrack& track : tracks) {
      if (!track.is_present()) track.record.fate = Fate::lost;
    }
  }

  /// A state that reaches the top of another ladder apart from all survivors was not lost after all.
  void retry(const std::vector<Truncation>& rungs) {
    std::vector<std::size_t> lost;
    std::vector<RefinementTrack> again;
    for (std::size_t k = 0; k < tracks_.size(); ++k) {
      if (tracks_[k].is_lost()) again.push_back(starts_[lost.emplace_back(k)]);
    }
    std::string route;
    for (const Truncation& rung : rungs)
      route += fmt::format("{} {} {};", rung.max, rung.degree, rung.harmonics);
    climb(rungs, again, "trying another ladder, unknowns", route);
    if (std::ranges::all_of(again, &RefinementTrack::is_lost)) return;
    const FloatingModel model(at(rungs.back()), budget_);
    for (std::size_t k = 0; k < again.size(); ++k) {
      if (again[k].is_lost()) continue;
      const auto twin = std::ranges::find_if(tracks_, [&](const RefinementTrack& other) {
        return other.is_present() && have_met(again[k], other, model);
      });
      if (twin != tracks_.end()) {
        again[k].record.fate = Fate::lost;
        again[k].record.merged_with = twin->record.solutions[0];
      }
      if (!again[k].is_lost() || !tracks_[lost[k]].record.merged_with) tracks_[lost[k]] = std::move(again[k]);
    }
  }

  void publish() { std::ranges::transform(tracks_, refinement_.states.begin(), &RefinementTrack::record); }

  void conclude(const Truncation& top, bool can_grow) {
    const FloatingModel model(at(top), budget_);
    const bool sees_force = !model.flow()->spec.drops_force;
    if (!sees_force) {
      refinement_.start.warnings.emplace_back(
          "even the last truncation drops part of the force, so nothing can be called converged");
    }
    const FlowSpec first = resolve_flow(problem_, {});
    for (RefinementTrack& track : tracks_) {
      if (!track.is_lost() && sees_force &&
          (!can_grow || has_settled(track.record, first, options_.tolerance)))
        track.record.fate = Fate::converged;
    }
    list_survivors(model.names());
    std::vector<Solution>& survivors = refinement_.survivors.solutions;
    parallel_for(survivors.size(), budget_, [&](std::size_t k) {
      const Vector point = model.unknowns_of(survivors[k]);
      Solution solution = model.describe(point);
      solution.group = k + 1;
      if (model.has_dynamics()) solution.stability = model.stability(point, budget_);
      survivors[k] = std::move(solution);
    });
  }

  void list_survivors(const std::vector<std::string>& names) {
    if (!refinement_.survivors.unknowns.empty()) return;
    std::vector<RefinedSolution*> present;
    for (RefinementTrack& track : tracks_) {
      if (track.is_present()) present.push_back(&track.record);
    }
    std::ranges::stable_sort(present, {},
                             [](const RefinedSolution* state) { return state->last.energy.value().real(); });
    Result result{domain_of(resolve_flow(problem_, {})), names};
    result.method = Method::numerical;
    for (RefinedSolution* state : present) {
      state->survivor = result.solutions.size();
      result.solutions.push_back(state->last);
      result.solutions.back().group = result.solutions.size();
    }
    publish();
    refinement_.survivors = std::move(result);
  }

  const Problem& problem_;
  const RefineOptions& options_;
  const Budget& budget_;
  Checkpoint* checkpoint_;
  Refinement& refinement_;
  std::vector<RefinementTrack> starts_;
  std::vector<RefinementTrack> tracks_;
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

/// The states to follow, one of each group of copies.
std::vector<RefinedSolution> chosen_states(const Result& start, const Truncation& truncation,
                                           const RefineOptions& options,
                                           const std::function<bool(const Solution&)>& is_wanted) {
  std::set<std::size_t> named(options.solutions.begin(), options.solutions.end());
  if (options.solution) named.insert(*options.solution);
  for (const std::size_t position : named) static_cast<void>(real_solution(start, position));
  std::vector<RefinedSolution> states;
  std::map<std::size_t, std::size_t> state_of_group;
  for (std::size_t k = 0; k < start.solutions.size(); ++k) {
    const Solution& solution = start.solutions[k];
    if (!solution.real || !(named.empty() || named.contains(k)) || !is_wanted(solution)) continue;
    const auto [state, is_first] = state_of_group.emplace(solution.group, states.size());
    if (is_first) states.push_back({{}, {level_of(truncation, solution, 0)}, Fate::unsettled, {}, solution});
    states[state->second].solutions.push_back(k);
  }
  return states;
}

/// `asked` is the problem that the checkpoint belongs to, and `problem` has the truncation of the states.
Refinement refine_states(const Problem& asked, const Problem& problem, Refinement refinement,
                         const RefineOptions& options, const Budget& budget,
                         std::optional<InputError> failure) {
  std::optional<Checkpoint> checkpoint;
  std::optional<Refiner> refiner;
  try {
    if (options.solve.checkpoint)
      checkpoint = open_checkpoint(options.solve, formulate_for(asked, options.solve, budget),
                                   asked.travelling, budget);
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

}  // namespace

Refinement refine(const Problem& problem, const RefineOptions& options) {
  check_refinable(problem, options);
  const Budget budget(options.solve.limits);
  Refinement refinement{{}, options.tolerance, {}};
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
  refinement.states = chosen_states(refinement.start, problem.truncation, options,
                                    [](const Solution& /*state*/) { return true; });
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
      states.result(), options.tolerance,
      chosen_states(states.result(), resized.truncation, options,
                    [&](const Solution& state) { return is_within_bounds(state, options.solve); })};
  return refine_states(problem, resized, std::move(refinement), options, budget, std::nullopt);
}

}  // namespace triad
