#include "roots/real/real_route.hpp"

#include <cmath>

#include "algebra/conserved_forms.hpp"
#include "proof/squares/checker.hpp"
#include "roots/real/finder.hpp"
#include "roots/real/geometry.hpp"
#include "roots/real/scheduler.hpp"
#include "roots/real/splitting.hpp"
#include "support/parallel.hpp"

namespace triad::sos {
namespace {

/// Without any other bound, the list is proved to this many times the height of the highest root found.
constexpr double generosity = 4;
/// The last shell ends this far above the bound, and above any root near that.
constexpr double headroom = 1.02;
/// Failed attempts are given about this much time, within the two counts. Then regions are left open.
constexpr Seconds time_for_failures{60};
constexpr double fewest_failures = 12;
constexpr double most_failures = 200;
/// Splitting by roots and by scale also ends, however the roots lie.
constexpr std::size_t most_regions = 5000;

/// The equations, and their combinations with linear multipliers that are still quadratic, such as the
/// balance of energy. Each is scaled so that doubles can hold it.
std::vector<std::vector<Polynomial>> consequences_of(const Statement& statement) {
  const std::vector<Polynomial>& equations = statement.equations;
  std::vector<std::vector<Polynomial>> all(equations.size(), std::vector<Polynomial>(equations.size()));
  for (std::size_t i = 0; i < equations.size(); ++i) all[i][i] = 1;
  std::ranges::move(conserving_multipliers(equations, statement.unknowns), std::back_inserter(all));
  for (std::vector<Polynomial>& multipliers : all) {
    Polynomial sum;
    for (std::size_t i = 0; i < equations.size(); ++i) sum += multipliers[i] * equations[i];
    const Gaussian factor(normalising_factor(sum));
    for (Polynomial& multiplier : multipliers) multiplier = multiplier * factor;
  }
  return all;
}

/// The least number of the form 1, 2 or 5 times a power of ten that is not below a positive one.
Rational round_up(double level) {
  if (!std::isnormal(level)) throw lapack::Breakdown();
  Rational power = 1;
  while (power > level) power /= 10;
  while (power * 10 <= level) power *= 10;
  for (const int digit : {1, 2, 5}) {
    if (power * digit >= level) return power * digit;
  }
  return power * 10;
}

bool share_a_root(const CheckedRegion& a, const CheckedRegion& b) {
  const std::vector<Box> none;
  const std::vector<Box> others = b.roots().value_or(none);
  return std::ranges::any_of(a.roots().value_or(none), [&](const Box& root) {
    return std::ranges::any_of(others, [&](const Box& other) { return boxes_overlap(root, other); });
  });
}

class Prover {
 public:
  Prover(const Statement& statement, const Equations& equations, const RealRequest& request,
         const Search& search)
      : statement_(statement),
        request_(request),
        search_(search),
        cost_(cost_of(statement)),
        proof_{consequences_of(statement), {}, {}},
        checker_(statement, proof_.consequences),
        geometry_(statement, checker_.consequences()),
        finder_(statement, equations, geometry_),
        failures_left_(std::clamp(time_for_failures / cost_.region_time(), fewest_failures, most_failures)) {}

  RealList run() {
    std::optional<LimitError> stopped;
    try {
      find_roots_and_bounds();
      if (request_.wants_proof) pending_.push_back({{std::nullopt, last_top()}, {}});
      do {
        for (plan(); !pending_.empty(); plan()) attempt_pending();
      } while (reopen_shared_roots());
    } catch (const LimitError& error) {
      stopped = error;
    } catch (const lapack::Breakdown&) {
      // Doubles cannot hold the problem. What is pending stays open.
    }
    reopen_shared_roots();
    for (Region& region : pending_)
      leave_open(std::move(region), stopped ? Gap::Cause::stopped : Gap::Cause::resistant);
    RealList list = conclude();
    list.stopped = stopped;
    return list;
  }

 private:
  struct Settled {
    CheckedRegion checked;
    std::optional<Identity> identity;
    Gap::Cause cause = Gap::Cause::resistant;
  };

  /// The unknowns of a root, which speeds may follow, in the geometry's coordinates.
  [[nodiscard]] Vector point_of(const Box& root) const {
    Vector x(statement_.unknowns);
    for (std::size_t j = 0; j < x.size(); ++j) x[j] = root[j].approximation().real();
    return geometry_.from_original(x);
  }

  [[nodiscard]] double highest_root() const {
    double highest = 0;
    for (const Vector& point : finder_.points()) highest = std::max(highest, point.squaredNorm());
    return highest;
  }

