#include "branches/tracing/tracer.hpp"

#include <cmath>

#include "nonlinear/tolerances.hpp"
#include "results/values.hpp"

namespace triad {
namespace {

constexpr double unbounded = std::numeric_limits<double>::infinity();

/// How far the parameter has moved while the state grew by the escape factor; infinite if it has not.
double creep_of(const CurveSystem& system, const std::vector<dense::Vector>& points) {
  constexpr std::size_t look_back = 1000;
  constexpr std::size_t stride = 10;
  const double smaller = system.relative_size(points.back()) / tolerance::escape_growth;
  for (std::size_t back = 0; smaller > 1 && back < std::min(points.size(), look_back); back += stride) {
    const dense::Vector& earlier = points[points.size() - 1 - back];
    if (system.relative_size(earlier) < smaller)
      return std::abs(system.parameter(points.back()) - system.parameter(earlier));
  }
  return unbounded;
}

Landmark regular_landmark(const CurveSystem& system, const dense::Vector& point, double state_error) {
  return {point, tolerance::resolution * system.parameter_size(system.parameter(point)), state_error};
}

bool is_same_place(const CurveSystem& system, const Landmark& a, const Landmark& b) {
  return std::abs(system.parameter(a.point) - system.parameter(b.point)) <=
             a.parameter_error + b.parameter_error &&
         std::isinf(a.state_error) == std::isinf(b.state_error) &&
         system.state_distance(a.point, b.point) <= 3 * (a.state_error + b.state_error);
}

}  // namespace

BranchTracer::BranchTracer(const ParameterFamily& family, Scales scales, const Budget& budget)
    : family_(family),
      budget_(budget),
      low_(to_double(family.range().low)),
      high_(to_double(family.range().high)),
      scales_(std::move(scales)) {}

BranchTracer::Sheet& BranchTracer::sheet_for(const Seed& seed) {
  const Slice slice = slice_of(family_.pairs(), seed.state);
  std::vector<std::size_t> key;
  for (const RotatingPair& pivot : slice.pivots) key.push_back(pivot.sine);
  return sheets_.try_emplace(key, family_, slice, scales_).first->second;
}

bool BranchTracer::is_in_range(double value, double error) const {
  return value >= low_ - error && value <= high_ + error;
}

void BranchTracer::add(std::vector<Seed> seeds) {
  // Routes list the same states in different orders.
  std::ranges::sort(seeds, {}, [](const Seed& seed) { return std::tie(seed.parameter, seed.state); });
  for (const Seed& seed : seeds) {
    if (!seed.simple) continue;
    Sheet& sheet = sheet_for(seed);
    const CurveSystem& system = sheet.system;
    for (sheet.starts = {system.point_of(seed.state, seed.parameter)}; !sheet.starts.empty();
         sheet.starts.pop_front()) {
      const Vector start = sheet.starts.front();
      if (!is_in_range(system.parameter(start), 0) || is_traced(system, start) || !system.is_regular(start))
        continue;
      stalled_ = stalled_ || branches_.size() == tolerance::most_branches;
      if (branches_.size() == tolerance::most_branches) return;
      std::vector<Vector> points{start};
      std::vector<Vector> rising{start};
      std::array ends{follow(sheet, points, -1), follow(sheet, rising, 1)};
      std::ranges::reverse(points);
      points.insert(points.end(), rising.begin() + 1, rising.end());
      branches_.push_back({&system, std::move(points), std::move(ends)});
    }
  }
}

std::optional<dense::Vector> BranchTracer::point_at(const Branch& branch, double parameter) const {
  const CurveSystem& system = *branch.system;
  const auto reached = [&](const Vector& point) { return system.parameter(point) >= parameter; };
  const auto after = std::ranges::find_if(branch.points, reached);
  if (after == branch.points.begin() || after == branch.points.end()) {
    const Vector& end = after == branch.points.end() ? branch.points.back() : *after;
    const double gap = std::abs(system.parameter(end) - parameter) / system.parameter_size(parameter);
    return gap < tolerance::resolution ? std::optional(end) : std::nullopt;
  }
  return system.bisect(*(after - 1), *after, tolerance::resolution, reached).second;
}

bool BranchTracer::is_traced(const CurveSystem& system, const Vector& point) const {
  return std::ranges::any_of(branches_, [&](const Branch& branch) {
    if (branch.system != &system) return false;
    // Bisection is dear, and only a branch that passes nearby needs it.
    const auto after = std::ranges::partition_point(
        branch.points, [&](const Vector& p) { return system.parameter(p) < system.parameter(point); });
    if (system.state_distance(point, after == branch.points.end() ? branch.points.back() : *after) >
        3 * tolerance::longest_arc)
      return false;
    const std::optional<Vector> there = point_at(branch, system.parameter(point));
    return there && system.state_distance(point, *there) < tolerance::same_state;
  });
}

Landmark BranchTracer::follow(Sheet& sheet, std::vector<Vector>& points, double side) {
  const CurveSystem& system = sheet.system;
  const double limit = side > 0 ? high_ : low_;
  const double end = limit + side * tolerance::overshoot * system.parameter_size(limit);
  const auto has_left = [&](const Vector& point) { return side * (system.parameter(point) - end) >= 0; };
  const auto sample = [&](const Vector& point) { return Sample{point, system.spectrum(point)}; };
  Sample here = sample(points.back());
  Vector heading(here.point.size());
  heading[family_.unknowns()] = side;
  heading = system.tangent(here.point, heading);
  bool index_changed = false;
  for (double arc = tolerance::first_arc; !has_left(here.point);) {
    budget_.check();
    const double size = system.parameter_size(system.parameter(here.point));
    // Near infinity the equations are singular to rounding, so a stall or an event there is the same escape.
    const double creep = creep_of(system, points);
    const bool nearly_infinite = creep < tolerance::slow_creep * size;
    const bool stuck = arc < tolerance::shortest_arc || points.size() > tolerance::most_points;
    if (creep < tolerance::settled_creep * size || (nearly_infinite && (stuck || index_changed))) {
      Landmark last{here.point, creep + tolerance::resolution * size, unbounded};
      record(sheet, {last, other_event("a state runs to infinity")});
      return last;
    }
    if (stuck) return lose_branch(system, here.point);
    const Vector guess = dense::moved(here.point, arc, heading);
    std::optional<Vector> next = system.correct(guess, heading);
    const Vector next_heading = next ? system.tangent(*next, heading) : heading;
    const bool smooth = next && system.distance(guess, *next) < tolerance::largest_correction * arc &&
                        system.cosine(*next, heading, next_heading) > tolerance::smallest_cosine;
    const bool turns = smooth && side * system.parameter(next_heading) < -tolerance::level_tangent * size;
    if (!next || !smooth || (turns && (arc > tolerance::turning_arc || nearly_infinite))) {
      arc /= 3;
      continue;
    }
    if (!turns && has_left(*next))
      next = system.bisect(here.point, *next, tolerance::resolution, has_left).second;
    Sample there = sample(*next);
    int allowance = nearly_infinite ? 0 : tolerance::most_spectra_per_step;
    find_crossings(sheet, here, there, heading, allowance);
    if (turns) {
      Landmark apex = turn(sheet, here.point, there.point);
      points.push_back(apex.point);
      // Well past the turn, the next branch is regular and clearly apart from this one.
      const Vector beyond = dense::moved(there.point, tolerance::turning_arc, next_heading);
      sheet.starts.push_back(system.correct(beyond, next_heading).value_or(there.point));
      return apex;
    }
    index_changed = here.spectrum.unstable() != there.spectrum.unstable();
    here = std::move(there);
    points.push_back(here.point);
    heading = next_heading;
    arc = std::min(1.5 * arc, tolerance::longest_arc);
  }
  return regular_landmark(system, here.point, tolerance::resolution);
}

Landmark BranchTracer::turn(Sheet& sheet, const Vector& before, const Vector& after) {
  const CurveSystem& system = sheet.system;
  const Vector chord = dense::moved(after, -1, before);
  const bool rising = system.parameter(system.tangent(before, chord)) > 0;
  const auto [near, far] = system.bisect(before, after, tolerance::turn_resolution, [&](const Vector& point) {
    return (system.parameter(system.tangent(point, chord)) > 0) != rising;
  });
  const Vector apex = dense::moved(near, 0.5, dense::moved(far, -1, near));
  // Where a family shrinks to a point, the branch that it joins has the event.
  const bool shrinks = std::ranges::any_of(system.slice().pivots, [&](const RotatingPair& pivot) {
    return before[pivot.cosine] * after[pivot.cosine] < 0;
  });
  if (shrinks) return regular_landmark(system, apex, tolerance::turn_resolution);
  const std::optional<Sighting> found = sheet.examiner.steady(apex, chord, true);
  if (found) record(sheet, *found);
  if (found && system.distance(apex, found->place.point) < tolerance::longest_arc) return found->place;
  return lose_branch(system, apex);
}

Landmark BranchTracer::lose_branch(const CurveSystem& system, const Vector& point) {
  stalled_ = true;
  return {point, tolerance::turning_arc * system.parameter_size(system.parameter(point)),
          tolerance::degenerate_state};
}

void BranchTracer::find_crossings(Sheet& sheet, const Sample& from, const Sample& to, const Vector& heading,
                                  int& allowance) {
  std::vector<std::complex<double>> crossing = from.spectrum.crossing_to(to.spectrum);
  if (crossing.empty() || --allowance < 0) return;
  budget_.check();
  const Vector middle = sheet.system.middle(from.point, to.point);
  if (sheet.system.distance(from.point, to.point) > tolerance::resolution) {
    const Sample half{middle, sheet.system.spectrum(middle)};
    find_crossings(sheet, from, half, heading, allowance);
    find_crossings(sheet, half, to, heading, allowance);
    return;
  }
  std::vector<double> examined;
  for (const std::complex<double> value : crossing) {
    const double blur = tolerance::oscillation_ratio * std::abs(value.real()) + to.spectrum.noise;
    const double frequency = std::abs(value.imag()) > blur ? std::abs(value.imag()) : 0;
    const auto is_same = [&](double known) { return std::abs(known - frequency) <= blur; };
    if (std::ranges::any_of(examined, is_same) || (frequency > 0 && !family_.symbolic().has_dynamics()))
      continue;
    examined.push_back(frequency);
    if (const std::optional<Sighting> found = frequency > 0
                                                  ? sheet.examiner.oscillatory(middle, heading, frequency)
                                                  : sheet.examiner.steady(middle, heading, false))
      record(sheet, *found);
  }
}

void BranchTracer::record(Sheet& sheet, const Sighting& sighting) {
  const CurveSystem& system = sheet.system;
  const Landmark& place = sighting.place;
  if (!is_in_range(system.parameter(place.point), place.parameter_error)) return;
  const auto known = std::ranges::find_if(sheet.sightings, [&](const Sighting& other) {
    return other.oscillatory == sighting.oscillatory && is_same_place(system, other.place, place);
  });
  if (known == sheet.sightings.end()) {
    sheet.sightings.push_back(sighting);
  } else if (place.state_error < known->place.state_error) {
    *known = sighting;
  } else {
    return;
  }
  for (const Vector& tangent : sighting.tangents) {
    const double length = std::sqrt(system.cosine(place.point, tangent, tangent));
    for (const double arc : {-tolerance::switching_arc, tolerance::switching_arc}) {
      if (std::optional<Vector> start =
              system.correct(dense::moved(place.point, arc / length, tangent), tangent))
        sheet.starts.push_back(std::move(*start));
    }
  }
}

/// Where a family shrinks to a point, the branch that it joins has the event.
bool BranchTracer::belongs_to_another_sheet(const Sheet& sheet, const Sighting& sighting) const {
  const Landmark& place = sighting.place;
  const Vector sizes = sheet.system.sizes(place.point);
  const auto has_shrunk = [&](const RotatingPair& pivot) {
    return std::abs(place.point[pivot.cosine]) <= place.state_error * sizes[pivot.cosine];
  };
  if (sighting.naming.kind != EventKind::other ||
      std::ranges::none_of(sheet.system.slice().pivots, has_shrunk))
    return false;
  return std::ranges::any_of(sheets_, [&](const auto& entry) {
    const Sheet& other = entry.second;
    return other.system.slice().pivots.size() < sheet.system.slice().pivots.size() &&
           std::ranges::any_of(other.sightings, [&](const Sighting& seen) {
             return std::abs(other.system.parameter(seen.place.point) -
                             sheet.system.parameter(place.point)) <=
                    seen.place.parameter_error + place.parameter_error;
           });
  });
}

std::vector<FollowedEvent> BranchTracer::events() const {
  std::vector<FollowedEvent> found;
  for (const auto& [key, sheet] : sheets_) {
    for (const Sighting& sighting : sheet.sightings) {
      const Landmark& place = sighting.place;
      const auto shares_place_with = [&, &own = sheet](EventKind kind) {
        return std::ranges::any_of(own.sightings, [&](const Sighting& other) {
          return other.naming.kind == kind && is_same_place(own.system, other.place, place);
        });
      };
      if (belongs_to_another_sheet(sheet, sighting)) continue;
      if (sighting.oscillatory && shares_place_with(EventKind::fold)) continue;
      const Naming naming = sighting.naming.kind == EventKind::fold && shares_place_with(EventKind::hopf)
                                ? fold_with_pair()
                                : sighting.naming;
      double value = sheet.system.parameter(place.point);
      const double error =
          place.parameter_error + (std::abs(value) <= place.parameter_error ? std::abs(value) : 0);
      if (std::abs(value) <= place.parameter_error) value = 0;
      FollowedEvent& next = found.emplace_back();
      next.event = {floating_value(value), naming.kind, {}, {}, naming.reason, error};
      next.oscillatory = sighting.oscillatory;
      if (!std::isinf(place.state_error))
        next.event.measures.push_back(family_.measure(sheet.system.state(place.point), value));
      if (sighting.hides_branches)
        next.neighbourhood = tolerance::neighbourhood * sheet.system.parameter_size(value);
    }
  }
  std::ranges::stable_sort(found, {},
                           [](const FollowedEvent& followed) { return followed.event.uncertainty; });
  return found;
}

Landmark BranchTracer::cut_to_range(const Branch& branch, std::size_t end) const {
  const CurveSystem& system = *branch.system;
  const Landmark& last = branch.ends.at(end);
  const double value = std::clamp(system.parameter(last.point), low_, high_);
  if (std::abs(value - system.parameter(last.point)) <= last.parameter_error) return last;
  const Vector near = point_at(branch, value).value_or(last.point);
  const std::optional<Vector> there = system.is_regular(near) ? system.correct_at(near, value) : std::nullopt;
  Landmark cut{there.value_or(near), 0, there ? tolerance::resolution : tolerance::same_state};
  cut.point[family_.unknowns()] = value;
  return cut;
}

Curve BranchTracer::curve_of(const Branch& branch) const {
  const CurveSystem& system = *branch.system;
  const auto drawn = [&](const Vector& point) {
    const double value = std::clamp(system.parameter(point), low_, high_);
    return CurvePoint{value, family_.measure(system.state(point), value), {}};
  };
  const auto end_point = [&](const Landmark& end) {
    CurvePoint point = drawn(end.point);
    point.parameter_uncertainty = end.parameter_error;
    point.measure_uncertainty = std::isinf(end.state_error) ? unbounded : 0;
    const Vector sizes = system.sizes(end.point);
    for (std::size_t j = 0; j < family_.unknowns() && !std::isinf(end.state_error); ++j) {
      Vector moved = end.point;
      moved[j] += std::copysign(end.state_error * sizes[j], moved[j]);
      point.measure_uncertainty += std::abs(drawn(moved).measure - point.measure);
    }
    return point;
  };
  const std::array ends{cut_to_range(branch, 0), cut_to_range(branch, 1)};
  Curve curve{end_point(ends[0])};
  const bool counts = family_.symbolic().has_dynamics();
  for (std::size_t j = 1; j + 1 < branch.points.size(); ++j) {
    const Vector& point = branch.points[j];
    if (system.parameter(point) <= low_ || system.parameter(point) >= high_) continue;
    curve.push_back(drawn(point));
    if (counts) curve.back().unstable = system.spectrum(point).unstable();
  }
  curve.push_back(end_point(ends[1]));
  // An end may lie on an event, where the count is arbitrary.
  if (counts && curve.size() == 2)
    curve[1].unstable = system.spectrum(system.middle(ends[0].point, ends[1].point)).unstable();
  curve.front().unstable = curve[1].unstable;
  curve.back().unstable = curve[curve.size() - 2].unstable;
  return curve;
}

std::vector<Curve> BranchTracer::finish() {
  std::vector<std::pair<std::vector<double>, Branch>> keyed;
  for (Branch& branch : branches_) {
    const CurveSystem& system = *branch.system;
    const double first = std::max(low_, system.parameter(branch.points.front()));
    const double last = std::min(high_, system.parameter(branch.points.back()));
    if (last <= low_ + branch.ends[1].parameter_error || first >= high_ - branch.ends[0].parameter_error)
      continue;  // It only touches the range.
    std::vector<double> key{std::round((first - low_) / (high_ - low_) / tolerance::sorted_ends),
                            std::round((last - low_) / (high_ - low_) / tolerance::sorted_ends)};
    constexpr double no_round_share = 0.4321;
    const Vector middle =
        point_at(branch, std::lerp(first, last, no_round_share)).value_or(branch.points.front());
    const double size = dense::norm(system.state(middle));
    for (const double value : system.state(middle))
      key.push_back(
          std::round(value / (size + tolerance::same_state * scales_.floor) / tolerance::sorted_states));
    key.push_back(size);
    keyed.emplace_back(std::move(key), std::move(branch));
  }
  std::ranges::sort(keyed, {}, &std::pair<std::vector<double>, Branch>::first);
  branches_.clear();
  std::vector<Curve> curves;
  curves.reserve(keyed.size());
  for (auto& [key, branch] : keyed) curves.push_back(curve_of(branches_.emplace_back(std::move(branch))));
  return curves;
}

std::vector<std::size_t> BranchTracer::branches_through(const Seed& seed) {
  const CurveSystem& own = sheet_for(seed).system;
  const Vector point = own.point_of(seed.state, seed.parameter);
  const bool regular = seed.simple && own.is_regular(point);
  std::vector<std::pair<double, std::size_t>> near;
  for (std::size_t number = 0; number < branches_.size(); ++number) {
    if (regular && branches_[number].system != &own) continue;
    const std::optional<Vector> there = point_at(branches_[number], seed.parameter);
    const double distance = there ? branches_[number].system->state_distance(*there, point) : 1;
    if (distance < tolerance::through_state) near.emplace_back(distance, number);
  }
  if (regular && !near.empty()) return {std::ranges::min(near).second};
  std::vector<std::size_t> numbers;
  numbers.reserve(near.size());
  for (const auto& [distance, number] : near) numbers.push_back(number);
  return numbers;
}

}  // namespace triad
