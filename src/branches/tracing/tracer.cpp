#include "branches/tracing/tracer.hpp"

#include "nonlinear/tolerances.hpp"
#include "results/values.hpp"

namespace triad {
namespace {

bool is_same_place(const BranchSystem& system, const Place& a, const Place& b) {
  return std::abs(a.parameter() - b.parameter()) <= a.parameter_error + b.parameter_error &&
         std::isinf(a.state_error) == std::isinf(b.state_error) &&
         system.state_distance(a.point, b.point) <= 3 * (a.state_error + b.state_error);
}

}  // namespace

BranchTracer::BranchTracer(const ParameterFamily& family, SystemChoice system_for, const Budget& budget)
    : family_(family),
      system_for_(std::move(system_for)),
      budget_(budget),
      low_(to_double(family.range().low)),
      high_(to_double(family.range().high)) {}

bool BranchTracer::add(const Seed& seed) {
  const BranchSystem& system = system_for_(seed);
  const bool is_regular = follow_through(system, system.point_of(seed.state, seed.parameter));
  for (; !born_.empty(); born_.pop_front()) follow_through(system, born_.front());
  return is_regular;
}

bool BranchTracer::follow_through(const BranchSystem& system, const Vector& point) {
  if (point.back() < low_ || point.back() > high_ || is_traced(system, point)) return true;
  const std::optional<ArcPoint> start =
      system.is_regular(point) ? system.curve().start(point, 1) : std::nullopt;
  if (!start) return false;
  // A seed of a problem with rounded constants can lie a little off the curve.
  if (system.state_distance(point, start->point) > tolerance::same_state / 2 &&
      is_traced(system, start->point))
    return true;
  if (branches_.size() >= tolerance::most_branches) {
    troubles_.push_back({TracingTrouble::Kind::lost, point.back()});
    return true;
  }
  const std::size_t position = branches_.size();
  Branch& branch = branches_.emplace_back(Branch{&system});
  WalkEnd lower = follow_side(branch, {start->point, -start->tangent}, -1);
  WalkEnd upper = follow_side(branch, *start, 1);
  follow_beyond(system, std::move(lower), position);
  follow_beyond(system, std::move(upper), std::nullopt);
  return true;
}

WalkEnd BranchTracer::follow_side(Branch& branch, const ArcPoint& start, double side) {
  const WalkObserver observer{[&](const BranchEvent& event) { record(*branch.system, event); },
                              [&](const TracingTrouble& trouble) { troubles_.push_back(trouble); }};
  WalkEnd end = walk(family_, branch, start, side, observer, budget_);
  branch.ends.at(side > 0 ? 1 : 0) = within_range(branch, end.place);
  return end;
}

void BranchTracer::follow_beyond(const BranchSystem& system, WalkEnd end, std::optional<std::size_t> before) {
  while (!end.beyond.empty() && branches_.size() < tolerance::most_branches) {
    const ArcPoint apex = end.beyond[0];
    const ArcPoint next = end.beyond[1];
    const double side = next.slope() > 0 ? 1 : -1;
    // Well past the turn, the next curve is regular and clearly apart from the last.
    ArcPoint probe = system.curve()
                         .correct(next.point + tolerance::turning_arc * next.tangent, next.tangent)
                         .value_or(next);
    const double value = std::clamp(probe.parameter(), low_, high_);
    if (side * (value - apex.parameter()) <= (value == probe.parameter() ? 0 : end.place.parameter_error))
      return;
    if (value != probe.parameter()) probe = system.curve().passage(apex, probe, value);
    if (is_traced(system, probe.point) || !system.is_regular(probe.point)) return;
    Branch& branch = *branches_.insert(branches_.begin() + before.value_or(branches_.size()),
                                       {&system, {{{apex.point, side * apex.tangent}, {apex.parameter()}}}});
    const Place first = end.place;
    end = follow_side(branch, next, side);
    branch.ends.at(side > 0 ? 0 : 1) = within_range(branch, first);
  }
}

bool BranchTracer::is_traced(const BranchSystem& system, const Vector& point) const {
  return std::ranges::any_of(branches_, [&](const Branch& branch) {
    if (branch.system != &system) return false;
    // Locating a value is dear, and only a branch that passes nearby needs it.
    const auto after = std::ranges::partition_point(
        branch.nodes, [&](const ArcPoint& node) { return node.parameter() < point.back(); });
    if (system.state_distance(point, (after == branch.nodes.end() ? branch.nodes.back() : *after).point) >
        3 * system.rules().steps.longest)
      return false;
    const std::optional<ArcPoint> there = branch.at(point.back());
    return there && system.state_distance(point, there->point) <
                        tolerance::same_state + 100 * system.rules().steps.accuracy;
  });
}

Place BranchTracer::within_range(const Branch& branch, const Place& end) const {
  const double value = std::clamp(end.parameter(), low_, high_);
  if (std::abs(value - end.parameter()) <= end.parameter_error) return end;
  Vector near = branch.at(value).value_or(ArcPoint{end.point}).point;
  near.back() = value;
  const std::optional<ArcPoint> exact =
      branch.system->is_regular(near) ? branch.system->curve().start(near, 1) : std::nullopt;
  return exact ? Place{exact->point, 0, tolerance::resolution} : Place{near, 0, tolerance::same_state};
}

void BranchTracer::record(const BranchSystem& system, const BranchEvent& event) {
  const Place& place = event.place;
  if (place.parameter() < low_ - place.parameter_error || place.parameter() > high_ + place.parameter_error)
    return;
  const auto known = std::ranges::find_if(events_, [&](const Recorded& other) {
    return other.system == &system && other.oscillatory == event.oscillatory &&
           is_same_place(system, other.place, place);
  });
  if (known != events_.end() && known->place.state_error <= place.state_error) return;
  (known == events_.end() ? events_.emplace_back() : *known) = {event, &system};
  for (const Vector& tangent : event.tangents) {
    for (const double arc : {-tolerance::switching_arc, tolerance::switching_arc}) {
      const Vector guess = place.point + arc / system.metric().length(tangent, place.point) * tangent;
      if (const std::optional<ArcPoint> start = system.curve().correct(guess, tangent))
        born_.push_back(start->point);
    }
  }
}

std::vector<FollowedEvent> BranchTracer::events() const {
  std::vector<FollowedEvent> found;
  for (const Recorded& event : events_) {
    const Place& place = event.place;
    const auto shares_place_with = [&](EventKind kind) {
      return std::ranges::any_of(events_, [&](const Recorded& other) {
        return other.system == event.system && other.naming.kind == kind &&
               is_same_place(*event.system, other.place, place);
      });
    };
    // A slice that fixes fewer phases has fewer speeds.
    const auto is_joined = [&](const Recorded& other) {
      return other.place.point.size() < place.point.size() &&
             std::abs(other.place.parameter() - place.parameter()) <=
                 other.place.parameter_error + place.parameter_error;
    };
    if ((event.has_shrunk && std::ranges::any_of(events_, is_joined)) ||
        (event.oscillatory && shares_place_with(EventKind::fold)))
      continue;
    const Naming naming = event.naming.kind == EventKind::fold && shares_place_with(EventKind::hopf)
                              ? fold_with_pair()
                              : event.naming;
    const double value = std::abs(place.parameter()) <= place.parameter_error ? 0 : place.parameter();
    FollowedEvent& next = found.emplace_back();
    next.event = {floating_value(value),
                  naming.kind,
                  {},
                  {},
                  naming.reason,
                  place.parameter_error + std::abs(value - place.parameter())};
    next.oscillatory = event.oscillatory;
    if (!std::isinf(place.state_error))
      next.event.measures.push_back(family_.measure(event.system->state_of(place.point), value));
    if (event.hides_branches)
      next.neighbourhood = tolerance::neighbourhood * event.system->metric().parameter_size(value);
  }
  std::ranges::stable_sort(found, {},
                           [](const FollowedEvent& followed) { return followed.event.uncertainty; });
  return found;
}

CurvePoint BranchTracer::drawn_end(const BranchSystem& system, const Place& end) const {
  const double value = std::clamp(end.parameter(), low_, high_);
  const Vector state = system.state_of(end.point);
  CurvePoint point{value, family_.measure(state, value), {}, end.parameter_error, 0, state.list()};
  if (std::isinf(end.state_error) || !system.rules().polishes) {
    point.measure_uncertainty = std::isinf(end.state_error)
                                    ? end.state_error
                                    : tolerance::unpolished_measure * std::abs(point.measure);
    return point;
  }
  const Vector sizes = system.metric().sizes(end.point);
  for (std::size_t j = 0; j < state.size(); ++j) {
    Vector moved = state;
    moved[j] += std::copysign(end.state_error * sizes[j], end.point[j]);
    point.measure_uncertainty += std::abs(family_.measure(moved, value) - point.measure);
  }
  return point;
}

/// A curve that only touches the range is not drawn.
bool BranchTracer::is_drawn(const Branch& branch) const {
  const auto error = [&](std::size_t end) {
    return branch.ends.at(end) ? branch.ends.at(end)->parameter_error : 0;
  };
  return branch.nodes.size() > 1 && branch.nodes.back().parameter() > low_ + error(1) &&
         branch.nodes.front().parameter() < high_ - error(0);
}

std::vector<Curve> BranchTracer::curves() const {
  std::vector<Curve> curves;
  for (const Branch& branch : branches_) {
    if (!is_drawn(branch)) continue;
    Curve& curve = curves.emplace_back(
        1, drawn_end(*branch.system, branch.ends[0].value_or(Place{branch.nodes.front().point})));
    for (std::size_t j = 1; j + 1 < branch.nodes.size(); ++j) {
      if (branch.nodes[j].parameter() > low_ && branch.nodes[j].parameter() < high_)
        curve.push_back(branch.nodes[j].drawn);
    }
    curve.push_back(drawn_end(*branch.system, branch.ends[1].value_or(Place{branch.nodes.back().point})));
    // An end may lie on an event, where the count is arbitrary.
    if (curve.size() == 2)
      curve[1].unstable = std::max(branch.nodes[(branch.nodes.size() - 1) / 2].drawn.unstable,
                                   branch.nodes[branch.nodes.size() / 2].drawn.unstable);
    curve.front().unstable = curve[1].unstable;
    curve.back().unstable = curve[curve.size() - 2].unstable;
  }
  return curves;
}

void BranchTracer::sort() {
  std::erase_if(branches_, [&](const Branch& branch) { return !is_drawn(branch); });
  std::multimap<std::vector<double>, const Branch*> sorted;
  for (const Branch& branch : branches_) {
    const double first = std::max(low_, branch.nodes.front().parameter());
    const double last = std::min(high_, branch.nodes.back().parameter());
    std::vector<double> key{std::round((first - low_) / (high_ - low_) / tolerance::sorted_ends),
                            std::round((last - low_) / (high_ - low_) / tolerance::sorted_ends)};
    constexpr double no_round_share = 0.4321;
    const Vector middle = branch.system->state_of(
        branch.at(std::lerp(first, last, no_round_share)).value_or(branch.nodes.front()).point);
    for (const double value : middle)
      key.push_back(
          std::round(value / (middle.norm() + tolerance::same_state * branch.system->metric().state.floor) /
                     tolerance::sorted_states));
    key.push_back(middle.norm());
    sorted.emplace(std::move(key), &branch);
  }
  std::vector<Branch> ordered;
  for (const auto& [key, branch] : sorted) ordered.push_back(*branch);
  branches_ = std::move(ordered);
}

std::vector<std::size_t> BranchTracer::branches_through(const Seed& seed) const {
  const BranchSystem& own = system_for_(seed);
  const Vector point = own.point_of(seed.state, seed.parameter);
  const bool regular = seed.simple && own.is_regular(point);
  std::vector<std::size_t> numbers;
  double nearest = tolerance::through_state;
  for (std::size_t number = 0; number < branches_.size(); ++number) {
    if (regular && branches_[number].system != &own) continue;
    const std::optional<ArcPoint> there = branches_[number].at(seed.parameter);
    const double distance = there ? branches_[number].system->state_distance(there->point, point) : 1;
    if (!(distance < nearest)) continue;
    if (regular) std::tie(nearest, numbers) = std::pair(distance, std::vector<std::size_t>());
    numbers.push_back(number);
  }
  return numbers;
}

}  // namespace triad
