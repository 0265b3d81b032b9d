#include "expression/evaluator.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "algebra/polynomial_tools.hpp"
#include "expression/parameters.hpp"
#include "support/bounds.hpp"
#include "support/text.hpp"

namespace triad {
namespace {

/// An error that already names its formula, so the formulas around it leave it alone.
struct FormulaError : InputError {
  explicit FormulaError(const InputError& error) : InputError(error) {}
};

WaveSum part_of(const WaveSum& value, const Gaussian& factor) {
  WaveSum part(real_part(value.numerator() * factor));
  if (!part.waves.empty()) part.denominator = value.denominator;
  return part;
}

}  // namespace

Gaussian parse_number(const Expression& formula) {
  const Problem no_names;
  return Evaluator(no_names).evaluate(formula, Scope::complex_constant).constant().value();
}

Evaluator::Evaluator(const Problem& problem, std::vector<std::string> symbolic)
    : problem_(problem),
      symbolic_(std::move(symbolic)),
      first_coordinate_(problem.variables.size() + symbolic_.size()),
      irrationals_(problem.round, pi_variable()) {
  for (std::size_t j = 0; j < problem.variables.size(); ++j) variables_.emplace(problem.variables[j], j);
  for (std::size_t j = 0; j < symbolic_.size(); ++j) {
    parameter_values_.emplace(symbolic_[j], WaveSum(Polynomial::variable(problem.variables.size() + j)));
  }
  // A faulty parameter is an error even if nothing uses it.
  for (const auto& [name, formula] : problem.parameters) static_cast<void>(parameter(name));
}

WaveSum Evaluator::parse(const Expression& formula, Scope scope) {
  std::optional<Parser> parser;
  try {
    parser.emplace(*this, formula, scope);
    return parser->run();
  } catch (const FormulaError&) {
    throw;
  } catch (const InputError& error) {
    const bool located = !parser || error.line() > 0;
    throw FormulaError(located ? error : formula_error(error.what(), formula));
  }
}

WaveSum Evaluator::evaluate(const Expression& formula, Scope scope) {
  WaveSum value = parse(formula, scope);
  const bool real = value.denominator.is_real() && value.numerator().is_real();
  if (!real && (scope == Scope::real_constant || scope == Scope::equation)) {
    throw formula_error("this must be real", formula);
  }
  if (!value.uses(pi_variable(), pi_variable() + 1)) return value;
  try {
    std::vector<Polynomial> images = identity_images(pi_variable());
    images.emplace_back(Gaussian(irrationals_.pi()));
    WaveSum numerator;
    for (const auto& [frequency, polynomial] : value.waves) {
      arithmetic_.spend(polynomial.terms().size() * polynomial.degree_in(pi_variable()));
      numerator.waves.emplace(frequency, polynomial.substitute(images));
    }
    return arithmetic_.multiply(numerator, reciprocal(WaveSum(value.denominator.substitute(images))));
  } catch (const InputError& error) {
    throw formula_error(error.what(), formula);
  }
}

void Evaluator::require_not_symbolic(const WaveSum& value, const std::string& what) const {
  if (!value.uses(problem_.variables.size(), first_coordinate_)) return;
  throw InputError(
      fmt::format("a parameter in {} cannot vary or stay symbolic: it may enter only the viscosity, the wall "
                  "velocity, the "
                  "amplitudes of the force or the equations, as a ratio of polynomials",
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

Rational Evaluator::multiple_of_pi(const Expression& formula, const std::string& what) {
  const WaveSum pi(Polynomial::variable(pi_variable()));
  const WaveSum ratio = arithmetic_.multiply(parse(formula, Scope::real_constant), reciprocal(pi));
  const std::optional<Gaussian> value = ratio.constant();
  if (value && value->is_real()) return value->re();
  throw formula_error(fmt::format("{} must be a fixed rational multiple of pi, such as \"4*pi\": rescale the "
                                  "box if it is not, or give rational 'wavenumbers'",
                                  what),
                      formula);
}

bool Evaluator::is_declared(const std::string& name) const {
  return variables_.contains(name) || problem_.parameters.contains(name);
}

std::optional<WaveSum> Evaluator::built_in(const std::string& name, Scope scope) const {
  if (name == "pi" || name == "π") return WaveSum(Polynomial::variable(pi_variable()));
  if (name == "i" && (scope == Scope::force || scope == Scope::complex_constant))
    return WaveSum(Gaussian::i());
  const std::size_t direction = std::string_view("txyz").find(name);
  if (scope != Scope::force || name.size() != 1 || direction == std::string_view::npos) return std::nullopt;
  return WaveSum(Polynomial::variable(coordinate(direction)));
}

WaveSum Evaluator::value_of(const std::string& name, Scope scope) {
  if (const auto variable = variables_.find(name); variable != variables_.end()) {
    if (scope != Scope::equation)
      throw InputError(fmt::format("a constant cannot use the variable '{}'", name));
    return WaveSum(Polynomial::variable(variable->second));
  }
  if (problem_.parameters.contains(name)) return parameter(name);
  if (std::optional<WaveSum> value = built_in(name, scope)) return *value;
  arithmetic_.spend(problem_.parameters.size() / 64);
  if (const std::optional<std::string> similar = parameter_like(problem_, name)) return parameter(*similar);
  if (std::optional<WaveSum> value = built_in(lower_case(name), scope)) return *value;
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
  if (scope == Scope::force) known.insert(known.end(), {"x", "y", "z", "t", "i", "sin", "cos", "exp"});
  known.insert(known.end(), {"pi", "sqrt"});
  throw InputError(fmt::format("unknown name '{}'{}", excerpt(name), suggest(name, known)));
}

WaveSum Evaluator::parameter(const std::string& name) {
  auto known = parameter_values_.find(name);
  if (known == parameter_values_.end()) {
    if (!in_progress_.insert(name).second) {
      throw InputError(fmt::format("the parameter '{}' is defined in terms of itself", excerpt(name)));
    }
    known =
        parameter_values_.emplace(name, parse(problem_.parameters.at(name), Scope::complex_constant)).first;
  }
  arithmetic_.spend_on_copy(known->second);
  return known->second;
}

WaveSum Evaluator::reciprocal(const WaveSum& value) const {
  if (value.waves.empty()) throw InputError("division by zero");
  if (value.waves.size() > 1 || value.uses(0, problem_.variables.size()) ||
      value.uses(coordinate(0), pi_variable())) {
    throw InputError("only numbers and parameters can be divided by: the result must be a polynomial");
  }
  return BoundedArithmetic::reciprocal(value);
}

WaveSum Evaluator::raise(const WaveSum& base, const WaveSum& exponent) {
  require_not_symbolic(exponent, "an exponent");
  const std::optional<Gaussian> power = exponent.constant();
  if (!power || !power->is_real()) throw InputError("an exponent must be a rational number");
  const Rational& value = power->re();
  if (value.get_den() == 1)
    return arithmetic_.power(sgn(value) < 0 ? reciprocal(base) : base, abs(value.get_num()));
  require_not_symbolic(base, "a root");
  if (base.oscillates() || base.uses(0, pi_variable()))
    throw InputError("only a constant can have a root or a fractional power");
  if (value.get_den() > bounds::degree || abs(value.get_num()) > bounds::degree) {
    throw InputError(fmt::format("an exponent is over the limit of {}", bounds::degree));
  }
  constexpr std::size_t cost_of_a_root = 20;
  arithmetic_.spend(cost_of_a_root);
  return WaveSum(Gaussian(irrationals_.root(base, value)));
}

std::pair<std::array<Gaussian, 4>, WaveSum> Evaluator::split_argument(const WaveSum& argument) const {
  require_not_symbolic(argument, "the argument of a function");
  if (argument.uses(0, problem_.variables.size()))
    throw InputError("the equations must be polynomials in the variables");
  std::array<Gaussian, 4> slope;
  Polynomial rest = argument.numerator();
  for (std::size_t j = 0; j < slope.size() && argument.denominator.is_constant(); ++j) {
    slope[j] = rest.coefficient(Monomial::of(coordinate(j)));
    rest -= Polynomial::term(Monomial::of(coordinate(j)), slope[j]);
  }
  WaveSum offset(rest);
  if (!offset.waves.empty()) offset.denominator = argument.denominator;
  if (offset.uses(coordinate(0), pi_variable()) && offset.uses(pi_variable(), pi_variable() + 1)) {
    throw InputError(
        "wavenumbers must be rational: for sin(2*pi*y) in a box of length 1, rescale to sin(y) in a box of "
        "length 2*pi; in a channel, use a polynomial in y");
  }
  if (argument.oscillates() || offset.uses(coordinate(0), pi_variable()) || !offset.denominator.is_real()) {
    throw InputError(
        "the argument of sin, cos or exp must be linear in t, x, y and z, with rational factors");
  }
  return {slope, offset};
}

WaveSum Evaluator::call(const std::string& function, const WaveSum& argument) {
  if (function == "sqrt") return raise(argument, WaveSum(Gaussian(Rational(1, 2))));
  const auto [slope, offset] = split_argument(argument);
  const bool exponential = function == "exp";
  const Gaussian to_angle = exponential ? -Gaussian::i() : Gaussian(1);
  Frequency frequency;
  for (std::size_t j = 0; j < frequency.size(); ++j) {
    const Gaussian rate = slope[j] * to_angle;
    if (!rate.is_real())
      throw InputError("this is not periodic: exp needs an imaginary argument, sin and cos a real one");
    frequency[j] = rate.re();
  }
  constexpr std::size_t cost_of_a_function = 20;
  arithmetic_.spend(cost_of_a_function);
  const WaveSum angle = part_of(offset, to_angle);
  if (exponential) {
    return WaveSum(irrationals_.phase(angle) * irrationals_.exponential(part_of(offset, 1)), frequency);
  }
  if (!offset.numerator().is_real()) throw InputError("sin and cos need a real argument");
  const bool sine = function == "sin";
  if (frequency == Frequency{}) return WaveSum(Gaussian(irrationals_.circular(angle, sine)));
  const Gaussian forward = irrationals_.phase(angle) / (sine ? Gaussian(0, 2) : Gaussian(2));
  WaveSum wave(forward, frequency);
  for (Rational& component : frequency) component = -component;
  return arithmetic_.add(std::move(wave), WaveSum(forward.conjugate(), frequency));
}

}  // namespace triad
