#include "search/multistart.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "models/ladder.hpp"
#include "nonlinear/quadratic_table.hpp"
#include "nonlinear/tolerances.hpp"
#include "roots/checkpoint.hpp"
#include "states/identity.hpp"
#include "support/text.hpp"

namespace triad {
namespace {

/// Work is counted in Jacobians, each at about the seconds that it takes a slow core.
constexpr double allowed_work = 150;
constexpr double share_of_smaller = 0.1;
constexpr double work_of_a_round = 1;
constexpr double jacobians_per_start = 40;
/// The rule waits for at least so many starts without a new state.
constexpr double fewest_quiet_starts = 3000;
/// On a curve of roots, each start would add one.
constexpr std::size_t most_unwanted = 300;
/// Below this size random starts need no help.
constexpr std::size_t smallest_with_inheritance = 24;

double work_of_a_jacobian(const FloatingModel& model) {
  const std::size_t unknowns = model.size();
  const bool is_flow = model.flow() != nullptr;
  const auto size = static_cast<double>(unknowns);
  const double with_matrix = 5e-6 + size * size * ((unknowns <= 400 ? 1e-8 : 5e-8) + 4e-11 * size);
  return is_flow && unknowns > QuadraticTable::most_unknowns ? 2.5e-5 * size : with_matrix;
}

/// What certifying and describing a state costs as much as.
std::size_t jacobians_per_state(std::size_t unknowns) {
  return 30 + 20'000 / (100 + unknowns);
}

std::string plan_key(const SearchPlan& plan) {
  return (plan.most_dissipation ? fmt::format(" below {}", *plan.most_dissipation) : "") +
         (plan.is_floating ? " floating" : "");
}

bool is_wanted(const FoundState& find) {
  return find.standing == FoundState::Standing::wanted;
}

}  // namespace

SearchPlan SearchPlan::aimed(const Problem& problem, const SolveOptions& options) {
  SearchPlan plan;
  if (options.max_dissipation && kind_of(problem.flow).is_fluid)
    plan.most_dissipation = to_double(*options.max_dissipation);
  return plan;
}

Multistart::Multistart(const Problem& problem, std::optional<std::size_t> starts, const Search& search,
                       SearchPlan plan)
    : problem_(problem),
      wanted_starts_(starts),
      search_(search),
      plan_(plan),
      runner_(problem, search.options.newton, search.budget),
      random_starts_(runner_.model(), runner_.damping()),

