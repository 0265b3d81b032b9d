#include "refinement/refiner.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "flows/formulation.hpp"
#include "models/homotopy.hpp"
#include "nonlinear/tolerances.hpp"
#include "refinement/growth.hpp"
#include "results/floating.hpp"
#include "results/values.hpp"
#include "support/parallel.hpp"
#include "support/text.hpp"
#include "symmetry/flow_copies.hpp"
#include "triad/equations.hpp"

namespace triad {
namespace {

/// Small truncations differ so much that only a ladder of short steps keeps a state on its own branch.
/// Spectra take over from this size or this residual on.
constexpr std::size_t top_of_short_steps = 500;
constexpr double roughly_resolved = 0.05;
/// With more than these, no one state may cost much more than the others do.
constexpr std::size_t many_states = 32;
constexpr std::size_t most_unknowns_to_release_many = 1500;

/// Two states can be copies from the start, as translates by a shift that the declared symmetries forbid.
/// Those meet only in the very same point.
bool have_met(const RefinementTrack& a, const RefinementTrack& b) {
  // One state at two levels differs by about its residual.
  constexpr double widest = 1e-3;
  const RefinementLevel& first = a.record.levels.back();
  const RefinementLevel& second = b.record.levels.back();
  if (!a.model || !b.model) return false;
  const bool are_level = first.truncation == second.truncation;
  const double within = are_level
                            ? tolerance::refined_states_meet
                            : std::clamp(std::max(first.residual.value_or(0), second.residual.value_or(0)),
                                         tolerance::refined_states_meet, widest);
  // Most pairs are told apart cheaply.
  const FloatingModel& model = *a.model;
  if (std::abs(first.energy - second.energy) > within * (first.energy + std::pow(model.metric().floor, 2)))
    return false;
  if (model.distance(a.point, are_level ? b.point : model.unknowns_of(b.model->basis().fields(b.point))) <
      within)
    return true;
  const FlowCopies are_copies(model.flow()->spec, within);
  return are_copies(a.describe(), b.describe()) && !are_copies(*a.first, *b.first);
}

/// Of two states that meet, the one that has travelled further has left its own branch.
void merge_with_any(RefinementTrack& track, std::span<const RefinementTrack> others) {
  for (const RefinementTrack& other : others) {
    if (!track.is_present() || !other.is_present() || other.record.solutions == track.record.solutions)
      continue;
    if (std::pair(track.travel(), track.record.solutions) <
            std::pair(other.travel(), other.record.solutions) ||
        !have_met(track, other))
      continue;
    track.record.fate = Fate::lost;
    track.record.merged_with = other.record.solutions[0];
  }
}

/// The unknowns of a state in a truncation that holds its own.
std::vector<Value> padded_values(const Solution& state, const FloatingModel& larger) {
  std::vector<Value> values;
  std::ranges::transform(larger.unknowns_of(state), std::back_inserter(values), floating_value);
  return values;
}

/// The first ladder has no `route`, so that a higher target goes on from a lower one's checkpoint.
std::string progress_key(std::span<const RefinementTrack> starts, const std::vector<std::string>& names,
                         std::string route) {
  for (const RefinementTrack& track : starts) {
    route += fmt::format("|{}", track.record.solutions[0]);
    for (const Value& value : track.first->values) route += fmt::format(" {}", value.real());
  }
  return "refine " + fingerprint(join(names, ",") + route);
}

std::string route_name(std::span<const Truncation> rungs) {
  std::string name;
  for (const Truncation& rung : rungs)
    name += fmt::format("{} {} {};", rung.max, rung.degree, rung.harmonics);
  return name;
}

bool has_reached_rounding(const RefinementTrack& track) {
  const std::vector<RefinementLevel>& levels = track.record.levels;
  return levels.size() > 1 &&
         is_at_rounding(levels[levels.size() - 2].residual.value_or(1), levels.back().residual.value_or(1));
}

/// Each eigenvalue costs about as much as the last level did. Counting the unstable ones takes few, and those
/// need be no more accurate than the state is. In a long list, those far from the imaginary axis may be
/// rougher.
LeadingSettings few_eigenvalues(const RefinementTrack& track, bool is_one_of_many) {
  constexpr std::size_t most_quick_in_full = 500;
  const double residual = track.residual ? track.residual->total : 0;
  return {.most_in_full = most_quick_in_full,
          .stable_ones = 2,
          .accuracy = std::clamp(residual / 10, 1e-6, 1e-4),
          .share_of_growth = is_one_of_many ? std::min(10 * residual, 1e-2) : 0};
}

bool is_finished(const RefinementTrack& track, double aim) {
  return track.is_present() && (!track.residual || track.is_within(aim) || has_reached_rounding(track));
}

}  // namespace

Refiner::Refiner(const Problem& problem, const RefineOptions& options, const Budget& budget,
                 Checkpoint* checkpoint, Refinement& refinement)
    : problem_(problem),
      options_(options),
      budget_(budget),
      checkpoint_(checkpoint),
      refinement_(refinement),
      top_(problem.truncation) {
  const FlowSpec spec = resolve_flow(problem, {});
  for (RefinedSolution state : refinement.states) {
    auto first = std::make_shared<const Solution>(std::exchange(state.last, {}));
    RefinementTrack& track = starts_.emplace_back(RefinementTrack{std::move(state), std::move(first)});
    track.residual = floating_state(spec, *track.first).residual(0, budget);
    // A state from Newton's method may be rest but for rounding, which its own model knew how to measure.
    if (track.residual)
      track.record.levels[0].residual = track.residual->total =
          track.first->residual.value_or(track.residual->total);
  }
  tracks_ = starts_;
}

void Refiner::follow() {
  Ladder ladder(problem_, Climb::in_turns);
  Route short_steps{"refining, unknowns", "", {}, nullptr, 4};
  // Counting the unknowns of a high degree takes seconds, so rungs are planned as they are needed.
  std::size_t unknowns = refinement_.start.unknowns.size();
  const auto plan = [&](std::size_t rungs) {
    add_rungs(ladder, options_.until ? top_of_short_steps : options_.unknowns, rungs, unknowns,
              short_steps.planned);
  };
  constexpr std::size_t all = std::numeric_limits<std::size_t>::max();
  if (checkpoint_ != nullptr) plan(all);
  short_steps.next = [&](std::span<const Truncation> done) -> std::optional<Truncation> {
    if (options_.until && are_all_within(std::max(*options_.until, roughly_resolved))) return std::nullopt;
    plan(done.size() + 1);
    return done.size() < short_steps.planned.size() ? std::optional(short_steps.planned[done.size()])
                                                    : std::nullopt;
  };
  std::vector<std::vector<Truncation>> tried{climb(short_steps, tracks_, starts_)};
  // Where all were lost early, other ladders may still carry some further.
  if (std::ranges::all_of(tracks_, &RefinementTrack::is_lost)) {
    plan(all);
    tried[0] = short_steps.planned;
  }
  if (!tried[0].empty()) top_ = tried[0].back();
  for (const Climb other : {Climb::together, Climb::profiles_first, Climb::waves_first}) {
    if (tried[0].empty() || std::ranges::none_of(tracks_, &RefinementTrack::is_lost)) break;
    Ladder detour(problem_, other, top_);
    std::vector<Truncation> steps;
    unknowns = refinement_.start.unknowns.size();
    add_rungs(detour, all, all, unknowns, steps);
    if (std::ranges::count(tried, steps) == 0) retry(tried.emplace_back(std::move(steps)));
  }
  if (options_.until) {
    const Route by_spectra{
        "resolving, unknowns",
        "spectra " + route_name(tried[0]),
        {},
        [&](std::span<const Truncation> done) { return grown(done.empty() ? top_ : done.back()); },
        2,
        options_.until};
    if (const std::vector<Truncation> done = climb(by_spectra, tracks_, starts_); !done.empty())
      top_ = done.back();
  }
}

std::size_t Refiner::most_unknowns() const {
  return options_.until ? options_.most_unknowns.value_or(bounds::floating_unknowns)
                        : bounds::floating_unknowns;
}

void Refiner::add_rungs(Ladder& ladder, std::size_t target, std::size_t most, std::size_t& unknowns,
                        std::vector<Truncation>& rungs) const {
  while (unknowns < target && rungs.size() < most) {
    budget_.check();
    std::optional<Truncation> truncation = ladder.next();
    const std::size_t count = truncation ? unknowns_at(problem_, *truncation) : 0;
    if (!truncation || count > most_unknowns()) {
      unknowns = target;
    } else if (std::exchange(unknowns, count) != count) {
      // The symmetries may remove all that was added.
      rungs.push_back(std::move(*truncation));
    }
  }
}

bool Refiner::are_all_within(double tolerance) const {
  return std::ranges::all_of(tracks_, [&](const RefinementTrack& track) {
    return !track.goes_on() || (track.is_present() && track.is_within(tolerance));
  });
}

std::optional<Truncation> Refiner::grown(const Truncation& top) {
  const Problem present = at(top);
  const FlowSpec spec = resolve_flow(present, {});
  Growth growth(spec);
  std::vector<const RefinementTrack*> wanting;
  for (const RefinementTrack& track : tracks_) {
    if (track.goes_on() && track.residual && !is_finished(track, *options_.until)) wanting.push_back(&track);
  }
  std::size_t size = 0;
  for (const RefinementTrack* track : wanting) size = std::max(size, track->record.levels.back().unknowns);
  // The roughest few of many would take all the others far beyond their need, so they wait for the next rung.
  std::ranges::stable_sort(wanting, {}, [](const RefinementTrack* track) { return track->residual->total; });
  if (wanting.size() > many_states) wanting.resize(wanting.size() * 2 / 3);
  for (const RefinementTrack* track : wanting)
    growth.serve(*track->residual, track->is_present() ? *options_.until : track->residual->total / 2);
  if (size == 0) return std::nullopt;
  std::optional<Truncation> larger = growth.within(present, size, most_unknowns());
  // A saved state may have been listed among more unknowns than it was solved with.
  if (!larger &&
      std::ranges::any_of(tracks_,
                          [&](const RefinementTrack& track) {
                            return track.record.levels.size() == 1 && !is_finished(track, *options_.until);
                          }) &&
      !is_listed(top) && !top.radius2 && !std::exchange(has_solved_again_, true))
    return top;
  if (!larger)
    warn(fmt::format("a residual of {:g} is not reached within {} unknowns and the limits on each direction",
                     *options_.until, most_unknowns()));
  return larger;
}

void Refiner::step(const std::shared_ptr<const FloatingModel>& model, const Truncation& truncation,
                   std::size_t most_misses, RefinementTrack& track) const {
  std::vector<RefinementLevel>& levels = track.record.levels;
  const Vector guess = track.model ? model->unknowns_of(track.model->basis().fields(track.point))
                                   : model->unknowns_of(*track.first);
  const bool releases = tracks_.size() <= many_states || model->size() <= most_unknowns_to_release_many;
  const NewtonResult root = carry(
      *model,
      {guess, new_names(track.model ? track.model->names() : refinement_.start.unknowns, model->names())},
      budget_, releases);
  if (root.found()) {
    levels.push_back(track.place(model, truncation, root.point));
    levels.back().change = model->distance(guess, root.point);
    return;
  }
  track.has_stalled = root.has_stalled && guess.size() > bounds::dense_unknowns && track.is_present();
  if (track.has_stalled) return;
  levels.push_back({truncation, guess.size()});
  const auto found =
      std::find_if(levels.rbegin(), levels.rend(), [](const RefinementLevel& level) { return level.found; });
  if (static_cast<std::size_t>(found - levels.rbegin()) >= most_misses) track.record.fate = Fate::lost;
}

std::vector<Truncation> Refiner::climb(const Route& route, Tracks& tracks, const Tracks& starts) {
  const std::string key =
      checkpoint_ != nullptr ? progress_key(starts, refinement_.start.unknowns, route.name) : "";
  std::vector<Truncation> done;
  bool saves = checkpoint_ != nullptr;
  if (const std::optional<std::string> stored =
          checkpoint_ != nullptr ? checkpoint_->find_finished(key) : std::nullopt) {
    const auto is_allowed = [&](std::size_t rungs, std::size_t unknowns) {
      return route.aim ? unknowns <= most_unknowns() : rungs <= route.planned.size();
    };
    done = read_progress(*stored, problem_, route.planned, is_allowed, tracks, budget_.unlimited());
    saves = !done.empty();  // A climb that went higher must not be overwritten.
  }
  NewtonOptions newton = options_.solve.newton;
  newton.tolerance = std::min(newton.tolerance, 10 * options_.until.value_or(1));
  while (std::ranges::any_of(tracks, &RefinementTrack::goes_on)) {
    const std::optional<Truncation> truncation = route.next(done);
    if (!truncation) break;
    const auto model = std::make_shared<const FloatingModel>(at(*truncation), budget_, newton);
    Tracks next = tracks;  // A stop must leave whole levels behind.
    std::vector<RefinementTrack*> going;
    for (RefinementTrack& track : next) {
      if (track.goes_on() && !(route.aim && is_finished(track, *route.aim))) going.push_back(&track);
    }
    parallel_for(going.size(), budget_,
                 [&](std::size_t k) { step(model, *truncation, route.most_misses, *going[k]); });
    for (const RefinementTrack* track : going) {
      if (track->has_stalled) {
        warn(fmt::format(
            "a Krylov solve for solution {} stalled at {} unknowns, so it is kept as it was before",
            track->record.solutions[0] + 1, model->size()));
      }
    }
    for (RefinementTrack& track : next) merge_with_any(track, next);
    tracks = std::move(next);
    done.push_back(*truncation);
    if (saves) checkpoint_->finish(key, write_progress(done, tracks));
    const std::size_t target = options_.until ? model->size() : options_.unknowns;
    budget_.report({route.stage, std::min(model->size(), target), target, {}});
  }
  for (RefinementTrack& track : tracks) {
    if (!track.is_present()) track.record.fate = Fate::lost;
  }
  return done;
}

/// A state that reaches the top of another ladder apart from all survivors was not lost after all.
void Refiner::retry(const std::vector<Truncation>& rungs) {
  std::vector<std::size_t> lost;
  Tracks starts;
  for (std::size_t k = 0; k < tracks_.size(); ++k) {
    if (tracks_[k].is_lost()) starts.push_back(starts_[lost.emplace_back(k)]);
  }
  const auto next = [&](std::span<const Truncation> done) {
    return done.size() < rungs.size() ? std::optional(rungs[done.size()]) : std::nullopt;
  };
  Tracks again = starts;
  if (climb({"trying another ladder, unknowns", route_name(rungs), rungs, next, 4}, again, starts).size() <
      rungs.size())
    return;
  for (std::size_t k = 0; k < again.size(); ++k) {
    if (!again[k].is_present()) continue;
    const auto twin = std::ranges::find_if(tracks_, [&](const RefinementTrack& other) {
      return other.is_present() && have_met(again[k], other);
    });
    if (twin != tracks_.end()) {
      again[k].record.fate = Fate::lost;
      again[k].record.merged_with = twin->record.solutions[0];
    }
    if (!again[k].is_lost() || !tracks_[lost[k]].record.merged_with) tracks_[lost[k]] = std::move(again[k]);
  }
}

void Refiner::publish() {
  parallel_for(tracks_.size(), budget_.unlimited(), [&](std::size_t k) {
    RefinedSolution& state = refinement_.states[k] = tracks_[k].record;
    state.last = tracks_[k].describe();
    if (tracks_[k].residual) state.last.residual = tracks_[k].residual->total;
    state.last.lacks_pressure = state.last.lacks_pressure || (tracks_[k].model && state.last.dissipation);
  });
}

void Refiner::list_what_is_reached() {
  if (!refinement_.survivors.unknowns.empty()) return;
  if (std::ranges::any_of(tracks_,
                          [](const RefinementTrack& track) { return track.is_present() && track.model; }))
    return static_cast<void>(list_survivors());
  publish();
}

std::vector<const RefinementTrack*> Refiner::list_survivors() {
  publish();
  Indices present;
  for (std::size_t k = 0; k < tracks_.size(); ++k) {
    if (tracks_[k].is_present()) present.push_back(k);
  }
  std::ranges::stable_sort(present, {},
                           [&](std::size_t k) { return tracks_[k].record.levels.back().energy; });
  std::shared_ptr<const FloatingModel> largest;
  for (const std::size_t k : present) {
    if (tracks_[k].model && (!largest || tracks_[k].model->size() > largest->size()))
      largest = tracks_[k].model;
  }
  Result result{domain_of(resolve_flow(problem_, {})), largest ? largest->names() : unknown_names(at(top_))};
  result.method = Method::numerical;
  std::vector<const RefinementTrack*> listed;
  for (const std::size_t k : present) {
    refinement_.states[k].survivor = result.solutions.size();
    result.solutions.push_back(refinement_.states[k].last);
    Solution& listed_state = result.solutions.back();
    listed_state.group = result.solutions.size();
    listed_state.hits = tracks_[k].first->hits;
    if (listed_state.values.size() != result.unknowns.size())
      listed_state.values = padded_values(listed_state, *largest);
    listed.push_back(&tracks_[k]);
  }
  refinement_.survivors = std::move(result);
  return listed;
}

void Refiner::conclude() {
  std::shared_ptr<const FloatingModel> of_start;
  for (RefinementTrack& track : tracks_) {
    if (!track.is_present()) continue;
    if (!track.model) {
      if (!of_start) of_start = std::make_shared<const FloatingModel>(problem_, budget_);
      static_cast<void>(track.place(of_start, problem_.truncation, of_start->unknowns_of(*track.first)));
    }
    if (track.is_within(refinement_.tolerance)) track.record.fate = Fate::converged;
    if (options_.until && track.record.fate != Fate::converged && has_reached_rounding(track))
      warn(fmt::format("rounding errors keep the residual of solution {} above {:g}",
                       track.record.solutions[0] + 1, *options_.until));
  }
  if (resolve_flow(at(top_), {}).drops_force) warn("even the last truncation drops part of the force");

  const std::vector<const RefinementTrack*> listed = list_survivors();
  std::vector<std::optional<std::string>> warnings(listed.size());
  parallel_for(listed.size(), budget_, [&](std::size_t k) {
    warnings[k] =
        listed[k]->model->complete(listed[k]->point, refinement_.survivors.solutions[k], budget_,
                                   options_.until ? few_eigenvalues(*listed[k], listed.size() > many_states)
                                                  : LeadingSettings{most_with_all_eigenvalues});
  });
  for (std::size_t k = 0; k < listed.size(); ++k) {
    if (warnings[k])
      warn(fmt::format("for solution {}, {}", listed[k]->record.solutions[0] + 1, *warnings[k]));
  }
}

}  // namespace triad
