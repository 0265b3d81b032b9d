#include "flows/typed/means.hpp"

#include <algorithm>
#include <cmath>

#include "algebra/linear_algebra.hpp"
#include "flows/generator.hpp"
#include "flows/typed/elimination.hpp"

namespace triad {
namespace {

bool is_felt(const FlowSpec& spec, const Shape& mean) {
  return std::ranges::any_of(spec.equations, [&](const FieldEquation& equation) {
    return !equation.inertia.empty() && std::ranges::any_of(equation.rate, [&](const FieldTerm& term) {
      return std::ranges::any_of(term.factors, [&](const Jet& jet) {
        return jet.orders == Mode{} && !mean[jet.field].scale.is_zero();
      });
    });
  });
}

/// The first of the means whose rate is, but for a constant, a combination of those before it, when only so
/// many elements are not zero.
std::optional<std::size_t> conserved_mean(const Discretisation& flow, std::span<const std::size_t> means,
                                          std::size_t sources) {
  const std::vector<Polynomial> rates = tested_balances(
      flow, means, [&](std::size_t e) { return e < sources || flow.space.elements[e].wave == Mode{}; },
      Budget());
  std::map<Monomial, std::size_t> rows;
  for (const Polynomial& rate : rates) {
    for (const Term& term : rate.terms()) {
      if (term.monomial.degree() > 0) rows.emplace(term.monomial, rows.size());
    }
  }
  Matrix<Gaussian> matrix(rows.size(), rates.size());
  for (const auto& [monomial, row] : rows) {
    for (std::size_t j = 0; j < rates.size(); ++j) matrix(row, j) = rates[j].coefficient(monomial);
  }
  const std::vector<std::size_t> pivots = reduce_rows(matrix);
  for (std::size_t j = 0; j < rates.size(); ++j) {
    if (j == pivots.size() || pivots[j] != j) return means[j];
  }
  return std::nullopt;
}

}  // namespace

void require_determined_means(const Discretisation& flow) {
  const auto means = flow.space.active.find({});
  if (means == flow.space.active.end()) return;
  const auto refuse = [&](std::size_t element, const std::string& why) {
    const std::vector<FlowField>& fields = flow.spec.fields;
    const auto field = static_cast<std::size_t>(
        std::ranges::find(fields, flow.space.elements[element].label, &FlowField::name) - fields.begin());
    throw UndeterminedMean(flow.spec, field, why, flow.spec.equations[field].where);
  };
  for (const std::size_t mean : means->second) {
    if (!is_felt(flow.spec, flow.space.elements[mean].trial))
      refuse(mean, "the rates depend only on its derivatives");
  }
  // A few elements are as a rule enough to show that a mean changes.
  for (std::size_t sources = 8;; sources *= 4) {
    const std::optional<std::size_t> conserved = conserved_mean(flow, means->second, sources);
    if (!conserved) return;
    const bool is_dear =
        std::pow(static_cast<double>(4 * sources), static_cast<double>(flow.spec.degree() - 1)) > 1e7;
    if (sources >= flow.space.elements.size() || is_dear)
      refuse(*conserved, "the equations conserve it, alone or with other means");
  }
}

}  // namespace triad
