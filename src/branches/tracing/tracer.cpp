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

/// Whether a branch that ends or turns at one place may do so at an event. Systems can differ in their
/// variables.
bool may_meet(const BranchSystem& system, const Place& place, const BranchSystem& owner, const Place& event) {
  const double slack = system.rules().polishes
                           ? 0
                           : tolerance::meeting_value * system.metric().parameter_size(place.parameter());
  if (std::abs(place.parameter() - event.parameter()) > place.parameter_error + event.parameter_error + slack)
    return false;
  const double within = tolerance::meeting_state + place.state_error + event.state_error;
  if (&system == &owner) return system.state_distance(place.point, event.point) < within;
  return std::abs(system.metric().state.size(place.point) / owner.metric().state.size(event.point) - 1) <
         5 * within;
}

/// Whether a branch grows from turn to turn while those close in on one value, as orbits do near a homoclinic
/// one. It would turn without end.
bool snakes_away(const BranchSystem& system, std::span<const Vector> turns) {
  constexpr std::size_t watched = 4;
  if (system.rules().polishes || turns.size() < watched) return false;
  double swing = std::numeric_limits<double>::infinity();
  for (std::size_t k = turns.size() - watched + 1; k < turns.size(); ++k) {
    const double next = std::abs(turns[k].back() - turns[k - 1].back());
    if (next > swing || system.metric().state.length(turns[k]) < system.metric().state.length(turns[k - 1]))
      return false;
    swing = next;
  }
  return swing < tolerance::settled_swing * system.metric().parameter_size(turns.back().back());
}

/// Towards an end of a branch, a multiplier can tend to 1. It then stays on the side where it was last seen.
std::optional<std::size_t> unstable_at(const Branch& branch, std::size_t node) {
  const auto is_clear = [](const Branch::Node& one) { return !one.is_doubtful && one.drawn.unstable; };
  const auto first = std::ranges::find_if(branch.nodes, is_clear);
  if (first == branch.nodes.end()) return branch.nodes[node].drawn.unstable;
  const auto last = std::find_if(branch.nodes.rbegin(), branch.nodes.rend(), is_clear).base() - 1;
  return std::clamp(branch.nodes.begin() + static_cast<std::ptrdiff_t>(node), first, last)->drawn.unstable;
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
  follow_born();
  return is_regular;
}

bool BranchTracer::add(const Birth& birth) {
  const bool is_new = follow_from(birth);
  follow_born();
  return is_new;
}

void BranchTracer::follow_born() {
  for (; !born_.empty(); born_.pop_front()) follow_from(born_.front());
}

Branch* BranchTracer::new_branch(const BranchSystem& system, std::size_t position, double value) {
  if (branches_.size() < tolerance::most_branches)
    return &*branches_.insert(branches_.begin() + static_cast<std::ptrdiff_t>(position),
                              {&system, {}, {}, numbered_++});
  troubles_.push_back({TracingTrouble::Kind::lost, value});
  return nullptr;
}

