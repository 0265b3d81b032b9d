#include "proof/existence/equations.hpp"

#include <fmt/format.h>

#include "expression/evaluator.hpp"
#include "flows/force.hpp"
#include "support/text.hpp"

namespace triad::existence {
namespace {

/// Turns formulas into forms. Only the box and the names of the spec are used, and none of its rounded
/// numbers.
class ExactReader {
 public:
  ExactReader(const Problem& problem, const FlowSpec& spec, Geometry& geometry)
      : evaluator_(problem), spec_(spec), geometry_(geometry) {
    static_cast<void>(resolve_box(problem, evaluator_));
    geometry.basis = spec.basis;
    geometry.axes = spec.axes();
    for (const std::size_t axis : spec.periodic_axes)
      geometry.rates.at(axis) = constant(evaluator_.exact_wavenumber(axis));
    if (!spec.has_walls()) return;
    const Polynomial lower = problem.walls ? constant(problem.walls->at[0]) : -1;
    const Polynomial upper = problem.walls ? constant(problem.walls->at[1]) : 1;
    const Polynomial half = Gaussian(Rational(1, 2));
    y_ = Form((upper + lower) * half) + Form({{}, {}, 1}, (upper - lower) * half);
    geometry.rates[y_axis] = geometry.constants.reciprocal((upper - lower) * half);
  }

  [[nodiscard]] Polynomial constant(const Expression& formula) {
    return constant(evaluator_.exact(formula, Scope::real_constant));
  }

  [[nodiscard]] Form form(const Expression& formula, Scope scope) {
    const WaveSum value = evaluator_.exact(formula, scope);
    require(!evaluator_.is_fitted_by_rounding(), "a wave fits the box only once both are rounded");
    Form sum;
    for (const auto& [frequency, polynomial] : value.waves) {
      require(frequency[time_axis] == 0, "a term depends on time, and the theorem is of steady equations");
      sum += form_of(polynomial) * Form({{}, mode_of(frequency, spec_, formula)}, 1);
    }
    return sum * geometry_.constants.reciprocal(form_of(value.denominator).coefficient({}));
  }

  /// The left side less the right.
  [[nodiscard]] Form difference(const Expression& equation) {
    const std::vector<std::string> sides = split(equation.text(), '=');
    return form({sides.at(0), equation.where()}, Scope::fields) -
           form({sides.at(1), equation.where()}, Scope::fields);
  }

 private:
  [[nodiscard]] Polynomial constant(const WaveSum& value) {
    return form_of(value.numerator()).coefficient({}) *
           geometry_.constants.reciprocal(form_of(value.denominator).coefficient({}));
  }

  [[nodiscard]] Form form_of(const Polynomial& polynomial) {
    Form sum;
    for (const auto& [monomial, coefficient] : polynomial.terms()) {
      Form term{Polynomial(coefficient)};
      for (const auto [variable, exponent] : monomial.powers()) {
        for (unsigned j = 0; j < exponent; ++j) term = term * meaning_of(variable);
      }
      sum += term;
    }
    return sum;
  }

  [[nodiscard]] Form meaning_of(std::size_t variable) {
    if (variable < evaluator_.first_symbolic()) return Form(evaluator_.jet(variable));
    if (variable == evaluator_.coordinate(y_axis) && spec_.has_walls()) return y_;
    require(variable > evaluator_.coordinate(3), "a term is not periodic");
    const auto [known, is_new] = irrationals_.try_emplace(variable);
    if (is_new) known->second = geometry_.constants.name(evaluator_.enclose(variable, ball_bits));
    return Form(known->second);
  }

