#include "branches/cycles/orbit_branches.hpp"

#include <algorithm>
#include <numbers>

#include "dynamics/dynamics.hpp"
#include "nonlinear/quadratic_table.hpp"
#include "orbits/closed_track.hpp"
#include "orbits/floquet.hpp"
#include "orbits/guesses.hpp"

namespace triad {
namespace {

/// How closely the orbits of a model are followed. The first three are tolerances of steps in time.
struct OrbitAccuracy {
  double of_values;
  double of_multipliers;
  double of_slopes;
  /// That of the corrector, and the share of a step to which events are bracketed.
  double of_points;
  double bracket;
  /// A multiplier this near to 1 may be so by error alone.
  double noise;
  /// The error of an event, as a share of the parameter's size.
  double of_events;
  /// A new branch is first met this far from its birth.
  double departure;
};
constexpr OrbitAccuracy with_matrices{1e-10, 1e-9, 1e-7, 1e-8, 1e-5, 1e-7, 1e-7, 0};
constexpr OrbitAccuracy without_matrices{1e-7, 1e-5, 1e-5, 1e-5, 3e-3, 2e-3, 1e-3, 0.07};

/// Each step costs dozens of passages, so they are longer than those of steady states.
constexpr double longest_orbit_arc = 0.08;
/// Beyond this many variables, a doubled orbit gets no more nodes.
constexpr std::size_t most_shot_variables = 400;
/// An orbit is left once it has grown by this factor, in size or in period, while the parameter crept.
constexpr double growth_of_escape = 1.25;

/// The error of a tangent, as a multiple of the tolerance of its steps in time.
constexpr double level_slopes = 30;
/// A multiplier whose logarithm is below this is on the circle. Those that jump, as where they cannot be
/// computed, come nowhere near it.
constexpr double near_circle = 0.02;

bool has_matrices(const FamilyModel& model) {
  return model.model().size() <= Dynamics::most_with_matrix;
}
const OrbitAccuracy& accuracy_of(const FamilyModel& model) {
  return has_matrices(model) ? with_matrices : without_matrices;
}

TracingRules orbit_rules(const FamilyModel& model, const ContinuationOptions& options) {
  const OrbitAccuracy& accuracy = accuracy_of(model);
  const StepControl steps{.longest = options.max_step.value_or(longest_orbit_arc),
                          .shortest = options.min_step.value_or(std::sqrt(accuracy.of_points) / 10),
                          .accuracy = std::max(options.tolerance, accuracy.of_points),
                          .jacobians_per_correction = 2,
                          .exact_tangents = has_matrices(model),
                          .bracket = accuracy.bracket,
                          .least_departure = accuracy.departure};
  return {steps, options.max_points.value_or(2000), 1, growth_of_escape, tolerance::sampled_creep,
          false, level_slopes * accuracy.of_slopes};
}

/// The rates at one value, in the form that is quickest for many steps.
std::shared_ptr<const System> stepping_rates(const FamilyModel& model, double value) {
  std::shared_ptr<const System> rates = model.rates(value);
  const Discretisation* flow = model.model().flow();
  if (flow == nullptr || flow->spec.degree() > 2 || !has_matrices(model)) return rates;
  return std::make_shared<const QuadraticTable>(*rates, model.metric(), Budget().with_jobs(1));
}

std::shared_ptr<const ImplicitPart> implicit_part_near(const FamilyModel& model, const Vector& state,
                                                       double value) {
  return implicit_part_of(*model.rates(value), model.model().flow(), model.metric(), state);
}

std::shared_ptr<const Stepper> stepper_near(const FamilyModel& model, const Vector& state, double value,
                                            double tolerance, const Budget& budget) {
  return std::make_shared<const Stepper>(stepping_rates(model, value), model.group().metric(),
                                         implicit_part_near(model, state, value), tolerance, budget);
}

/// All that shooting needs at one point. Its Jacobians without a matrix refer to it.
struct Shot {
  Shot(const FamilyModel& model, const LoopChart& chart, const Vector& point)
      : rates(stepping_rates(model, point.back())),
        implicit(implicit_part_near(model, chart.loop_at(point).nodes[0], point.back())),
        fine(rates, model.group().metric(), implicit, accuracy_of(model).of_values, model.budget()),
        rough(rates, model.group().metric(), implicit, accuracy_of(model).of_slopes, model.budget()),
        shooting(chart, fine, rough, has_matrices(model), most_steps_of_a_segment) {}

