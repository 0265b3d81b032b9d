#include "diagrams/extensions.hpp"

#include <fmt/format.h>

#include "diagrams/event_list.hpp"
#include "diagrams/orbit_diagram.hpp"
#include "expression/evaluator.hpp"
#include "symmetry/hopf_form.hpp"

namespace triad {
namespace {

void describe_hopf(const FamilyModel& model, Event& event) {
  std::set<std::optional<bool>> verdicts;
  for (const CurvePoint& point : event.states) {
    const Vector state = settled_state(model, point);
    for (const CriticalMode& mode : oscillating_modes(model.eigenvalues(state, point.parameter))) {
      const std::optional<HopfForm> form =
          mode.count == 1 ? HopfForm::at(*model.rates(point.parameter), model.rotations(), model.metric(),
                                         state, {0, mode.frequency}, model.budget())
                          : std::nullopt;
      if (!event.frequency) event.frequency = form ? form->eigenvalue.imag() : mode.frequency;
      verdicts.insert(form ? form->is_supercritical() : std::nullopt);
    }
  }
  if (const std::optional<bool> verdict = verdicts.size() == 1 ? *verdicts.begin() : std::nullopt)
    event.criticality = *verdict ? Criticality::supercritical : Criticality::subcritical;
}

}  // namespace

Vector settled_state(const FamilyModel& model, const CurvePoint& point) {
  if (!model.group().has_translations()) return point.state;
  return Isotropy(model.group(), point.state, tolerance::same_singular_root).state();
}

void check_extent(const Problem& problem, const ParameterFamily& family, const DiagramOptions& extent,
                  const Budget& budget) {
  if (extent.orbits && !family.symbolic().has_dynamics())
    throw InputError("orbits need equations that are rates of change, without harmonics",
                     problem.where("equations"));
  if (!extent.second) return;
  const ParameterFamily other(problem, *extent.second, "", budget, never_write);
  const ParameterRange& range = other.range();
  if (range.name == family.range().name)
    throw InputError(fmt::format("the second parameter must be another than {}", range.name));
  if (const Rational value = Evaluator(problem).rational(range.name, "the second parameter");
      value < range.low || value > range.high) {
    throw InputError(
        fmt::format("the events are found at {0} = {1:g}, which is outside the second range: widen that, or "
                    "give --set {0}=VALUE",
                    range.name, to_double(value)));
  }
}

void extend_diagram(const Problem& problem, const FamilyModel& model, const ContinuationOptions& options,
                    const DiagramOptions& extent, Bifurcations& diagram) {
  try {
    for (Event& event : diagram.events) {
      if (event.kind == EventKind::hopf) describe_hopf(model, event);
    }
    if (extent.second) add_loci(problem, model, options, *extent.second, diagram);
    if (!extent.orbits) return;
    OrbitDiagram orbits(model, options, extent, diagram);
    orbits.add([&] {
      for (const Event& event : diagram.events) orbits.follow_from(event);
    });
  } catch (const EigenvaluesUnsettled& stall) {
    diagram.stopped = true;
    warn_once(diagram, fmt::format("{}: the diagram has what was found before", stall.what()));
  }
}

}  // namespace triad