      key_(fmt::format("search {} {} {}{}", fingerprint(runner_.problem_bytes()), search.options.seed,
                       starts.value_or(0), newton_key(search.options.newton))) {
  const std::string unaimed = std::exchange(key_, key_ + plan_key(plan));
  if (search.checkpoint == nullptr) return;
  std::optional<std::string> stored = search.checkpoint->find_finished(key_);
  // Earlier releases did not aim at a bound, and what they found is as good.
  if (!stored && !plan.is_floating) stored = search.checkpoint->find_finished(unaimed);
  if (stored) restore(*stored);
}

std::size_t Multistart::last_new() const {
  const auto last = std::find_if(finds_.rbegin(), finds_.rend(), is_wanted);
  return last == finds_.rend() ? 0 : last->first_start;
}

double Multistart::work_done() const {
  return static_cast<double>(tally_.jacobians) * work_of_a_jacobian(runner_.model());
}

bool Multistart::has_planned_starts() const {
  return (inheritance_ && tally_.inherited < inheritance_->size()) ||
         std::any_of(finds_.begin() + static_cast<std::ptrdiff_t>(tally_.branches / 2), finds_.end(),
                     is_wanted);
}

double Multistart::patience() const {
  if (!plan_.is_floating) return has_planned_starts() ? 2 : 1;
  // With no certificates to pay for, it goes on for as long as many states keep coming.
  constexpr std::ptrdiff_t many = 10;
  const auto is_recent = [&](const FoundState& find) {
    return is_wanted(find) && 2 * find.first_start > tally_.starts;
  };
  return plan_.share == 1 && std::ranges::count_if(finds_, is_recent) >= many ? (explores() ? 9 : 7) : 0.8;
}

SearchSummary Multistart::summary() const {
  SearchSummary summary{tally_.starts, tally_.converged, last_new(), SearchEnd::limit};
  const auto quiet = static_cast<double>(tally_.starts - summary.last_new);
  if (wanted_starts_) {
    if (tally_.starts >= *wanted_starts_) summary.end = SearchEnd::starts;
  } else if (quiet >= std::max(fewest_quiet_starts * std::sqrt(plan_.share),
                               static_cast<double>(summary.last_new)) &&
             !has_planned_starts()) {
    summary.end = SearchEnd::saturated;
  } else if (work_done() >= plan_.share * allowed_work * patience()) {
    summary.end = SearchEnd::effort;
  }
  return summary;
}

/// Each state of the smaller truncation, both as a homotopy and as it is.
const std::vector<Start>& Multistart::inheritance() {
  if (inheritance_) return *inheritance_;
  const FloatingModel& model = runner_.model();
  std::vector<Start> starts;
  const std::optional<Problem> problem =
      model.size() >= smallest_with_inheritance && wanted_starts_ != 1 ? coarsened(problem_) : std::nullopt;
  if (!problem) return inheritance_.emplace();
  // Where this truncation can afford few random starts, the smaller one must supply the states.
  const double affordable = allowed_work / jacobians_per_start / work_of_a_jacobian(model);
  SearchPlan plan = plan_;
  plan.share *= affordable < 1000 && !plan.is_floating ? 0.7 : share_of_smaller;
  Multistart smaller(*problem, wanted_starts_, search_, plan);
  while (smaller.advance()) continue;
  const FloatingModel& coarse = smaller.runner().model();
  const std::vector<char> is_new = new_names(coarse.names(), model.names());
  for (const Start::Kind kind : {Start::Kind::carried, Start::Kind::random}) {
    for (const FoundState& find : smaller.finds()) {
      search_.budget.check();
      if (smaller.is_aimed_at(find))
        starts.push_back({kind, {model.unknowns_of(coarse.basis().fields(find.point)), is_new}});
    }
  }
  return inheritance_.emplace(std::move(starts));
}

std::optional<Start> Multistart::planned_start(Tally& tally) {
  if (tally.starts == 0) return Start{Start::Kind::guess, {Vector(runner_.model().size()), {}}};
  // Such starts cost ten random ones each, and a flow may have hundreds of states.
  constexpr std::size_t few_states = 24;
  constexpr std::size_t starts_per_planned = 32;
  if (plan_.is_floating && (explores() || finds_.size() > few_states) &&
      tally.starts % starts_per_planned != 0)
    return std::nullopt;
  if (tally.inherited < inheritance().size()) return inheritance()[tally.inherited++];
  while (tally.branches < 2 * finds().size()) {
    const FoundState& find = finds()[tally.branches / 2];
    const Start::Kind kind =
        tally.branches++ % 2 == 0 ? Start::Kind::more_damping : Start::Kind::less_damping;
    if (is_aimed_at(find)) return Start{kind, {find.point, {}}};
  }
  return std::nullopt;
}

bool Multistart::explores() const {
  const FloatingModel& model = runner_.model();
  return plan_.is_floating && model.size() > QuadraticTable::most_unknowns && model.flow() != nullptr &&
         !model.flow()->spec.has_walls();
}

Start Multistart::exploring_start(std::span<const FoundState* const> parents, std::mt19937_64& random) const {
  constexpr double fresh_share = 0.55;
  const auto happens = [&](double chance) { return std::bernoulli_distribution(chance)(random); };
  Start start;
  if (parents.empty() || happens(fresh_share)) {
    start = {happens(0.75) ? Start::Kind::descending : Start::Kind::brief,
             {random_starts_.few_modes(random), {}}};
  } else {
    // The neighbours of a state that is seldom reached are the least likely to be known. Quiet states matter
    // most to the flow, and cost least to resolve.
    const Metric rough{
        runner_.model().metric().weights.cwiseProduct(random_starts_.relative_rates().cwiseSqrt()),
        runner_.model().sizes().most};
    std::vector<double> chances;
    for (const FoundState* parent : parents)
      chances.push_back(1 / (static_cast<double>(parent->hits) * std::pow(rough.size(parent->point), 3)));
    const Vector& point =
        parents[std::discrete_distribution<std::size_t>(chances.begin(), chances.end())(random)]->point;
    start = {happens(0.4) ? Start::Kind::descending : Start::Kind::brief,
             {point, {}},
             0,
             random_starts_.push_for(point, random)};
  }
  const Vector& point = start.state.point;
  Indices holding;
  for (std::size_t k = 0; k < runner_.subspaces().size(); ++k) {
    if (runner_.model().metric().distance(point, runner_.subspaces()[k].projected(point)) <
        tolerance::symmetric_within)
      holding.push_back(k);
  }
  start.subspace = holding[random() % holding.size()];
  return start;
}

Start Multistart::walking_start(std::span<const FoundState* const> parents, std::mt19937_64& random) const {
  constexpr double blind_share = 0.3;
  // A flow has its small subspaces from the smaller truncations, if those get enough of the work.
  const double symmetric_share = runner_.model().flow() != nullptr && !plan_.is_floating ? 0.2 : 0.5;
  const std::vector<StateSymmetry>& symmetries = runner_.symmetries();
  const auto happens = [&](double chance) { return std::bernoulli_distribution(chance)(random); };
  const auto parent = [&] {
    const Vector& point = parents[random() % parents.size()]->point;
    return symmetries[random() % symmetries.size()].image(point);
  };

  Start start;
  // A state with a symmetry of its own is far easier to reach among those that share it.
  if (happens(symmetric_share)) start.subspace = random() % runner_.subspaces().size();
  if (parents.size() < 2 || happens(blind_share)) {
    start.state.point = random_starts_.blind(runner_.subspaces()[start.subspace], random);
  } else {
    const Vector first = parent();
    start.state.point = random_starts_.like(first, parent(), random);
  }
  return start;
}

Start Multistart::random_start(std::size_t number, std::span<const FoundState* const> parents) const {
  constexpr std::size_t starts_per_walk = 16;
  std::mt19937_64 random = generator_for(search_.options.seed, number);
  Start start = explores() && number % starts_per_walk != 1 ? exploring_start(parents, random)
                                                            : walking_start(parents, random);
  constexpr int most_shrinkings = 30;
  for (int k = 0; k < most_shrinkings && !is_in_range(start.state.point); ++k) start.state.point *= 0.85;
  return start;
}

bool Multistart::is_in_range(const Vector& state) const {
  // A state somewhat beyond the bound may come within it at another truncation, or lead to one that is.
  constexpr double margin = 1.25;
  const FloatingModel& model = runner_.model();
  return !plan_.most_dissipation || FloatingState{model.flow()->spec, model.basis().fields(state)}.quantity(
                                        "dissipation", Budget()) <= margin * *plan_.most_dissipation;
}

bool Multistart::is_aimed_at(const FoundState& find) const {
  return is_wanted(find) && is_in_range(find.point);
}

FoundState* Multistart::match(const NewtonResult& root) {
  const double within =
      root.status == NewtonResult::Status::converged ? tolerance::same_root : tolerance::same_singular_root;
  const Metric& metric = runner_.model().metric();
  const double length = metric.length(root.point);
  const double reach = within * metric.size(root.point);
  for (auto near = by_length_.lower_bound(length - reach);
       near != by_length_.end() && near->first <= length + reach; ++near) {
    FoundState& find = finds_[near->second];
    // Fixing the phase by a small pivot magnifies the error.
    const double distance = find.fixer.slice().pivots.empty() ? within : 100 * within;
    for (const StateSymmetry& symmetry : runner_.symmetries()) {
      if (metric.distance(find.point, find.fixer.aligned(symmetry.image(root.point), find.point, metric)) <
          distance)
        return &find;
    }
  }
  return nullptr;
}

void Multistart::add(FoundState find) {
  by_length_.emplace(runner_.model().metric().length(find.point), finds_.size());
  finds_.push_back(std::move(find));
}

void Multistart::record(const NewtonResult& root) {
  if (FoundState* known = match(root)) {
    ++known->hits;
    return;
  }
  const FloatingModel& model = runner_.model();
  const std::optional<std::array<double, 4>> drift = model.drift(root.point);
  // A drift in time would be another frequency.
  const bool drifts =
      drift && (!problem_.travelling || std::abs((*drift)[time_axis]) > tolerance::negligible_drift);
  const FoundState::Standing standing = root.status != NewtonResult::Status::converged
                                            ? FoundState::Standing::doubtful
                                        : drifts ? FoundState::Standing::drifting
                                                 : FoundState::Standing::wanted;
  if (standing != FoundState::Standing::wanted &&
      static_cast<std::size_t>(std::ranges::count(finds(), standing, &FoundState::standing)) >= most_unwanted)
    return;
  PhaseFixer fixer(model.rotations(), model.metric(), root.point);
  add({fixer.fixed(root.point), std::move(fixer), standing, tally_.starts});
  if (standing == FoundState::Standing::wanted && !plan_.is_floating)
    tally_.jacobians += jacobians_per_state(model.size());
}

bool Multistart::advance() {
  if (tally_.starts > 0) inheritance();
  if (summary().end != SearchEnd::limit) return false;
  const double affordable = work_of_a_round / jacobians_per_start / work_of_a_jacobian(runner_.model());
  // Rest comes alone, so that the laminar state is known at once. Early rounds are short, so that later
  // starts can draw on what they find.
  std::size_t count = tally_.starts == 0 ? 1
                                         : std::clamp<std::size_t>(
                                               std::min(tally_.starts, static_cast<std::size_t>(affordable)),
                                               affordable > 0.1 ? 16 : 4, 256);
  if (wanted_starts_) count = std::min(count, *wanted_starts_ - tally_.starts);
  std::vector<const FoundState*> parents;
  for (const FoundState& find : finds()) {
    if (is_aimed_at(find)) parents.push_back(&find);
  }
  Tally next = tally_;
  std::vector<Start> starts;
  for (; starts.size() < count; ++next.starts) {
    std::optional<Start> planned = planned_start(next);
    starts.push_back(planned ? std::move(*planned) : random_start(next.starts, parents));
  }
  const std::vector<StartOutcome> outcomes = runner_.follow(starts, search_.budget, search_.options.cluster);
  next.starts = tally_.starts;
  tally_ = next;
  for (const auto& [roots, jacobians] : outcomes) {
    ++tally_.starts;
    tally_.converged += roots.empty() ? 0 : 1;
    tally_.jacobians += jacobians;
    for (const NewtonResult& root : roots) record(root);
  }
  if (search_.checkpoint != nullptr) save();
  report();
  return true;
}

void Multistart::report() const {
  const auto states = static_cast<std::size_t>(std::ranges::count_if(finds_, is_wanted));
  search_.budget.report({fmt::format("searching in {}, {} so far, starts",
                                     counted(runner_.model().size(), "unknown"), counted(states, "state")),
                         tally_.starts,
                         wanted_starts_.value_or(tally_.starts),
                         {}});
}

void Multistart::save() const {
  nlohmann::json finds = nlohmann::json::array();
  for (const FoundState& find : finds_)
    finds.push_back({find.standing, find.first_start, find.hits, find.point.list()});
  const nlohmann::json record{{"starts", tally_.starts},       {"converged", tally_.converged},
                              {"jacobians", tally_.jacobians}, {"inherited", tally_.inherited},
                              {"branches", tally_.branches},   {"finds", std::move(finds)}};
  search_.checkpoint->finish(key_, record.dump());
}

void Multistart::restore(const std::string& text) {
  const FloatingModel& model = runner_.model();
  const auto damaged = [] { return InputError("the checkpoint is damaged: name another file"); };
  try {
    const auto record = nlohmann::json::parse(text);
    tally_ = {record.at("starts"), record.at("converged"), record.at("jacobians"), record.at("inherited"),
              record.at("branches")};
    for (const nlohmann::json& find : record.at("finds")) {
      const Vector point = find.at(3).get<std::vector<double>>();
      if (point.size() != model.size() || find.at(1) > tally_.starts) throw damaged();
      add({point, PhaseFixer(model.rotations(), model.metric(), point), find.at(0), find.at(1), find.at(2)});
    }
  } catch (const nlohmann::json::exception&) {
    throw damaged();
  }
  if (tally_.branches > 2 * finds().size()) throw damaged();
}

}  // namespace triad
