#include "expression/radicals.hpp"

#include <algorithm>

#include "triad/error.hpp"

namespace triad {
namespace {

/// Square, cube and fourth roots are kept. Others are rounded at once.
constexpr long common_index = 12;
/// Each product is compared with all before it in its coefficient, so their number is limited.
constexpr std::size_t most_compared_products = 256;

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

Rational Radicals::power(const Rational& base, long exponent) {
  const WaveSum factor(Gaussian(exponent < 0 ? Rational(1 / base) : base));
  return exponent == 0 ? Rational(1) : arithmetic_.power(factor, std::abs(exponent)).constant().value().re();
}

const Radicals::Rounded& Radicals::value_of(const Product& product) {
  if (const auto known = values_.find(product); known != values_.end()) return known->second;
  Rounded value{1, 1, 1};
  for (const auto& [variable, times] : product) {
    const Root& root = roots_[variable - first_variable_];
    const long index = root.exponent.get_den().get_si();
    const long top = root.exponent.get_num().get_si();
    const long rest = times % index;
    const Rational whole = power(root.radicand, rest * top / index);
    value.exact *= power(root.radicand, times / index * top) * whole;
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

}  // namespace triad
