#include "roots/real/prover.hpp"

#include <fmt/format.h>

#include <cmath>
#include <deque>

#include "algebra/conserved_forms.hpp"
#include "proof/squares/checker.hpp"
#include "proof/statement.hpp"
#include "roots/real/finder.hpp"
#include "roots/real/geometry.hpp"
#include "roots/real/levels.hpp"
#include "roots/real/records.hpp"
#include "roots/real/scheduler.hpp"
#include "roots/real/shortening.hpp"
#include "roots/real/splitting.hpp"

namespace triad::sos {
namespace {

/// The last shell ends this far above the bound, and above any root near that.
constexpr double headroom = 1.02;
/// Failed attempts are given about this much time, within the two counts. Then regions are left open.
constexpr Seconds time_for_failures{60};
constexpr double fewest_failures = 12;
constexpr double most_failures = 200;
/// The first-order solver gives up where a cut is cheaper than going on, so its failures are routine.
constexpr double first_order_failures_per_orbit = 3;
/// A success earns back this share of a failure. So cutting goes on for longer where it leads somewhere.
constexpr double refund = 0.75;
/// Where so many cuts have not helped, a root may be nearly multiple. That needs the accuracy of interior
/// points, if a region then takes no longer than this.
constexpr std::size_t cuts_before_interior_points = 4;
constexpr Seconds time_for_interior_points{3};
/// Splitting by roots and by scale also ends, however the roots lie.
constexpr std::size_t most_regions = 5000;

/// The equations, and their combinations with linear multipliers that are still quadratic, such as the
/// balance of energy. Each is scaled so that doubles can hold it.
std::vector<std::vector<Polynomial>> consequences_of(const Statement& statement, const Budget& budget) {
  const std::vector<Polynomial>& equations = statement.equations;
  std::vector<std::vector<Polynomial>> all(equations.size(), std::vector<Polynomial>(equations.size()));
  for (std::size_t i = 0; i < equations.size(); ++i) all[i][i] = 1;
  try {
    budget.check();
    std::ranges::move(conserving_multipliers(equations, statement.unknowns), std::back_inserter(all));
  } catch (const LimitError&) {
    // They take seconds, and a run that is stopped needs none to list its roots.
  }
  for (std::vector<Polynomial>& multipliers : all) {
    Polynomial sum;
    for (std::size_t i = 0; i < equations.size(); ++i) sum += multipliers[i] * equations[i];
    const Gaussian factor(normalising_factor(sum));
    for (Polynomial& multiplier : multipliers) multiplier = multiplier * factor;
  }
  return all;
}

/// Deep failures count for more, since they are the less likely to lead anywhere.
double weight_of(const Region& region) {
  return 1 + static_cast<double>(region.cuts.size()) / 4;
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
  Prover(const Restated& restated, const Equations& equations, const RealRequest& request,
         const Search& search)
      : restated_(restated),
        statement_(restated.statement()),
        request_(request),
        search_(search),
        cost_(cost_of(statement_)),
        proof_{consequences_of(statement_, search.budget), {}, {}, {}},
        checker_(statement_, proof_.consequences),
        geometry_(statement_, checker_.consequences()),
        levels_(restated),
        finder_(restated, equations, geometry_),
        failures_left_(std::clamp(time_for_failures / cost_.region_time(), fewest_failures, most_failures)) {}

  RealList run() {
    std::optional<LimitError> stopped;
    try {
      find_roots_and_bounds();
      if (request_.wants_proof) pending_.push_back({{std::nullopt, last_top()}, {}});
      plan();
      if (cost_.is_first_order)
        failures_left_ += first_order_failures_per_orbit * static_cast<double>(pending_.size());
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

  /// The unknowns of a root, which names may follow, in the geometry's coordinates.
  [[nodiscard]] Vector point_of(const Box& root) const {
    Vector x(restated_.original().unknowns);
    for (std::size_t j = 0; j < x.size(); ++j) x[j] = root[j].approximation().real();
    return finder_.point_of(x);
  }

  void find_roots_and_bounds() {
    const Budget& budget = search_.budget;
    std::vector<Vector> known;
    known.reserve(request_.likely.size());
    for (const std::vector<double>& point : request_.likely) known.push_back(finder_.point_of(point));
    finder_.add(known, budget.unlimited());
    budget.check();
    double radius = 4 * finder_.typical_radius();
    proof_.outer = find_outer_bound(geometry_, radius, budget);
    try {
      if (proof_.outer) checker_.check(*proof_.outer);
    } catch (const Refuted&) {
      proof_.outer.reset();
    }
    asked_ = request_.bound;
    if (asked_) wanted_ = restated_.new_level(*asked_);
    if (proof_.outer && !(wanted_ && *wanted_ < proof_.outer->level)) wanted_ = proof_.outer->level;
    floor_ = 1e-6 * radius * radius;
    if (wanted_ && geometry_.height_of(*wanted_) > 0) radius = std::sqrt(geometry_.height_of(*wanted_));
    floor_ = std::min(floor_, 1e-4 * radius * radius);
    if (wanted_) return;
    std::vector<Vector> roots;
    for (const Vector& point : finder_.points()) {
      if (point.squaredNorm() > floor_) roots.push_back(finder_.unknowns_of(point));
    }
    asked_ = roots.empty() ? levels_.beyond({finder_.units()}, 4) : levels_.beyond(roots, 2);
    wanted_ = restated_.new_level(*asked_);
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
    const double moments = moment_count(geometry_.classes_in(region));
    const Cost accurate{moments, false};
    const bool is_stubborn = region.cuts.size() >= cuts_before_interior_points;
    return is_stubborn && accurate.region_time() <= time_for_interior_points && can_afford(accurate)
               ? accurate
               : quickest_cost(moments);
  }

  [[nodiscard]] bool can_afford(const Cost& cost) const {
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
                         : split_by_roots(geometry_, region, geometry_.inside(region, finder_.points()),
                                          cost_.is_first_order);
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

  /// That of the last failure which held the region, if there was one.
  [[nodiscard]] Dense frame_for(const Region& region) const {
    for (const auto& [parent, frame] : learnt_) {
      if (parent.shell.bottom <= region.shell.bottom && region.shell.top <= parent.shell.top &&
          std::ranges::mismatch(parent.cuts, region.cuts).in1 == parent.cuts.end())
        return dilation(geometry_.unknowns(), std::sqrt(geometry_.height_of(parent.shell.top) /
                                                        geometry_.height_of(region.shell.top))) *
               frame;
    }
    return geometry_.first_frame(region, finder_.points());
  }

  void attempt_pending() {
    const std::string occasion = fmt::format("{} {} {} {} ", fingerprint_of(statement_), search_.options.seed,
                                             round_++, finder_.points().size());
    std::vector<Task> tasks;
    Cost largest;
    for (const Region& region : pending_) {
      Setting setting = geometry_.setting_of(region, finder_.points());
      setting.seed = search_.options.seed;
      const Cost cost = cost_in(region);
      if (cost.is_first_order) setting.frame = frame_for(region);
      if (cost.region_bytes() > largest.region_bytes()) largest = cost;
      tasks.push_back({std::move(setting), key_of(region, occasion)});
    }
    std::vector<Outcome> outcomes(tasks.size());
    std::vector<std::optional<Settled>> proved(tasks.size());
    const auto receive = [&](std::size_t k, Outcome& outcome) {
      if (outcome.identity) proved[k] = checked(pending_[k], *outcome.identity);
      if (!outcome.identity) outcomes[k] = outcome;
    };
    try {
      attempt_all(std::move(tasks), receive, largest, search_);
    } catch (const LimitError&) {
      settle(proved, outcomes);
      throw;
    }
    settle(proved, outcomes);
    std::vector<Region> next;
    for (std::size_t k = 0; k < pending_.size(); ++k)
      std::ranges::move(after_failure(pending_[k], std::move(outcomes[k])), std::back_inserter(next));
    pending_ = std::move(next);
  }

  /// Gives the identity its frame, and as few digits as will do. Nothing if it does not hold.
  [[nodiscard]] std::optional<Settled> checked(const Region& region, Identity& identity) const {
    if (identity.frame.rows() == 0) identity.frame = geometry_.frame_of(region.shell).plain();
    std::optional<CheckedRegion> holds = shorten_and_check(checker_, region, identity);
    if (!holds) return std::nullopt;
    return Settled{std::move(*holds), identity};
  }

  /// Takes out the pending regions that are proved, with their outcomes.
  void settle(std::vector<std::optional<Settled>>& proved, std::vector<Outcome>& outcomes) {
    for (std::size_t k = proved.size(); k-- > 0;) {
      std::optional<Settled>& settled = proved[k];
      if (!settled) continue;
      // An image of the centre may be a root of another orbit.
      std::vector<Vector> points;
      for (const Box& root : settled->checked.roots().value_or(std::vector<Box>()))
        points.push_back(point_of(root));
      finder_.add(points, search_.budget.unlimited());
      settled_.push_back(std::move(*settled));
      failures_left_ += refund * weight_of(pending_[k]);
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
    if (outcome.frame.rows() > 0) learnt_.emplace_front(region, outcome.frame);
    std::vector<Vector> points;
    for (const Vector& root : outcome.new_roots)
      points.emplace_back(root * std::sqrt(geometry_.height_of(region.shell.top)));
    const std::size_t roots_before = finder_.points().size();
    const bool learnt = finder_.add(points, search_.budget.unlimited());
    // Simple roots are finitely many, so finding one need not count against the failures.
    if (finder_.points().size() == roots_before)
      failures_left_ -= weight_of(region) * std::sqrt(cost_in(region).region_time() / cost_.region_time());
    if (learnt) return {region};
    const std::vector<Vector> roots = geometry_.inside(region, finder_.points());
    // A cut that breaks a symmetry doubles the moments.
    if (!roots.empty() && !can_afford({2 * cost_in(region).moments, false}))
      outcome.obstacle.widest = Dense();
    std::vector<Region> parts = split_by_obstacle(geometry_, region, roots, outcome.obstacle);
    if (parts.empty()) leave_open(region, Gap::Cause::resistant);
    return parts;
  }

  RealList conclude() {
    std::ranges::stable_sort(settled_, {},
                             [](const Settled& part) { return part.checked.region().shell.top; });
    RealList list;
    list.roots = finder_.roots();
    std::vector<CheckedRegion> regions;
    for (Settled& part : settled_) {
      const Shell& shell = part.checked.region().shell;
      if (!part.identity) add_gap(list.gaps, {levels_.original_shell(shell), part.cause});
      regions.push_back(part.checked);
      proof_.pieces.push_back({part.checked.region(), std::move(part.identity)});
    }
    Verdict verdict = checker_.conclude(regions, proof_.outer);
    list.boxes = std::move(verdict.roots);
    for (Box& box : list.boxes) box.resize(restated_.original().unknowns);
    if (verdict.complete_to && wanted_) {
      list.everywhere = verdict.everywhere;
      list.complete_to = levels_.claim(std::min(*verdict.complete_to, *wanted_), asked_, list.everywhere);
      list.covered = std::max(list.complete_to, levels_.within(*verdict.complete_to)).value_or(0);
    }
    if (!proof_.outer) list.unexamined_above = asked_;
    list.proof = std::move(proof_);
    return list;
  }

  static void add_gap(std::vector<Gap>& gaps, const Gap& gap) {
    if (gaps.empty() || gaps.back().shell.top < gap.shell.bottom) return gaps.push_back(gap);
    gaps.back().shell.top = gap.shell.top;
    gaps.back().cause = std::min(gaps.back().cause, gap.cause);
  }

  const Restated& restated_;
  const Statement& statement_;
  const RealRequest& request_;
  const Search& search_;
  Cost cost_;
  Proof proof_;
  Checker checker_;
  Geometry geometry_;
  Levels levels_;
  Finder finder_;
  double failures_left_;
  /// The bound that was given or chosen, in the original measure.
  std::optional<Rational> asked_;
  std::optional<Rational> wanted_;
  unsigned round_ = 0;
  /// A height that is small for this problem.
  double floor_ = 0;
  std::vector<Region> pending_;
  std::vector<Settled> settled_;
  /// Regions that failed, the latest first, with their last frames.
  std::deque<std::pair<Region, Dense>> learnt_;
};

}  // namespace

RealList prove_list(const Statement& statement, const std::optional<Restatement>& restatement,
                    const Equations& equations, const RealRequest& request, const Search& search) {
  try {
    const Restated restated(statement, restatement);
    RealList list = Prover(restated, equations, request, search).run();
    list.proof.restatement = restatement;
    return list;
  } catch (const lapack::Breakdown&) {
    return {};
  }
}

}  // namespace triad::sos
