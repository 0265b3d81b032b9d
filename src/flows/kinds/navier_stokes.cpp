#include "flows/kinds/navier_stokes.hpp"

#include <algorithm>

#include "flows/force.hpp"

namespace triad {

void describe_navier_stokes(const Problem& problem, Evaluator& evaluator, FlowSpec& spec) {
  if (!problem.viscosity) throw InputError("the key 'viscosity' is missing", problem.where(""));
  const WaveSum viscosity = evaluator.evaluate(*problem.viscosity, Scope::real_constant);
  if (const std::optional<Gaussian> value = viscosity.constant(); value && sgn(value->re()) < 0)
    throw formula_error("the viscosity must not be negative", *problem.viscosity);
  for (std::size_t c = 0; c < spec.dimensions; ++c) spec.fields.push_back({std::string(1, "uvw"[c])});
  const std::vector<Polynomial> constants =
      resolve_force(problem,
                    {viscosity, evaluator.evaluate(problem.wall_velocity.value_or(0), Scope::real_constant),
                     evaluator.evaluate(problem.flow_rate.value_or(0), Scope::real_constant)},
                    evaluator, spec);
  spec.viscosity = constants[0];
  spec.lift.amplitude = constants[1];
  if (problem.flow_rate) spec.flow_rate = constants[2];

  for (std::size_t m = 0; m < spec.dimensions; ++m) {
    const Jet velocity{m};
    FieldEquation& equation = spec.equations.emplace_back(FieldEquation{{{1, {velocity}}}, {}});
    for (std::size_t c = 0; c < spec.dimensions; ++c) {
      FieldTerm& advection =
          equation.rate.emplace_back(FieldTerm{-spec.denominator, {Jet{c}, velocity.along(c + 1)}});
      std::ranges::sort(advection.factors);
      if (!spec.viscosity.is_zero()) equation.rate.push_back({spec.viscosity, {velocity.along(c + 1, 2)}});
    }
  }
}

Direction primitive_direction(Direction direction) {
  Integer numerator = 0;
  Integer denominator = 1;
  int sign = 0;
  for (const Rational& entry : direction) {
    numerator = gcd(numerator, entry.get_num());
    denominator = lcm(denominator, entry.get_den());
    if (sign == 0) sign = sgn(entry);
  }
  for (Rational& entry : direction) entry *= fraction(sign * denominator, numerator);
  return direction;
}

}  // namespace triad
