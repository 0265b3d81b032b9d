#include "flows/typed/typed.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "algebra/polynomial_tools.hpp"
#include "flows/force.hpp"

namespace triad {
namespace {

/// A formula as its terms over a denominator. Terms without factors are its force.
struct Fraction {
  FieldFormula terms;
  Polynomial denominator;
};

bool has_rate(const FieldTerm& term) {
  return std::ranges::any_of(term.factors, [](const Jet& jet) { return jet.orders[time_axis] > 0; });
}

/// Whether it acts on each mode alone.
bool is_diagonal(const FieldTerm& term) {
  return term.factors.empty() || (term.factors.size() == 1 && term.wave == Mode{});
}

bool is_conjugate_of(const FieldTerm& a, const FieldTerm& b) {
  return a.factors == b.factors && a.wave == negate_mode(b.wave) &&
         a.coefficient == conjugated(b.coefficient);
}

class TypedReader {
 public:
  TypedReader(const Problem& problem, Evaluator& evaluator, FlowSpec& spec)
      : problem_(problem), evaluator_(evaluator), spec_(spec) {}

  void read() {
    evaluator_.check_named_formulas();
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
      } else if (!spec_.has_time && (all_diagonal || !std::ranges::all_of(equation.terms, is_diagonal))) {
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
  }

 private:
  [[nodiscard]] Fraction terms_of(const WaveSum& value, const Expression& formula) const {
    require_periodic(value, evaluator_, spec_, formula);
    Fraction result{{}, evaluator_.in_parameters(value.denominator)};
    for (const auto& [frequency, polynomial] : value.waves) {
      std::map<std::vector<Jet>, std::vector<Term>> by_factors;
      for (const auto& [monomial, coefficient] : polynomial.terms()) {
        std::vector<Jet> factors;
        std::vector<Power> rest;
        for (const Power power : monomial.powers()) {
          if (power.variable >= evaluator_.first_symbolic()) rest.push_back(power);
          if (power.variable < evaluator_.first_symbolic())
            factors.insert(factors.end(), power.exponent, evaluator_.jet(power.variable));
        }
        std::ranges::sort(factors);
        by_factors[factors].push_back({Monomial(std::move(rest)), coefficient});
      }
      const Mode wave = mode_of(frequency, spec_, formula);
      for (auto& [factors, terms] : by_factors)
        result.terms.push_back({evaluator_.in_parameters(Polynomial(std::move(terms))), factors, wave});
    }
    return result;
  }

  static void require_real(const Fraction& formula, bool with_force, const std::string& cause,
                           const Expression& text) {
    for (const FieldTerm& term : formula.terms) {
      if (term.factors.empty() && !with_force) continue;
      if (std::ranges::none_of(formula.terms,
                               [&](const FieldTerm& other) { return is_conjugate_of(term, other); }))
        throw formula_error(cause, text);
    }
  }

  /// The left side minus the right.
  Fraction read_equation(const Expression& equation) {
    Fraction difference = terms_of(evaluator_.evaluate_equation(equation, Scope::fields), equation);
    require_real(difference, false, "this equation is that of a real field, so its coefficients must be real",
                 equation);
    return difference;
  }

  /// Makes the common factor of these terms the denominator, so that they have numbers as coefficients.
  static bool divide_through(Fraction& equation, bool (*selects)(const FieldTerm&)) {
    std::vector<Polynomial> coefficients;
    for (const FieldTerm& term : equation.terms) {
      if (selects(term)) coefficients.push_back(term.coefficient);
    }
    if (coefficients.empty()) return true;
    equation.denominator = coefficients[0] * (Gaussian(1) / coefficients[0].terms()[0].coefficient);
    return ratios_of(coefficients).has_value();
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
        written.inertia.push_back(
            {term.coefficient.terms()[0].coefficient, {term.factors[0].along(time_axis, -1)}});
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
    for (const auto& [coefficient, factors, wave] : equation.terms) {
      if (factors.empty()) spec_.force[number][wave] = {coefficient * factor};
      if (!factors.empty()) spec_.equations[number].rate.push_back({coefficient * factor, factors, wave});
    }
  }

  FlowQuantity read_quantity(const std::string& name, const Expression& formula) {
    Fraction value = terms_of(evaluator_.evaluate(formula, Scope::fields), formula);
    if (std::ranges::any_of(value.terms, has_rate)) throw formula_error("a quantity cannot have dt", formula);
    require_real(value, true, "a quantity must be real", formula);
    return {name, std::move(value.terms), std::move(value.denominator)};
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
