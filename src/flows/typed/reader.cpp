#include "flows/typed/typed.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "algebra/polynomial_tools.hpp"

#include "flows/typed/fraction.hpp"
#include "flows/wall_conditions.hpp"
#include "flows/walls/walls.hpp"

namespace triad {
namespace {

/// Whether it acts on each mode alone.
bool is_diagonal(const FieldTerm& term) {
  return term.factors.empty() || term.acts_on_each_mode();
}

class TypedReader {
 public:
  TypedReader(const Problem& problem, Evaluator& evaluator, FlowSpec& spec)
      : problem_(problem), evaluator_(evaluator), spec_(spec) {}

  void read() {
    evaluator_.check_named_formulas();
    const Polynomial amplitude =
        problem_.walls ? read_conditions(*problem_.walls, evaluator_, spec_) : Polynomial();
    std::vector<Fraction> equations;
    for (const Expression& equation : problem_.equations) equations.push_back(read_equation(equation));
    spec_.has_time = std::ranges::any_of(
        equations, [](const Fraction& equation) { return std::ranges::any_of(equation.terms, has_rate); });
    const bool all_diagonal = std::ranges::all_of(
        equations, [](const Fraction& equation) { return std::ranges::all_of(equation.terms, is_diagonal); });
    for (std::size_t number = 0; number < equations.size(); ++number) {
      Fraction& equation = equations[number];
      FieldEquation& written = spec_.equations.emplace_back();
      written.where = problem_.equations[number].where();
      if (std::ranges::any_of(equation.terms, has_rate)) {
        take_inertia(equation, written, problem_.equations[number]);
      } else if (!spec_.has_time && is_balance(equation, number, all_diagonal)) {
        written.inertia = {{1, {Jet{number}}}};
      } else {
        check_constraint(equation, problem_.equations[number]);
      }
      spec_.denominator = common_multiple(spec_.denominator, equation.denominator);
    }
    if (!spec_.denominator.is_real())
      throw InputError("a symbolic denominator must be real", problem_.where("equations"));
    spec_.force.resize(equations.size());
    for (std::size_t number = 0; number < equations.size(); ++number) take_rate(equations[number], number);
    for (const auto& [name, formula] : problem_.quantities)
      spec_.quantities.push_back(read_quantity(name, formula));
    assign_roles();
    set_amplitude(amplitude);
  }

 private:
  /// Without time, a linear equation is a constraint unless it is its own field's. Between walls that takes a
  /// second derivative and no more conditions than its order, since polynomials seldom solve it exactly.
  [[nodiscard]] bool is_balance(const Fraction& equation, std::size_t number, bool all_diagonal) const {
    if (!std::ranges::all_of(equation.terms, is_diagonal)) return true;
    if (!spec_.has_walls()) return all_diagonal;
    const auto is_own = [&](const FieldTerm& term) {
      return term.factors.empty() || term.factors[0].field == number;
    };
    const auto conditions = std::ranges::count_if(
        spec_.wall_conditions, [&](const WallCondition& condition) { return has_field(condition, number); });
    const int order = order_in_y(equation.terms, number);
    return std::ranges::all_of(equation.terms, is_own) || (order >= 2 && conditions <= order);
  }

  /// The left side minus the right.
  Fraction read_equation(const Expression& equation) {
    Fraction difference =
        terms_of(evaluator_, spec_, evaluator_.evaluate_equation(equation, Scope::fields), equation);
    require_real(difference, false, "this equation is that of a real field, so its coefficients must be real",
                 equation);
    return difference;
  }

  static void take_inertia(Fraction& equation, FieldEquation& written, const Expression& text) {
    for (const FieldTerm& term : equation.terms) {
      if (!has_rate(term)) continue;
      if (term.factors.size() > 1)
        throw formula_error(
            "dt applies only to linear terms, and here it is taken of a product or multiplied by a field",
            text);
      if (term.wave != Mode{})
        throw formula_error("dt applies only to terms with constant coefficients", text);
      if (term.factors[0].orders[time_axis] > 1)
        throw formula_error("dt can be taken only once: give the rate a field of its own, as in dt(u) = v",
                            text);
    }
    if (!divide_through(equation, has_rate))
      throw formula_error(
          "a parameter that varies or stays symbolic must multiply all the dt terms of an equation alike",
          text);
    for (FieldTerm& term : equation.terms) {
      if (has_rate(term))
        written.inertia.push_back({term.coefficient.terms()[0].coefficient,
                                   {term.factors[0].along(time_axis, -1)},
                                   {},
                                   term.power});
      term.coefficient = -term.coefficient;
    }
    std::erase_if(equation.terms, has_rate);
  }

