#include "expression/wave_sum.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "algebra/polynomial_tools.hpp"
#include "support/bounds.hpp"
#include "triad/error.hpp"

namespace triad {
namespace {

std::size_t longest_number(const Polynomial& polynomial) {
  std::size_t digits = 0;
  for (const Term& term : polynomial.terms()) {
    for (const Rational* part : {&term.coefficient.re(), &term.coefficient.im()}) {
      digits = std::max(
          {digits, mpz_sizeinbase(part->get_num_mpz_t(), 10), mpz_sizeinbase(part->get_den_mpz_t(), 10)});
    }
  }
  return digits;
}

/// The cost of handling one of its terms, in units of a term with small numbers and few variables.
std::size_t term_cost(const Polynomial& polynomial) {
  std::size_t variables = 0;
  for (const Term& term : polynomial.terms()) variables = std::max(variables, term.monomial.powers().size());
  return 1 + longest_number(polynomial) / 100 + variables / 16;
}

/// Makes the denominator monic and cancels what is cheap to find: a common monomial.
WaveSum cancelled(WaveSum value) {
  std::erase_if(value.waves, [](const auto& wave) { return wave.second.is_zero(); });
  if (value.waves.empty()) return {};
  if (value.denominator == Polynomial(1)) return value;
  Monomial common = value.denominator.terms().front().monomial;
  const auto narrow = [&](const Polynomial& polynomial) {
    for (const Term& term : polynomial.terms()) common = common / (common / term.monomial);
  };
  narrow(value.denominator);
  for (const auto& [frequency, polynomial] : value.waves) narrow(polynomial);
  const Polynomial divisor = Polynomial::term(common, value.denominator.terms().front().coefficient);
  value.denominator = exact_quotient(value.denominator, divisor).value();
  for (auto& [frequency, polynomial] : value.waves) polynomial = exact_quotient(polynomial, divisor).value();
  return value;
}

}  // namespace

Frequency opposite(const Frequency& frequency) {
  return {-frequency[0], -frequency[1], -frequency[2], -frequency[3]};
}

WaveSum::WaveSum(Polynomial polynomial, const Frequency& frequency) {
  if (!polynomial.is_zero()) waves.emplace(frequency, std::move(polynomial));
}

bool WaveSum::oscillates() const {
  return waves.size() > 1 || (!waves.empty() && waves.begin()->first != Frequency{});
}

Polynomial WaveSum::numerator() const {
  return waves.empty() ? Polynomial() : waves.begin()->second;
}

std::optional<Gaussian> WaveSum::constant() const {
  if (oscillates() || !denominator.is_constant() || !numerator().is_constant()) return std::nullopt;
  return numerator().constant_term();
}

WaveSum WaveSum::conjugate() const {
  WaveSum result;
  result.denominator = conjugated(denominator);
  for (const auto& [frequency, polynomial] : waves)
    result.waves.emplace(opposite(frequency), conjugated(polynomial));
  return result;
}

bool WaveSum::uses(std::size_t first, std::size_t last) const {
  const auto occurs = [&](const Polynomial& polynomial) {
    return std::ranges::any_of(polynomial.terms(), [&](const Term& term) {
      return std::ranges::any_of(term.monomial.powers(),
                                 [&](Power p) { return p.variable >= first && p.variable < last; });
    });
  };
  return occurs(denominator) ||
         std::ranges::any_of(waves, [&](const auto& wave) { return occurs(wave.second); });
}

void BoundedArithmetic::spend(std::size_t products) {
  spent_ += products;
  if (spent_ > bounds::expansion_products + allowance_) {
    throw InputError(fmt::format("multiplying out takes more than the limit of {} products of terms",
                                 bounds::expansion_products));
  }
}

void BoundedArithmetic::spend_on_copy(const WaveSum& value) {
  for (const auto& [frequency, polynomial] : value.waves)
    spend(polynomial.terms().size() * term_cost(polynomial));
}

Polynomial BoundedArithmetic::product(const Polynomial& a, const Polynomial& b) {
  if (a.degree() + b.degree() > bounds::degree) {
    throw InputError(fmt::format("the degree is over the limit of {}", bounds::degree));
  }
  if (longest_number(a) + longest_number(b) > bounds::number_digits + 4) {
    throw InputError(fmt::format("a number is over the limit of {} digits", bounds::number_digits));
  }
  spend(a.terms().size() * b.terms().size() * (term_cost(a) + term_cost(b) - 1));
  return a * b;
}

WaveSum BoundedArithmetic::add(WaveSum a, WaveSum b) {
  if (a.denominator != b.denominator) {
    spend(a.denominator.terms().size() * b.denominator.terms().size() *
          (a.denominator.degree() + b.denominator.degree()));
    const Polynomial common = common_multiple(a.denominator, b.denominator);
    for (WaveSum* value : {&a, &b}) {
      const Polynomial factor = exact_quotient(common, value->denominator).value();
      for (auto& [frequency, polynomial] : value->waves) polynomial = product(polynomial, factor);
      value->denominator = common;
    }
  }
  for (const auto& [frequency, polynomial] : b.waves) {
    Polynomial& sum = a.waves[frequency];
    sum += polynomial;
    if (longest_number(sum) > 2 * bounds::number_digits) {
      throw InputError(fmt::format("a number is over the limit of {} digits", bounds::number_digits));
    }
  }
  return cancelled(std::move(a));
}

WaveSum BoundedArithmetic::multiply(const WaveSum& a, const WaveSum& b) {
  WaveSum result;
  if (!a.denominator.is_constant() || !b.denominator.is_constant()) {
    result.denominator = product(a.denominator, b.denominator);
  }
  constexpr std::size_t cost_of_a_wave = 3;
  if (a.oscillates() || b.oscillates()) spend(cost_of_a_wave * a.waves.size() * b.waves.size());
  for (const auto& [left_frequency, left] : a.waves) {
    for (const auto& [right_frequency, right] : b.waves) {
      Frequency frequency = left_frequency;
      for (std::size_t j = 0; j < frequency.size(); ++j) {
        if (sgn(right_frequency[j]) != 0) frequency[j] += right_frequency[j];
      }
      Polynomial& sum = result.waves[frequency];
      spend(sum.terms().size() / 4);
      sum += product(left, right);
    }
  }
  return cancelled(std::move(result));
}

WaveSum BoundedArithmetic::reciprocal(const WaveSum& value) {
  WaveSum result(value.denominator, opposite(value.waves.begin()->first));
  result.denominator = value.waves.begin()->second;
  return cancelled(std::move(result));
}

WaveSum BoundedArithmetic::power(const WaveSum& base, const Integer& exponent) {
  const std::size_t limit = base.constant() ? 4 * bounds::number_digits : bounds::degree;
  if (exponent > limit) throw InputError(fmt::format("an exponent is over the limit of {}", limit));
  return power_by_squaring(base, static_cast<unsigned>(exponent.get_ui()),
                           [this](const WaveSum& a, const WaveSum& b) { return multiply(a, b); });
}

}  // namespace triad
