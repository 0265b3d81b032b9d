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

/// A fault may belong to this value alone, so its message names it.
template <class Use>
auto at_value(Problem problem, const std::string& name, const Rational& value, Use use) {
  problem.set(name, value);
  try {
    return use(problem);
  } catch (const InputError& error) {
    throw with_context(error,
                       fmt::format("That is at {} = {:g}, which is in the range.", name, to_double(value)));
  }
}

/// A value in the range that is unlikely to be a special one.
Rational ordinary_value(const ParameterRange& range) {
  return range.low + (range.high - range.low) * fraction(4322, 10'007);
}

/// Keeps the parameter as a symbol if it can. Otherwise it must leave the unknowns as they are.
Formulation formulate_along(const Problem& problem, const ParameterRange& range, const Budget& budget,
                            Inspection inspect) {
  // Only a family that is merely followed asks whether its equations are wanted.
  const std::size_t most_unknowns = inspect != nullptr ? bounds::floating_unknowns : bounds::unknowns;
  try {
    return formulate(problem, budget, {range.name}, inspect, Rounding::of_coefficients, most_unknowns);
  } catch (const InputError& refusal) {
    Problem inside = restated(problem, {range.name});
    inside.set(range.name, ordinary_value(range));
    try {
      return formulate(inside, budget, {}, inspect, Rounding::of_coefficients, most_unknowns);
    } catch (const InputError& error) {
      throw std::string_view(error.what()) == refusal.what()
          ? refusal
          : with_context(refusal,
                         fmt::format("Nor can it take each value of the range in turn: {}", error.what()));
    }
  }
}

}  // namespace

ParameterFamily::ParameterFamily(const Problem& problem, const ParameterRange& range,
                                 const std::string& plotted, const Budget& budget, Inspection inspect)
    : range_(checked_range(problem, range)),
      symbolic_(formulate_along(problem, range_, budget, inspect)),
      problem_(is_rational() ? symbolic_.problem : restated(problem, {range_.name})),
      plotted_(symbolic_, plotted, ordinary_value(range_), budget) {
  if (!symbolic_.has_real_unknowns())
    throw InputError("the force is not real, so there are no real states to follow", problem.where("force"));
  if (!symbolic_.is_square()) {
    throw !symbolic_.flow
        ? InputError("following states needs as many equations as variables", problem.where("equations"))
        : InputError("the force has a non-zero mean, so there are no states to follow",
                     problem.where("force"));
  }
  if (symbolic_.flow) pairs_ = rotating_pairs(*symbolic_.flow);
  if (is_rational()) {
    refuse_breakdowns(budget);
    return;
  }

  for (const Rational& end : {range_.low, range_.high}) static_cast<void>(rediscretised(end));
}

void ParameterFamily::refuse_breakdowns(const Budget& budget) {
  const auto refuse_roots = [&](const Polynomial& polynomial, const std::string& cause) {
    if (polynomial.is_zero()) return;
    const std::vector<RealNumber> roots = roots_in_range(polynomial, budget);
    if (roots.empty()) return;
    throw InputError(fmt::format("{} at {} = {:g}, which is in the range: choose a range on one side of it",
                                 cause, range_.name, roots[0].approximation()));
  };
  const bool viscous = kind_of(problem_.flow).is_fluid;
  refuse_roots(in_parameter(symbolic_.denominator, unknowns()),
               viscous ? "the viscosity or the force divides by zero" : "the problem divides by zero");
  if (symbolic_.flow && viscous) refuse_roots(symbolic_.flow->spec.viscosity, "the viscosity is zero");
  if (symbolic_.flow) {
    for (const Stretch& stretch : symbolic_.flow->spec.stretches)
      refuse_roots(stretch.numerator * stretch.denominator, "the box or the period is empty or endless");
    // Refuses a viscosity that is negative throughout.
    at_value(problem_, range_.name, range_.low,
             [](const Problem& lowest) { return resolve_flow(lowest, {}); });
  }
  const auto uses_parameter = [&](const Polynomial& polynomial) {
    return polynomial.degree_in(unknowns()) > 0;
  };
  const bool moves_walls = symbolic_.flow && !symbolic_.flow->spec.lift.amplitude.is_constant();
  if (symbolic_.is_written() && std::ranges::none_of(symbolic_.system.polynomials, uses_parameter) &&
      !uses_parameter(symbolic_.denominator) && !moves_walls) {
    symbolic_.warnings.push_back(fmt::format("the equations do not depend on {}", range_.name));
  }
}