  static void check_constraint(Fraction& equation, const Expression& text) {
    for (const FieldTerm& term : equation.terms) {
      if (term.factors.size() > 1)
        throw formula_error(
            "an equation without dt is a constraint, and must be linear in the fields, unless it names a "
            "formula, as mu = c^3 - c does",
            text);
      if (!is_diagonal(term))
        throw formula_error(
            "an equation without dt is a constraint, and must be linear with constant coefficients", text);
    }
    require_real(equation, true, "a constraint must be real", text);
    if (divide_through(equation, [](const FieldTerm& /*term*/) { return true; })) return;
    throw formula_error(
        "a parameter in a constraint cannot vary or stay symbolic, because the basis would: scale a field so "
        "that it "
        "moves to an equation with dt",
        text);
  }

  void take_rate(const Fraction& equation, std::size_t number) {
    const Polynomial factor = exact_quotient(spec_.denominator, equation.denominator).value();
    for (const auto& [coefficient, factors, wave, power] : equation.terms) {
      if (!factors.empty()) {
        spec_.equations[number].rate.push_back({coefficient * factor, factors, wave, power});
        continue;
      }
      std::vector<Polynomial>& powers = spec_.force[number][wave];
      powers.resize(std::max(powers.size(), power + 1));
      powers[power] = coefficient * factor;
    }
  }

  FlowQuantity read_quantity(const std::string& name, const Expression& formula) {
    Fraction value = terms_of(evaluator_, spec_, evaluator_.evaluate(formula, Scope::fields), formula);
    if (std::ranges::any_of(value.terms, has_rate)) throw formula_error("a quantity cannot have dt", formula);
    require_real(value, true, "a quantity must be real", formula);
    return {name, std::move(value.terms), std::move(value.denominator)};
  }

  /// One lift serves the right sides of the conditions, which have this amplitude, and of the constraints.
  void set_amplitude(const Polynomial& amplitude) {
    bool is_forced = false;
    for (std::size_t number = 0; number < spec_.equations.size(); ++number)
      is_forced = is_forced || (spec_.equations[number].is_constraint() && !spec_.force[number].empty());
    if (is_forced && !amplitude.is_constant()) throw symbolic_right_sides(problem_.where("walls"));
    spec_.lift.amplitude = spec_.denominator * (amplitude.is_zero() ? Polynomial(1) : amplitude);
  }

  void assign_roles() {
    std::vector<bool> appears(spec_.fields.size());
    for (FlowField& field : spec_.fields) field.role = FlowField::Role::multiplier;
    const auto note = [&](const FieldTerm& term, FlowField::Role role) {
      for (const Jet& jet : term.factors) {
        appears[jet.field] = true;
        spec_.fields[jet.field].role = std::max(spec_.fields[jet.field].role, role);
      }
    };
    for (const FieldEquation& equation : spec_.equations) {
      for (const FieldTerm& term : equation.inertia) note(term, FlowField::Role::evolving);
      for (const FieldTerm& term : equation.rate)
        note(term, is_diagonal(term) ? FlowField::Role::multiplier : FlowField::Role::bound);
    }
    const auto missing = static_cast<std::size_t>(std::ranges::find(appears, false) - appears.begin());
    if (missing < appears.size())
      throw InputError(fmt::format("the field '{}' appears in no equation", spec_.fields[missing].name),
                       problem_.where("fields"));
  }

  const Problem& problem_;
  Evaluator& evaluator_;
  FlowSpec& spec_;
};

}  // namespace

void read_typed_equations(const Problem& problem, Evaluator& evaluator, FlowSpec& spec) {
  TypedReader(problem, evaluator, spec).read();
}

}  // namespace triad
