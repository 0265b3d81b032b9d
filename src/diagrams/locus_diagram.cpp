#include <fmt/format.h>

#include <algorithm>

#include "branches/elimination/locus_polynomials.hpp"
#include "branches/loci/locus_tracer.hpp"
#include "diagrams/event_list.hpp"
#include "diagrams/extensions.hpp"
#include "expression/evaluator.hpp"
#include "triad/newton.hpp"

namespace triad {
namespace {

/// The polynomials of the steady loci, and those of the Hopf points, are each sought for this long, up to
/// this size.
constexpr Seconds time_for_polynomials{2};
constexpr std::size_t most_unknowns_for_polynomials = 7;

bool writes_if_small(const Discretisation& flow) {
  return flow.space.unknowns.size() <= most_unknowns_for_polynomials;
}

void add_polynomials(const FreeProblem& free, Bifurcations& diagram, const Budget& budget) {
  const Formulation& symbolic = free.symbolic();
  const bool has_families = symbolic.flow && !rotating_pairs(*symbolic.flow).empty();
  if (!free.is_rational() || has_families || symbolic.system.unknowns.size() > most_unknowns_for_polynomials)
    return;
  for (const bool of_hopf_points : {false, true}) {
    try {
      add_locus_polynomials(symbolic, of_hopf_points, diagram.loci,
                            budget.quiet().within(time_for_polynomials));
    } catch (const LimitError& error) {
      budget.check();
      if (error.limit() == Limit::memory) throw;
    }
  }
}

void measure_special_points(const FreeProblem& free, const LocusTracer& tracer, Bifurcations& diagram,
                            const Budget& budget) {
  for (std::size_t k = 0; k < diagram.special.size() && free.symbolic().flow; ++k) {
    SpecialPoint& point = diagram.special[k];
    const RationalVector values(point.values.begin(), point.values.end());
    free.use_at(values, [&](const Problem& fixed) {
      const FloatingModel model(fixed, budget);
      if (const std::optional<Residual> residual =
              model.residual(model.whole_state(tracer.special()[k].second.cwiseQuotient(free.units(values)))))
        point.residual = residual->total;
    });
    if (point.residual > RefineOptions().tolerance)
      warn_once(
          diagram,
          fmt::format("the truncation does not resolve some special points: their residual is above {:g}",
                      RefineOptions().tolerance));
  }
}

}  // namespace

void add_loci(const Problem& problem, const FamilyModel& model, const ContinuationOptions& options,
              ParameterRange second, Bifurcations& diagram) {
  const Budget& budget = model.budget();
  second.name = problem.parameter_name(second.name);
  const Rational own = Evaluator(problem).rational(second.name, "the second parameter");
  const FreeProblem free(problem, {diagram.range, second}, budget, writes_if_small);
  const Metric metric = metric_along(free, model.model());
  const PlaneModel plane{free, free.rates(budget),
                         StateGroup(model.group().symmetries(), model.rotations(), metric), metric, budget};
  diagram.second = std::move(second);

  LocusTracer tracer(plane, options);
  const auto collect = [&] {
    diagram.loci = tracer.loci();
    for (const auto& [point, state] : tracer.special()) diagram.special.push_back(point);
    for (const std::string& warning : tracer.warnings()) warn_once(diagram, warning);
  };
  const auto follow = [&](EventKind kind, const CurvePoint& point) {
    const Vector state = settled_state(model, point);
    const Eigenvalues values = model.eigenvalues(state, point.parameter);
    const Rational value(point.parameter);
    const Vector own_state =
        state.cwiseQuotient(model.family().free().units({value})).cwiseProduct(free.units({value, own}));
    for (const CriticalMode& mode :
         kind == EventKind::hopf ? oscillating_modes(values) : std::vector{steady_mode(values)})
      tracer.add({kind, own_state, {point.parameter, to_double(own)}, mode});
  };
  try {
    for (const Event& event : diagram.events) {
      if (event.kind != EventKind::fold && event.kind != EventKind::pitchfork &&
          event.kind != EventKind::hopf)
        continue;
      for (const CurvePoint& point : event.states) follow(event.kind, point);
    }
  } catch (const Error&) {
    collect();
    throw;
  }
  collect();
  measure_special_points(free, tracer, diagram, budget);
  std::ranges::sort(diagram.special, {}, &SpecialPoint::values);
  add_polynomials(free, diagram, budget);
}

}  // namespace triad
