#include "algebra/conserved_forms.hpp"
#include "algebra/linear_algebra.hpp"
#include "algebra/order.hpp"
#include "algebra/polynomial_tools.hpp"
#include "branches/elimination/ideals.hpp"
#include "linear/eigenvalues.hpp"
#include "linear/lapack.hpp"
#include "nonlinear/local_form.hpp"
#include "singular/backend.hpp"

namespace triad {
namespace {

/// A symmetric matrix by rows, whose entries are polynomials in the parameter.
using QuadraticForm = std::vector<Polynomial>;

/// The quadratic parts of the combinations of the rates that have no higher part. All vanish at a state.
std::vector<QuadraticForm> balances(const std::vector<Polynomial>& rates, const Budget& budget) {
  const std::size_t size = rates.size();
  std::vector<Polynomial> sums;
  for (const std::vector<Polynomial>& multipliers : conserving_multipliers(rates, size)) {
    budget.check();
    Polynomial& sum = sums.emplace_back();
    for (std::size_t i = 0; i < size; ++i) sum += multipliers[i] * rates[i];
  }
  for (const Polynomial& rate : rates) {
    const auto is_low = [&](const Term& term) {
      return term.monomial.degree() - term.monomial.exponent(size) <= 2;
    };
    if (std::ranges::all_of(rate.terms(), is_low)) sums.push_back(rate);
  }
  std::vector<QuadraticForm> forms;
  for (const Polynomial& sum : sums) {
    QuadraticForm& form = forms.emplace_back();
    for (std::size_t k = 0; k < size * size; ++k)
      form.push_back(sum.derivative(k / size).derivative(k % size));
  }
  return forms;
}

bool is_positive_definite(const QuadraticForm& form, std::size_t size, const RealNumber& value) {
  constexpr Precision precision = 512;
  const Box point(size + 1, value.ball(precision));
  Box entries;
  for (const Polynomial& entry : form) entries.push_back(evaluate(entry, point, precision));
  for (std::size_t k = 0; k < size; ++k) {
    if (sign_of(entries[k * size + k]) <= 0) return false;
    for (std::size_t i = k + 1; i < size; ++i) {
      for (std::size_t j = k + 1; j < size; ++j)
        entries[i * size + j] -= entries[i * size + k] * entries[k * size + j] / entries[k * size + k];
    }
  }
  return true;
}

/// Whether some combination of the forms is definite at the value, which bounds the real states near it.
/// Nemirovski's projective method proposes one in doubles, and balls check it.
bool has_energy_bound(const std::vector<QuadraticForm>& forms, std::size_t size, const RealNumber& value,
                      const Budget& budget) {
  const std::vector<Gaussian> nearby(size + 1, Rational(value.approximation()));
  std::vector<const QuadraticForm*> independent;
  std::vector<RationalVector> exact;
  std::vector<Dense> matrices;
  for (const QuadraticForm& form : forms) {
    RationalVector entries;
    for (const Polynomial& entry : form) entries.push_back(entry.evaluate(nearby).re());
    if (coordinates_in(exact, entries)) continue;
    std::ranges::transform(entries, matrices.emplace_back(size, size).data(), to_double);
    exact.push_back(std::move(entries));
    independent.push_back(&form);
  }
  const Dense identity = Dense::Identity(size, size);
  // Each step changes the scales of the unknowns by up to a half.
  constexpr int most_steps = 500;
  for (int step = 0; step < most_steps && !matrices.empty(); ++step) {
    budget.check();
    Dense columns(size * size, matrices.size());
    for (std::size_t k = 0; k < matrices.size(); ++k) columns.col(k) = matrices[k].reshaped();
    const Vector weights = lapack::least_squares(columns, identity.reshaped());
    const Dense miss = identity - Vector(columns * weights).reshaped(size, size);
    if (!std::isfinite(miss.norm())) return false;
    if (eigenvalues_of(miss)[0].real() < 0.9) {
      QuadraticForm sum(size * size);
      for (std::size_t k = 0; k < matrices.size(); ++k) {
        for (std::size_t j = 0; j < sum.size(); ++j)
          sum[j] += (*independent[k])[j] * Gaussian(Rational(weights[k]));
      }
      return is_positive_definite(sum, size, value);
    }
    const Dense change = identity + 0.5 / (1 + miss.norm()) * miss;
    for (Dense& matrix : matrices) matrix = change.lazyProduct(matrix).eval().lazyProduct(change);
  }
  return false;
}

/// Even the complex states stay bounded where each unknown has a power that leads a member of a basis over
/// the parameter. Returns the other values in the range.
std::vector<RealNumber> values_without_leading_powers(const ParameterFamily& family, const Ideal& curve,
                                                      const Budget& budget) {
  const std::size_t count = family.unknowns();
  const MonomialOrder order = MonomialOrder::eliminating(count);
  const auto unknowns_of = [&](const Term& term) {
    return term.monomial / Monomial::of(count, term.monomial.exponent(count));
  };
  std::vector<Ideal> coefficients(count);
  for (const Polynomial& member :
       singular_basis({curve, count + 1}, {Algorithm::singular_std, order}, budget).members) {
    const std::vector<Term> terms = terms_in_order(member, order, count + 1);
    const Monomial lead = unknowns_of(terms[0]);
    Polynomial coefficient;
    for (const Term& term : terms) {
      if (unknowns_of(term) == lead)
        coefficient += Polynomial::term(Monomial::of(0, term.monomial.exponent(count)), term.coefficient);
    }
    for (std::size_t j = 0; j < count; ++j) {
      if (lead.degree() == lead.exponent(j)) coefficients[j].push_back(coefficient);
    }
  }
  std::vector<RealNumber> values;
  for (const Ideal& of_unknown : coefficients) {
    for (const RealNumber& value : family.roots_in_range(of_unknown.at(0), budget)) {
      const auto vanishes = [&](const Polynomial& coefficient) {
        return exact_quotient(coefficient, value.minimal_polynomial()).has_value();
      };
      if (std::ranges::all_of(of_unknown, vanishes) && std::ranges::count(values, value) == 0)
        values.push_back(value);
    }
  }
  return values;
}

}  // namespace

std::vector<RealNumber> escape_values(const ParameterFamily& family, const Ideal& curve,
                                      const Budget& budget) {
  std::vector<RealNumber> values = values_without_leading_powers(family, curve, budget);
  if (values.empty()) return values;
  const std::vector<QuadraticForm> forms = balances(family.symbolic().system.polynomials, budget);
  std::erase_if(values, [&](const RealNumber& value) {
    return has_energy_bound(forms, family.unknowns(), value, budget);
  });
  return values;
}

}  // namespace triad
