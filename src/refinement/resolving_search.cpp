#include "refinement/resolving_search.hpp"

#include "models/ladder.hpp"
#include "refinement/growth.hpp"
#include "results/describe.hpp"
#include "results/values.hpp"
#include "search/multistart.hpp"

namespace triad {
namespace {

/// With this residual, a few Newton steps take nearly every state to the next truncation.
constexpr double searchable_residual = 0.045;
/// Starts in a box cost little more at a finer truncation, which has more of the states that lie near folds.
constexpr double searchable_in_box = 0.02;
/// With more, too few starts can be afforded.
constexpr std::size_t most_searched_unknowns = 1200;
constexpr std::size_t starts_of_a_glance = 64;

/// The residual of a typical state among the first few.
std::optional<Residual> typical_residual(Multistart& glance) {
  const FloatingModel& model = glance.runner().model();
  std::vector<Residual> residuals;
  for (const FoundState& find : glance.finds()) {
    std::optional<Residual> residual =
        find.standing == FoundState::Standing::wanted && find.first_start <= starts_of_a_glance
            ? model.residual(model.whole_state(find.point))
            : std::nullopt;
    if (residual) residuals.push_back(std::move(*residual));
  }
  if (residuals.empty()) return std::nullopt;
  std::ranges::sort(residuals, {}, &Residual::total);
  return residuals[residuals.size() / 2];
}

/// Makes the first starts, and returns a larger truncation if their states call for one.
std::optional<Truncation> larger_truncation(const Problem& problem, Multistart& multistart,
                                            std::size_t most) {
  const FloatingModel& model = multistart.runner().model();
  if (5 * model.size() > 4 * most) return std::nullopt;
  while (multistart.summary().starts < starts_of_a_glance && multistart.advance()) continue;
  const std::optional<Residual> residual = typical_residual(multistart);
  const double aim = model.flow()->spec.has_walls() ? searchable_residual : searchable_in_box;
  if (!residual || residual->total <= aim) return std::nullopt;
  Growth growth(model.flow()->spec);
  growth.serve(*residual, aim);
  return growth.within(problem, model.size(), most);
}

Result listed_finds(Multistart& multistart, const Problem& problem) {
  const FloatingModel& model = multistart.runner().model();
  Result result{domain_of(model.flow()->spec), model.names()};
  result.method = Method::search;
  result.search = multistart.summary();
  result.warnings = model.warnings();
  for (const FoundState& find : multistart.finds()) {
    if (find.standing != FoundState::Standing::wanted) continue;
    result.solutions.push_back(model.describe(find.point));
    result.solutions.back().hits = find.hits;
    if (const std::optional<Residual> residual = model.residual(model.whole_state(find.point)))
      result.solutions.back().residual = residual->total;
    result.solutions.back().lacks_pressure = kind_of(problem.flow).is_fluid;
  }
  std::ranges::stable_sort(result.solutions, {},
                           [](const Solution& state) { return state.energy.value().real(); });
  // The search itself knows only the shifts by quarter periods.
  group_copies(model.flow()->spec, result.solutions, Budget());
  if (!problem.travelling &&
      std::ranges::count(multistart.finds(), FoundState::Standing::drifting, &FoundState::standing) > 0)
    result.warnings.emplace_back(
        "the search also met travelling waves; set travelling = true to list such states");
  return result;
}

}  // namespace

ResolvedSearch search_resolved(const Problem& problem, std::size_t most_unknowns, const Search& search) {
  SearchPlan plan = SearchPlan::aimed(problem, search.options);
  plan.is_floating = true;

  ResolvedSearch found{problem, {}, {}};
  auto multistart = std::make_unique<Multistart>(problem, search.options.starts, search, plan);
  try {
    while (const std::optional<Truncation> larger = larger_truncation(
               found.problem, *multistart, std::min(most_unknowns, most_searched_unknowns))) {
      Problem grown = with_truncation(found.problem, *larger);
      multistart = std::make_unique<Multistart>(grown, search.options.starts, search, plan);
      found.problem = std::move(grown);
    }
    while (multistart->advance()) continue;
  } catch (const LimitError& error) {
    found.stopped = error;
  }
  found.result = listed_finds(*multistart, found.problem);
  found.result.seed = search.options.seed;
  return found;
}

}  // namespace triad
