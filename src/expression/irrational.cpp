#include <algorithm>

#include "algebra/polynomial_tools.hpp"
#include "expression/irrational.hpp"

#include <fmt/format.h>

#include "algebra/ball.hpp"
#include "expression/lexer.hpp"
#include "triad/error.hpp"

namespace triad {
namespace {

std::optional<Integer> exact_root(const Integer& value, unsigned long index) {
  Integer root;
  if (mpz_root(root.get_mpz_t(), value.get_mpz_t(), index) == 0) return std::nullopt;
  return root;
}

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

/// Square, cube and fourth roots are kept. Others are rounded at once.
constexpr long common_index = 12;
/// Each product is compared with all before it in its coefficient, so their number is limited.
constexpr std::size_t most_compared_products = 256;

Rational small_power(const Rational& base, long exponent) {
  const Rational raised = pow(Gaussian(base), static_cast<unsigned>(std::abs(exponent))).re();
  return exponent < 0 ? Rational(1 / raised) : raised;
}

std::optional<Rational> rational_root(const Rational& number, unsigned long index) {
  const std::optional<Integer> top = exact_root(number.get_num(), index);
  const std::optional<Integer> bottom = top ? exact_root(number.get_den(), index) : std::nullopt;
  return top && bottom ? std::optional(fraction(*top, *bottom)) : std::nullopt;
}

Rational bounded_power(const Rational& base, const Integer& exponent, BoundedArithmetic& arithmetic) {
  const WaveSum factor(Gaussian(exponent < 0 ? Rational(1 / base) : base));
  return exponent == 0 ? Rational(1) : arithmetic.power(factor, abs(exponent)).constant().value().re();
}

void require_real_root(const Gaussian& base, const Rational& exponent) {
  if (!base.is_real() || sgn(base.re()) < 0) throw InputError("a root needs a number that is not negative");
  if (base.is_zero() && sgn(exponent) < 0) throw InputError("division by zero");
}

}  // namespace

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
    require_real_root(*value, exponent);
    if (const std::optional<Rational> exact = rational_root(value->re(), exponent.get_den().get_ui())) {
      BoundedArithmetic arithmetic;
      return bounded_power(*exact, exponent.get_num(), arithmetic);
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

Polynomial Radicals::root(const Rational& radicand, const Rational& exponent, const Rational& rounded) {
  if (sgn(radicand) <= 0 || common_index % exponent.get_den() != 0 ||
      rational_root(radicand, exponent.get_den().get_ui()))
    return Gaussian(rounded);
  const auto known = std::ranges::find_if(
      roots_, [&](const Root& other) { return other.radicand == radicand && other.exponent == exponent; });
  const auto position = static_cast<std::size_t>(known - roots_.begin());
  if (known == roots_.end()) roots_.push_back({radicand, exponent, rounded});
  return Polynomial::variable(first_variable_ + position);
}

bool Radicals::mixes(const Polynomial& polynomial, std::size_t variables) const {
  const auto differ_in = [&](std::size_t first, std::size_t last) {
    return std::ranges::any_of(polynomial.terms(), [&](const Term& term) {
      const Monomial& lead = polynomial.terms()[0].monomial;
      const auto differs = [&](Power power) {
        return power.variable >= first && power.variable < last &&
               lead.exponent(power.variable) != term.monomial.exponent(power.variable);
      };
      return std::ranges::any_of(term.monomial.powers(), differs) ||
             std::ranges::any_of(lead.powers(), differs);
    });
  };
  return !roots_.empty() && differ_in(first_variable_, first_variable_ + roots_.size()) &&
         differ_in(0, variables);
}

const Radicals::Rounded& Radicals::value_of(const Product& product) {
  if (const auto known = values_.find(product); known != values_.end()) return known->second;
  Rounded value{1, 1, 1};
  for (const auto& [variable, times] : product) {
    const Root& root = roots_[variable - first_variable_];
    const long index = root.exponent.get_den().get_si();
    const long top = root.exponent.get_num().get_si();
    const long rest = times % index;
    const Rational whole = bounded_power(root.radicand, rest * top / index, arithmetic_);
    value.exact *= bounded_power(root.radicand, times / index * top, arithmetic_) * whole;
    value.twelfth_power *= small_power(root.radicand, rest * top % index * (common_index / index));
    value.rounded *= small_power(root.rounded, rest) / whole;
  }
  if (const std::optional<Rational> rational = rational_root(value.twelfth_power, common_index))
    value = {value.exact * *rational, 1, 1};
  return values_[product] = std::move(value);
}

Polynomial Radicals::rounded(const Polynomial& polynomial, const Product& divisor) {
  std::vector<Term> terms;
  std::map<Monomial, std::vector<const Rounded*>> earlier;
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    Product product;
    std::vector<Power> others;
    for (const Power power : monomial.powers()) {
      if (power.variable >= first_variable_) product[power.variable] = power.exponent;
      if (power.variable < first_variable_) others.push_back(power);
    }
    for (const auto& [variable, times] : divisor) product[variable] -= times;
    const Rounded& value = value_of(product);
    Term& term = terms.emplace_back(Term{Monomial(std::move(others)), coefficient * value.exact});
    if (value.twelfth_power == 1) continue;
    std::vector<const Rounded*>& known = earlier[term.monomial];
    std::optional<Rational> ratio;
    const auto like = std::ranges::find_if(known, [&](const Rounded* other) {
      return (ratio = rational_root(value.twelfth_power / other->twelfth_power, common_index)).has_value();
    });
    term.coefficient *= ratio ? Rational(*ratio * (*like)->rounded) : value.rounded;
    if (!ratio && known.size() < most_compared_products) known.push_back(&value);
  }
  return Polynomial(std::move(terms));
}

WaveSum Radicals::rounded(const WaveSum& value) {
  if (!value.uses(first_variable_, first_variable_ + roots_.size())) return value;
  // Roots that divide the whole denominator belong to the products of the numerator.
  Product divisor;
  for (const Power power : value.denominator.terms().front().monomial.powers()) {
    if (power.variable < first_variable_) continue;
    unsigned least = power.exponent;
    for (const Term& term : value.denominator.terms())
      least = std::min(least, term.monomial.exponent(power.variable));
    divisor[power.variable] = least;
  }
  const WaveSum denominator(rounded(value.denominator, divisor));
  if (denominator.waves.empty()) throw InputError("division by zero");
  WaveSum numerator;
  for (const auto& [frequency, polynomial] : value.waves)
    numerator.waves.emplace(frequency, rounded(polynomial, divisor));
  return arithmetic_.multiply(numerator, BoundedArithmetic::reciprocal(denominator));
}

Polynomial ExactConstants::variable_of(Symbol symbol) {
  arithmetic_.spend(symbols_.size() / 16);
  const auto found = std::ranges::find_if(symbols_, [&](const Symbol& known) {
    return known.function == symbol.function && known.index == symbol.index &&
           known.argument.waves == symbol.argument.waves &&
           known.argument.denominator == symbol.argument.denominator;
  });
  const auto position = static_cast<std::size_t>(found - symbols_.begin());
  if (found == symbols_.end()) symbols_.push_back(std::move(symbol));
  return Polynomial::variable(first_variable_ + position);
}

Polynomial ExactConstants::value_at(const std::string& function, const WaveSum& argument) {
  return variable_of({function, 0, argument});
}

WaveSum ExactConstants::power_of(WaveSum base, const Rational& exponent) {
  // One prime index at a time, so that the square of 2^(1/4) is sqrt(2).
  auto index = static_cast<unsigned>(exponent.get_den().get_ui());
  for (unsigned prime = 2; index > 1; ++prime) {
    for (; index % prime == 0; index /= prime) base = WaveSum(variable_of({"", prime, std::move(base)}));
  }
  return arithmetic_.power(sgn(exponent) < 0 ? BoundedArithmetic::reciprocal(base) : base,
                           abs(exponent.get_num()));
}

WaveSum ExactConstants::integer_root(Integer base, const Rational& exponent) {
  // One prime factor at a time, so that sqrt(12) is 2*sqrt(3). Large factors stay together.
  constexpr unsigned long largest_factor = 1000;
  arithmetic_.spend(mpz_size(base.get_mpz_t()));
  WaveSum product(1);
  const auto include = [&](const Integer& factor, const Rational& power) {
    product = arithmetic_.multiply(product, power_of(WaveSum(Gaussian(Rational(factor))), power));
  };
  for (Integer factor = 2; factor <= largest_factor && base > 1; ++factor) {
    const unsigned long times = mpz_remove(base.get_mpz_t(), base.get_mpz_t(), factor.get_mpz_t());
    if (times > 0) include(factor, exponent * times);
  }
  const std::optional<Integer> whole = exact_root(base, exponent.get_den().get_ui());
  include(whole.value_or(base), whole ? Rational(exponent.get_num()) : exponent);
  return product;
}

WaveSum ExactConstants::root(const WaveSum& base, const Rational& exponent) {
  const std::optional<Gaussian> value = rational_value(base);
  if (!value) return power_of(base, exponent);
  require_real_root(*value, exponent);
  if (value->is_zero()) return {};
  // With an exponent such as 0.777, a power of each prime factor would pass the limit on the degree.
  constexpr unsigned largest_split_index = 12;
  if (exponent.get_den() > largest_split_index) return power_of(WaveSum(*value), exponent);
  const WaveSum top = integer_root(value->re().get_num(), exponent);
  return arithmetic_.multiply(top, integer_root(value->re().get_den(), -exponent));
}

WaveSum ExactConstants::lowered(const Polynomial& polynomial, std::size_t symbol) {
  const Symbol& radical = symbols_[symbol];
  const std::size_t variable = first_variable_ + symbol;
  WaveSum sum;
  unsigned exponent = 0;
  for (const Polynomial& coefficient : coefficients_in(polynomial, variable)) {
    const WaveSum rest(coefficient * Polynomial::term(Monomial::of(variable, exponent % radical.index)));
    sum = arithmetic_.add(
        std::move(sum),
        arithmetic_.multiply(rest, arithmetic_.power(radical.argument, exponent / radical.index)));
    ++exponent;
  }
  return sum;
}

Ball ExactConstants::enclose(std::size_t variable, Precision precision) const {
  Box values(first_variable_, Ball(Gaussian(), precision));
  acb_const_pi(values.back().get(), precision);
  for (const auto& [function, index, argument] : std::span(symbols_).first(variable + 1 - first_variable_)) {
    Ball value =
        evaluate(argument.numerator(), values, precision) / evaluate(argument.denominator, values, precision);
    if (index > 0) {
      acb_root_ui(value.get(), value.get(), index, precision);
    } else {
      (function == "sin"   ? acb_sin
       : function == "cos" ? acb_cos
                           : acb_exp)(value.get(), value.get(), precision);
    }
    values.push_back(std::move(value));
  }
  return values.back();
}

std::optional<Gaussian> ExactConstants::rational_value(WaveSum value) {
  arithmetic_.spend(symbols_.size() / 4);
  for (std::size_t symbol = symbols_.size(); symbol-- > 0;) {
    if (symbols_[symbol].index == 0 || !value.uses(first_variable_ + symbol, first_variable_ + symbol + 1))
      continue;
    const WaveSum divisor = lowered(value.denominator, symbol);
    if (divisor.waves.empty()) throw InputError("division by zero");
    value = arithmetic_.multiply(lowered(value.numerator(), symbol), BoundedArithmetic::reciprocal(divisor));
  }
  const Polynomial numerator = value.numerator();
  if (numerator.is_zero()) return Gaussian();
  const Gaussian ratio =
      numerator.terms().front().coefficient / value.denominator.terms().front().coefficient;
  return numerator == value.denominator * ratio ? std::optional(ratio) : std::nullopt;
}

}  // namespace triad
