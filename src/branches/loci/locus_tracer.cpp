#include "branches/loci/locus_tracer.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/text/words.hpp"

namespace triad {
namespace {

/// A step has so many marks. Then a point of the locus lies within the second length of the lines between
/// them.
constexpr int marks_per_step = 6;
constexpr double on_locus = 2e-4;
constexpr std::size_t most_loci = 200;

std::array<double, 2> values_of(const Vector& point) {
  return {point.back(), point[point.size() - 2]};
}

Eigen::Vector4d mark_of(const LocusSystem& system, const Vector& point) {
  return {point.back(), values_of(point)[1], system.squared_frequency(point),
          system.metric().state.size(point)};
}

/// The tangent of a locus is not known, so the planes in which one further variable is fixed are tried in
/// turn.
std::optional<ArcPoint> first_point(const LocusSystem& system, const Vector& guess) {
  const std::size_t count = guess.size();
  std::vector<std::size_t> fixed{count - 2, count - 1};
  if (system.kind() == EventKind::hopf)
    fixed.insert(system.squared_frequency(guess) == 0 ? fixed.begin() : fixed.end(), count - 3);
  for (const std::size_t position : fixed) {
    const std::optional<ArcPoint> found = system.curve().correct(guess, Vector::Unit(count, position));
    if (found && system.metric().distance(guess, found->point) < tolerance::polishing_reach) return found;
  }
  return std::nullopt;
}

}  // namespace

void LocusTracer::warn(const std::string& what, EventKind kind, const std::array<double, 2>& values) {
  const std::vector<ParameterRange>& ranges = model_.free.ranges();
  const std::string warning =
      fmt::format("the locus of kind {} {} {} = {:.6g}, {} = {:.6g}", style_of(kind).word, what,
                  ranges[0].name, values[0], ranges[1].name, values[1]);
  if (std::ranges::count(warnings_, warning) == 0) warnings_.push_back(warning);
}

void LocusTracer::add(const LocusStart& start) {
  bool is_given = true;
  for (waiting_.push_back(start); !waiting_.empty(); waiting_.pop_front()) {
    if (!follow(waiting_.front(), std::exchange(is_given, false)))
      warn("could not be started at", waiting_.front().kind, waiting_.front().values);
  }
}

bool LocusTracer::is_traced(const LocusSystem& system, const Vector& point) const {
  const Vector sizes = system.metric().sizes(point);
  const Mark own = mark_of(system, point);
  const Mark units{sizes.back(), values_of(sizes)[1],
                   system.kind() == EventKind::hopf ? system.squared_frequency(sizes) : 1, own[3]};
  for (const auto& [kind, marks] : traces_) {
    for (std::size_t k = 1; k < marks.size() && kind == system.kind(); ++k) {
      const Mark offset = (own - marks[k - 1]).cwiseQuotient(units);
      const Mark chord = (marks[k] - marks[k - 1]).cwiseQuotient(units);
      if ((offset - std::clamp(offset.dot(chord) / chord.squaredNorm(), 0.0, 1.0) * chord).norm() < on_locus)
        return true;
    }
  }
  return false;
}

bool LocusTracer::is_inside(const LocusSystem& system, const Vector& point) const {
  const auto holds = [&](std::size_t k) {
    const ParameterRange& range = model_.free.ranges()[k];
    return values_of(point).at(k) > to_double(range.low) && values_of(point).at(k) < to_double(range.high);
  };
  return holds(0) && holds(1) && (system.kind() != EventKind::hopf || system.squared_frequency(point) > 0);
}

bool LocusTracer::follow(const LocusStart& start, bool is_given) {
  LocusSystem system(model_, start, options_);
  const Vector guess = system.point_of(start);
  if (is_traced(system, guess)) return true;
  std::optional<ArcPoint> first =
      traces_.size() < most_loci && system.anchor_at(guess) ? first_point(system, guess) : std::nullopt;
  if (!first) return false;
  // A round value can be a special point, where a test has no sign. So that is put inside a step.
  if (double step = system.rules().steps.first() / 3; is_given) {
    const std::optional<ArcPoint> aside = system.curve().advance(*first, step);
    if (aside && is_inside(system, aside->point)) first = aside;
  }

  traces_.push_back({start.kind, {mark_of(system, first->point)}});
  const bool starts_at_end = start.kind == EventKind::hopf && start.mode.frequency == 0;
  for (auto& [point, state] : special_) {
    const auto is_at = [&, &values = point.values](std::size_t k) {
      return values.at(k) == start.values.at(k);
    };
    if (is_at(0) && is_at(1)) point.loci.push_back(traces_.size() - 1);
  }
  if (walk(start, *first, true) == End::open && !starts_at_end)
    walk(start, {first->point, -first->tangent}, false);
  if (traces_.back().marks.size() > 1) return true;
  traces_.pop_back();
  for (auto& [point, state] : special_) std::erase(point.loci, traces_.size());
  return true;
}

bool LocusTracer::cut(const SpecialFinder& finder, const LocusSystem& system, const ArcPoint& from,
                      ArcPoint& to, std::optional<FoundSpecial>& end) const {
  const std::size_t last = from.point.size() - 1;
  const auto cut_at = [&](std::size_t position, double limit, double side) {
    const auto excess = [&](const ArcPoint& here) { return side * (here.point[position] - limit); };
    if (excess(to) <= 0) return false;
    if (excess(from) >= 0) {
      to = from;
      return true;
    }
    const Continuation::Zero zero = system.curve().locate(from, to, excess, excess(from), excess(to));
    to = {zero.estimate, zero.tangent};
    to.point[position] = limit;
    end.reset();
    if (position + 2 == last) end = finder.special(SpecialKind::bogdanov_takens, to.point, zero.gap);
    return true;
  };
  bool is_cut = system.kind() == EventKind::hopf && cut_at(last - 2, 0, -1);
  for (const std::size_t number : {0, 1}) {
    const ParameterRange& range = model_.free.ranges()[number];
    is_cut = cut_at(last - number, to_double(range.low), -1) || is_cut;
    is_cut = cut_at(last - number, to_double(range.high), 1) || is_cut;
  }
  return is_cut;
}

LocusTracer::End LocusTracer::walk(const LocusStart& start, const ArcPoint& first, bool forwards) {
  LocusSystem system(model_, start, options_);
  const SpecialFinder finder(model_, system);
  const CurveMetric& metric = system.metric();
  bool is_anchored = system.anchor_at(first.point);
  LocusSample last = is_anchored ? finder.sample(first) : LocusSample{{first, {}}, {}, {}};
  double step = system.rules().steps.first();
  for (std::size_t count = 1; is_anchored && count < system.rules().most_points; ++count) {
    std::optional<ArcPoint> next = system.curve().advance(last, step);
    if (!next) break;
    if (!system.keeps_symmetry(next->point)) {
      warn("is left, since the second parameter breaks its symmetry, at", start.kind, values_of(last.point));
      return End::broken;
    }
    const double length = metric.distance(last.point, next->point);
    const bool closes =
        count > 2 &&
        metric.distance(last.point, first.point) + metric.distance(next->point, first.point) < 1.05 * length;
    if (closes) next = first;
    std::optional<FoundSpecial> end;
    const bool is_cut = !closes && cut(finder, system, last, *next, end);
    if (next->point == last.point) return End::open;

    LocusSample tested = finder.sample(*next);
    mark_step(system, last, tested, forwards);
    for (const FoundSpecial& found : finder.between(last, tested)) record(finder, system, found);
    if (end) record(finder, system, *end);
    if (closes || is_cut) return closes ? End::closed : End::open;
    last = std::move(tested);
    is_anchored = system.anchor_at(last.point);
    model_.budget.report({fmt::format("following a locus, at {} = {:.6g}, steps",
                                      model_.free.ranges()[1].name, values_of(last.point)[1]),
                          count,
                          count,
                          {}});
  }
  warn("could not be followed beyond", start.kind, values_of(last.point));
  return End::open;
}

void LocusTracer::mark_step(const LocusSystem& system, const ArcPoint& from, const ArcPoint& to,
                            bool forwards) {
  std::deque<Mark>& marks = traces_.back().marks;
  for (int part = 1; part <= marks_per_step; ++part) {
    const Vector point = part == marks_per_step ? to.point
                                                : system.curve().interpolated(
                                                      from, to, static_cast<double>(part) / marks_per_step);
    marks.insert(forwards ? marks.end() : marks.begin(), mark_of(system, point));
  }
}

void LocusTracer::record(const SpecialFinder& finder, const LocusSystem& system, const FoundSpecial& found) {
  SpecialPoint point{found.kind, values_of(found.point), found.uncertainties, {traces_.size() - 1}, {}};
  const std::array<double, 2> sizes = values_of(system.metric().sizes(found.point));
  const auto known = std::ranges::find_if(special_, [&](const auto& other) {
    const auto is_same = [&](std::size_t k) {
      return std::abs(other.first.values.at(k) - point.values.at(k)) <=
             other.first.uncertainties.at(k) + point.uncertainties.at(k) +
                 tolerance::same_state * sizes.at(k);
    };
    return other.first.kind == point.kind && is_same(0) && is_same(1);
  });
  if (known != special_.end()) {
    if (std::ranges::count(known->first.loci, point.loci[0]) == 0) known->first.loci.push_back(point.loci[0]);
    return;
  }
  special_.emplace_back(std::move(point), system.state_of(found.point));
  if (std::optional<LocusStart> start = finder.crossing_locus(found)) waiting_.push_back(std::move(*start));
}

std::vector<Locus> LocusTracer::loci() const {
  std::vector<Locus> all;
  for (const auto& [kind, marks] : traces_) {
    Locus& locus = all.emplace_back(Locus{kind, {}, {}});
    // The others are only interpolated.
    for (std::size_t k = 0; k < marks.size(); k += marks_per_step)
      locus.points.push_back({marks[k][0], marks[k][1]});
  }
  return all;
}

}  // namespace triad
