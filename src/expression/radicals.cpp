#include "expression/radicals.hpp"

#include <algorithm>

#include "expression/irrational.hpp"
#include "triad/error.hpp"

namespace triad {
namespace {

/// Square, cube and fourth roots are kept. Others are rounded at once.
constexpr long common_index = 12;
/// Each product is compared with all that were rounded before it, so their number is limited.
constexpr std::size_t most_compared_products = 256;

std::optional<Rational> rational_root(const Rational& number, unsigned long index) {
  const std::optional<Integer> top = exact_root(number.get_num(), index);
  const std::optional<Integer> bottom = top ? exact_root(number.get_den(), index) : std::nullopt;
  return top && bottom ? std::optional(fraction(*top, *bottom)) : std::nullopt;
}

Rational small_power(const Rational& base, long exponent) {
  const Rational raised = pow(Gaussian(base), static_cast<unsigned>(std::abs(exponent))).re();
  return exponent < 0 ? Rational(1 / raised) : raised;
}

}  // namespace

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

Rational Radicals::power(const Rational& base, long exponent) {
  const WaveSum factor(Gaussian(exponent < 0 ? Rational(1 / base) : base));
  return exponent == 0 ? Rational(1) : arithmetic_.power(factor, std::abs(exponent)).constant().value().re();
}

const Rational& Radicals::value_of(const Product& product) {
  if (const auto known = values_.find(product); known != values_.end()) return known->second;
  // The product is `exact` times what is left of each root once its whole powers are taken out.
  Rational exact = 1;
  Rounded left{1, 1};
  for (const auto& [variable, times] : product) {
    const Root& root = roots_[variable - first_variable_];
    const long index = root.exponent.get_den().get_si();
    const long top = root.exponent.get_num().get_si();
    const long rest = times % index;
    const Rational whole = power(root.radicand, rest * top / index);
    exact *= power(root.radicand, times / index * top) * whole;
    left.twelfth_power *= small_power(root.radicand, rest * top % index * (common_index / index));
    left.value *= small_power(root.rounded, rest) / whole;
  }
  for (const Rounded& earlier : rounded_) {
    if (const auto ratio = rational_root(left.twelfth_power / earlier.twelfth_power, common_index))
      return values_[product] = exact * *ratio * earlier.value;
  }
  if (rounded_.size() < most_compared_products) rounded_.push_back(left);
  return values_[product] = exact * left.value;
}

Polynomial Radicals::rounded(const Polynomial& polynomial, const Product& divisor) {
  std::vector<Term> terms;
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    Product product;
    std::vector<Power> others;
    for (const Power power : monomial.powers()) {
      if (power.variable >= first_variable_) product[power.variable] = power.exponent;
      if (power.variable < first_variable_) others.push_back(power);
    }
    for (const auto& [variable, times] : divisor) product[variable] -= times;
    terms.push_back({Monomial(std::move(others)), coefficient * value_of(product)});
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

}  // namespace triad
