#include "python/records.hpp"

namespace triad::python {
namespace {

void add_refinements(py::module_& module) {
  record<SteadyState>(
      module, "SteadyState",
      "A state that Newton's method reached, with its eigenvalues. Nothing in it is certified.",
      [](auto& its) {
        its.member("domain", &SteadyState::domain)
            .member("unknowns", &SteadyState::unknowns)
            .member("solution", &SteadyState::solution)
            .member("correction", &SteadyState::correction)
            .member("warnings", &SteadyState::warnings);
      });
  record<RefinementLevel>(module, "RefinementLevel", "One state at one truncation.", [](auto& its) {
    its.member("truncation", &RefinementLevel::truncation)
        .member("unknowns", &RefinementLevel::unknowns)
        .member("found", &RefinementLevel::found)
        .member("energy", &RefinementLevel::energy)
        .member("wall_shear", &RefinementLevel::wall_shear)
        .member("change", &RefinementLevel::change)
        .member("residual", &RefinementLevel::residual);
  });
  record<RefinedSolution>(module, "RefinedSolution", "One state through growing truncations, and its fate.",
                          [](auto& its) {
                            its.member("solutions", &RefinedSolution::solutions)
                                .member("levels", &RefinedSolution::levels)
                                .member("fate", &RefinedSolution::fate)
                                .member("merged_with", &RefinedSolution::merged_with)
                                .member("last", &RefinedSolution::last)
                                .member("survivor", &RefinedSolution::survivor);
                          });
  record<Refinement>(module, "Refinement",
                     "The answer of `refine`. `survivors` lists the distinct states at the last truncation.",
                     [](auto& its) {
                       its.member("start", &Refinement::start)
                           .member("tolerance", &Refinement::tolerance)
                           .member("states", &Refinement::states)
                           .member("survivors", &Refinement::survivors)
                           .member("is_adaptive", &Refinement::is_adaptive);
                     });
}

void add_dynamics(py::module_& module) {
  record<TimeSeries>(module, "TimeSeries",
                     "Quantities along a trajectory. `values` has a row for each name, and `series[name]` is "
                     "that row.",
                     [](auto& its) {
                       its.member("times", &TimeSeries::times)
                           .member("names", &TimeSeries::names)
                           .member("values", &TimeSeries::values);
                     });
  record<Simulation>(module, "Simulation",
                     "The answer of `simulate`. `final` holds the last state. `blow_up` is the time at which "
                     "the state ran to infinity, if it did.",
                     [](auto& its) {
                       its.member("series", &Simulation::series)
                           .member("final", &Simulation::final)
                           .member("snapshots", &Simulation::snapshots)
                           .member("steady", &Simulation::steady)
                           .member("blow_up", &Simulation::blow_up)
                           .member("stopped", &Simulation::stopped)
                           .member("steps", &Simulation::steps)
                           .member("tolerance", &Simulation::tolerance)
                           .member("warnings", &Simulation::warnings);
                     });
  record<Relative>(module, "Relative", "How an orbit comes back to a copy of itself.", [](auto& its) {
    its.member("time", &Relative::time)
        .member("shift", &Relative::shift)
        .member("flip", &Relative::flip)
        .member("signs", &Relative::signs)
        .member("order", &Relative::order)
        .member("multipliers", &Relative::multipliers);
  });
  record<Orbit>(module, "Orbit",
                "A periodic orbit, with Floquet's multipliers by falling modulus. `period` is None if it "
                "drifts, and so never closes.",
                [](auto& its) {
                  its.member("period", &Orbit::period)
                      .member("relative", &Orbit::relative)
                      .member("uncertainty", &Orbit::uncertainty)
                      .member("copies", &Orbit::copies)
                      .member("hits", &Orbit::hits)
                      .member("multipliers", &Orbit::multipliers)
                      .member("leading_only", &Orbit::leading_only)
                      .member("unstable", &Orbit::unstable)
                      .member("means", &Orbit::means)
                      .member("residual", &Orbit::residual)
                      .member("path", &Orbit::path);
                });
  record<Orbits>(module, "Orbits",
                 "Prime orbits, one of each set of copies. The list is always unproved. `starts` has a "
                 "state of each.",
                 [](auto& its) {
                   its.member("orbits", &Orbits::orbits)
                       .member("starts", &Orbits::starts)
                       .member("steady", &Orbits::steady)
                       .member("search", &Orbits::search)
                       .member("max_period", &Orbits::max_period)
                       .member("warnings", &Orbits::warnings);
                 });
}

py::object orbit_through(const BranchState& state) {
  if (!state.period) return py::none();
  return to_python(Orbits{.orbits = {Orbit{.period = state.period}}, .starts = state.result});
}

void add_diagrams(py::module_& module) {
  record<CurvePoint>(module, "CurvePoint",
                     "One state of a branch. For an orbit, `measure` is the greatest value along it.",
                     [](auto& its) {
                       its.member("parameter", &CurvePoint::parameter)
                           .member("measure", &CurvePoint::measure)
                           .member("unstable", &CurvePoint::unstable)
                           .member("parameter_uncertainty", &CurvePoint::parameter_uncertainty)
                           .member("measure_uncertainty", &CurvePoint::measure_uncertainty)
                           .member("state", &CurvePoint::state)
                           .member("residual", &CurvePoint::residual)
                           .member("period", &CurvePoint::period)
                           .member("least", &CurvePoint::least)
                           .member("mean", &CurvePoint::mean);
                     });
  record<Event>(module, "Event", "A bifurcation. `branches` has the positions of the curves that meet in it.",
                [](auto& its) {
                  its.member("value", &Event::value)
                      .member("kind", &Event::kind)
                      .member("minimal_polynomial", &Event::minimal_polynomial)
                      .member("measures", &Event::measures)
                      .member("reason", &Event::reason)
                      .member("uncertainty", &Event::uncertainty)
                      .member("branches", &Event::branches)
                      .member("states", &Event::states)
                      .member("frequency", &Event::frequency)
                      .member("criticality", &Event::criticality)
                      .member("period", &Event::period);
                });
  record<BranchLabel>(
      module, "BranchLabel", "The kind of a curve, and how many symmetric copies it stands for.",
      [](auto& its) { its.member("kind", &BranchLabel::kind).member("copies", &BranchLabel::copies); });
  record<Locus>(module, "Locus",
                "Where one kind of event happens in the plane of two parameters. `points` has a column "
                "for each.",
                [](auto& its) {
                  its.member("kind", &Locus::kind)
                      .member("points", &Locus::points)
                      .member("polynomial", &Locus::polynomial);
                });
  record<SpecialPoint>(module, "SpecialPoint", "A special point of a locus, with estimates of its errors.",
                       [](auto& its) {
                         its.member("kind", &SpecialPoint::kind)
                             .member("values", &SpecialPoint::values)
                             .member("uncertainties", &SpecialPoint::uncertainties)
                             .member("loci", &SpecialPoint::loci)
                             .member("residual", &SpecialPoint::residual);
                       });
  record<Bifurcations>(
      module, "Bifurcations",
      "A bifurcation diagram. `completeness` grades its list of events, and `branches` labels "
      "its curves.",
      [](auto& its) {
        its.member("range", &Bifurcations::range)
            .member("flow", &Bifurcations::flow)
            .member("completeness", &Bifurcations::completeness)
            .member("events", &Bifurcations::events)
            .member("curves", &Bifurcations::curves)
            .member("warnings", &Bifurcations::warnings)
            .member("stopped", &Bifurcations::stopped)
            .member("quantity", &Bifurcations::quantity)
            .member("followed_unknowns", &Bifurcations::followed_unknowns)
            .member("unknowns", &Bifurcations::unknowns)
            .member("branches", &Bifurcations::branches)
            .member("is_normalised", &Bifurcations::is_normalised)
            .member("resized", &Bifurcations::resized)
            .member("second", &Bifurcations::second)
            .member("loci", &Bifurcations::loci)
            .member("special", &Bifurcations::special);
      });
  record<BranchState>(module, "BranchState",
                      "A state from a diagram, at this `value` of its parameter. If it is an instant of an "
                      "orbit, `orbits` is that orbit as a guess for `refine_orbits` or `follow_orbits`.",
                      [](auto& its) {
                        its.member("value", &BranchState::value)
                            .member("result", &BranchState::result)
                            .member("period", &BranchState::period)
                            .computed("orbits", "Orbits | None", orbit_through);
                      });
  record<SweepStep>(module, "SweepStep",
                    "The real solutions at one value, and the curves on which each lies.", [](auto& its) {
                      its.member("value", &SweepStep::value)
                          .member("result", &SweepStep::result)
                          .member("branches", &SweepStep::branches);
                    });
  record<Sweep>(module, "Sweep", "The answer of `sweep`.",
                [](auto& its) { its.member("steps", &Sweep::steps).member("diagram", &Sweep::diagram); });
}

}  // namespace

void add_study_results(py::module_& module) {
  add_refinements(module);
  add_dynamics(module);
  add_diagrams(module);
}

}  // namespace triad::python
