#include <algorithm>

#include "algebra/linear_algebra.hpp"
#include "algebra/polynomial_tools.hpp"
#include "flows/generator.hpp"
#include "nonlinear/tolerances.hpp"
#include "search/certified_state.hpp"

namespace triad {
namespace {

/// The exact state on the modes of this one that balances the force by the linear terms alone, as a laminar
/// flow does. Its fractions may be far too long to guess.
std::optional<std::vector<Gaussian>> linear_balance(const Discretisation& flow,
                                                    std::span<const Gaussian> state, const Budget& budget) {
  std::vector<std::size_t> unknowns;
  std::vector<std::size_t> elements;
  for (std::size_t j = 0; j < state.size(); ++j) {
    if (state[j].is_zero()) continue;
    unknowns.push_back(j);
    elements.push_back(flow.space.unknowns[j].element);
  }
  std::vector<RationalVector> rows;
  RationalVector right;
  for (const Polynomial& equation : balances_on_modes_of(flow, elements, state, budget)) {
    for (const Polynomial& part : {real_part(equation), real_part(equation * Gaussian::i())}) {
      RationalVector& row = rows.emplace_back();
      for (const std::size_t j : unknowns) row.push_back(part.coefficient(Monomial::of(j)).re());
      right.emplace_back(-part.constant_term().re());
    }
  }
  const std::optional<RationalVector> values = solve_linear(matrix_of_rows(rows, unknowns.size()), right);
  if (!values) return std::nullopt;
  std::vector<Gaussian> balance(state.size());
  for (std::size_t k = 0; k < unknowns.size(); ++k) balance[unknowns[k]] = (*values)[k];
  return balance;
}

}  // namespace

std::optional<Point> exact_solution(const FloatingModel& model, std::vector<Gaussian> guess,
                                    const Budget& budget) {
  const auto vanishes = [&](const Polynomial& rate) { return rate.evaluate(guess).is_zero(); };
  if (model.flow() != nullptr ? !is_solution(*model.flow(), guess, budget)
                              : !std::ranges::all_of(model.polynomials(), vanishes))
    return std::nullopt;
  guess.resize(guess.size() + 3);
  return Point(guess.begin(), guess.end());
}

std::optional<Point> exact_state_near(const FloatingModel& model, const Vector& point, const Budget& budget) {
  // A laminar state has few modes, and the exact test of many would be dear.
  constexpr long most_modes = 64;
  std::vector<Gaussian> guess;
  for (std::size_t j = 0; j < model.size(); ++j) {
    const double error =
        tolerance::rounding_residual * model.metric().size(point) / model.metric().weights[j];
    guess.emplace_back(simplest_between(point[j] - error, point[j] + error));
  }
  if (std::ssize(guess) - std::ranges::count(guess, Gaussian()) > most_modes) return std::nullopt;
  std::optional<Point> exact = exact_solution(model, guess, budget);
  if (!exact && model.flow() != nullptr) {
    if (std::optional<std::vector<Gaussian>> balance = linear_balance(*model.flow(), guess, budget))
      exact = exact_solution(model, std::move(*balance), budget);
  }
  return exact;
}

}  // namespace triad
