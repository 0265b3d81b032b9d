#include "search/search.hpp"

#include <fmt/format.h>

#include "search/certified_state.hpp"
#include "search/multistart.hpp"
#include "states/same_family.hpp"
#include "support/bounds.hpp"
#include "support/parallel.hpp"
#include "support/text.hpp"

namespace triad {
namespace {

/// Certifies the finds as they come, so that a stop loses little.
class CertifiedList {
 public:
  CertifiedList(const Formulation& formulation, Multistart& multistart)
      : formulation_(formulation), model_(multistart.runner().model()), multistart_(multistart) {}

  void catch_up(const Budget& budget) {
    std::vector<FoundState>& finds = multistart_.finds();
    while (examined_ < finds.size()) {
      std::vector<std::optional<CertifiedState>> fresh(
          std::min<std::size_t>(finds.size() - examined_, 4 * budget.jobs()));
      parallel_for(fresh.size(), budget,
                   [&](std::size_t k) { fresh[k] = certify(finds[examined_ + k], budget); });
      for (std::optional<CertifiedState>& state : fresh) admit(std::move(state), examined_++);
    }
  }

  void write(States& states) {
    const std::vector<FoundState>& finds = multistart_.finds();
    for (auto& [position, state] : listed_) {
      state.copies[0].hits = finds[position].hits;
      states.slices.insert(states.slices.end(), state.copies.size(), state.slice);
      std::ranges::move(state.copies, std::back_inserter(states.found.roots));
      if (!state.singular) continue;
      states.has_singular_points = true;
      states.found.warnings.emplace_back(
          "the state that is reached from rest is exact, but could not be proved simple: it may be singular, "
          "or not isolated");
    }
    if (formulation_.problem.travelling) drop_relabelled(formulation_, states);
    states.has_singular_points = states.has_singular_points || uncertified_ > 0;
    const bool moves = states.has_families();
    if (!moves) states.slices.clear();
    states.status = moves ? Status::families : listed_.empty() ? Status::unknown : Status::finite;
    warn(states.found.warnings);
  }

 private:
  [[nodiscard]] std::optional<CertifiedState> certify(const FoundState& find, const Budget& budget) const {
    if (find.standing == FoundState::Standing::drifting) return std::nullopt;
    std::optional<CertifiedState> state = certify_simple(model_, multistart_.runner().symmetries(), find,
                                                         formulation_.problem.travelling, budget);
    if (!state && find.first_start == 1) state = certify_singular(model_, find, budget);
    if (state && !state->may_drift && model_.has_dynamics() && !is_described_in_full(formulation_)) {
      const auto stability = std::make_shared<const Stability>(model_.stability(find.point, budget));
      for (Root& copy : state->copies) copy.stability = stability;
    }
    return state;
  }

  void admit(std::optional<CertifiedState> state, std::size_t position) {
    FoundState& find = multistart_.finds()[position];
    if (find.standing == FoundState::Standing::drifting) return;
    const auto is_same = [&](const auto& known) { return known.second.may_be(*state); };
    const bool is_new = state && !state->may_drift && std::ranges::none_of(listed_, is_same);
    find.standing = is_new ? FoundState::Standing::wanted : FoundState::Standing::doubtful;
    uncertified_ += state ? 0 : 1;
    undecided_ += state && state->may_drift ? 1 : 0;
    if (is_new) listed_.emplace_back(position, std::move(*state));
  }

  void warn(std::vector<std::string>& warnings) const {
    const bool travelling = formulation_.problem.travelling;
    const auto drifting = static_cast<std::size_t>(
        std::ranges::count(multistart_.finds(), FoundState::Standing::drifting, &FoundState::standing));
    if (drifting > 0 && !travelling && formulation_.has_dynamics())
      warnings.push_back(fmt::format("the search also met {}; set travelling = true to list such states",
                                     counted(drifting, "travelling wave")));
    if (undecided_ > 0) {
      warnings.push_back(fmt::format(
          "the list leaves out {} whose drift could not be told from zero, nor proved to vanish{}",
          counted(undecided_, "certified state"),
          formulation_.has_dynamics() ? "; set travelling = true to list such states" : ""));
    }
    if (uncertified_ > 0) {
      warnings.push_back(
          fmt::format("Newton's method came to rest at {} where no simple root could be certified; this "
                      "method does not list "
                      "multiple roots or curves of roots",
                      counted(uncertified_, "point")));
    }
  }

  const Formulation& formulation_;
  const FloatingModel& model_;
  Multistart& multistart_;
  std::size_t examined_ = 0;
  std::vector<std::pair<std::size_t, CertifiedState>> listed_;
  std::size_t uncertified_ = 0;
  std::size_t undecided_ = 0;
};

}  // namespace

std::optional<std::string> obstacle_to_search(const Formulation& formulation) {
  if (!formulation.has_real_unknowns())
    return "the force is not real, so no solution is: --method auto lists the complex ones";
  if (!formulation.is_square()) {
    return formulation.flow ? "the force has a non-zero mean, so there is no state to search for"
                            : "a search needs as many equations as variables: use --method auto";
  }
  if (formulation.system.unknowns.size() <= bounds::dense_unknowns) return std::nullopt;
  return fmt::format("the problem has {} unknowns, and the limit for a search is {}",
                     formulation.system.unknowns.size(), bounds::dense_unknowns);
}

States search_states(const Formulation& formulation, std::optional<std::size_t> starts,
                     const Search& search) {
  States states;
  states.found.method = Method::search;
  std::optional<Multistart> multistart;
  std::optional<CertifiedList> list;
  try {
    const lapack::OwnThreads own_threads;
    list.emplace(formulation, multistart.emplace(formulation.problem, starts, search,
                                                 SearchPlan::aimed(formulation.problem, search.options)));
    do {
      list->catch_up(search.budget);
    } while (multistart->advance());
  } catch (const LimitError& error) {
    states.found.stopped = error;
  }
  if (list) list->write(states);
  states.search = multistart ? multistart->summary() : SearchSummary();
  if (states.found.stopped) states.search->end = SearchEnd::limit;
  return states;
}

std::vector<std::vector<double>> likely_roots(const Formulation& formulation, std::size_t starts,
                                              const Search& search) {
  const lapack::OwnThreads own_threads;
  Problem steady = formulation.problem;
  steady.travelling = false;
  const Search unsaved{search.options, search.budget};
  Multistart multistart(steady, starts, unsaved);
  try {
    while (multistart.advance()) continue;
  } catch (const LimitError&) {
    // What follows meets the same limit, and can still list these.
  }
  std::vector<std::vector<double>> points;
  for (FoundState& find : multistart.finds()) {
    if (find.standing != FoundState::Standing::drifting) points.push_back(find.point.list());
  }
  return points;
}

}  // namespace triad
