#include "branches/family.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "algebra/polynomial_tools.hpp"
#include "nonlinear/polynomial_map.hpp"
#include "nonlinear/tolerances.hpp"
#include "results/values.hpp"
#include "support/text.hpp"

namespace triad {
namespace {

ParameterRange checked_range(const Problem& problem, ParameterRange range) {
  range.name = problem.parameter_name(range.name);
  if (range.low == range.high) throw InputError("the range is empty: its two ends are equal");
  if (range.low > range.high) throw InputError("the range is reversed: write the lower end first");
  const double width = to_double(range.high - range.low);
  const double size = std::max(std::abs(to_double(range.low)), std::abs(to_double(range.high)));
  if (!(size < 1e100 && width > 1e-100 && width > tolerance::resolution * size))
    throw InputError("the range is too narrow or too far out for branches to be followed in doubles");
  return range;
}

/// A polynomial in the parameter alone, with the parameter as variable 0.
Polynomial in_parameter(const Polynomial& polynomial, std::size_t unknowns) {
  return renumber(polynomial, std::vector<std::size_t>(unknowns + 1, 0));
}

}  // namespace

ParameterFamily::ParameterFamily(const Problem& problem, const ParameterRange& range,
                                 const std::string& plotted, const Budget& budget, Inspection inspect)
    : range_(checked_range(problem, range)),
      free_(problem, {range_}, budget, inspect),
      plotted_(symbolic(), plotted, ordinary_value(range_), budget) {
  if (!symbolic().has_real_unknowns())
    throw InputError("the force is not real, so there are no real states to follow", problem.where("force"));
  if (!symbolic().is_square()) {
    throw !symbolic().flow
        ? InputError("following states needs as many equations as variables", problem.where("equations"))
        : InputError("the force has a non-zero mean, so there are no states to follow",
                     problem.where("force"));
  }
  if (const std::optional<Discretisation>& flow = symbolic().flow) pairs_ = rotating_pairs(*flow);
  if (is_rational()) {
    refuse_breakdowns(budget);
    return;
  }

  for (const Rational& end : {range_.low, range_.high}) static_cast<void>(free_.rediscretised({end}));
}

void ParameterFamily::refuse_breakdowns(const Budget& budget) const {
  const std::optional<Discretisation>& flow = symbolic().flow;
  const auto refuse_roots = [&](const Polynomial& polynomial, const std::string& cause) {
    if (polynomial.is_zero()) return;
    const std::vector<RealNumber> roots = roots_in_range(polynomial, budget);
    if (roots.empty()) return;
    throw InputError(fmt::format("{} at {} = {:g}, which is in the range: choose a range on one side of it",
                                 cause, range_.name, roots[0].approximation()));
  };
  const bool viscous = kind_of(problem().flow).is_fluid;
  refuse_roots(in_parameter(symbolic().denominator, unknowns()),
               viscous ? "the viscosity or the force divides by zero" : "the problem divides by zero");
  if (flow && viscous) refuse_roots(flow->spec.viscosity, "the viscosity is zero");
  if (flow) {
    for (const Stretch& stretch : flow->spec.stretches)
      refuse_roots(stretch.numerator * stretch.denominator, "the box or the period is empty or endless");
    // Refuses a viscosity that is negative throughout.
    free_.use_at({range_.low}, [](const Problem& lowest) { static_cast<void>(resolve_flow(lowest, {})); });
  }
}

Polynomial ParameterFamily::degeneracy() const {
  const std::optional<Discretisation>& flow = symbolic().flow;
  const bool viscous = flow && !flow->spec.viscosity.is_zero();
  return symbolic().denominator *
         (viscous ? renumber(flow->spec.viscosity, std::vector{unknowns()}) : Polynomial(1));
}

Formulation ParameterFamily::at(const Rational& value, const Budget& budget) const {
  Formulation formulation;
  free_.use_at({value}, [&](const Problem& fixed) { formulation = formulate(fixed, budget); });
  return formulation;
}

Rediscretised ParameterFamily::rediscretised(double value) const {
  return free_.rediscretised({std::clamp<Rational>(value, range_.low, range_.high)});
}

Vector ParameterFamily::state_of(const Vector& unknowns, const Rational& value) const {
  return unknowns.cwiseProduct(free_.units({value}));
}

std::function<double(const Vector&)> ParameterFamily::measure_at(double parameter) const {
  if (is_rational() || !plotted_.depends_on_basis())
    return [this, parameter](const Vector& state) { return plotted_(state, parameter); };
  const auto fixed = std::make_shared<const Rediscretised>(rediscretised(parameter));
  return [fixed, parameter,
          quantity = PlottedQuantity(fixed->formulation, plotted_.name(), parameter, Budget())](
             const Vector& state) { return quantity(Vector(state.cwiseQuotient(fixed->units)), parameter); };
}

long ParameterFamily::time_sign() const {
  return sgn(symbolic().denominator.evaluate(std::vector<Gaussian>(unknowns() + 1, range_.low)).re());
}

Bifurcations ParameterFamily::empty_diagram() const {
  const std::optional<Discretisation>& flow = symbolic().flow;
  Bifurcations diagram{range_, symbolic().problem.flow};
  diagram.warnings = symbolic().warnings;
  const auto uses_parameter = [&](const Polynomial& polynomial) {
    return polynomial.degree_in(unknowns()) > 0;
  };
  const bool moves_walls = flow && !flow->spec.lift.amplitude.is_constant();
  if (is_rational() && symbolic().is_written() &&
      std::ranges::none_of(symbolic().system.polynomials, uses_parameter) &&
      !uses_parameter(symbolic().denominator) && !moves_walls)
    diagram.warnings.push_back(fmt::format("the equations do not depend on {}", range_.name));
  diagram.is_normalised = free_.is_normalised();
  diagram.quantity = plotted_.name();
  diagram.unknowns = symbolic().system.unknowns;
  return diagram;
}

bool ParameterFamily::is_in_range(const RealNumber& value) const {
  return value >= RealNumber(range_.low) && value <= RealNumber(range_.high);
}

std::vector<RealNumber> ParameterFamily::roots_in_range(const Polynomial& polynomial,
                                                        const Budget& budget) const {
  std::vector<RealNumber> roots = RealNumber::roots(polynomial, budget);
  std::erase_if(roots, [&](const RealNumber& root) { return !is_in_range(root); });
  std::ranges::sort(roots);
  return roots;
}

}  // namespace triad