bool BranchTracer::follow_from(const Birth& birth) {
  const BranchSystem& system = *birth.system;
  const ArcPoint& first = birth.starts[0];
  if (!birth.origin) return follow_through(system, first.point);
  // So near their birth, points are known less well, and distinct branches are still well apart.
  const Vector& origin = *birth.origin;
  const double within = system.state_distance(first.point, origin) / 30;
  const auto note_birth = [&](const Branch& branch) {
    for (Recorded& event : events_) {
      if (event.system == &system && event.place.point == origin) event.seen_on.insert(branch.number);
    }
  };
  const auto is_known = [&](const ArcPoint& start) {
    const Branch* holder = holder_of(system, start.point, within, birth.parent);
    if (holder != nullptr) note_birth(*holder);
    return holder != nullptr;
  };
  const auto is_outside = [&](const ArcPoint& start) {
    return start.parameter() < low_ || start.parameter() > high_;
  };
  // A branch is known only roughly where it joins another, so its end tells more than its points there.
  const auto has_arrived = [&](const Recorded& event) {
    return birth.is_alone && event.joins && event.system == &system &&
           !event.seen_on.contains(birth.parent.value_or(numbered_)) &&
           may_meet(system, {origin, 0, 0}, system, event.place);
  };
  if (std::ranges::any_of(events_, has_arrived)) return false;
  if (std::ranges::all_of(birth.starts, is_outside) || std::ranges::any_of(birth.starts, is_known))
    return false;

  const std::size_t position = branches_.size();
  Branch* branch = new_branch(system, position, origin.back());
  if (branch == nullptr) return false;
  const auto side_of = [](const ArcPoint& start) { return start.slope() > 0 ? 1.0 : -1.0; };
  const Vector chord = side_of(first) * (first.point - origin);
  Branch::Node& apex = branch->nodes.emplace_back(
      Branch::Node{{origin, chord / system.metric().length(chord, origin)}, {origin.back()}});
  if (birth.starts.size() > 1) apex.drawn = system.describe(family_, origin, origin.back());
  if (birth.starts.size() > 1 && family_.symbolic().has_dynamics())
    apex.drawn.unstable = system.spectrum(birth.starts[first.slope() > 0 ? 0 : 1].point).unstable();
  branch->ends.at(first.slope() > 0 ? 0 : 1) = Place{
      origin, tolerance::resolution * system.metric().parameter_size(origin.back()), tolerance::same_state};
  note_birth(*branch);
  std::vector<WalkEnd> ends;
  for (const ArcPoint& start : birth.starts) ends.push_back(follow_side(*branch, start, side_of(start)));
  for (WalkEnd& end : ends) follow_beyond(system, std::move(end), std::nullopt);
  return true;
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
  const std::size_t position = branches_.size();
  Branch* branch = new_branch(system, position, point.back());
  if (branch == nullptr) return true;
  WalkEnd lower = follow_side(*branch, {start->point, -start->tangent}, -1);
  WalkEnd upper = follow_side(*branch, *start, 1);
  follow_beyond(system, std::move(lower), position);
  follow_beyond(system, std::move(upper), std::nullopt);
  return true;
}

WalkEnd BranchTracer::follow_side(Branch& branch, const ArcPoint& start, double side) {
  const WalkObserver observer{[&](const BranchEvent& event) { record(branch, event); },
                              [&](const TracingTrouble& trouble) { troubles_.push_back(trouble); }};
  WalkEnd end = walk(family_, branch, start, side, observer, budget_);
  branch.ends.at(side > 0 ? 1 : 0) = within_range(branch, end.place);
  return end;
}

void BranchTracer::follow_beyond(const BranchSystem& system, WalkEnd end, std::optional<std::size_t> before) {
  std::vector<Vector> turns;
  while (!end.beyond.empty()) {
    const ArcPoint apex = end.beyond[0];
    turns.push_back(apex.point);
    if (snakes_away(system, turns) && system.may_run_away(apex.point)) {
      troubles_.push_back({TracingTrouble::Kind::runs_away, apex.parameter()});
      return;
    }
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
    if (holder_of(system, probe.point, 0, end.folded) != nullptr || !system.is_regular(probe.point)) return;
    Branch* branch = new_branch(system, before.value_or(branches_.size()), value);
    if (branch == nullptr) return;
    branch->nodes.push_back({{apex.point, side * apex.tangent}, {apex.parameter()}});
    const Place first = end.place;
    end = follow_side(*branch, next, side);
    branch->ends.at(side > 0 ? 0 : 1) = within_range(*branch, first);
  }
}

