#include "algebra/polynomial_tools.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "support/bounds.hpp"
#include "support/text.hpp"
#include "triad/error.hpp"

namespace triad {

std::string write_monomial(const Monomial& monomial, std::span<const std::string> names) {
  std::string text;
  for (const Power power : monomial.powers()) {
    if (power.variable >= names.size())
      throw InputError(fmt::format("variable {} has no name", power.variable));
    if (!text.empty()) text += '*';
    text += names[power.variable];
    if (power.exponent > 1) text += '^' + std::to_string(power.exponent);
  }
  return text;
}

std::string write_terms(std::span<const Term> terms, std::span<const std::string> names) {
  if (terms.empty()) return "0";
  std::string text;
  for (const auto& [monomial, coefficient] : terms) {
    std::string factor = coefficient.to_string();
    if (sgn(coefficient.re()) != 0 && !coefficient.is_real()) factor = fmt::format("({})", factor);
    const bool negative = factor.front() == '-';
    if (negative) factor.erase(0, 1);
    if (!text.empty()) {
      text += negative ? " - " : " + ";
    } else if (negative) {
      text += '-';
    }
    if (monomial.powers().empty()) {
      text += factor;
    } else {
      if (factor != "1") text += factor + '*';
      text += write_monomial(monomial, names);
    }
  }
  return text;
}

void require_well_formed(const PolynomialSystem& system) {
  const std::size_t count = system.unknowns.size() + system.parameters.size();
  if (count > bounds::unknowns) throw InputError(fmt::format("the limit is {} variables", bounds::unknowns));
  for (const Polynomial& polynomial : system.polynomials) {
    for (const Term& term : polynomial.terms()) {
      for (const Power power : term.monomial.powers()) {
        if (power.variable >= count) throw InputError(fmt::format("variable {} has no name", power.variable));
        if (power.exponent > bounds::degree) {
          throw InputError(
              fmt::format("the exponent {} is over the limit of {}", power.exponent, bounds::degree));
        }
      }
    }
  }
}

std::vector<Polynomial> identity_images(std::size_t count) {
  std::vector<Polynomial> images;
  images.reserve(count);
  for (std::size_t j = 0; j < count; ++j) images.push_back(Polynomial::variable(j));
  return images;
}

std::vector<Polynomial> substitute_all(std::span<const Polynomial> polynomials,
                                       std::span<const Polynomial> images) {
  std::vector<Polynomial> results;
  results.reserve(polynomials.size());
  for (const Polynomial& polynomial : polynomials) results.push_back(polynomial.substitute(images));
  return results;
}

Polynomial renumber(const Polynomial& polynomial, std::span<const std::size_t> numbers) {
  std::vector<Term> terms;
  terms.reserve(polynomial.terms().size());
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    std::vector<Power> powers(monomial.powers().begin(), monomial.powers().end());
    for (Power& power : powers) power.variable = static_cast<std::uint32_t>(numbers[power.variable]);
    terms.push_back({Monomial(std::move(powers)), coefficient});
  }
  return Polynomial(std::move(terms));
}

std::vector<Polynomial> coefficients_in(const Polynomial& polynomial, std::size_t variable) {
  std::vector<std::vector<Term>> groups(polynomial.degree_in(variable) + 1);
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    const unsigned exponent = monomial.exponent(variable);
    groups[exponent].push_back({monomial / Monomial::of(variable, exponent), coefficient});
  }
  std::vector<Polynomial> coefficients;
  coefficients.reserve(groups.size());
  for (auto& group : groups) coefficients.emplace_back(std::move(group));
  return coefficients;
}

Polynomial real_part(const Polynomial& polynomial) {
  std::vector<Term> terms;
  terms.reserve(polynomial.terms().size());
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    if (sgn(coefficient.re()) != 0) terms.push_back({monomial, coefficient.re()});
  }
  return Polynomial(std::move(terms));
}

Polynomial conjugated(const Polynomial& polynomial) {
  return real_part(polynomial) * 2 - polynomial;
}

Polynomial primitive_part(const Polynomial& polynomial) {
  if (polynomial.is_zero()) return polynomial;
  Integer numerator = 0;
  Integer denominator = 1;
  for (const Term& term : polynomial.terms()) {
    for (const Rational* part : {&term.coefficient.re(), &term.coefficient.im()}) {
      numerator = gcd(numerator, part->get_num());
      denominator = lcm(denominator, part->get_den());
    }
  }
  return polynomial * Gaussian(fraction(denominator, numerator));
}

std::optional<Polynomial> exact_quotient(const Polynomial& a, const Polynomial& b) {
  if (b.is_zero()) return std::nullopt;
  const Term& lead = b.terms().front();
  std::vector<Term> quotient;
  std::map<Monomial, Gaussian, std::greater<>> rest;
  for (const auto& [monomial, coefficient] : a.terms()) rest.emplace_hint(rest.end(), monomial, coefficient);
  while (!rest.empty()) {
    const auto top = rest.extract(rest.begin());
    if (top.mapped().is_zero()) continue;
    if (!lead.monomial.divides(top.key())) return std::nullopt;
    const Term& step =
        quotient.emplace_back(Term{top.key() / lead.monomial, top.mapped() / lead.coefficient});
    for (const Term& term : b.terms().subspan(1))
      rest[term.monomial * step.monomial] -= term.coefficient * step.coefficient;
  }
  return Polynomial(std::move(quotient));
}

Polynomial common_multiple(const Polynomial& a, const Polynomial& b) {
  if (exact_quotient(a, b)) return a;
  if (exact_quotient(b, a)) return b;
  if (a.terms().size() > 1 || b.terms().size() > 1) return a * b;
  return a * Polynomial::term(b.terms()[0].monomial / a.terms()[0].monomial);
}

std::vector<Polynomial> adjoin_imaginary_unit(std::span<const Polynomial> polynomials, std::size_t unit) {
  const Polynomial i = Polynomial::variable(unit);
  std::vector<Polynomial> rational;
  for (const Polynomial& polynomial : polynomials) {
    rational.push_back(real_part(polynomial) + i * real_part(polynomial * -Gaussian::i()));
  }
  rational.push_back(i * i + 1);
  return rational;
}

std::string fingerprint_of(std::span<const Polynomial> polynomials) {
  std::string text;
  for (const Polynomial& polynomial : polynomials) {
    for (const auto& [monomial, coefficient] : polynomial.terms()) {
      text += fmt::format("({},{})", coefficient.re().get_str(), coefficient.im().get_str());
      for (const Power power : monomial.powers())
        text += fmt::format("{}^{} ", power.variable, power.exponent);
    }
    text += ';';
  }
  return fingerprint(text);
}

std::optional<std::vector<Gaussian>> ratios_of(std::span<const Polynomial> polynomials) {
  const auto first = std::ranges::find_if_not(polynomials, &Polynomial::is_zero);
  std::vector<Gaussian> ratios;
  for (const Polynomial& polynomial : polynomials) {
    ratios.push_back(
        polynomial.is_zero() ? 0 : polynomial.terms()[0].coefficient / first->terms()[0].coefficient);
    if (!polynomial.is_zero() && polynomial != *first * ratios.back()) return std::nullopt;
  }
  return ratios;
}

}  // namespace triad
