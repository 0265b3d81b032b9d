#include "diagrams/range_solver.hpp"

#include <random>

#include "roots/routes/reduction.hpp"
#include "roots/routes/routes.hpp"
#include "roots/tracking/start_system.hpp"
#include "search/search.hpp"
#include "singular/groebner.hpp"

namespace triad {
namespace {

/// Paths up to which a fresh solve is as cheap as reuse, and up to which even a basis over Q is.
constexpr unsigned long few_paths = 512;
constexpr unsigned long very_few_paths = 64;

}  // namespace

RangeSolver::RangeSolver(const ParameterFamily& family, const Search& search, Seconds patience)
    : family_(family),
      asked_(search.options),
      options_(search.options),
      patience_(patience),
      quiet_(search.budget.quiet()),
      search_{options_, quiet_, search.checkpoint},
      loud_(search.budget),
      curve_tests_(family, search.options.seed, quiet_) {
  if (options_.method == Method::counted) count_from_now_on();
}

void RangeSolver::count_from_now_on() {
  options_.method = Method::counted;
  if (!options_.count_time) options_.count_time = patience_;
}

bool RangeSolver::may_not_count(const Equations& equations) const {
  return seeks_cheap_grade(equations, options_) &&
         bezout_number(equations) > (family_.has_families() ? very_few_paths : easily_counted_paths);
}

void RangeSolver::choose_method(const Equations& equations) {
  const Integer paths = bezout_number(equations);
  // Such a system must first show that it can be counted at all.
  if (may_not_count(equations)) return;
  if (options_.method == Method::automatic && paths > very_few_paths) count_from_now_on();
  if (paths > few_paths || was_hard_) prepare_reuse();
}

void RangeSolver::prepare_reuse() {
  if (std::exchange(tried_reuse_, true) || family_.has_families() || !family_.is_rational()) return;
  constexpr unsigned long denominator = 1'000'000'007;
  const Rational share =
      fraction(denominator / 4 + std::mt19937_64(options_.seed)() % (denominator / 2), denominator);
  const ParameterRange& range = family_.range();
  const Equations equations = equations_of(family_.at(range.low + share * (range.high - range.low), quiet_));
  // Reuse tracks the system as it stands, which is no gain if it would fall apart.
  if (reduce(equations, quiet_).blocks.size() != 1 || announce_size(equations, quiet_)) return;

  generic_ = find_roots(equations, {options_, loud_, search_.checkpoint});
  if (generic_.stopped) throw LimitError(*generic_.stopped);
  if (generic_.roots.empty() || generic_.with_multiplicity() != generic_.roots.size()) return;
  // Where each value can be counted afresh, reuse must not cost the grade.
  if (was_hard_ && generic_.completeness == Completeness::unproved) return;
  generic_.completeness = std::min(generic_.completeness, Completeness::counted);
  previous_ = std::make_unique<PathSearch>(equations, Scaling(equations), search_);
  previous_->absorb(generic_.roots);
  if (generic_.completeness == Completeness::unproved) return;
  // A root that was lifted may lie beyond what its doubles can certify.
  if (!is_complete(*previous_)) previous_->track_all(0, [&] { return is_complete(*previous_); });
  if (!is_complete(*previous_)) previous_.reset();
}

States RangeSolver::solve_afresh(const Formulation& formulation) {
  States states = find_states(formulation, family_.travelling(), search_);
  // A basis over Q that did not come at one value will not come at the next.
  if (options_.method == Method::automatic && states.found.completeness == Completeness::counted)
    count_from_now_on();
  was_hard_ = options_.method == Method::counted && states.found.paths > few_paths;
  return states;
}

bool RangeSolver::is_complete(const PathSearch& paths) const {
  return paths.store().size() >= generic_.roots.size();
}

States RangeSolver::solve(const Formulation& formulation, const Rational& value) {
  return states_by_method(
      formulation, family_.travelling(), {asked_, quiet_, search_.checkpoint},
      [&] { return count(formulation, value); }, experience_);
}

bool RangeSolver::seeds_as_it_solves(const Formulation& formulation) const {
  return !may_not_count(equations_of(formulation));
}

States RangeSolver::seeds(const Formulation& formulation, const Rational& value) {
  if (asked_.method != Method::automatic || asked_.max_dissipation || asked_.max_norm)
    return solve(formulation, value);
  if (!experience_.count_failed) {
    const bool may_fail = !seeds_as_it_solves(formulation);
    const bool can_count = !is_reference(options_.algorithm.value_or(Algorithm::slimgb));
    if (!may_fail && can_count) count_from_now_on();  // Exact values are of no use here.
    States states = count(formulation, value);
    const std::optional<LimitError>& stopped = states.found.stopped;
    experience_.count_failed = stopped ? stopped->limit() == Limit::size
                                       : may_fail && states.found.completeness == Completeness::unproved;
    if (!experience_.count_failed || obstacle_to_search(formulation)) return states;
  }
  // A branch that one value misses is as a rule met at another.
  constexpr std::size_t starts_for_seeds = 150;
  return search_states(formulation, asked_.starts.value_or(starts_for_seeds), search_);
}

States RangeSolver::count(const Formulation& formulation, const Rational& value) {
  const Equations equations = equations_of(formulation);
  const bool needs_basis = options_.method == Method::exact || options_.method == Method::eigen ||
                           is_reference(options_.algorithm.value_or(Algorithm::slimgb));
  if (!needs_basis) choose_method(equations);
  if (!previous_) return solve_afresh(formulation);
  const bool has_count = generic_.completeness == Completeness::counted;
  auto paths = std::make_unique<PathSearch>(equations, previous_->store().scaling(), search_);
  if (has_count) curve_tests_.begin(value, equations);
  for (unsigned round = 0; round < (has_count ? 4 : 3) && !is_complete(*paths); ++round)
    paths->track_from(*previous_, round);
  if (has_count && !is_complete(*paths)) paths->track_from(*previous_, PathSearch::precise_round);
  if (has_count && (paths->store().size() != generic_.roots.size() || curve_tests_.finds_curve())) {
    return find_states(formulation, family_.travelling(), search_);
  }
  RootSet found;
  found.merge_record(generic_);
  found.completeness = generic_.completeness;
  found.dimension = generic_.dimension;
  found.paths = paths->paths();
  found.roots = paths->store().roots();
  // Without a count, roots lost at a special value must not stay lost.
  if (paths->store().size() * 1000 >= previous_->store().size() * 999) previous_ = std::move(paths);
  return to_states(std::move(found));
}

}  // namespace triad
