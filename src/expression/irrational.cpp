#include "expression/radicals.hpp"

#include <fmt/format.h>

#include "algebra/ball.hpp"
#include "expression/lexer.hpp"
#include "triad/error.hpp"

namespace triad {
namespace {

Ball at_pi(const Polynomial& polynomial, std::size_t pi_variable, Precision precision) {
  Ball pi(Gaussian(), precision);
  acb_const_pi(pi.get(), precision);
  Ball sum(Gaussian(), precision);
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    Ball power = pi;
    acb_pow_ui(power.get(), pi.get(), monomial.exponent(pi_variable), precision);
    sum += power * Ball(coefficient, precision);
  }
  return sum;
}

}  // namespace

std::optional<Integer> exact_root(const Integer& value, unsigned long index) {
  Integer root;
  if (mpz_root(root.get_mpz_t(), value.get_mpz_t(), index) == 0) return std::nullopt;
  return root;
}

std::optional<Rational> rational_root(const Rational& number, unsigned long index) {
  const std::optional<Integer> top = exact_root(number.get_num(), index);
  const std::optional<Integer> bottom = top ? exact_root(number.get_den(), index) : std::nullopt;
  return top && bottom ? std::optional(fraction(*top, *bottom)) : std::nullopt;
}

template <class Function>
Rational Irrationals::rounded(const std::string& what, const WaveSum& argument, Function function) {
  if (!digits_) {
    throw InputError(
        fmt::format("{} is irrational and arithmetic is exact: set the key 'round' to a number of "
                    "significant digits, as in "
                    "round = 12, or write a fraction",
                    what));
  }
  any_rounded_ = true;
  const Precision precision = bits_for_digits(*digits_) + 512;
  Ball value = at_pi(argument.numerator(), pi_variable_, precision) /
               at_pi(argument.denominator, pi_variable_, precision);
  // Beyond this size, reducing the argument of a sine would use up the guard bits.
  constexpr double largest_argument = 1e100;
  if (!(value.magnitude() < largest_argument))
    throw InputError(fmt::format("the argument of {} is too large", what));
  function(value.get(), value.get(), precision);
  if (acb_is_real(value.get()) == 0) throw InputError(fmt::format("{} is not real here", what));
  if (!value.is_accurate(bits_for_digits(*digits_) + 32))
    throw InputError(fmt::format("{} cannot be evaluated here", what));
  const std::string text = value.real_digits(*digits_);
  const bool negative = text.front() == '-';
  const Rational size = number_value({Token::Kind::number, text.substr(negative ? 1 : 0)}, what);
  return negative ? Rational(-size) : size;
}

std::optional<Rational> Irrationals::rational_at(const std::string& function, const WaveSum& argument) const {
  if (function == "exp") return argument.waves.empty() ? std::optional<Rational>(1) : std::nullopt;
  const Polynomial numerator = argument.numerator();
  const Gaussian turns = numerator.coefficient(Monomial::of(pi_variable_));
  if (!argument.denominator.is_constant() || numerator != Polynomial::term(Monomial::of(pi_variable_), turns))
    return std::nullopt;
  // At a rational multiple of pi, the only rational values are 0, 1/2 and 1, up to sign (Niven).
  const Rational cosine_turns = turns.re() - (function == "sin" ? Rational(1, 2) : Rational(0));
  if (cosine_turns.get_den() > 3) return std::nullopt;
  return fraction(std::lround(2 * Ball::half_turns(cosine_turns, 64).approximation().real()), 2);
}

Rational Irrationals::rounded_at(const std::string& function, const WaveSum& argument) {
  if (function == "sin") return rounded("the sine of a constant", argument, acb_sin);
  if (function == "cos") return rounded("the cosine of a constant", argument, acb_cos);
  return rounded("the exponential of a constant", argument, acb_exp);
}

Rational Irrationals::root(const WaveSum& base, const Rational& exponent) {
  if (const std::optional<Gaussian> value = base.constant()) {
    if (!value->is_real() || sgn(value->re()) < 0)
      throw InputError("a root needs a number that is not negative");
    if (value->is_zero() && sgn(exponent) < 0) throw InputError("division by zero");
    if (const std::optional<Rational> exact = rational_root(value->re(), exponent.get_den().get_ui())) {
      BoundedArithmetic arithmetic;
      const Gaussian raised =
          arithmetic.power(WaveSum(Gaussian(*exact)), abs(exponent.get_num())).constant().value();
      return sgn(exponent) > 0 ? raised.re() : (Gaussian(1) / raised).re();
    }
  }
  return rounded("a root such as sqrt(6)", base, [&](acb_ptr result, acb_srcptr value, Precision precision) {
    acb_pow(result, value, Ball(Gaussian(exponent), precision).get(), precision);
  });
}

Rational Irrationals::pi() {
  return rounded("pi", WaveSum(Polynomial::variable(pi_variable_)),
                 [](acb_ptr result, acb_srcptr value, Precision /*precision*/) { acb_set(result, value); });
}

}  // namespace triad