Polynomial ParameterFamily::degeneracy() const {
  const bool viscous = symbolic_.flow && !symbolic_.flow->spec.viscosity.is_zero();
  return symbolic_.denominator *
         (viscous ? renumber(symbolic_.flow->spec.viscosity, std::vector{unknowns()}) : Polynomial(1));
}

Formulation ParameterFamily::at(const Rational& value, const Budget& budget) const {
  return at_value(problem_, range_.name, value,
                  [&](const Problem& fixed) { return formulate(fixed, budget); });
}

Rediscretised ParameterFamily::rediscretised(const Rational& value) const {
  return at_value(problem_, range_.name, value, [&](Problem fixed) {
    // Rounding to fewer digits than doubles have would make the rates jump as the value moves.
    if (fixed.round) fixed.round = std::max(*fixed.round, 20);
    Rediscretised result{
        formulate(fixed, Budget(), {}, never_write, Rounding::of_coefficients, bounds::floating_unknowns),
        Vector(unknowns(), 1)};
    if (result.formulation.system.unknowns != symbolic_.system.unknowns)
      throw InputError(fmt::format("the unknowns change with {}, so it cannot vary", range_.name));
    if (result.formulation.flow) result.units = result.formulation.flow->norms();
    return result;
  });
}

std::unique_ptr<const System> ParameterFamily::rates(const Budget& budget) const {
  const double width = to_double(range_.high - range_.low);
  const auto at_or_at_end = [this](double value) {
    try {
      return rediscretised(value);
    } catch (const InputError&) {
      // Steps look beyond the range, where the problem may not exist.
      return rediscretised(std::clamp<Rational>(value, range_.low, range_.high));
    }
  };
  if (!is_rational()) return varying_rates(at_or_at_end, width, budget);
  if (symbolic_.flow) return varying_rates(*symbolic_.flow, ordinary_value(range_), width, budget);
  std::vector<Polynomial> polynomials = symbolic_.system.polynomials;
  for (Polynomial& rate : polynomials) rate = rate * time_sign();
  return std::make_unique<PolynomialMap>(std::move(polynomials));
}

Vector ParameterFamily::state_of(const Vector& unknowns, const Rational& value) const {
  if (is_rational() || !symbolic_.flow) return unknowns;
  const auto norms = [](const Problem& fixed) { return Vector(discretise(fixed).norms()); };
  return unknowns.cwiseProduct(at_value(problem_, range_.name, value, norms));
}

double ParameterFamily::measure(const Vector& state, double parameter) const {
  if (is_rational() || !plotted_.depends_on_basis()) return plotted_(state, parameter);
  const auto [formulation, units] = rediscretised(std::clamp<Rational>(parameter, range_.low, range_.high));
  return PlottedQuantity(formulation, plotted_.name(), parameter, Budget())(
      Vector(state.cwiseQuotient(units)), parameter);
}

long ParameterFamily::time_sign() const {
  return sgn(symbolic_.denominator.evaluate(std::vector<Gaussian>(unknowns() + 1, range_.low)).re());
}

Bifurcations ParameterFamily::empty_diagram() const {
  Bifurcations diagram{range_, symbolic_.problem.flow};
  diagram.warnings = symbolic_.warnings;
  diagram.quantity = plotted_.name();
  diagram.unknowns = symbolic_.system.unknowns;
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