  void find_roots_and_bounds() {
    const Budget& budget = search_.budget;
    std::vector<Vector> known;
    known.reserve(request_.known.size());
    for (const Root& root : request_.known) known.push_back(point_of(to_box(root.enclose(64), 64)));
    for (const std::vector<double>& point : request_.likely) known.push_back(geometry_.from_original(point));
    finder_.add(known, budget);
    double radius = 4 * finder_.typical_radius();
    proof_.outer = find_outer_bound(geometry_, radius, budget);
    try {
      if (proof_.outer) checker_.check(*proof_.outer);
    } catch (const Refuted&) {
      proof_.outer.reset();
    }
    wanted_ = request_.bound;
    if (proof_.outer && !(wanted_ && *wanted_ < proof_.outer->level)) wanted_ = proof_.outer->level;
    floor_ = 1e-6 * radius * radius;
    if (wanted_ && geometry_.height_of(*wanted_) > 0) radius = std::sqrt(geometry_.height_of(*wanted_));
    floor_ = std::min(floor_, 1e-4 * radius * radius);
    if (wanted_) return;
    const double highest = highest_root();
    wanted_ = round_up(geometry_.level_of(highest > floor_ ? generosity * highest : radius * radius));
  }

  [[nodiscard]] Rational last_top() const {
    std::vector<double> heights = finder_.doubtful_heights();
    for (const Vector& point : finder_.points()) heights.push_back(point.squaredNorm());
    std::ranges::sort(heights);
    double top = headroom * std::max(geometry_.height_of(wanted_.value_or(0)), floor_);
    for (const double height : heights) {
      if (height < headroom * top) top = std::max(top, headroom * height);
    }
    return geometry_.level_above(top, (headroom - 1) * top / 2);
  }

  [[nodiscard]] Cost cost_in(const Region& region) const {
    return {Relaxation::size_for(geometry_.classes_in(region))};
  }

  /// A cut that breaks a symmetry doubles the moments.
  [[nodiscard]] bool can_afford_asymmetry(const Region& region) const {
    const Cost cost{2 * cost_in(region).moments};
    return cost.region_time() <= time_for_failures && cost.regions_at_once(search_.budget) > 0;
  }

  void leave_open(Region region, Gap::Cause cause) {
    settled_.push_back({CheckedRegion(std::move(region)), std::nullopt, cause});
  }

  /// Splits the pending regions until each is fit for an attempt.
  void plan() {
    for (std::size_t k = 0; k < pending_.size();) {
      search_.budget.check();
      const Region& region = pending_[k];
      const auto doubt = std::ranges::find_if(finder_.doubtful_heights(), [&](double height) {
        return height <= geometry_.height_of(region.shell.top) &&
               (!region.shell.bottom || height >= geometry_.height_of(*region.shell.bottom));
      });
      const bool singular = doubt != finder_.doubtful_heights().end();
      const bool needless = region.shell.bottom >= wanted_;
      const bool hopeless = failures_left_ <= 0 || pending_.size() + settled_.size() > most_regions;
      std::vector<Region> parts;
      if (!needless && !hopeless) {
        parts = singular ? split_about(geometry_, region, *doubt, floor_)
                         : split_by_roots(geometry_, region, geometry_.inside(region, finder_.points()));
      }
      if (parts.empty() && !singular && !needless && !hopeless) {
        ++k;
        continue;
      }
      if (parts.empty() && !needless)
        leave_open(region, singular ? Gap::Cause::singular : Gap::Cause::resistant);
      const auto place = pending_.erase(pending_.begin() + static_cast<std::ptrdiff_t>(k));
      pending_.insert(place, parts.begin(), parts.end());
    }
  }

  void attempt_pending() {
    std::vector<Setting> settings;
    Cost largest;
    for (const Region& region : pending_) {
      largest.moments = std::max(largest.moments, cost_in(region).moments);
      settings.push_back(geometry_.setting_of(region, finder_.points()));
      settings.back().seed = search_.options.seed;
    }
    std::vector<std::optional<Outcome>> outcomes;
    try {
      attempt_all(std::move(settings), outcomes, largest, search_);
    } catch (const LimitError&) {
      settle_proved(outcomes, search_.budget.unlimited());
      throw;
    }
    settle_proved(outcomes, search_.budget.unlimited());
    std::vector<Region> next;
    for (std::size_t k = 0; k < pending_.size(); ++k)
      std::ranges::move(after_failure(pending_[k], outcomes[k].value_or(Outcome())),
                        std::back_inserter(next));
    pending_ = std::move(next);
  }

  /// Takes out the pending regions whose identities hold, with their outcomes.
  void settle_proved(std::vector<std::optional<Outcome>>& outcomes, const Budget& budget) {
    std::vector<std::optional<Settled>> proved(outcomes.size());
    parallel_for(outcomes.size(), budget, [&](std::size_t k) {
      std::optional<Outcome>& outcome = outcomes[k];
      if (!outcome || !outcome->identity) return;
      Identity identity = std::move(*outcome->identity);
      identity.frame = geometry_.frame_of(pending_[k].shell).plain();
      try {
        CheckedRegion checked = checker_.check(pending_[k], identity);
        proved[k] = Settled{std::move(checked), std::move(identity)};
      } catch (const Refuted&) {
        // It counts as a failed attempt.
      }
    });
    for (std::size_t k = proved.size(); k-- > 0;) {
      std::optional<Settled>& settled = proved[k];
      if (!settled) continue;
      // An image of the centre may be a root of another orbit.
      std::vector<Vector> points;
      for (const Box& root : settled->checked.roots().value_or(std::vector<Box>()))
        points.push_back(point_of(root));
      finder_.add(points, budget);
      settled_.push_back(std::move(*settled));
      pending_.erase(pending_.begin() + static_cast<std::ptrdiff_t>(k));
      outcomes.erase(outcomes.begin() + static_cast<std::ptrdiff_t>(k));
    }
  }

