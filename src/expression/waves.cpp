// The part of the evaluator that knows the box: its wavenumbers, and sin, cos and exp measured in them.

#include <fmt/format.h>

#include <limits>

#include "algebra/polynomial_tools.hpp"
#include "expression/evaluator.hpp"

namespace triad {
namespace {

WaveSum constant_quotient(const Polynomial& numerator, const Polynomial& denominator) {
  if (const std::optional<Polynomial> whole = exact_quotient(numerator, denominator)) return WaveSum(*whole);
  WaveSum value(numerator);
  value.denominator = denominator;
  return value;
}

WaveSum part_of(const WaveSum& value, const Gaussian& factor) {
  return constant_quotient(real_part(value.numerator() * factor), value.denominator);
}

}  // namespace

Rational Evaluator::set_axis(std::size_t axis, const Expression& formula, bool is_length) {
  WaveSum wavenumber = parse(formula, Scope::real_constant);
  WaveSum exact = exactly([&] { return parse(formula, Scope::real_constant); });
  try {
    if (is_length) {
      wavenumber = two_pi_over(wavenumber);
      if (wavenumber.uses(pi_variable(), pi_variable() + 1) && !problem_.round) {
        throw InputError(
            "a length that is no rational multiple of pi has an irrational wavenumber, and arithmetic is "
            "exact: set the key 'round' to a number of significant digits, as in round = 12");
      }
      exact = two_pi_over(exact);
    }
    const WaveSum value = rounded(wavenumber);
    const Gaussian unit = is_symbolic(value) ? Gaussian(1) : value.constant().value();
    const std::string what = is_length ? "a length" : axis == 0 ? "the frequency" : "a wavenumber";
    if (!value.numerator().is_real() || !value.denominator.is_real() || sgn(unit.re()) <= 0)
      throw InputError(what + " must be positive");
    box_.at(axis) = std::move(exact);
    // An even derivative has no root in it, though the wavenumber has.
    if (is_symbolic(value) || wavenumber.uses(pi_variable() + 1, std::numeric_limits<std::size_t>::max()))
      stretch_.at(axis) = arithmetic_.multiply(wavenumber, WaveSum(Gaussian(1) / unit));
    return rounded_box_.at(axis) = unit.re();
  } catch (const InputError& error) {
    throw formula_error(error.what(), formula);
  }
}

WaveSum Evaluator::two_pi_over(const WaveSum& length) {
  if (length.waves.empty()) throw InputError("a length must be positive");
  return arithmetic_.multiply(WaveSum(Polynomial::variable(pi_variable()) * 2), reciprocal(length));
}

Rational Evaluator::in_box_units(const WaveSum& wavenumber, const std::optional<Gaussian>& rounded,
                                 std::size_t axis) {
  if (wavenumber.waves.empty()) return 0;
  if (!wavenumber.numerator().is_real())
    throw InputError("this is not periodic: exp needs an imaginary argument, sin and cos a real one");
  const std::optional<WaveSum>& unit = box_.at(axis);
  const std::optional<Gaussian> ratio =
      constants_.rational_value(unit ? arithmetic_.multiply(wavenumber, reciprocal(*unit)) : wavenumber);
  if (ratio) return ratio->re();
  const char letter = std::string_view("txyz")[axis];
  const bool box_varies = unit && is_symbolic(*unit);
  if (!box_varies) require_not_symbolic(wavenumber, "the argument of a function");
  if (!unit) {
    throw InputError(
        fmt::format("{} has a wave in {}, along which this flow is not periodic; a channel takes powers of y",
                    jets_.empty() ? "the force" : "a term", letter));
  }
  // A fraction of a mode is a factor, as in sin(k*y/2)^2.
  constexpr int finest_fraction = 16;
  if (Rational near = rounded.value_or(0).re() / rounded_box_.at(axis);
      rounded && !box_varies && near.get_den() <= finest_fraction) {
    fitted_by_rounding_ = true;
    return near;
  }
  throw InputError(fmt::format(
      "the force does not fit the box: a wave in {0} is no multiple of the box's own; write it as "
      "sin(2*pi*n*{0}/L) for the period L, or as sin(n*k*{0}) for the {1} k, with L or k spelt as for the "
      "box",
      letter, axis == 0 ? "frequency" : "wavenumber"));
}

std::pair<std::array<WaveSum, 4>, WaveSum> Evaluator::split_argument(const WaveSum& argument) const {
  if (argument.uses(0, first_symbolic_))
    throw InputError(
        fmt::format("the equations must be polynomials in the {}", jets_.empty() ? "variables" : "fields"));
  std::array<WaveSum, 4> slope;
  Polynomial rest = argument.numerator();
  bool linear = !argument.oscillates() && argument.denominator.is_real();
  for (std::size_t j = 0; j < slope.size(); ++j) {
    const Polynomial factor = rest.derivative(coordinate(j));
    rest -= factor * Polynomial::variable(coordinate(j));
    slope[j] = constant_quotient(factor, argument.denominator);
    linear = linear && !slope[j].uses(coordinate(0), pi_variable());
  }
  if (!linear) throw InputError("the argument of sin, cos or exp must be linear in t, x, y and z");
  const WaveSum offset = rest.is_zero() ? WaveSum() : constant_quotient(rest, argument.denominator);
  require_not_symbolic(offset, "the argument of a function");
  return {slope, offset};
}

Polynomial Evaluator::at_constant(const std::string& function, const WaveSum& argument) {
  if (const std::optional<Rational> value = irrationals_.rational_at(function, argument))
    return Gaussian(*value);
  if (exact_) return constants_.value_at(function, argument);
  return Gaussian(irrationals_.rounded_at(function, argument));
}

WaveSum Evaluator::call(const std::string& function, const WaveSum& argument, const WaveSum& exact_argument) {
  const auto [rounded, offset] = split_argument(with_roots_rounded(argument));
  const std::array<WaveSum, 4> slope = split_argument(exact_argument).first;
  const bool exponential = function == "exp";
  const Gaussian to_angle = exponential ? -Gaussian::i() : Gaussian(1);
  Frequency frequency;
  const auto rate = [&](const WaveSum& value) {
    return constant_quotient(value.numerator() * to_angle, value.denominator);
  };
  for (std::size_t j = 0; j < frequency.size(); ++j)
    frequency[j] = in_box_units(rate(slope[j]), rate(rounded[j]).constant(), j);
  constexpr std::size_t cost_of_a_function = 20;
  arithmetic_.spend(cost_of_a_function);
  if (!exponential && !offset.numerator().is_real()) throw InputError("sin and cos need a real argument");
  const WaveSum angle = part_of(offset, to_angle);
  if (!exponential && frequency == Frequency{}) return WaveSum(at_constant(function, angle));
  const Polynomial cosine = at_constant("cos", angle);
  const Polynomial i_sine = at_constant("sin", angle) * Gaussian::i();
  if (exponential) return WaveSum((cosine + i_sine) * at_constant("exp", part_of(offset, 1)), frequency);
  const Gaussian half = Gaussian(1) / (function == "sin" ? Gaussian(0, 2) : Gaussian(2));
  WaveSum forward((cosine + i_sine) * half, frequency);
  return arithmetic_.add(std::move(forward),
                         WaveSum((cosine - i_sine) * half.conjugate(), opposite(frequency)));
}

}  // namespace triad