const Branch* BranchTracer::holder_of(const BranchSystem& system, const Vector& point, double within,
                                      std::optional<std::size_t> except) const {
  const auto holder = std::ranges::find_if(branches_, [&](const Branch& branch) {
    const double margin = tolerance::resolution * system.metric().parameter_size(point.back());
    if (branch.system != &system || branch.number == except ||
        point.back() < branch.nodes.front().parameter() - margin ||
        point.back() > branch.nodes.back().parameter() + margin)
      return false;
    // Locating a value is dear, and only a branch that passes nearby needs it.
    const auto after =
        std::partition_point(branch.nodes.begin(), branch.nodes.end() - 1,
                             [&](const ArcPoint& node) { return node.parameter() < point.back(); });
    if (!system.may_lie_between((after == branch.nodes.begin() ? after : after - 1)->point, after->point,
                                point))
      return false;
    const std::optional<ArcPoint> there = branch.at(point.back());
    return there && system.state_distance(point, there->point) <
                        within + tolerance::same_state + 100 * system.rules().steps.accuracy;
  });
  return holder != branches_.end() ? &*holder : nullptr;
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

void BranchTracer::record(const Branch& branch, const BranchEvent& event) {
  const BranchSystem& system = *branch.system;
  const Place& place = event.place;
  if (place.parameter() < low_ - place.parameter_error || place.parameter() > high_ + place.parameter_error)
    return;
  for (const Birth& birth : event.births) born_.emplace_back(birth).parent = branch.number;
  const auto known = std::ranges::find_if(events_, [&](const Recorded& other) {
    return other.system == &system && other.oscillatory == event.oscillatory &&
           is_same_place(system, other.place, place);
  });
  std::set<std::size_t> seen_on{branch.number};
  if (known != events_.end()) {
    known->seen_on.merge(seen_on);
    const auto doubt = [](const BranchEvent& one) {
      return std::pair(one.is_second_hand, one.place.state_error);
    };
    if (doubt(*known) <= doubt(event)) return;
    seen_on = known->seen_on;
  }
  (known == events_.end() ? events_.emplace_back() : *known) = {event, &system, std::move(seen_on)};
  for (const Vector& tangent : event.tangents) {
    for (const double arc : {-tolerance::switching_arc, tolerance::switching_arc}) {
      const Vector guess = place.point + arc / system.metric().length(tangent, place.point) * tangent;
      if (const std::optional<ArcPoint> start = system.curve().correct(guess, tangent))
        born_.push_back({&system, {*start}, {}});
    }
  }
}

std::vector<BranchTracer::Recorded> BranchTracer::distinct_events() const {
  std::vector<Recorded> distinct = events_;
  std::ranges::stable_sort(distinct, {}, &Recorded::is_second_hand);
  for (auto event = distinct.begin(); event != distinct.end();) {
    const auto gap = [&](const Recorded& other) {
      const bool may_be_same = event->is_second_hand && other.seen_on != event->seen_on &&
                               may_meet(*event->system, event->place, *other.system, other.place);
      return may_be_same ? std::abs(other.place.parameter() - event->place.parameter())
                         : std::numeric_limits<double>::infinity();
    };
    const auto nearest = std::ranges::min_element(distinct.begin(), event, {}, gap);
    const bool is_merged = nearest != event && std::isfinite(gap(*nearest));
    if (is_merged) nearest->seen_on.merge(event->seen_on);
    event = is_merged ? distinct.erase(event) : event + 1;
  }
  return distinct;
}

std::vector<std::size_t> BranchTracer::curves_at(const Recorded& event) const {
  const auto ends_there = [&](const Branch& branch) {
    return std::ranges::any_of(branch.ends, [&](const std::optional<Place>& end) {
      const auto has_it = [&](const Recorded& other) {
        return !other.is_second_hand && other.place.point.size() == end->point.size() &&
               other.place.point == end->point &&
               !(other.system == event.system && is_same_place(*event.system, other.place, event.place));
      };
      return end &&
             (event.is_second_hand || branch.system != event.system ||
              std::ranges::none_of(events_, has_it)) &&
             may_meet(*branch.system, *end, *event.system, event.place);
    });
  };
  std::vector<std::size_t> positions;
  std::size_t position = 0;
  for (const Branch& branch : branches_) {
    if (!is_drawn(branch)) continue;
    if (event.seen_on.contains(branch.number) || ends_there(branch)) positions.push_back(position);
    ++position;
  }
  return positions;
}

std::vector<FollowedEvent> BranchTracer::events() const {
  std::vector<FollowedEvent> found;
  for (const Recorded& event : distinct_events()) {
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
    next.event.branches = curves_at(event);
    if (!std::isinf(place.state_error)) {
      const CurvePoint& state =
          next.event.states.emplace_back(event.system->describe(family_, place.point, value));
      next.event.measures = {state.measure};
      next.event.period = state.period;
    }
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
  CurvePoint point = system.describe(family_, end.point, value);
  point.parameter_uncertainty = end.parameter_error;
  // It may be only the period of an orbit that runs to infinity.
  if (std::isinf(end.state_error) && !point.period) point.measure_uncertainty = end.state_error;
  if (std::isinf(end.state_error) || !system.rules().polishes) return point;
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

/// It is that of the next point, unless the last step of the range holds an event.
std::optional<std::size_t> BranchTracer::unstable_at_end(const Branch& branch, const Branch::Node& node,
                                                         const CurvePoint& end,
                                                         const CurvePoint& next) const {
  const auto lies_between = [&](const Recorded& event) {
    const double value = event.place.parameter();
    return event.seen_on.contains(branch.number) && (value - end.parameter) * (next.parameter - value) > 0 &&
           std::abs(value - end.parameter) > event.place.parameter_error + end.parameter_uncertainty;
  };
  const bool is_cut = node.parameter() <= low_ || node.parameter() >= high_;
  return is_cut && node.drawn.unstable && std::ranges::any_of(events_, lies_between) ? node.drawn.unstable
                                                                                     : next.unstable;
}

std::vector<Curve> BranchTracer::curves() const {
  std::vector<Curve> curves;
  for (const Branch& branch : branches_) {
    if (!is_drawn(branch)) continue;
    Curve& curve = curves.emplace_back(
        1, drawn_end(*branch.system, branch.ends[0].value_or(Place{branch.nodes.front().point})));
    for (std::size_t j = 1; j + 1 < branch.nodes.size(); ++j) {
      if (branch.nodes[j].parameter() > low_ && branch.nodes[j].parameter() < high_)
        curve.emplace_back(branch.nodes[j].drawn).unstable = unstable_at(branch, j);
    }
    curve.push_back(drawn_end(*branch.system, branch.ends[1].value_or(Place{branch.nodes.back().point})));
    for (const auto& [end, next] :
         {std::pair(&curve.front(), curve[1].measure), {&curve.back(), curve[curve.size() - 2].measure}}) {
      const double least = tolerance::unpolished_measure * std::max(std::abs(end->measure), std::abs(next));
      if (!branch.system->rules().polishes)
        end->measure_uncertainty = std::max(end->measure_uncertainty, least);
    }
    // An end may lie on an event, where the count is arbitrary.
    if (curve.size() == 2)
      curve[1].unstable = std::max(branch.nodes[(branch.nodes.size() - 1) / 2].drawn.unstable,
                                   branch.nodes[branch.nodes.size() / 2].drawn.unstable);
    curve.front().unstable = unstable_at_end(branch, branch.nodes.front(), curve.front(), curve[1]);
    curve.back().unstable =
        unstable_at_end(branch, branch.nodes.back(), curve.back(), curve[curve.size() - 2]);
  }
  return curves;
}

std::vector<TracingTrouble> BranchTracer::troubles() const {
  // A branch that is known to pass through another's event does come close to a singular state.
  const auto is_unexplained = [&](const TracingTrouble& trouble) {
    return trouble.kind != TracingTrouble::Kind::near_singular ||
           std::ranges::none_of(events_, [&](const Recorded& event) {
             return event.seen_on.size() > 1 &&
                    std::abs(event.place.parameter() - trouble.parameter) <
                        tolerance::meeting_value * event.system->metric().parameter_size(trouble.parameter);
           });
  };
  std::vector<TracingTrouble> left;
  std::ranges::copy_if(troubles_, std::back_inserter(left), is_unexplained);
  return left;
}

std::vector<BranchLabel> BranchTracer::labels() const {
  std::vector<BranchLabel> labels;
  for (const Branch& branch : branches_) {
    if (is_drawn(branch)) labels.push_back(branch.system->label(branch.nodes[branch.nodes.size() / 2].point));
  }
  return labels;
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
