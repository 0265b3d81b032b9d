#include <fmt/format.h>

#include "roots/exact/lifting.hpp"
#include "roots/routes/counter.hpp"
#include "roots/routes/inversion.hpp"
#include "roots/routes/routes.hpp"
#include "roots/tracking/path_search.hpp"
#include "roots/tracking/start_system.hpp"

namespace triad {
namespace {

/// Up to this many roots the exact parametrisation is cheap, and it finds every rational coordinate.
constexpr unsigned long few_roots = 48;
/// Up to this many paths, all rounds together take about a second.
constexpr unsigned long few_paths = 512;
/// A count that comes at once may spare the tracking, so for a moment it has the cores to itself.
constexpr unsigned long paths_worth_a_head_start = 1024;
constexpr Seconds head_start{0.09};
constexpr unsigned last_round = 3;
/// If the parametrisation over Q takes longer, lifting only what tracking missed is the cheaper grade.
constexpr Seconds exact_time{5};
/// What exact values are worth where tracking gives the same grade.
constexpr Seconds time_for_exact_values{0.3};
/// Past this size not even a sparse system is worth a try at a basis.
constexpr std::size_t most_unknowns_tried = 100;
/// What `auto` spends on a count that is likely to be dear, and at most on one that is likely to be cheap.
constexpr Seconds short_try{2.5};
constexpr Seconds patient_try{30};
/// The time of a count grows faster than the cube of the roots. For so many it is some seconds.
constexpr std::size_t cheaply_counted_roots = 1500;

class CountedRoute {
 public:
  CountedRoute(const Equations& equations, const Search& search)
      : equations_(equations),
        search_(search),
        counter_(equations, search, search.options.method == Method::automatic) {
    result_.method = Method::counted;
  }

  RootSet run() {
    try {
      search();
    } catch (const LimitError& error) {
      result_.stopped = error;
    }
    if (paths_) result_.paths = paths_->paths();
    result_.hints_at_curves = paths_ && paths_->hints_at_curves();
    if (paths_ && result_.completeness == Completeness::unproved) result_.roots = paths_->store().roots();
    return std::move(result_);
  }

 private:
  [[nodiscard]] std::size_t certified() const { return paths_ ? paths_->store().size() : 0; }

  [[nodiscard]] bool count_is_cheap() const { return !resumed_ && counter_.modular_cost() < Seconds(0.3); }
  /// Whether another prime would cost more than tracking in twice the precision.
  [[nodiscard]] bool count_is_costly() const { return resumed_ || counter_.modular_cost() > Seconds(5); }

  /// The degrees of all components add up to at most Bezout's number, so that many roots leave room for no
  /// more.
  [[nodiscard]] bool meets_bezout() const {
    return search_.options.method == Method::automatic && paths_ && certified() == bezout_number(equations_);
  }

  /// Whether a basis has already shown that tracking is of no use.
  bool tracking_is_needless() {
    counter_.poll();
    counter_.give_up_if_hopeless(certified());
    const std::optional<Basis>& basis = counter_.rational();
    if (basis) return basis->extent.dimension != 0 || basis->extent.degree <= few_roots;
    return counter_.modular() && counter_.modular()->dimension != 0;
  }

  [[nodiscard]] bool lifts_first() const {
    return !resumed_ && !counter_.rational() && counter_.has_few_roots();
  }

  /// Returns the time for the count, or nothing if it is the usual time.
  [[nodiscard]] std::optional<Seconds> patience() const {
    if (!seeks_cheap_grade(equations_, search_.options)) return std::nullopt;
    return certified() <= cheaply_counted_roots ? patient_try : short_try;
  }

  /// A sparse system can have a small basis however many paths it has, so it gets a short try. Without one,
  /// the error that this throws leads on to the real solutions alone.
  void require_quick_count() {
    constexpr Seconds quick_count{0.7};
    counter_.start_modular(std::nullopt);
    counter_.wait(0, quick_count, nullptr);
    if (!counter_.rational() && !counter_.modular())
      throw too_many_paths(equations_.unknowns, bezout_number(equations_));
  }

