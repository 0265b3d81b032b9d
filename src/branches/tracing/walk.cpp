#include "branches/tracing/walk.hpp"

#include <fmt/format.h>

#include "nonlinear/tolerances.hpp"
#include "support/parallel.hpp"

namespace triad {
namespace {

class Walk {
 public:
  Walk(const ParameterFamily& family, Branch& branch, double side, const WalkObserver& observer,
       const Budget& budget)
      : family_(family), branch_(branch), side_(side), observer_(observer), budget_(budget) {
    const double limit = to_double(side > 0 ? family.range().high : family.range().low);
    limit_ = limit + side * tolerance::overshoot * system_.metric().parameter_size(limit);
  }

  WalkEnd run(const ArcPoint& start) {
    last_ = {start, system_.spectrum(start.point)};
    if (branch_.nodes.empty() || newest().point != start.point)
      keep(last_, drawn(last_), last_.spectrum.is_doubtful);
    std::optional<WalkEnd> end;
    while (!end) {
      try {
        end = follow_stretch();
      } catch (const EigenvaluesUnsettled&) {
        // The other branches, and the events so far, are still worth following.
        end = WalkEnd{lost_at(last_.point, TracingTrouble::Kind::unsettled)};
      }
      budget_.report({fmt::format("following the branch, at {} = {:.6g}, steps", family_.range().name,
                                  last_.parameter()),
                      branch_.nodes.size(),
                      branch_.nodes.size(),
                      {}});
    }
    return std::move(*end);
  }

 private:
  [[nodiscard]] const Branch::Node& newest(std::size_t back = 0) const {
    return branch_.nodes[side_ > 0 ? branch_.nodes.size() - 1 - back : back];
  }
  [[nodiscard]] double parameter_size() const { return system_.metric().parameter_size(last_.parameter()); }
  [[nodiscard]] bool has_left(const ArcPoint& here) const { return side_ * (here.parameter() - limit_) >= 0; }
  [[nodiscard]] bool has_turned(const ArcPoint& here) const {
    return side_ * here.slope() < -rules_.level_tangent * system_.metric().parameter_size(here.parameter());
  }

  [[nodiscard]] CurvePoint drawn(const Sample& here) const {
    CurvePoint point = system_.describe(family_, here.point, here.parameter());
    if (family_.symbolic().has_dynamics()) point.unstable = here.spectrum.unstable();
    return point;
  }

  void keep(const ArcPoint& here, CurvePoint point, bool is_doubtful = false) {
    branch_.nodes.insert(side_ > 0 ? branch_.nodes.end() : branch_.nodes.begin(),
                         {{here.point, side_ * here.tangent}, std::move(point), is_doubtful});
  }

  /// Returns how far the parameter has moved while the state grew by the escape factor; infinity if it has
  /// not.
  [[nodiscard]] double creep() const {
    constexpr std::size_t look_back = 1000;
    const std::size_t stride = rules_.polishes ? 10 : 1;
    const Metric& metric = system_.metric().state;
    const double smaller = metric.length(last_.point) / rules_.escape_growth;
    for (std::size_t back = 0;
         smaller > rules_.usual_size && back < std::min(branch_.nodes.size(), look_back); back += stride) {
      if (metric.length(newest(back).point) < smaller)
        return std::abs(last_.parameter() - newest(back).parameter());
    }
    return std::numeric_limits<double>::infinity();
  }

  [[nodiscard]] WalkEnd escape() const {
    const Place place{last_.point, creep() + tolerance::resolution * parameter_size(),
                      std::numeric_limits<double>::infinity()};
    if (rules_.polishes) observer_.on_event({place, other_event("a state runs to infinity")});
    if (!rules_.polishes) observer_.on_trouble({TracingTrouble::Kind::runs_away, place.parameter()});
    return {place};
  }

  [[nodiscard]] Place lost_at(const Vector& point,
                              TracingTrouble::Kind kind = TracingTrouble::Kind::lost) const {
    observer_.on_trouble({kind, point.back()});
    return {point, tolerance::turning_arc * parameter_size(), tolerance::degenerate_state};
  }

