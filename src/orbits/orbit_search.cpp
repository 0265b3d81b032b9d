#include "orbits/orbit_search.hpp"

#include <fmt/format.h>

#include <numbers>

#include "dynamics/steady_states.hpp"
#include "support/parallel.hpp"
#include "support/text.hpp"

namespace triad {
namespace {

/// In the units of `OrbitSolver::work`. A small model gets the first, since its users expect an answer in
/// seconds.
constexpr double least_work = 14;
constexpr double most_work = 400;
constexpr std::size_t fewest_starts = 64;
/// The rule waits for at least so many trajectories without a new orbit, and for more where it may work
/// longer.
constexpr std::size_t fewest_quiet_runs = 24;
constexpr std::size_t most_steps_of_a_run = 30'000;
/// A run keeps its states, which may have so many numbers in all.
constexpr std::size_t most_numbers_of_a_run = 50'000'000;

/// How much is tried at a time. A guess without matrices costs as much as hundreds of periods.
struct RoundSize {
  std::size_t runs;
  double periods_per_run;
  std::size_t guesses_per_run;
  std::size_t joined;
  std::size_t variations_per_orbit;
};

double allowed_work(const OrbitSolver& solver) {
  constexpr double small_size = 16;
  return std::clamp(
      least_work * std::pow(static_cast<double>(solver.dynamics().model().size()) / small_size, 4),
      least_work, most_work);
}

RoundSize round_size(const OrbitSolver& solver) {
  return solver.has_matrices() ? RoundSize{4, 25, 16, 8, 4} : RoundSize{2, 15, 1, 0, 0};
}

}  // namespace

std::size_t Yields::kind_of(double value) const {
  return std::min(static_cast<std::size_t>(value / most_ * static_cast<double>(work_.size())),
                  work_.size() - 1);
}

double Yields::at(double value) const {
  // No kind is ever given up.
  return (orbits_[kind_of(value)] + 0.15) / (work_[kind_of(value)] + 1);
}

void Yields::add(double value, OrbitList::Outcome outcome) {
  constexpr double memory = 0.993;
  constexpr double work_of_a_failure = 5;
  const std::size_t kind = kind_of(value);
  work_[kind] = memory * work_[kind] + (outcome.has_converged ? 1 : work_of_a_failure);
  // Where orbits have been reached only a few times, others have not been reached at all.
  orbits_[kind] = memory * orbits_[kind] + (outcome.hits > 0 ? std::pow(outcome.hits, -1.5) : 0);
}

OrbitSearch::OrbitSearch(const OrbitSolver& solver, OrbitList& list, std::vector<Vector> states,
                         bool is_blind, const OrbitOptions& options, const Budget& budget)
    : solver_(solver),
      list_(list),
      states_(std::move(states)),
      is_blind_(is_blind),
      options_(options),
      budget_(budget),
      bound_{solver.group(), options.max_period},
      random_starts_(solver.dynamics().model(), solver.dynamics().model().damping()),
      subspaces_(fixed_subspaces(solver.group().symmetries(), false)),
      by_time_(24, bound_.longest_guess()),
      by_miss_(7, std::sqrt(widest_miss)) {}

SearchSummary OrbitSearch::summary() const {
  SearchSummary summary = list_.tally();
  const auto patience =
      static_cast<std::size_t>(fewest_quiet_runs * std::sqrt(allowed_work(solver_) / least_work));
  const bool is_quiet = runs_ - fruitful_runs_ >= std::max(patience, fruitful_runs_);
  if (options_.starts && summary.starts >= *options_.starts) {
    summary.end = SearchEnd::starts;
  } else if (is_quiet && (!options_.starts || summary.starts * fewest_quiet_runs < runs_)) {
    summary.end = SearchEnd::saturated;
  } else if (!options_.starts &&
             solver_.work() >= (summary.starts < fewest_starts ? most_work : allowed_work(solver_))) {
    summary.end = SearchEnd::effort;
  }
  return summary;
}

GuessChoice OrbitSearch::choice_of(std::size_t most, std::mt19937_64& random) const {
  // The closest recurrences are of the least unstable orbits, over and over. They come first only where each
  // guess is dear.
  const auto rank = [this, &random](double time, double miss) {
    const double chance = std::pow(by_time_.at(time) * by_miss_.at(std::sqrt(miss)), 2);
    return solver_.has_matrices() ? std::exponential_distribution()(random) / chance : miss;
  };
  return {solver_.nodes(), most, rank};
}

std::vector<Loop> OrbitSearch::hopf_guesses() const {
  // A mode that grows or decays faster than this share of its frequency is far from any Hopf point.
  constexpr double near_axis = 0.3;
  const Dynamics& dynamics = solver_.dynamics();
  const FloatingModel& model = dynamics.model();
  const auto offset = [](std::complex<double> value) { return std::abs(value.real() / value.imag()); };
  std::vector<Loop> guesses;
  for (const Vector& state : states_) {
    if (!is_steady(dynamics, state)) continue;
    Eigenvalues values;
    try {
      values = model.stability(state, budget_, {.most_in_full = 500, .stable_ones = 4, .accuracy = 1e-5})
                   .eigenvalues;
    } catch (const EigenvaluesUnsettled&) {
      continue;
    }
    // A period can be half as long again as the mode's, or close after a symmetry in half of that.
    const double slowest =
        2 * std::numbers::pi / (bound_.longest * (bound_.group.has_translations() ? 3 : 1.5));
    std::erase_if(values, [&](std::complex<double> value) {
      return value.imag() < slowest || offset(value) > near_axis;
    });
    std::ranges::stable_sort(values, {}, offset);
    values.resize(std::min<std::size_t>(values.size(), solver_.has_matrices() ? 4 : 1));
    for (const std::complex<double> value : values) {
      const std::optional<HopfForm> form =
          HopfForm::at(*dynamics.rates(), model.rotations(), model.metric(), state, value, budget_);
      if (std::optional<Loop> loop = form ? loop_of_form(*form, bound_.group, solver_.nodes()) : std::nullopt)
        guesses.push_back(std::move(*loop));
    }
  }
  return guesses;
}

std::vector<Loop> OrbitSearch::guesses_of_run(std::size_t number) const {
  constexpr double symmetric_share = 0.15;
  const Dynamics& dynamics = solver_.dynamics();
  const Metric& metric = bound_.group.metric();
  std::mt19937_64 random = generator_for(options_.seed, number);
  const auto uniform = [&] { return std::uniform_real_distribution(0.0, 1.0)(random); };
  Vector start;
  if (states_.empty() || (is_blind_ && number % 2 == 1)) {
    start = random_starts_.blind(subspaces_[0], random);
  } else {
    start = states_[(is_blind_ ? number / 2 : number) % states_.size()];
    const Vector push = dynamics.disturbance(1, random);
    // An instant of a trajectory first goes on as it is.
    if (number >= states_.size() || is_steady(dynamics, start))
      start +=
          std::pow(is_blind_ ? 0.02 : 0.002, uniform()) * metric.size(start) / 2 / metric.length(push) * push;
  }
  if (is_blind_ && uniform() < symmetric_share)
    start = subspaces_[random() % subspaces_.size()].projected(start);
  start = dynamics.model().within_constraints(start);

  const double largest = 1e4 * (metric.size(start) + dynamics.model().sizes().most);
  const auto goes_on = [&](const Track& track) {
    const Vector& last = track.states.back();
    if (track.size() == 1) return true;
    const double speed = metric.length(last - track.states[track.size() - 2]) / track.steps.back().length;
    return metric.length(last) < largest && speed * bound_.longest > 1e-6 * metric.size(last);
  };
  const RoundSize size = round_size(solver_);
  const std::shared_ptr<const Stepper> stepper = solver_.rough_stepper(start);
  const Track track =
      Track::from(*stepper, start, size.periods_per_run * bound_.longest,
                  std::min(most_steps_of_a_run, most_numbers_of_a_run / start.size()), goes_on);
  std::vector<Loop> guesses = recurrences(track, *stepper, bound_, choice_of(size.guesses_per_run, random));
  solver_.add_work(*stepper);
  return guesses;
}

std::vector<Loop> OrbitSearch::joined_guesses(std::size_t most) const {
  std::vector<std::pair<const ClosedTrack*, const ClosedTrack*>> pairs;
  for (const OrbitRecord& first : list_.records()) {
    for (const OrbitRecord& second : std::span(list_.records().data(), &first)) {
      if (first.closed.loop().time + second.closed.loop().time <= bound_.longest_guess())
        pairs.emplace_back(&first.closed, &second.closed);
    }
  }
  std::mt19937_64 random = generator_for(~options_.seed, runs_);
  std::vector<Loop> guesses;
  for (std::size_t k = 0; k < std::min(most, 2 * pairs.size()); ++k) {
    const auto [first, second] = pairs[random() % pairs.size()];
    Loop loop = joined_loops(*first, *second, solver_.nodes(), random);
    if (bound_.span(loop.time, loop.closure.symmetry) <= bound_.longest_guess())
      guesses.push_back(std::move(loop));
  }
  return guesses;
}

void OrbitSearch::attempt(std::vector<Loop> guesses) {
  if (options_.starts) guesses.resize(std::min(guesses.size(), *options_.starts - list_.tally().starts));
  const std::vector<OrbitList::Outcome> outcomes = list_.add(guesses, bound_);
  for (std::size_t k = 0; k < guesses.size(); ++k) {
    by_time_.add(guesses[k].time, outcomes[k]);
    if (guesses[k].miss > 0) by_miss_.add(std::sqrt(guesses[k].miss), outcomes[k]);
    if (outcomes[k].hits == 1) fruitful_runs_ = runs_;
  }
  const std::size_t starts = list_.tally().starts;
  budget_.report({fmt::format("searching, {} so far, starts", counted(list_.records().size(), "orbit")),
                  starts,
                  options_.starts.value_or(starts),
                  {}});
}

void OrbitSearch::run() {
  if (std::vector<Loop> guesses = hopf_guesses(); !guesses.empty()) attempt(std::move(guesses));
  const RoundSize size = round_size(solver_);
  while (summary().end == SearchEnd::limit) {
    const std::span<const OrbitRecord> fresh = std::span(list_.records()).subspan(varied_);
    std::vector<std::vector<Loop>> by_run(size.runs + fresh.size());
    parallel_for(by_run.size(), budget_, [&](std::size_t k) {
      std::mt19937_64 random = generator_for(options_.seed + runs_, k);
      by_run[k] = k < size.runs ? guesses_of_run(runs_ + k)
                                : variations(fresh[k - size.runs].closed, bound_,
                                             choice_of(size.variations_per_orbit, random));
    });
    runs_ += size.runs;
    varied_ += fresh.size();
    std::vector<Loop> guesses;
    for (std::vector<Loop>& own : by_run) std::ranges::move(own, std::back_inserter(guesses));
    std::ranges::move(joined_guesses(size.joined), std::back_inserter(guesses));
    if (!guesses.empty()) attempt(std::move(guesses));
  }
}

}  // namespace triad