  Evaluator evaluator_;
  const FlowSpec& spec_;
  Geometry& geometry_;
  Form y_;
  std::map<std::size_t, Polynomial> irrationals_;
};

void add_fluid(const Problem& problem, ExactReader& reader, Equations& equations) {
  Geometry& geometry = equations.geometry;
  const Polynomial viscosity = reader.constant(problem.viscosity.value());
  require(!viscosity.is_zero(), "the theorem needs a viscosity that is not zero");
  Form force_along_x;
  for (std::size_t c = 0; c < geometry.axes.size(); ++c) {
    const Jet component{c};
    const Form force = c < problem.force.size() ? reader.form(problem.force[c], Scope::force) : Form();
    if (c == 0) force_along_x = force;
    Form equation = Form(component.along(time_axis)) - force;
    for (const std::size_t axis : geometry.axes) {
      const Form slope(component.along(axis));
      equation += Form(Jet{axis - 1}) * slope - Form(component.along(axis, 2)) * viscosity;
      equations.quantities["dissipation"] += slope * slope * viscosity;
    }
    equations.fields.push_back({std::string(1, "uvw"[c]), equation, 1, viscosity, {}, !geometry.has_walls()});
    equations.velocity.push_back(c);
    equations.positions.push_back(c);
  }
  if (!geometry.has_walls()) return;
  const Form y({{}, {}, 1}, 1);
  const Polynomial peak = reader.constant(problem.flow_rate.value_or(0)) * Gaussian(Rational(3, 4));
  equations.fields[0].lift =
      y * reader.constant(problem.wall_velocity.value_or(0)) + (Form(1) - y * y) * peak;
  equations.holds_flux = problem.flow_rate.has_value();
  // The norm does not bound a slope on a wall. The first moment of the mean momentum gives it from means.
  equations.quantities["wall_shear"] =
      Form(Jet{0}.along(y_axis)) -
      (Form(Jet{0}) * Form(Jet{1}) + y * force_along_x) * geometry.constants.reciprocal(viscosity);
}

std::vector<Condition> conditions_of(const Walls& walls, ExactReader& reader) {
  std::vector<Condition> conditions;
  for (const int side : {-1, 1}) {
    for (const std::vector<Expression>* texts : {&walls.both, side < 0 ? &walls.lower : &walls.upper}) {
      for (const Expression& text : *texts) {
        const Form whole = reader.difference(text);
        // One on a complex field is two.
        for (const Form& part :
             {whole + whole.conjugate(), (whole - whole.conjugate()) * Polynomial(Gaussian::i())}) {
          if (!part.is_zero()) conditions.push_back({part, side});
        }
      }
    }
  }
  return conditions;
}

void add_typed(const Problem& problem, const FlowSpec& spec, ExactReader& reader, Equations& equations) {
  std::vector<std::size_t> multipliers;
  for (std::size_t f = 0; f < spec.fields.size(); ++f) {
    const bool is_pressure =
        spec.is_free_multiplier(f) && std::ranges::any_of(spec.equations, &FieldEquation::is_constraint);
    (is_pressure ? multipliers : equations.positions).push_back(f);
    if (is_pressure) continue;
    const std::string& name = spec.fields[f].name;
    equations.fields.push_back(
        {.name = name, .has_zero_mean = std::ranges::count(problem.zero_mean, name) > 0});
    require(!spec.has_walls() || !equations.fields.back().has_zero_mean,
            "the theorem has no 'zero_mean' between walls");
  }
  require(multipliers.size() <= 1, "the theorem allows one multiplier, the pressure of a velocity");
  // The pressure comes last.
  const auto renumbered = [&](const Form& form) {
    return form.substitute([&](const Jet& jet) {
      return Form(Jet{static_cast<std::size_t>(std::ranges::find(equations.positions, jet.field) -
                                               equations.positions.begin()),
                      jet.orders});
    });
  };
  std::vector<Form> forms;
  forms.reserve(problem.equations.size());
  for (const Expression& equation : problem.equations)
    forms.push_back(renumbered(reader.difference(equation)));
  if (!multipliers.empty()) remove_pressure(forms, equations);
  assign_equations(forms, equations);
  if (problem.walls) {
    std::vector<Condition> conditions = conditions_of(*problem.walls, reader);
    for (Condition& condition : conditions) condition.form = renumbered(condition.form);
    lift_conditions(conditions, equations);
  }
  for (const auto& [name, formula] : problem.quantities) {
    const bool is_taken = name == "energy" || name == "speed" || name.starts_with("speed_");
    equations.quantities[is_taken ? "quantities." + name : name] =
        renumbered(reader.form(formula, Scope::fields));
  }
}

std::optional<Mirror> mirror_of(const Reflection& reflection, const Equations& equations) {
  Mirror mirror{reflection.flip, {}, {}};
  for (std::size_t axis = 0; axis < mirror.flip.size(); ++axis) {
    const Integer parts = reflection.shift.at(axis).get_den();
    if (parts > 2) return std::nullopt;
    mirror.half_shift.at(axis) = parts == 2 ? 1 : 0;
  }
  for (const std::size_t position : equations.positions)
    mirror.signs.push_back(reflection.signs.at(position));
  return mirror;
}

}  // namespace

bool Equations::is_uniform_along(std::size_t axis) const {
  const auto is_uniform = [&](const Form& form) {
    return std::ranges::all_of(form.terms(), [&](const auto& term) { return term.first.wave.at(axis) == 0; });
  };
  return geometry.has(axis) && !geometry.basis.is_polynomial(axis) &&
         std::ranges::all_of(fields, [&](const Field& field) {
           return is_uniform(field.equation) && is_uniform(field.lift);
         });
}

Equations equations_of(const Problem& problem) {
  const FlowKind& kind = kind_of(problem.flow);

  require(kind.is_fluid || kind.takes("fields"),
          "the theorem is of fluid flows and typed equations; type this one as a 'pde'");
  require(problem.truncation.harmonics == 0,
          "the theorem is of steady and travelling states, and these have harmonics in time");
  const Problem plain = restated(with_fine_rounding(problem));
  const FlowSpec spec = resolve_flow(plain, {});
  Equations equations;
  ExactReader reader(plain, spec, equations.geometry);
  kind.is_fluid ? add_fluid(plain, reader, equations) : add_typed(plain, spec, reader, equations);
  Form energy;
  for (std::size_t f = 0; f < equations.fields.size(); ++f) {
    const Field& field = equations.fields[f];
    require(field.equation == field.equation.conjugate(),
            fmt::format("the equation of {} is not real", field.name));
    if (spec.fields[equations.positions[f]].role != FlowField::Role::multiplier)
      energy.add({{Jet{f}, Jet{f}}}, Gaussian(Rational(1, 2)));
  }
  equations.quantities.emplace("energy", energy);
  equations.may_travel = problem.travelling;
  if (problem.walls && spec.walls[0] != -spec.walls[1])
    equations.mirrored_y =
        fmt::format("{} + {} - y", trim(problem.walls->at[0].text()), trim(problem.walls->at[1].text()));
  for (const Reflection& reflection : spec.symmetries) {
    if (std::optional<Mirror> mirror = mirror_of(reflection, equations))
      equations.mirrors.push_back(std::move(*mirror));
  }
  return equations;
}

Problem with_fine_rounding(Problem problem) {
  constexpr int beyond_doubles = 24;
  problem.round = beyond_doubles;
  return problem;
}

}  // namespace triad::existence