  [[nodiscard]] double ending_arc() const { return rules_.steps.first() / 3; }

  /// The parameter is stationary where a curve ceases, so it moves half as far as its slope says.
  WalkEnd cease(double way) {
    ArcPoint end{last_.point + way * last_.tangent, last_.tangent};
    const double rest = way * last_.slope() / 2;
    end.point.back() -= rest;
    keep(end, {end.parameter()});
    return {{end.point, std::abs(rest) / 4, way}};
  }

  /// Takes steps as far as a turn, the end of the range or a failure, and at most so many.
  std::vector<Sample> steps_ahead(std::size_t most) {
    std::vector<Sample> ahead{last_};
    while (ahead.size() <= most && !has_left(ahead.back()) &&
           (ahead.size() == 1 || !has_turned(ahead.back()))) {
      if (slow_steps_ > 0) --slow_steps_;
      if (slow_steps_ > 0) step_ = std::min(step_, slow_step_);
      const double way = system_.way_to_end(ahead.back());
      if (way < ending_arc()) break;
      step_ = std::min(step_, 0.6 * way);
      std::optional<ArcPoint> next = system_.curve().advance(ahead.back(), step_);
      if (!next) break;
      const double length = system_.metric().distance(ahead.back().point, next->point);
      if (rules_.polishes && has_turned(*next) && length > tolerance::turning_arc) {
        step_ = length / 3;
        continue;
      }
      if (!has_turned(*next) && has_left(*next)) {
        next = system_.curve().passage(ahead.back(), *next, limit_);
        next->point.back() = limit_;
      }
      ahead.push_back({*next});
    }
    return ahead;
  }

  /// Steps come one by one, and spectra several at a time. Returns the end, if this stretch reaches it.
  std::optional<WalkEnd> follow_stretch() {
    if (has_left(last_))
      return WalkEnd{{last_.point, tolerance::resolution * parameter_size(), tolerance::resolution}};
    // Near infinity the equations are singular to rounding, so a stall or an event there is the same escape.
    const bool nearly_infinite = rules_.polishes && creep() < tolerance::slow_creep * parameter_size();
    std::vector<Sample> ahead = steps_ahead(rules_.polishes ? 1 : 2 * budget_.jobs());
    const std::size_t count = ahead.size() - 1;
    if (const double way = count == 0 ? system_.way_to_end(last_) : 1; way < ending_arc()) return cease(way);
    if (count == 0) return nearly_infinite ? escape() : WalkEnd{lost_at(last_.point)};
    std::vector<CurvePoint> points(count);
    std::vector<StepEvents> found(count);
    parallel_for(count, budget_, [&](std::size_t k) {
      ahead[k + 1].spectrum = system_.spectrum(ahead[k + 1].point);
      points[k] = drawn(ahead[k + 1]);
    });
    if (nearly_infinite &&
        (has_turned(ahead[1]) || ahead[1].spectrum.unstable() != last_.spectrum.unstable()))
      return escape();
    parallel_for(nearly_infinite ? 0 : count, budget_, [&](std::size_t k) {
      found[k] = find_events(system_, ahead[k], ahead[k + 1], has_turned(ahead[k + 1]));
    });
    for (std::size_t k = 0; k < count; ++k) {
      if (!rules_.polishes && must_retake(ahead[k + 1], found[k])) break;
      for (const BranchEvent& event : found[k].events) observer_.on_event(event);
      if (found[k].apex) return turn_back(*found[k].apex, found[k].turn, ahead[k + 1]);
      keep(ahead[k + 1], std::move(points[k]), ahead[k + 1].spectrum.is_doubtful);
      last_ = std::move(ahead[k + 1]);
      if (creep() < rules_.settled_creep * parameter_size() && system_.may_run_away(last_.point))
        return escape();
      if (branch_.nodes.size() > rules_.most_points)
        return nearly_infinite ? escape() : WalkEnd{lost_at(last_.point)};
    }
    return std::nullopt;
  }

