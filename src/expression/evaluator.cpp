#include "expression/evaluator.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "algebra/polynomial_tools.hpp"
#include "support/bounds.hpp"
#include "support/text.hpp"

namespace triad {

Gaussian parse_number(const Expression& formula) {
  if (is_date(formula.text())) throw formula_error(std::string(date_for_a_number), formula);
  const Problem no_names;
  return Evaluator(no_names).evaluate(formula, Scope::complex_constant).constant().value();
}

Evaluator::Evaluator(const Problem& problem, std::vector<std::string> symbolic, Rounding rounding)
    : problem_(problem),
      symbolic_(std::move(symbolic)),
      first_symbolic_(problem.fields.empty() ? problem.variables.size() : bounds::jets),
      first_coordinate_(first_symbolic_ + symbolic_.size()),
      rounding_(rounding),
      irrationals_(problem.round, pi_variable()),
      constants_(pi_variable() + 1, arithmetic_),
      radicals_(pi_variable() + 1, arithmetic_) {
  for (std::size_t j = 0; j < problem.variables.size(); ++j) variables_.emplace(problem.variables[j], j);
  for (const std::string& field : problem.fields)
    variables_.emplace(field, jets_.emplace_back(Jet{jets_.size()}).field);
  for (std::size_t j = 0; j < symbolic_.size(); ++j) {
    parameter_values_.emplace(symbolic_[j], WaveSum(Polynomial::variable(first_symbolic_ + j)));
  }
  exact_parameter_values_ = parameter_values_;
  // A faulty parameter is an error even if nothing uses it.
  for (const auto& [name, formula] : problem.parameters) {
    if (!is_named_formula(name)) static_cast<void>(parameter(name, Scope::complex_constant));
  }
}

void Evaluator::check_named_formulas() {
  for (const auto& [name, formula] : problem_.parameters) {
    if (is_named_formula(name)) static_cast<void>(parameter(name, scope_of_variables()));
  }
}

WaveSum Evaluator::evaluate(const Expression& formula, Scope scope) {
  return finished(parse(formula, scope), formula, scope);
}

Ball Evaluator::enclose(std::size_t variable, Precision precision) const {
  return constants_.enclose(variable, precision);
}

WaveSum Evaluator::finished(const WaveSum& value, const Expression& formula, Scope scope) {
  const bool real = value.denominator.is_real() && value.numerator().is_real();
  if (!real && (scope == Scope::real_constant || scope == Scope::equation)) {
    throw formula_error("this must be real", formula);
  }
  try {
    return rounded(value);
  } catch (const InputError& error) {
    throw formula_error(error.what(), formula);
  }
}

WaveSum Evaluator::evaluate_equation(const Expression& equation, Scope scope) {
  const std::vector<std::string> sides = split(equation.text(), '=');
  if (sides.size() != 2) throw formula_error("an equation needs exactly one '='", equation);
  if (trim(sides[0]).empty() || trim(sides[1]).empty())
    throw formula_error("one side of the '=' is empty", equation);
  WaveSum left = parse({sides[0], equation.where()}, scope);
  const WaveSum right = parse({sides[1], equation.where()}, scope);
  return finished(arithmetic_.add(std::move(left), arithmetic_.multiply(WaveSum(-1), right)), equation,
                  scope);
}

Polynomial Evaluator::in_parameters(const Polynomial& polynomial) const {
  std::vector<std::size_t> numbers(first_coordinate_);
  for (std::size_t j = 0; j < symbolic_.size(); ++j) numbers[first_symbolic_ + j] = j;
  return renumber(polynomial, numbers);
}

WaveSum Evaluator::rounded(const WaveSum& value) {
  return with_pi_rounded(radicals_.rounded(value));
}

WaveSum Evaluator::as_factor(WaveSum value) {
  const bool is_sum = std::ranges::any_of(
      value.waves, [&](const auto& wave) { return radicals_.mixes(wave.second, first_coordinate_); });
  return is_sum && !exact_ ? radicals_.rounded(value) : std::move(value);
}

WaveSum Evaluator::with_pi_rounded(const WaveSum& value) {
  if (!value.uses(pi_variable(), pi_variable() + 1)) return value;
  std::vector<Polynomial> images = identity_images(pi_variable());
  images.emplace_back(Gaussian(irrationals_.pi()));
  WaveSum numerator;
  for (const auto& [frequency, polynomial] : value.waves) {
    arithmetic_.spend(polynomial.terms().size() * polynomial.degree_in(pi_variable()));
    numerator.waves.emplace(frequency, polynomial.substitute(images));
  }
  return arithmetic_.multiply(numerator, reciprocal(WaveSum(value.denominator.substitute(images))));
}

std::vector<std::string> Evaluator::warnings() const {
  std::vector<std::string> list;
  list.reserve(respelt_.size() + dates_.size() + 2);
  for (const std::string& date : dates_) {
    list.push_back(fmt::format(
        "'{}' looks like a date, and was read as arithmetic; if that is meant, put spaces around its signs",
        excerpt(trim(date))));
  }
  for (const auto& [written, meant] : respelt_) {
    list.push_back(fmt::format(
        "'{}' is not declared, and was read as '{}', which differs only in letter case", written, meant));
  }
  if (irrationals_.any_rounded()) {
    list.push_back(
        fmt::format("irrational constants were rounded to {}; all results are for the rounded problem",
                    counted(static_cast<std::size_t>(problem_.round.value_or(0)), "digit")));
  }
  if (fitted_by_rounding_) list.emplace_back("a wave of the force fits the box only once both are rounded");
  return list;
}

void Evaluator::require_not_symbolic(const WaveSum& value, const std::string& what) const {
  if (!is_symbolic(value)) return;
  throw InputError(fmt::format(
      "a parameter in {} cannot vary or stay symbolic: it may enter only the viscosity, the wall velocity, "
      "the "
      "frequency, the amplitudes of the force, the equations and their box, as a ratio of polynomials",
      what));
}

Rational Evaluator::rational(const Expression& formula, const std::string& what) {
  const WaveSum value = evaluate(formula, Scope::real_constant);
  try {
    require_not_symbolic(value, what);
  } catch (const InputError& error) {
    throw formula_error(error.what(), formula);
  }
  return value.constant().value().re();
}

bool Evaluator::is_declared(const std::string& name) const {
  return variables_.contains(name) || problem_.parameters.contains(name);
}

std::optional<WaveSum> Evaluator::built_in(const std::string& name, Scope scope) const {
  if (name == "pi" || name == "π") return WaveSum(Polynomial::variable(pi_variable()));
  const bool varies = scope == Scope::force || scope == Scope::fields;
  if (name == "i" && (varies || scope == Scope::complex_constant)) return WaveSum(Gaussian::i());
  const std::size_t direction = std::string_view("txyz").find(name);
  if (!varies || name.size() != 1 || direction == std::string_view::npos) return std::nullopt;
  return WaveSum(Polynomial::variable(coordinate(direction)));
}

WaveSum Evaluator::value_of(const std::string& name, Scope scope) {
  if (const auto variable = variables_.find(name); variable != variables_.end()) {
    if (scope != Scope::equation && scope != Scope::fields)
      throw InputError(fmt::format("a constant cannot use the variable '{}'", name));
    return WaveSum(Polynomial::variable(variable->second));
  }
  if (problem_.parameters.contains(name)) return parameter(name, scope);
  if (std::optional<WaveSum> value = built_in(name, scope)) return *value;
  arithmetic_.spend(problem_.parameters.size() / 64);
  if (const std::optional<std::string> similar = parameter_like(problem_, name)) {
    respelt_.emplace(name, *similar);
    return parameter(*similar, scope);
  }
  // Among fields, a T or an X is more likely one that is not declared.
  if (std::optional<WaveSum> value =
          built_in(lower_case(name), scope == Scope::fields ? Scope::real_constant : scope)) {
    respelt_.emplace(name, lower_case(name));
    return *value;
  }
  if (scope != Scope::equation && built_in(name, Scope::force))
    throw InputError(fmt::format("this must be a constant: '{}' can appear only in a force", name));
  for (std::size_t cut = 1; cut < name.size() && cut < bounds::nesting; ++cut) {
    const auto has_value = [&](const std::string& part) {
      return is_declared(part) || built_in(part, scope).has_value();
    };
    if (!has_value(name.substr(0, cut)) || !has_value(name.substr(cut))) continue;
    throw InputError(
        fmt::format("unknown name '{}'; did you mean '{}*{}'?", name, name.substr(0, cut), name.substr(cut)));
  }
  std::vector<std::string> known = parameter_names(problem_);
  if (scope == Scope::equation)
    known.insert(known.begin(), problem_.variables.begin(), problem_.variables.end());
  if (scope == Scope::fields) {
    known.insert(known.begin(), problem_.fields.begin(), problem_.fields.end());
    known.insert(known.end(), {"dt", "dx", "dy", "dz", "lap", "conj", "abs", "real", "imag"});
    throw InputError(fmt::format(
        "unknown name '{}': it is neither in 'fields' nor a parameter, and the terms must be polynomials{}",
        excerpt(name), suggest(name, known)));
  }
  if (scope == Scope::force) known.insert(known.end(), {"x", "y", "z", "t", "i", "sin", "cos", "exp"});
  known.insert(known.end(), {"pi", "sqrt"});
  throw InputError(fmt::format("unknown name '{}'{}", excerpt(name), suggest(name, known)));
}

bool Evaluator::is_named_formula(const std::string& name) {
  if (variables_.empty() || std::ranges::count(symbolic_, name) > 0) return false;
  const auto [known, is_new] = named_formulas_.emplace(name, false);
  // Reading a chain that is too deep, or a circle, gives its error.
  if (!is_new || depth_ > bounds::nesting) return known->second;
  ++depth_;
  for (const Token& token : tokenize(problem_.parameters.at(name), !jets_.empty())) {
    if (token.kind != Token::Kind::name) continue;
    known->second = known->second || variables_.contains(token.text) ||
                    (problem_.parameters.contains(token.text) && is_named_formula(token.text));
  }
  --depth_;
  return known->second;
}

WaveSum Evaluator::parameter(const std::string& name, Scope scope) {
  if (!is_named_formula(name)) {
    scope = Scope::complex_constant;
  } else if (scope != scope_of_variables()) {
    throw InputError(fmt::format("a constant cannot use '{}', which is a formula in the {}", excerpt(name),
                                 jets_.empty() ? "variables" : "fields"));
  }
  std::map<std::string, WaveSum>& values = exact_ ? exact_parameter_values_ : parameter_values_;
  auto known = values.find(name);
  if (known == values.end()) {
    if (!in_progress_.insert(name).second) {
      throw InputError(fmt::format("the parameter '{}' is defined in terms of itself", excerpt(name)));
    }
    known = values.emplace(name, parse(problem_.parameters.at(name), scope)).first;
    in_progress_.erase(name);
  }
  arithmetic_.spend_on_copy(known->second);
  return known->second;
}

WaveSum Evaluator::reciprocal(const WaveSum& value) const {
  if (value.waves.empty()) throw InputError("division by zero");
  if (value.waves.size() > 1 || value.uses(0, first_symbolic_) || value.uses(coordinate(0), pi_variable())) {
    throw InputError("only numbers and parameters can be divided by: the result must be a polynomial");
  }
  return BoundedArithmetic::reciprocal(value);
}

WaveSum Evaluator::raise(const WaveSum& base, const WaveSum& exponent) {
  require_not_symbolic(exponent, "an exponent");
  const std::optional<Gaussian> power = with_roots_rounded(exponent).constant();
  if (!power || !power->is_real())
    throw InputError("an exponent must be a rational number: the result must be a polynomial");
  const Rational& value = power->re();
  if (value.get_den() == 1)
    return arithmetic_.power(sgn(value) < 0 ? reciprocal(base) : base, abs(value.get_num()));
  require_not_symbolic(base, "a root");
  if (base.oscillates() || base.uses(0, pi_variable()))
    throw InputError(
        "only a constant can have a root or a fractional power: the result must be a polynomial");
  if (value.get_den() > bounds::degree || abs(value.get_num()) > bounds::degree) {
    throw InputError(fmt::format("an exponent is over the limit of {}", bounds::degree));
  }
  constexpr std::size_t cost_of_a_root = 20;
  arithmetic_.spend(cost_of_a_root);
  if (exact_) return constants_.root(base, value);
  const WaveSum radicand = radicals_.rounded(base);
  const Rational digits = irrationals_.root(radicand, value);
  if (rounding_ == Rounding::of_each_root) return WaveSum(Gaussian(digits));
  return WaveSum(radicals_.root(with_pi_rounded(radicand).constant().value().re(), value, digits));
}

}  // namespace triad
