#include "expression/exact_constants.hpp"

#include <algorithm>

#include "algebra/polynomial_tools.hpp"
#include "expression/radicals.hpp"
#include "triad/error.hpp"

namespace triad {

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
  if (!value->is_real() || sgn(value->re()) < 0)
    throw InputError("a root needs a number that is not negative");
  if (value->is_zero()) {
    if (sgn(exponent) < 0) throw InputError("division by zero");
    return {};
  }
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