  /// A step may have changed branch if its event is blurred, or if an eigenvalue was due to pass zero and did
  /// not.
  bool must_retake(const Sample& next, const StepEvents& found) {
    const double length = system_.metric().distance(last_.point, next.point);
    const double way = std::abs(next.parameter() - last_.parameter());
    const bool is_quiet = found.events.empty() && !found.turn;
    const bool bounces = is_quiet && last_.spectrum.modulus(0) < decline_ * way;
    const bool is_blurred =
        std::ranges::any_of(found.events, &BranchEvent::is_blurred) || (found.turn && found.turn->is_blurred);
    if ((is_blurred && length > tolerance::shortest_for_blur) ||
        (bounces && length > tolerance::shortest_for_bounce)) {
      step_ = slow_step_ = length / 8;
      slow_steps_ = 13;
      return true;
    }
    // A pair that was due to reach the axis may have crossed it and come back.
    if (is_quiet && last_.spectrum.pair_gap() < pair_decline_ * way && length > rules_.steps.longest / 4) {
      step_ = slow_step_ = length / 3;
      slow_steps_ = 4;
      return true;
    }
    pair_decline_ = is_quiet && way > 0 ? (last_.spectrum.pair_gap() - next.spectrum.pair_gap()) / way : 0;
    if (bounces) observer_.on_trouble({TracingTrouble::Kind::near_singular, last_.parameter()});
    decline_ = is_quiet && way > 0 ? (last_.spectrum.modulus(0) - next.spectrum.modulus(0)) / way : 0;
    return false;
  }

  WalkEnd turn_back(ArcPoint apex, const std::optional<BranchEvent>& event, const ArcPoint& next) {
    if (event && !(event->joins && event->has_shrunk)) observer_.on_event(*event);
    const bool is_near =
        event && system_.metric().distance(apex.point, event->place.point) < rules_.steps.longest;
    WalkEnd end{is_near ? event->place : lost_at(apex.point)};
    apex.point = end.place.point;
    keep(apex, {apex.parameter()});
    if (!event || !event->joins) end.beyond = {apex, next};
    if (event && event->naming.kind == EventKind::cycle_fold) end.folded = branch_.number;
    return end;
  }

  const ParameterFamily& family_;
  Branch& branch_;
  double side_;
  const WalkObserver& observer_;
  const Budget& budget_;
  const BranchSystem& system_ = *branch_.system;
  const TracingRules& rules_ = system_.rules();
  /// This lies just beyond the range, so that events on its end are seen.
  double limit_;
  Sample last_;
  double step_ = rules_.steps.first();
  double slow_step_ = 0;
  std::size_t slow_steps_ = 0;
  /// This is how fast the eigenvalue nearest zero came nearer in the last step. It is against the parameter,
  /// in which that is linear right up to a pitchfork.
  double decline_ = 0;
  /// The same for the complex pair nearest the imaginary axis.
  double pair_decline_ = 0;
};

}  // namespace

std::string TracingTrouble::text(const std::string& name) const {
  constexpr std::array causes{
      "the branch could not be followed beyond",
      "the branch comes close to a singular state, and may be another beyond",
      "the state seems to run to infinity near", "no branch was seen to leave the event at",
      "the Krylov iteration for the leading eigenvalues stalled, so the branch was left at"};
  return fmt::format("{} {} = {:.6g}", causes.at(static_cast<std::size_t>(kind)), name, parameter);
}

std::optional<ArcPoint> Branch::at(double parameter) const {
  const auto after =
      std::ranges::find_if(nodes, [&](const Node& node) { return node.parameter() >= parameter; });
  if (after != nodes.begin() && after != nodes.end())
    return system->curve().passage(*(after - 1), *after, parameter);
  const ArcPoint& end = after == nodes.end() ? nodes.back() : *after;
  const double gap = std::abs(end.parameter() - parameter) / system->metric().parameter_size(parameter);
  return gap < tolerance::resolution ? std::optional(end) : std::nullopt;
}

WalkEnd walk(const ParameterFamily& family, Branch& branch, const ArcPoint& start, double side,
             const WalkObserver& observer, const Budget& budget) {
  return Walk(family, branch, side, observer, budget).run(start);
}

}  // namespace triad