  void search() {
    const bool counts_first = prefers_search(equations_, search_.options);
    if (counts_first) require_quick_count();
    if (counts_first && tracking_is_needless() && counter_.rational())
      return finish_proved(counter_.rational().value());
    const std::optional<LimitError> too_large =
        equations_.is_square() ? announce_size(equations_, search_.budget) : std::nullopt;
    if (equations_.is_square() && !too_large) paths_.emplace(equations_, Scaling(equations_), search_);
    if (paths_ && bezout_number(equations_) > countable_paths) paths_->repair_paths();
    resumed_ = paths_ && paths_->saved_count();
    if (!counts_first) counter_.start_modular(paths_ ? paths_->saved_count() : std::nullopt);
    if (paths_ && bezout_number(equations_) > paths_worth_a_head_start) counter_.wait_for_count(head_start);
    if (paths_ && !lifts_first())
      paths_->track_all(0, [this] { return tracking_is_needless() || lifts_first(); });
    if (lifts_first()) {
      if (finish_few(counter_.modular().value())) return;
      if (paths_) paths_->track_all(0, [this] { return tracking_is_needless(); });
    }
    track_while_counting();
    if (meets_bezout()) {
      if (certified() <= few_roots) counter_.wait_for_rationals(time_for_exact_values);
      if (!counter_.rational()) return finish_tracked(Completeness::proved);
    }
    counter_.wait(certified(), too_large ? std::optional(Seconds(0.5)) : patience(), [this] {
      if (paths_ && search_.preview) search_.preview(paths_->store().roots());
    });
    if (const std::optional<Basis>& basis = counter_.rational()) return finish_proved(*basis);
    if (const std::optional<Extent>& extent = counter_.modular()) return finish_counted(*extent);
    if (too_large) throw LimitError(*too_large);
    result_.method = Method::numerical;
    result_.warnings.emplace_back(
        "the roots could not be counted in the time allowed, so more may exist; --count-time SECONDS allows "
        "longer");
  }

  /// The second round need not wait for libsingular if roots are known to be missing, or likely to be, as
  /// they are in systems with cosine and sine pairs.
  void track_while_counting() {
    constexpr unsigned long quick_round = 1UL << 13U;
    const auto settled = [&] {
      return tracking_is_needless() || meets_bezout() ||
             (counter_.modular() && counter_.modular()->degree <= certified());
    };
    if (!paths_ || bezout_number(equations_) > quick_round || settled()) return;
    if (counter_.modular() || !equations_.cosine_sine_pairs.empty()) paths_->track_again(1, settled);
  }

  /// Tracks again while roots are missing, but not in vain if other routes are cheap.
  bool track_until(const Integer& count) {
    for (unsigned round = 1; paths_ && round <= last_round && certified() < count; ++round) {
      const std::size_t before = certified();
      paths_->track_again(round, [&] { return certified() >= count; });
      if (certified() == before && round > 1 && count_is_cheap()) break;
    }
    return certified() == count;
  }

  /// The last resort before lifting, which takes minutes if the coefficients are long.
  bool track_precisely_until(const Integer& count) {
    if (track_until(count) || !paths_ || certified() > count) return certified() == count;
    const auto deadline = Clock::now() + counter_.allowed();
    paths_->track_all(PathSearch::precise_round,
                      [&] { return certified() >= count || Clock::now() > deadline; });
    return certified() == count;
  }

  /// The certified roots are all there are.
  void finish_tracked(Completeness grade) {
    result_.dimension = 0;
    result_.completeness = grade;
    if (paths_) result_.roots = paths_->store().roots();
  }

  /// Returns whether the time was enough.
  bool finish_exact(const Basis& basis, Seconds time) {
    try {
      result_ = exact_route(equations_, basis, search_.budget.within(time));
      return true;
    } catch (const LimitError& error) {
      search_.budget.check();
      if (error.limit() != Limit::time) throw;
      return false;
    }
  }

  void finish_proved(const Basis& basis) {
    const Extent extent{basis.extent.dimension, basis.extent.degree / (equations_.is_real() ? 1 : 2)};
    if (paths_ && !tracking_is_needless() && track_until(extent.degree))
      return finish_tracked(Completeness::proved);
    if (paths_ && bezout_number(equations_) <= few_paths) {
      if (finish_exact(basis, time_for_exact_values)) return;
      if (track_precisely_until(extent.degree)) return finish_tracked(Completeness::proved);
    }
    if (finish_exact(basis, exact_time)) return;
    lift_missing_roots(extent,
                       fmt::format("a basis over the rationals counts {} roots", extent.degree.get_str()));
  }

  void finish_counted(const Extent& extent) {
    result_.primes = {counter_.prime()};
    if (paths_ && extent.dimension == 0) {
      paths_->save_count({extent.degree.get_ui(), counter_.prime()});
      // A cheap second prime tells whether the missing roots are multiple, which no tracking would find.
      if (!count_is_cheap()) track_until(extent.degree);
      if (count_is_costly()) track_precisely_until(extent.degree);
      if (certified() == extent.degree) return finish_tracked(Completeness::counted);
    }
    lift_missing_roots(extent, count_text(extent));
  }