  /// A root that was found only after a cut may lie on it, and so be in the identities of both sides. Their
  /// shells are then made one, to be cut again. Returns whether that happened.
  bool reopen_shared_roots() {
    std::optional<Shell> whole;
    for (std::size_t a = 0; a < settled_.size(); ++a) {
      for (std::size_t b = 0; b < a; ++b) {
        if (!share_a_root(settled_[a].checked, settled_[b].checked)) continue;
        for (const Shell& shell : {settled_[a].checked.region().shell, settled_[b].checked.region().shell})
          whole =
              whole ? Shell{std::min(whole->bottom, shell.bottom), std::max(whole->top, shell.top)} : shell;
      }
    }
    if (!whole) return false;
    const auto is_within = [&](const Region& region) {
      return region.shell.bottom >= whole->bottom && region.shell.top <= whole->top;
    };
    std::erase_if(settled_, [&](const Settled& part) { return is_within(part.checked.region()); });
    std::erase_if(pending_, is_within);
    pending_.push_back({*whole, {}});
    failures_left_ -= fewest_failures / 3;
    return true;
  }

  /// The regions to try in the place of one that failed.
  std::vector<Region> after_failure(const Region& region, Outcome outcome) {
    std::vector<Vector> points;
    for (const Vector& root : outcome.new_roots)
      points.emplace_back(root * std::sqrt(geometry_.height_of(region.shell.top)));
    const std::size_t roots_before = finder_.points().size();
    const bool learnt = finder_.add(points, search_.budget.unlimited());
    // Simple roots are finitely many, so finding one need not count against the failures.
    if (finder_.points().size() == roots_before)
      failures_left_ -= (1 + static_cast<double>(region.cuts.size()) / 4) *
                        std::sqrt(cost_in(region).region_time() / cost_.region_time());
    if (learnt) return {region};
    const std::vector<Vector> roots = geometry_.inside(region, finder_.points());
    if (!roots.empty() && !can_afford_asymmetry(region)) outcome.widest = Dense();
    std::vector<Region> parts = split_by_obstacle(geometry_, region, roots, outcome);
    if (parts.empty()) leave_open(region, Gap::Cause::resistant);
    return parts;
  }

  /// Whether the certified roots include all those that the verdict allows up to its level. They are
  /// distinct, so it is enough that as many lie there.
  [[nodiscard]] bool lists_all(const std::vector<Root>& roots, const Verdict& verdict,
                               const Rational& level) const {
    std::vector<Box> boxes;
    boxes.reserve(roots.size());
    for (const Root& root : roots) boxes.push_back(to_box(root.enclose(checking_bits), checking_bits));
    return fewest_within(statement_, boxes, level) >= most_within(statement_, verdict.roots, level);
  }

  RealList conclude() {
    std::ranges::stable_sort(settled_, {},
                             [](const Settled& part) { return part.checked.region().shell.top; });
    RealList list;
    list.roots = finder_.roots();
    std::vector<CheckedRegion> regions;
    for (Settled& part : settled_) {
      const Shell& shell = part.checked.region().shell;
      if (!part.identity) add_gap(list.gaps, {shell, part.cause});
      regions.push_back(part.checked);
      proof_.pieces.push_back({part.checked.region(), std::move(part.identity)});
    }
    const Verdict verdict = checker_.conclude(regions, proof_.outer);
    if (verdict.complete_to && wanted_ && lists_all(list.roots, verdict, *verdict.complete_to)) {
      list.everywhere = verdict.everywhere;
      list.complete_to = std::min(*verdict.complete_to, *wanted_);
      list.enclosed = most_within(statement_, verdict.roots, *list.complete_to);
    }
    if (!proof_.outer) list.unexamined_above = wanted_;
    list.proof = std::move(proof_);
    return list;
  }

  static void add_gap(std::vector<Gap>& gaps, const Gap& gap) {
    if (gaps.empty() || gaps.back().shell.top < gap.shell.bottom) return gaps.push_back(gap);
    gaps.back().shell.top = gap.shell.top;
    gaps.back().cause = std::min(gaps.back().cause, gap.cause);
  }

  const Statement& statement_;
  const RealRequest& request_;
  const Search& search_;
  Cost cost_;
  Proof proof_;
  Checker checker_;
  Geometry geometry_;
  Finder finder_;
  double failures_left_;
  std::optional<Rational> wanted_;
  /// A height that is small for this problem.
  double floor_ = 0;
  std::vector<Region> pending_;
  std::vector<Settled> settled_;
};

}  // namespace

RealList real_route(const Statement& statement, const Equations& equations, const RealRequest& request,
                    const Search& search) {
  const lapack::OwnThreads own_threads;
  try {
    return Prover(statement, equations, request, search).run();
  } catch (const lapack::Breakdown&) {
    return {};
  }
}

}  // namespace triad::sos
