#include "algebra/conserved_forms.hpp"

#include <map>
#include <utility>

#include "algebra/linear_algebra.hpp"
#include "support/partition.hpp"

namespace triad {
namespace {

/// A sparse linear condition on the coefficients of the multipliers.
using Condition = std::vector<std::pair<std::size_t, Rational>>;

/// Coefficient i * unknowns + j is that of unknown j in multiplier i. Each monomial that must cancel gives
/// one.
std::vector<Condition> cancellation_conditions(std::span<const Polynomial> polynomials,
                                               std::size_t unknowns) {
  std::map<Monomial, Condition> by_monomial;
  for (std::size_t i = 0; i < polynomials.size(); ++i) {
    for (const auto& [monomial, coefficient] : polynomials[i].terms()) {
      unsigned degree = 0;
      for (const Power power : monomial.powers()) degree += power.variable < unknowns ? power.exponent : 0;
      for (std::size_t j = 0; j < unknowns && degree >= 2; ++j)
        by_monomial[monomial * Monomial::of(j)].emplace_back(i * unknowns + j, coefficient.re());
    }
  }
  std::vector<Condition> conditions;
  conditions.reserve(by_monomial.size());
  for (auto& [monomial, condition] : by_monomial) conditions.push_back(std::move(condition));
  return conditions;
}

/// A condition on one coefficient makes it zero, which shortens others. That settles most of them.
std::vector<bool> strike_out_zeros(std::vector<Condition>& conditions, std::size_t coefficients) {
  std::vector<bool> is_zero(coefficients);
  for (bool changed = true; changed;) {
    changed = false;
    for (Condition& condition : conditions) {
      std::erase_if(condition, [&](const auto& entry) { return is_zero[entry.first]; });
      if (condition.size() == 1) changed = is_zero[condition[0].first] = true;
    }
    std::erase_if(conditions, [](const Condition& condition) { return condition.empty(); });
  }
  return is_zero;
}

/// The conditions outnumber the coefficients many times. So a sample of them is solved first, and then all of
/// them on the few solutions that are left.
std::vector<RationalVector> solutions_of(const std::vector<Condition>& conditions, std::size_t size) {
  const std::size_t count = std::min(conditions.size(), 2 * size);
  Matrix<Rational> sample(count, size);
  for (std::size_t row = 0; row < count; ++row) {
    for (const auto& [column, value] : conditions[row * conditions.size() / count])
      sample(row, column) = value;
  }
  std::vector<RationalVector> candidates = null_space(sample);
  if (count == conditions.size() || candidates.empty()) return candidates;
  Matrix<Rational> all(conditions.size(), candidates.size());
  for (std::size_t row = 0; row < conditions.size(); ++row) {
    for (const auto& [column, value] : conditions[row]) {
      for (std::size_t k = 0; k < candidates.size(); ++k) {
        if (candidates[k][column] != 0) all(row, k) += value * candidates[k][column];
      }
    }
  }
  std::vector<RationalVector> solutions;
  for (const RationalVector& shares : null_space(all)) {
    RationalVector& sum = solutions.emplace_back(size);
    for (std::size_t k = 0; k < candidates.size(); ++k) {
      for (std::size_t column = 0; column < size; ++column) sum[column] += shares[k] * candidates[k][column];
    }
  }
  return solutions;
}

}  // namespace

std::vector<std::vector<Polynomial>> conserving_multipliers(std::span<const Polynomial> polynomials,
                                                            std::size_t unknowns) {
  const std::size_t coefficients = polynomials.size() * unknowns;
  std::vector<Condition> conditions = cancellation_conditions(polynomials, unknowns);
  const std::vector<bool> is_zero = strike_out_zeros(conditions, coefficients);
  Partition coupled(coefficients);
  for (const Condition& condition : conditions) {
    for (const auto& [coefficient, value] : condition) coupled.unite(condition[0].first, coefficient);
  }
  std::vector<std::vector<Polynomial>> basis;
  for (const std::vector<std::size_t>& set : coupled.sets()) {
    if (is_zero[set[0]]) continue;
    std::vector<Condition> own;
    for (Condition& condition : conditions) {
      if (condition.empty() || coupled.find(condition[0].first) != set[0]) continue;
      for (auto& [coefficient, value] : own.emplace_back(std::exchange(condition, {})))
        coefficient = static_cast<std::size_t>(std::ranges::lower_bound(set, coefficient) - set.begin());
    }
    for (const RationalVector& weights : solutions_of(own, set.size())) {
      std::vector<Polynomial>& multipliers = basis.emplace_back(polynomials.size());
      for (std::size_t k = 0; k < set.size(); ++k)
        multipliers[set[k] / unknowns] += Polynomial::term(Monomial::of(set[k] % unknowns), weights[k]);
    }
  }
  return basis;
}

}  // namespace triad