  /// Lifts the roots before it seeks a basis over Q, since their length tells whether that is in reach.
  /// Returns whether it has them all.
  bool finish_few(const Extent& extent) {
    lift_missing_roots(extent, count_text(extent));
    if (result_.completeness != Completeness::counted) {
      result_.warnings.clear();
      return false;
    }
    try {
      counter_.wait(0, std::nullopt, nullptr);
      const std::optional<Basis>& basis = counter_.rational();
      if (basis && basis->extent.dimension == 0 && basis->extent.degree == result_.roots.size()) {
        result_.completeness = Completeness::proved;
      } else if (basis) {
        finish_exact(*basis, exact_time);
      }
    } catch (const LimitError&) {
      // Only the higher grade is lost.
    }
    return true;
  }

  [[nodiscard]] std::string count_text(const Extent& extent) const {
    return fmt::format("a basis modulo {} {}", counter_.prime(),
                       extent.dimension == 0 ? "counts " + extent.degree.get_str() + " roots"
                                             : fmt::format("has dimension {}", extent.dimension));
  }

  /// Other primes say whether a count was unlucky, and give the roots that tracking cannot.
  void lift_missing_roots(const Extent& expected, const std::string& expectation) {
    try {
      Budget lifting = search_.budget.within(counter_.allowed());
      const auto find_simple = [&](std::size_t simple) {
        const bool found = paths_ && track_precisely_until(simple);
        lifting = search_.budget.within(counter_.allowed());  // Tracking does not spend its time.
        return found;
      };
      Lifted lifted = lift_roots(
          equations_, find_simple, search_.options.seed + 1, lifting,
          EarlierCount{expected, counter_.rational() ? std::vector<Polynomial>() : counter_.members(),
                       counter_.prime()});
      // A basis over Q outranks any prime.
      if (!counter_.rational() || (lifted.dimension == 0 && lifted.with_multiplicity == expected.degree))
        finish_lifted(std::move(lifted));
    } catch (const LimitError& error) {
      search_.budget.check();
      if (error.limit() == Limit::memory) throw;
    }
    if (result_.completeness == Completeness::counted) return;
    result_.warnings.push_back(fmt::format(
        "{}, but {} were certified and the rest were not reached; --count-time SECONDS allows longer",
        expectation, certified()));
  }

  void finish_lifted(Lifted lifted) {
    RootSet found;
    found.roots = std::move(lifted.roots);
    if (lifted.dimension == 0 && !lifted.has_simple_roots && paths_) {
      if (std::ranges::any_of(found.roots, [&](const Root& root) { return paths_->store().may_hold(root); }))
        return;
      std::ranges::copy(paths_->store().roots(), std::back_inserter(found.roots));
    }
    // Certified roots outrank any prime.
    if (lifted.dimension <= 0 &&
        (found.with_multiplicity() != lifted.with_multiplicity || found.roots.size() < certified()))
      return;
    // On its way to numbers of this length, `std` meets far longer ones.
    constexpr std::size_t long_bits = 500;
    if (lifted.longest_bits > long_bits) counter_.forgo_rationals();
    result_.dimension = lifted.dimension;
    result_.roots = std::move(found.roots);
    result_.primes = std::move(lifted.primes);
    result_.completeness = Completeness::counted;
  }

  const Equations& equations_;
  const Search& search_;
  Counter counter_;
  std::optional<PathSearch> paths_;
  bool resumed_ = false;  ///< Whether the count is from a checkpoint, so that its cost is not known.
  RootSet result_;
};

}  // namespace

RootSet counted_route(const Equations& equations, const Search& search) {
  if (equations.unknowns > most_unknowns_tried) {
    if (const std::optional<LimitError> too_large = announce_size(equations, search.budget))
      throw LimitError(*too_large);
  }
  if (search.options.method == Method::automatic && equations.is_square()) {
    if (std::optional<RootSet> found = roots_by_inversion(equations, few_roots, search))
      return std::move(*found);
  }
  if (!seeks_cheap_grade(equations, search.options)) return CountedRoute(equations, search).run();
  const Integer paths = bezout_number(equations);
  const Budget budget = search.budget.within(paths > easily_counted_paths ? short_try : 2 * patient_try);
  RootSet found = CountedRoute(equations, {search.options, budget, search.checkpoint, search.preview}).run();
  if (found.stopped && found.stopped->limit() == Limit::time && !search.budget.is_over())
    found.stopped = too_many_paths(equations.unknowns, paths);
  return found;
}

}  // namespace triad
