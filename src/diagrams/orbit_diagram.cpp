#include "diagrams/orbit_diagram.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>
#include <ranges>

#include "diagrams/event_list.hpp"
#include "diagrams/extensions.hpp"
#include "orbits/guesses.hpp"

namespace triad {
namespace {

/// Whether a curve of orbits has about this period and mean at a value.
bool passes(const Curve& curve, const CurvePoint& orbit) {
  const auto after = std::ranges::lower_bound(curve, orbit.parameter, {}, &CurvePoint::parameter);
  if (after == curve.end() || (after == curve.begin() && after->parameter > orbit.parameter)) return false;
  const CurvePoint& before = after == curve.begin() ? *after : after[-1];
  const auto lies_between = [&](std::optional<double> CurvePoint::*member) {
    const auto [low, high] = std::minmax({(before.*member).value_or(0), ((*after).*member).value_or(0)});
    const double value = (orbit.*member).value_or(0);
    const double slack =
        (high - low) / 20 + tolerance::unpolished_measure * (std::abs(value) + std::abs(orbit.measure));
    return value >= low - slack && value <= high + slack;
  };
  return lies_between(&CurvePoint::period) && lies_between(&CurvePoint::mean) &&
         lies_between(&CurvePoint::least);
}

/// Whether a symmetry and a change of phase take one small oscillation about a state to another.
bool are_copies(const StateGroup& group, const Vector& state, const ComplexColumn& a,
                const ComplexColumn& b) {
  constexpr int phases = 48;
  constexpr double amplitude = 0.01;
  const Metric& metric = group.metric();
  const auto at = [&](const ComplexColumn& mode, int phase) {
    const double length = std::hypot(metric.length(mode.real()), metric.length(mode.imag()));
    return Vector(
        state +
        (std::polar(amplitude * metric.size(state) / length, 2 * std::numbers::pi * phase / phases) * mode)
            .real());
  };
  // A standing mode vanishes at some phases.
  const int peak = metric.length(a.real()) > metric.length(a.imag()) ? 0 : phases / 4;
  return std::ranges::any_of(std::views::iota(0, phases), [&](int phase) {
    return group.distance(at(b, phase), at(a, peak), 1) < amplitude / 10;
  });
}

}  // namespace

OrbitDiagram::OrbitDiagram(const FamilyModel& model, const ContinuationOptions& options,
                           const DiagramOptions& extent, Bifurcations& diagram)
    : model_(model),
      choices_{options, extent.switches, extent.doublings},
      diagram_(diagram),
      tracer_(
          model.family(), [this](const Seed& /*seed*/) -> const BranchSystem& { return *systems_.back(); },
          model.budget()) {}

void OrbitDiagram::add(const std::function<void()>& following) {
  try {
    following();
  } catch (const Error&) {
    merge();
    throw;
  }
  merge();
}

bool OrbitDiagram::shrinks_to(const CurvePoint& end, const Vector& state, double value) const {
  const double slack = end.parameter_uncertainty +
                       tolerance::meeting_value * FamilyModel::parameter_size(model_.family().range(), value);
  return std::abs(end.parameter - value) <= slack &&
         model_.group().distance(end.state, state, 1) < tolerance::meeting_state;
}

void OrbitDiagram::follow_from(const Event& event) {
  // A pair that crosses at a fold is part of that event, and may bear orbits too.
  const bool is_hopf = event.kind == EventKind::hopf;
  if (!is_hopf && (event.kind != EventKind::fold || event.reason.empty())) return;
  std::vector<Vector> done;
  for (const CurvePoint& point : event.states) {
    const Vector state = settled_state(model_, point);
    const auto is_copy = [&](const Vector& known) {
      return model_.group().distance(known, state, 1) < tolerance::symmetric_within;
    };
    if (std::ranges::any_of(done, is_copy)) continue;
    done.push_back(state);
    const bool is_reached = std::ranges::any_of(tracer_.curves(), [&](const Curve& curve) {
      return shrinks_to(curve.front(), state, point.parameter) ||
             shrinks_to(curve.back(), state, point.parameter);
    });
    const std::vector<CriticalMode> modes = oscillating_modes(model_.eigenvalues(state, point.parameter));
    for (const CriticalMode& mode : modes) {
      if (!is_reached || mode.count > 1 || modes.size() > 1)
        follow_from(state, point.parameter, mode, is_hopf);
    }
  }
}

double OrbitDiagram::extent_at(const Vector& state, double value, const CriticalMode& mode) const {
  // A state near rest says nothing of the size of its orbits, and the cubic term does.
  constexpr double most_sizes = 100;
  const double size = model_.metric().size(state);
  if (model_.metric().length(state) > 3 * model_.metric().floor) return size;
  const std::optional<HopfForm> form = HopfForm::at(*model_.rates(value), model_.rotations(), model_.metric(),
                                                    state, {0, mode.frequency}, model_.budget());
  return form ? std::clamp(std::sqrt(mode.frequency / std::abs(form->cubic)) / 2, size, most_sizes * size)
              : size;
}

void OrbitDiagram::follow_from(const Vector& state, double value, const CriticalMode& mode,
                               bool is_expected) {
  const std::string place = fmt::format("{} = {:.6g}", diagram_.range.name, value);
  Vector rates = model_.rates(value)->values(state);
  const Vector speeds = model_.rotations().balance(state, model_.metric(), rates).speeds;
  const double extent = extent_at(state, value, mode);

  std::vector<ComplexColumn> followed;
  bool bears_waves = false;
  for (const auto& [vector, travels] : Isotropy(model_.group(), state, tolerance::symmetric_within)
                                           .oscillations(model_.modes(state, value, mode))) {
    bears_waves = bears_waves || travels;
    const auto is_copy = [&, &own = vector](const ComplexColumn& known) {
      return are_copies(model_.group(), state, known, own);
    };
    if (travels || std::ranges::any_of(followed, is_copy)) continue;
    const ComplexColumn none = ComplexColumn::Zero(vector.size());
    const HopfForm linear{{0, mode.frequency}, 0, 0, state, speeds, vector, none, Vector(state.size())};
    const auto loop_of = [&](double amplitude) {
      return loop_of_form(linear, amplitude, model_.group(), OrbitBranches::nodes_for(model_));
    };
    const OrbitBranches& system = *systems_.emplace_back(
        std::make_unique<const OrbitBranches>(model_, loop_of(extent), extent, choices_));
    const Vector origin = system.point_of(loop_of(0), value);
    const std::optional<ArcPoint> start =
        system.curve().leave(origin, system.point_of(loop_of(extent), value) - origin);
    if (!start) continue;
    followed.push_back(vector);
    tracer_.add(Birth{&system, {*start}, origin, {}});
  }
  if (bears_waves && !choices_.switches)
    warn_once(diagram_, fmt::format("a travelling wave is born at {}; --switch follows such waves", place));
  if (followed.empty() && !bears_waves && is_expected)
    warn_once(diagram_, fmt::format("no branch of orbits was seen to leave the Hopf point at {}", place));
}

bool OrbitDiagram::follow_through(const Vector& state, double period, double value) {
  const std::optional<Loop> loop = OrbitBranches::loop_from(model_, state, period, value);
  if (!loop) return false;
  const OrbitBranches& system = *systems_.emplace_back(
      std::make_unique<const OrbitBranches>(model_, *loop, model_.metric().size(state), choices_));
  const Vector point = system.point_of(*loop, value);
  const CurvePoint orbit = system.describe(model_.family(), point, value);
  return std::ranges::any_of(tracer_.curves(), [&](const Curve& curve) { return passes(curve, orbit); }) ||
         tracer_.add(Seed{value, system.state_of(point)});
}

void OrbitDiagram::merge() {
  const std::size_t first = diagram_.curves.size();
  std::ranges::move(tracer_.curves(), std::back_inserter(diagram_.curves));
  std::ranges::move(tracer_.labels(), std::back_inserter(diagram_.branches));
  for (Event& event : diagram_.events) {
    if (event.kind != EventKind::hopf && event.kind != EventKind::fold) continue;
    for (std::size_t k = first; k < diagram_.curves.size(); ++k) {
      for (CurvePoint* end : {&diagram_.curves[k].front(), &diagram_.curves[k].back()}) {
        const auto centre = std::ranges::find_if(event.states, [&](const CurvePoint& point) {
          return shrinks_to(*end, point.state, point.parameter);
        });
        if (centre == event.states.end()) continue;
        end->parameter = centre->parameter;
        end->parameter_uncertainty = event.uncertainty;
        if (event.branches.empty() || event.branches.back() != k) event.branches.push_back(k);
      }
    }
  }

  const std::string& name = diagram_.range.name;
  const std::vector<FollowedEvent> followed = tracer_.events();
  for (const FollowedEvent& one : followed) {
    if (one.neighbourhood)
      warn_once(diagram_,
                TracingTrouble{TracingTrouble::Kind::not_switched, one.event.value.real()}.text(name));
  }
  for (const TracingTrouble& trouble : tracer_.troubles()) {
    warn_once(diagram_,
              trouble.kind == TracingTrouble::Kind::runs_away
                  ? fmt::format(
                        "the period or the size of some orbits seems to grow without bound near {} = {:.6g}",
                        name, trouble.parameter)
                  : "among the orbits, " + trouble.text(name));
  }
  for (Event& event : list_events(std::nullopt, followed, 0)) {
    for (std::size_t& branch : event.branches) branch += first;
    const auto later = std::ranges::find_if(
        diagram_.events, [&](const Event& known) { return known.value.real() > event.value.real(); });
    diagram_.events.insert(later, std::move(event));
  }
  // Elimination knows nothing of orbits.
  diagram_.completeness = Completeness::unproved;
}

}  // namespace triad
