#include "analysis/branches/tracer.hpp"

#include <cmath>

#include "analysis/values.hpp"

namespace triad {
namespace {

constexpr double longest_arc = 0.01;
/// A turn is approached until the step is this short, so that it shares its step with no other event.
constexpr double turning_arc = 1e-3;
/// Branches are followed this share of the range past its ends, to see events that lie on them.
constexpr double overshoot = 1e-6;
constexpr double same_state = 1e-6;

/// For a system, whose variables may have any scales: one over a typical size of each.
dense::Vector reciprocal_sizes(const std::vector<Seed>& seeds, std::size_t unknowns) {
  dense::Vector norms(unknowns, 1);
  for (std::size_t j = 0; j < unknowns; ++j) {
    dense::Vector sizes;
    for (const Seed& seed : seeds) {
      if (std::isnormal(seed.state[j])) sizes.push_back(std::abs(seed.state[j]));
    }
    std::ranges::sort(sizes);
    if (!sizes.empty()) norms[j] = 1 / sizes[sizes.size() * 3 / 4];
  }
  return norms;
}

/// How far the parameter has moved while the state grew a hundredfold; infinite if it has not.
double creep_of(const CurveSystem& system, const std::vector<dense::Vector>& points) {
  constexpr std::size_t points_per_hundredfold = 1000;
  const double size = system.relative_size(points.back());
  for (std::size_t back = 0; size > 100 && back < std::min(points.size(), points_per_hundredfold);
       back += 10) {
    const dense::Vector& earlier = points[points.size() - 1 - back];
    if (system.relative_size(earlier) < size / 100)
      return std::abs(system.parameter(points.back()) - system.parameter(earlier));
  }
  return std::numeric_limits<double>::infinity();
}

}  // namespace

std::vector<Seed> seeds_of(const States& states, std::size_t unknowns, const Rational& value) {
  std::vector<Seed> seeds;
  for (const Root& root : states.found.roots) {
    if (!root.real) continue;
    Seed& seed = seeds.emplace_back(Seed{to_double(value), {}, root.multiplicity == 1});
    for (const Ball& coordinate : to_box(root.enclose(64), 64))
      seed.state.push_back(coordinate.contains_zero() ? 0 : coordinate.approximation().real());
    seed.state.resize(unknowns);
  }
  return seeds;
}

std::vector<Seed> seeds_of(const Result& result, const Rational& value) {
  std::vector<Seed> seeds;
  for (const Solution& solution : result.solutions) {
    if (!solution.real) continue;
    Seed& seed = seeds.emplace_back(Seed{to_double(value), {}, solution.multiplicity == 1});
    std::ranges::transform(solution.values, std::back_inserter(seed.state), &Value::real);
  }
  return seeds;
}

void merge_event(std::vector<Event>& events, const Event& event, double width) {
  const auto is_among = [](double measure, const std::vector<double>& measures, double floor) {
    return std::ranges::any_of(measures, [&](double known) {
      return std::abs(known - measure) <= 1e-3 * (std::abs(known) + std::abs(measure)) + floor;
    });
  };
  const auto same = std::ranges::find_if(events, [&](const Event& known) {
    if (event.minimal_polynomial)
      return known.kind == event.kind && known.value.number == event.value.number &&
             known.minimal_polynomial == event.minimal_polynomial;
    const double gap = std::abs(known.value.real() - event.value.real()) /
                       std::min(width, std::abs(event.value.real()) + 0.1 * width);
    if (event.measures.empty())
      return known.kind == event.kind && gap < 1e-3;  // Infinity is only approached.
    // At a degenerate point, the branches that meet can disagree about its kind.
    const bool one_state = known.kind != EventKind::hopf && event.kind != EventKind::hopf &&
                           is_among(event.measures[0], known.measures, 1e-3);
    return gap < 1e-6 &&
           (known.kind == event.kind || one_state || (known.minimal_polynomial && known.measures.empty()));
  });
  if (same == events.end()) {
    events.push_back(event);
    std::ranges::stable_sort(events, {},
                             [](const Event& known) { return std::pair(known.value.real(), known.kind); });
    return;
  }
  if (same->kind != event.kind && !same->minimal_polynomial) same->kind = EventKind::other;
  for (const double measure : event.measures) {
    if (!is_among(measure, same->measures, 0)) same->measures.push_back(measure);
  }
}

BranchTracer::BranchTracer(const ParameterFamily& family, const std::vector<Seed>& seeds,
                           const Budget& budget)
    : family_(family),
      budget_(budget),
      low_(to_double(family.range().low)),
      high_(to_double(family.range().high)) {
  norms_ = equations_of(family.symbolic()).norms;
  if (norms_.empty()) norms_ = reciprocal_sizes(seeds, family.unknowns());
  const CurveSystem unit(family, {}, norms_, 1);
  std::vector<double> sizes;
  for (const Seed& seed : seeds) {
    if (dense::norm(seed.state) > 0) sizes.push_back(unit.relative_size(seed.state));
  }
  std::ranges::sort(sizes);
  if (!sizes.empty()) floor_ = 0.2 * sizes[sizes.size() / 4];
  add(seeds);
}

const CurveSystem& BranchTracer::system_for(const Seed& seed) {
  const Slice slice = slice_of(family_.pairs(), seed.state);
  std::vector<std::size_t> key;
  for (const RotatingPair& pivot : slice.pivots) key.push_back(pivot.sine);
  return systems_.try_emplace(key, family_, slice, norms_, floor_).first->second;
}

void BranchTracer::add(const std::vector<Seed>& seeds) {
  constexpr std::size_t most_branches = 5000;
  for (const Seed& seed : seeds) {
    if (!seed.simple) continue;
    const CurveSystem& system = system_for(seed);
    std::deque<Vector> starts{system.point_of(seed.state, seed.parameter)};
    for (; !starts.empty(); starts.pop_front()) {
      const Vector start = starts.front();
      if (is_traced(system, start) || !system.is_regular(start)) continue;
      stalled_ = stalled_ || branches_.size() == most_branches;
      if (branches_.size() == most_branches) return;
      std::vector<Vector> points = follow(system, start, -1, starts);
      std::ranges::reverse(points);
      points.pop_back();
      std::ranges::move(follow(system, start, 1, starts), std::back_inserter(points));
      branches_.push_back({&system, std::move(points)});
    }
  }
}

std::optional<dense::Vector> BranchTracer::point_at(const Branch& branch, double parameter) const {
  const CurveSystem& system = *branch.system;
  const auto reached = [&](const Vector& point) { return system.parameter(point) >= parameter; };
  const auto after = std::ranges::find_if(branch.points, reached);
  if (after == branch.points.begin() || after == branch.points.end()) {
    const Vector& end = after == branch.points.end() ? branch.points.back() : *after;
    return std::abs(system.parameter(end) - parameter) < 1e-8 * (high_ - low_) ? std::optional(end)
                                                                               : std::nullopt;
  }
  return system.bisect(*(after - 1), *after, 1e-9, reached).second;
}

bool BranchTracer::is_traced(const CurveSystem& system, const Vector& point) const {
  return std::ranges::any_of(branches_, [&](const Branch& branch) {
    if (branch.system != &system) return false;
    // Bisection is dear, and only a branch that passes nearby needs it.
    const auto after = std::ranges::partition_point(
        branch.points, [&](const Vector& p) { return system.parameter(p) < system.parameter(point); });
    if (system.state_distance(point, after == branch.points.end() ? branch.points.back() : *after) >
        3 * longest_arc)
      return false;
    const std::optional<Vector> there = point_at(branch, system.parameter(point));
    return there && system.state_distance(point, *there) < same_state;
  });
}

std::vector<dense::Vector> BranchTracer::follow(const CurveSystem& system, Vector start, double side,
                                                std::deque<Vector>& beyond) {
  const double end =
      (side > 0 ? high_ : low_) +
      side * overshoot *
          std::min(high_ - low_, low_ * high_ > 0 ? std::abs(side > 0 ? high_ : low_) : high_ - low_);
  const auto has_left = [&](const Vector& point) { return side * (system.parameter(point) - end) >= 0; };
  Vector heading(start.size());
  heading[family_.unknowns()] = side;
  heading = system.tangent(start, heading);
  std::vector<Vector> points{std::move(start)};
  constexpr std::size_t most_points = 50'000;
  for (double arc = longest_arc / 7; !has_left(points.back());) {
    budget_.check();
    const Vector here = points.back();
    // Near infinity the equations are singular to rounding, so a stall or an event there is the same escape.
    const double creep = creep_of(system, points) / (high_ - low_);
    const bool nearly_infinite = creep < 1e-3;
    const bool stuck = arc < 1e-9 || points.size() > most_points;
    if (creep < 1e-7 ||
        (nearly_infinite && (stuck || system.index(here) != system.index(points[points.size() - 2])))) {
      record(system, here, std::nullopt);
      break;
    }
    stalled_ = stalled_ || stuck;
    if (stuck) break;
    const Vector guess = dense::moved(here, arc, heading);
    std::optional<Vector> next = system.correct(guess, heading);
    const Vector next_heading = next ? system.tangent(*next, heading) : heading;
    const bool smooth = next && system.distance(guess, *next) < 0.1 * arc &&
                        system.cosine(*next, heading, next_heading) > 0.97;
    const bool turns =
        smooth && side * system.parameter(next_heading) < -1e-13 * (high_ - low_);  // Beyond noise.
    if (!next || !smooth || (turns && (arc > turning_arc || nearly_infinite))) {
      arc /= 3;
    } else if (turns) {
      points.push_back(turn(system, here, *next));
      // Well past the turn, the next branch is regular and clearly apart from this one.
      if (!has_left(points.back()))
        beyond.push_back(
            system.correct(dense::moved(*next, turning_arc, next_heading), next_heading).value_or(*next));
      break;
    } else {
      if (has_left(*next)) next = system.bisect(here, *next, 1e-9, has_left).second;
      if (!nearly_infinite) find_crossings(system, here, *next);
      points.push_back(std::move(*next));
      heading = next_heading;
      arc = std::min(1.5 * arc, longest_arc);
    }
  }
  return points;
}

dense::Vector BranchTracer::turn(const CurveSystem& system, const Vector& before, const Vector& after) {
  const Vector chord = dense::moved(after, -1, before);
  const bool rising = system.parameter(system.tangent(before, chord)) > 0;
  // The parameter is stationary here, so a coarse bracket gives it to full accuracy.
  const auto [near, far] = system.bisect(before, after, 3e-6, [&](const Vector& point) {
    return (system.parameter(system.tangent(point, chord)) > 0) != rising;
  });
  Vector apex = dense::moved(near, 0.5, dense::moved(far, -1, near));
  // Where a family shrinks to a point, the branch that it joins has the event.
  const bool shrinks = std::ranges::any_of(system.slice().pivots, [&](const RotatingPair& pivot) {
    return before[pivot.cosine] * after[pivot.cosine] < 0;
  });
  // At a fold an eigenvalue changes sign. On the side branch of a pitchfork it only touches zero.
  const auto index_at = [&](const Vector& from, double arc) {
    return system.index(
        system.correct(dense::moved(from, arc, system.tangent(from, chord)), chord).value_or(from));
  };
  const bool folds = (index_at(before, -turning_arc / 10) + index_at(after, turning_arc / 10)) % 2 == 1;
  if (!shrinks) record(system, apex, folds ? EventKind::fold : EventKind::pitchfork);
  return apex;
}

void BranchTracer::find_crossings(const CurveSystem& system, Vector from, const Vector& to) {
  const std::size_t last = system.index(to);
  constexpr int most_per_step = 8;
  for (int found = 0; found < most_per_step; ++found) {
    const std::size_t first = system.index(from);
    if (first == last) return;
    auto [before, after] =
        system.bisect(from, to, 1e-13, [&](const Vector& point) { return system.index(point) != first; });
    const EventKind kind = system.crossing_kind(after);
    if (kind != EventKind::hopf || family_.symbolic().has_dynamics()) record(system, after, kind);
    from = std::move(after);
  }
}

void BranchTracer::record(const CurveSystem& system, const Vector& point, std::optional<EventKind> kind) {
  const double value = system.parameter(point);
  const double width = high_ - low_;
  if (value < low_ - 1e-9 * width || value > high_ + 1e-9 * width) return;
  Event event{floating_value(std::abs(value) < 1e-11 * width && low_ * high_ <= 0 ? 0 : value),
              kind.value_or(EventKind::other),
              {},
              {}};
  if (kind) event.measures.push_back(family_.measure(system.state(point), value));
  merge_event(events_, event, width);
}

std::vector<Curve> BranchTracer::finish() {
  std::vector<std::pair<std::vector<double>, Branch>> keyed;
  for (Branch& branch : branches_) {
    const CurveSystem& system = *branch.system;
    const double first = system.parameter(branch.points.front());
    const double last = system.parameter(branch.points.back());
    if (last <= low_ + 1e-9 * (high_ - low_) || first >= high_ - 1e-9 * (high_ - low_))
      continue;  // It only touches the range.
    std::vector<double> key{std::round(1e5 * (first - low_) / (high_ - low_)),
                            std::round(1e5 * (last - low_) / (high_ - low_))};
    const Vector middle = point_at(branch, first + 0.4321 * (last - first)).value_or(branch.points.front());
    for (const double value : system.state(middle))
      key.push_back(std::round(1e4 * value / (dense::norm(system.state(middle)) + 1e-6 * floor_)));
    key.push_back(dense::norm(system.state(middle)));
    keyed.emplace_back(std::move(key), std::move(branch));
  }
  std::ranges::sort(keyed, {}, &std::pair<std::vector<double>, Branch>::first);
  branches_.clear();
  std::vector<Curve> curves;
  for (auto& [key, branch] : keyed) {
    Curve& curve = curves.emplace_back();
    const std::size_t count = branch.points.size();
    for (std::size_t j = 0; j < count; ++j) {
      const Vector& point = branch.points[j];
      const double value = branch.system->parameter(point);
      curve.push_back(
          {std::clamp(value, low_, high_), family_.measure(branch.system->state(point), value), {}});
      // An end lies on an event, where the count is arbitrary.
      const Vector& inside = branch.points[count < 3 ? j : std::clamp<std::size_t>(j, 1, count - 2)];
      if (family_.symbolic().has_dynamics()) curve.back().unstable = branch.system->index(inside);
    }
    branches_.push_back(std::move(branch));
  }
  return curves;
}

std::vector<std::size_t> BranchTracer::branches_through(const Seed& seed) {
  const CurveSystem& own = system_for(seed);
  const Vector point = own.point_of(seed.state, seed.parameter);
  const bool regular = seed.simple && own.is_regular(point);
  std::vector<std::pair<double, std::size_t>> near;
  for (std::size_t number = 0; number < branches_.size(); ++number) {
    if (regular && branches_[number].system != &own) continue;
    const std::optional<Vector> there = point_at(branches_[number], seed.parameter);
    const double distance = there ? branches_[number].system->state_distance(*there, point) : 1;
    if (distance < 1e-3) near.emplace_back(distance, number);
  }
  if (regular && !near.empty()) return {std::ranges::min(near).second};
  std::vector<std::size_t> numbers;
  numbers.reserve(near.size());
  for (const auto& [distance, number] : near) numbers.push_back(number);
  return numbers;
}

}  // namespace triad