  std::shared_ptr<const System> rates;
  std::shared_ptr<const ImplicitPart> implicit;
  Stepper fine;
  Stepper rough;
  Shooting shooting;
};

/// The greatest value of a function of time that is known at some times, by parabolas about the best of them.
double summit_of(std::vector<std::pair<double, double>> samples,
                 const std::function<double(double)>& function) {
  constexpr int refinements = 3;
  const double period = samples.back().first;
  samples.insert(samples.begin(),
                 {samples[samples.size() - 2].first - period, samples[samples.size() - 2].second});
  for (int round = 0;; ++round) {
    const auto best = std::ranges::max_element(samples.begin() + 1, samples.end() - 1, {},
                                               &std::pair<double, double>::second);
    const double before = best->first - best[-1].first;
    const double after = best[1].first - best->first;
    const double rise = (best->second - best[-1].second) * after;
    const double fall = (best->second - best[1].second) * before;
    const double offset = (rise * after - fall * before) / (2 * (rise + fall));
    if (round == refinements || !(offset > -before && offset < after && offset != 0)) return best->second;
    const double time = best->first + offset;
    samples.insert(offset < 0 ? best : best + 1, {time, function(time < 0 ? time + period : time)});
  }
}

/// Whether an odd number of real multipliers pass 1 between two samples.
bool differ_in_parity(const Sample& a, const Sample& b) {
  const auto is_above_one = [](std::complex<double> value) { return value.imag() == 0 && value.real() > 0; };
  return (std::ranges::count_if(a.spectrum.values, is_above_one) +
          std::ranges::count_if(b.spectrum.values, is_above_one)) %
             2 ==
         1;
}

}  // namespace

OrbitBranches::OrbitBranches(const FamilyModel& model, const Loop& like, double extent,
                             const Choices& choices)
    : BranchSystem(orbit_rules(model, choices.steps)),
      model_(model),
      choices_(choices),
      like_(like),
      chart_(like, extent, model.group()),
      curve_(*this, model.curve_metric({Vector(chart_.size(), 1), 0}), rules().steps, model.budget()) {}

std::size_t OrbitBranches::nodes_for(const FamilyModel& model) {
  return has_matrices(model) ? std::clamp<std::size_t>(most_shot_variables / 3 / model.model().size(), 3, 6)
                             : 1;
}

std::optional<Loop> OrbitBranches::loop_from(const FamilyModel& model, const Vector& state, double period,
                                             double value) {
  const StateGroup& group = model.group();
  const auto stepper = stepper_near(model, state, value, accuracy_of(model).of_values, model.budget());
  const Track track = Track::from(*stepper, state, period, most_steps_of_a_segment);
  if (track.duration() < period) return std::nullopt;
  // A long orbit needs more nodes, or its segments would magnify errors too much.
  constexpr std::size_t steps_per_node = 6;
  const std::size_t most =
      std::max(nodes_for(model), has_matrices(model) ? most_shot_variables / state.size() : 1);
  const std::size_t count =
      std::clamp(track.size() / steps_per_node, nodes_for(model), std::min(most, 4 * nodes_for(model)));
  Loop loop = loop_along([&](double time) { return track.at(*stepper, time); }, period, group, count);
  const StateGroup::Match end = group.match(0, track.states.back(), state);
  loop.closure = end.motion;
  loop.miss = end.distance / group.metric().size(state);
  return loop;
}

Vector OrbitBranches::point_of(const Vector& state, double parameter) const {
  Vector point = state;
  point.push_back(parameter);
  return point;
}

std::shared_ptr<const Stepper> OrbitBranches::stepper_for(const Loop& loop, double value,
                                                          double tolerance) const {
  return stepper_near(model_, loop.nodes[0], value, tolerance, model_.budget().unlimited());
}

Vector OrbitBranches::values(const Vector& point) const {
  return Shot(model_, chart_, point).shooting.values(point);
}

Linearisation OrbitBranches::linearise(const Vector& point) const {
  const auto shot = std::make_shared<const Shot>(model_, chart_, point);
  Linearisation here = shot->shooting.linearise(point);
  const std::size_t size = chart_.size();
  if (!has_matrices(model_)) {
    const auto times = [shot, jacobian = std::move(here.jacobian)](const Vector& change) {
      return jacobian.times(change);
    };
    here.jacobian = {size, size, times, nullptr};
  }
  here.jacobian.resize(size, size + 1);
  if (here.values.hasNaN()) return here;
  // A one-sided difference needs a shorter step.
  const double step = parameter_step(point.back(), width_of(model_.family().range())) / 100;
  const Stepper beside(stepping_rates(model_, point.back() + step), model_.group().metric(), shot->implicit,
                       shot->rough.tolerance(), model_.budget());
  here.jacobian.add_outer(shot->shooting.change_with(beside, point) / step, Vector::Unit(size + 1, size));
  return here;
}

double OrbitBranches::state_distance(const Vector& a, const Vector& b) const {
  // The means are known far less well than the periods.
  constexpr double weight_of_means = 0.02;
  const auto means_of = [&](const Vector& point) {
    const Loop loop = chart_.loop_at(point);
    const auto stepper = stepper_for(loop, point.back(), accuracy_of(model_).of_multipliers);
    Vector squares(model_.group().invariants(loop.nodes[0]).size());
    if (const std::optional<Track> track = Track::around(*stepper, loop))
      track->for_mean(*stepper, [&](double /*time*/, double weight, const Vector& state) {
        squares += weight * model_.group().invariants(state).cwiseAbs2();
      });
    return Vector(squares.cwiseSqrt() / chart_.extent());
  };
  return std::abs(std::log(chart_.loop_at(a).time / chart_.loop_at(b).time)) +
         weight_of_means * (means_of(a) - means_of(b)).norm() / metric().state.size(a);
}

bool OrbitBranches::may_lie_between(const Vector& from, const Vector& to, const Vector& point) const {
  // A period can pass a summit within a step.
  constexpr double overshoot = 0.02;
  const auto [low, high] = std::minmax({chart_.loop_at(from).time, chart_.loop_at(to).time});
  const double period = chart_.loop_at(point).time;
  return period > low * (1 - overshoot) && period < high * (1 + overshoot);
}

double OrbitBranches::way_to_end(const ArcPoint& here) const {
  constexpr double nudge = 1e-5;
  const auto speed_at = [&](const Vector& point) {
    const std::shared_ptr<const System> rates = model_.rates(point.back());
    const Loop loop = chart_.loop_at(point);
    double square = 0;
    for (const Vector& node : loop.nodes)
      square += std::pow(model_.metric().length(model_.group().without_drift(node, rates->values(node))), 2);
    return loop.time * std::sqrt(square);
  };
  const double speed = speed_at(here.point);
  const double decline = (speed - speed_at(here.point + nudge * here.tangent)) / nudge;
  return decline > 0 ? speed / decline : std::numeric_limits<double>::infinity();
}

bool OrbitBranches::may_run_away(const Vector& point) const {
  // A canard grows at one value too. But it neither all but stops, nor leaves the sizes of the problem.
  constexpr double standstill = 1e-3;
  const Loop loop = chart_.loop_at(point);
  const auto stepper = stepper_for(loop, point.back(), accuracy_of(model_).of_slopes);
  const std::optional<Track> track = Track::around(*stepper, loop);
  if (!track || model_.metric().length(loop.nodes[0]) > tolerance::escape_growth * chart_.extent())
    return true;
  const Dense speeds = track->rows_of([&](const Vector& state) {
    return Vector{
        model_.metric().length(model_.group().without_drift(state, stepper->rates().values(state)))};
  });
  return speeds.minCoeff() < standstill * speeds.maxCoeff();
}

CurvePoint OrbitBranches::describe(const ParameterFamily& family, const Vector& point, double value) const {
  const Loop loop = chart_.loop_at(point);
  const std::function<double(const Vector&)> measure = family.measure_at(value);
  CurvePoint drawn{.parameter = value,
                   .measure = measure(loop.nodes[0]),
                   .state = loop.nodes[0].list(),
                   .period = loop.time};
  const auto stepper = stepper_for(loop, value, accuracy_of(model_).of_slopes);
  const std::optional<Track> track = Track::around(*stepper, loop);
  if (!track) return drawn;

  std::vector<std::pair<double, double>> samples;
  double mean = 0;
  track->for_mean(*stepper, [&](double time, double weight, const Vector& state) {
    mean += weight * samples.emplace_back(time, measure(state)).second;
  });
  drawn.mean = mean;
  drawn.measure = summit_of(samples, [&](double time) { return measure(track->at(*stepper, time)); });
  for (auto& [time, height] : samples) height = -height;
  drawn.least = -summit_of(samples, [&](double time) { return -measure(track->at(*stepper, time)); });
  return drawn;
}

BranchLabel OrbitBranches::label(const Vector& point) const {
  if (model_.group().symmetries().size() == 1) return {BranchKind::periodic};
  const Loop loop = chart_.loop_at(point);
  const std::optional<ClosedTrack> closed = ClosedTrack::of(
      loop, stepper_for(loop, point.back(), accuracy_of(model_).of_values), model_.group(), 0);
  return {BranchKind::periodic, closed ? closed->copies() : 1};
}

Spectrum OrbitBranches::spectrum(const Vector& point) const {
  // Smaller multipliers are mere errors, and a spectrum is never empty.
  constexpr double least_growth = -20;
  const Loop loop = chart_.loop_at(point);
  const auto stepper =
      stepper_near(model_, loop.nodes[0], point.back(), accuracy_of(model_).of_multipliers, model_.budget());
  const Floquet floquet = has_matrices(model_)
                              ? all_multipliers(loop, *stepper, model_.group())
                              : leading_multipliers(loop, *stepper, model_.group(), model_.budget());
  if (!has_matrices(model_) && !floquet.is_settled) throw EigenvaluesUnsettled();
  Spectrum found{{least_growth}};
  for (const std::complex<double> multiplier : floquet.multipliers) {
    const bool is_real = multiplier.imag() == 0;
    const double angle = !is_real ? std::arg(multiplier) : multiplier.real() < 0 ? std::numbers::pi : 0;
    const double growth = std::log(std::abs(multiplier)) - (angle == 0 ? accuracy_of(model_).noise : 0);
    found.is_doubtful =
        found.is_doubtful || (angle == 0 && growth <= 0 && growth > -2 * accuracy_of(model_).noise);
    if (growth > least_growth) found.values.emplace_back(growth, angle);
  }
  sort_from_right(found.values);
  return found;
}

BranchEvent OrbitBranches::event_at(const Continuation::Zero& zero, Naming naming) const {
  const double error =
      std::max(zero.uncertainty, accuracy_of(model_).of_events * metric().parameter_size(zero.value));
  return {.place = {point_of(state_of(zero.point), zero.value), error, zero.gap},
          .naming = std::move(naming)};
}

std::vector<Birth> OrbitBranches::births_at(const Vector& origin, const Vector& heading) const {
  Jacobian square = linearise(origin).jacobian;
  square.resize(chart_.size(), chart_.size());
  const std::vector<Vector> null =
      null_space(square, 1, {accuracy_of(model_).of_slopes, {}, model_.budget()});
  if (null.empty()) return {};
  std::vector<Birth> births = births_along(*this, origin, point_of(null[0], 0), heading);
  for (Birth& birth : births) birth.is_alone = birth.starts.size() == 1;
  return births;
}

std::vector<Birth> OrbitBranches::doubled_births(const Vector& point, const Vector& heading) const {
  const StateGroup& group = model_.group();
  const std::size_t stride =
      has_matrices(model_) && 2 * like_.nodes.size() * like_.nodes[0].size() <= most_shot_variables ? 1 : 2;
  const auto twice = [&](const Loop& loop) {
    Loop both{{}, 2 * loop.time, {0, 2 * loop.closure.shift}};
    const std::size_t count = loop.nodes.size();
    for (std::size_t k = 0; k < 2 * count; k += stride)
      both.nodes.push_back(k < count ? loop.nodes[k] : group.moved_back(loop.closure, loop.nodes[k - count]));
    return both;
  };
  std::call_once(doubling_, [&] {
    doubled_ = std::make_unique<const OrbitBranches>(
        model_, twice(like_), chart_.extent(),
        Choices{choices_.steps, choices_.switches, choices_.doublings - 1});
  });
  const auto doubled = [&](const Vector& own) {
    return doubled_->point_of(twice(chart_.loop_at(own)), own.back());
  };
  constexpr double nudge = 1e-4;
  std::vector<Birth> births =
      doubled_->births_at(doubled(point), doubled(point + nudge * heading) - doubled(point));
  // The other side is the same orbit, one loop later.
  if (births.size() > 1) births.pop_back();
  return births;
}

std::vector<Sample> OrbitBranches::samples_about(const Vector& point, const Vector& heading) const {
  const Vector along = heading / metric().length(heading, point);
  std::vector<Sample> samples;
  for (const double side : {-1, 1}) {
    const double arc = std::min(rules().steps.longest, way_to_end({point, side * along})) / 2;
    if (const std::optional<ArcPoint> beside = curve_.correct(point + side * arc * along, along))
      samples.push_back({*beside, spectrum(beside->point)});
  }
  return samples;
}

bool OrbitBranches::is_level(double slope, double value) const {
  return std::abs(slope) < rules().level_tangent * metric().parameter_size(value);
}

std::optional<BranchEvent> OrbitBranches::classify(const Crossing& crossing) const {
  const std::complex<double> critical =
      std::ranges::min(spectrum(crossing.zero.point).values, {}, [&](std::complex<double> value) {
        const double miss =
            crossing.frequency > 0 ? std::abs(std::abs(value.imag()) - crossing.frequency) : 0;
        return std::abs(value.real()) + near_circle * miss;
      });
  if (std::abs(critical.real()) > near_circle) return std::nullopt;
  const bool doubles = critical.imag() == std::numbers::pi;
  if (critical.imag() != 0 && !doubles) return event_at(crossing.zero, {EventKind::torus, {}});

  if (!doubles) {
    const std::vector<Sample> about = samples_about(crossing.zero.point, crossing.heading);
    // Near the birth of its orbit, a multiplier only leaves its error, and is not seen to pass 1.
    if (std::ranges::any_of(about, [](const Sample& one) { return one.spectrum.is_doubtful; }))
      return std::nullopt;
    // Its error can put it in the step before its fold. Along a canard, nothing else shows the fold.
    const bool turns =
        about.size() == 2 && about[0].slope() * about[1].slope() < 0 && differ_in_parity(about[0], about[1]);
    const double slope = crossing.heading.back() / metric().length(crossing.heading, crossing.zero.point);
    if (crossing.count == 1 && (turns || is_level(slope, crossing.zero.value)))
      return event_at(crossing.zero, {EventKind::cycle_fold, {}});
  }
  BranchEvent event = event_at(
      crossing.zero, doubles ? Naming{EventKind::period_doubling, {}}
                             : other_event("a multiplier of an orbit passes 1, and its branch goes on"));
  if (doubles ? choices_.doublings == 0 : !choices_.switches) return event;
  event.births = doubles ? doubled_births(event.place.point, crossing.heading)
                         : births_at(event.place.point, crossing.heading);
  event.hides_branches = event.births.empty();
  return event;
}

std::optional<BranchEvent> OrbitBranches::classify(const Turn& turn) const {
  // Another multiplier can pass 1 in the same step. After a level stretch, the fold's own did so earlier.
  if (differ_in_parity(turn.from, turn.to) || turn.change % 2 == 1 ||
      is_level(turn.from.slope(), turn.zero.value))
    return event_at(turn.zero, {EventKind::cycle_fold, {}});
  // Only a fold has other orbits beyond it than before it.
  std::vector<Sample> about = samples_about(turn.zero.point, turn.to.point - turn.from.point);
  if (about.size() < 2) about = {turn.from, turn.to};
  const auto [less, more] = std::minmax(
      {state_distance(about[0].point, turn.zero.point), state_distance(about[1].point, turn.zero.point)});
  const bool goes_on = less > more / 30 && state_distance(about[0].point, about[1].point) > more + less / 2;
  if (goes_on) return event_at(turn.zero, {EventKind::cycle_fold, {}});
  BranchEvent event = event_at(
      turn.zero,
      other_event("a branch of orbits turns back on another, of half its period or of more symmetry"));
  event.joins = event.is_second_hand = true;
  return event;
}

}  // namespace triad
