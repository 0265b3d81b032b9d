#include "analysis/search/exact_state.hpp"

#include <algorithm>

#include "algebra/linear_algebra.hpp"
#include "flows/generator.hpp"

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
  const auto is_source = [&](std::size_t e) {
    return std::ranges::any_of(flow.space.shares[e],
                               [&](const Share& share) { return !state[share.unknown].is_zero(); });
  };
  const std::vector<Polynomial> balances = tested_balances(flow, elements, is_source, budget);
  Matrix<Gaussian> matrix(2 * balances.size(), unknowns.size() + 1);
  for (std::size_t i = 0; i < balances.size(); ++i) {
    for (std::size_t j = 0; j <= unknowns.size(); ++j) {
      const Gaussian entry =
          balances[i].coefficient(j < unknowns.size() ? Monomial::of(unknowns[j]) : Monomial());
      matrix(2 * i, j) = entry.re();
      matrix(2 * i + 1, j) = entry.im();
    }
  }
  const std::vector<std::size_t> pivots = reduce_rows(matrix);
  if (!pivots.empty() && pivots.back() == unknowns.size()) return std::nullopt;
  std::vector<Gaussian> balance(state.size());
  for (std::size_t i = 0; i < pivots.size(); ++i) balance[unknowns[pivots[i]]] = -matrix(i, unknowns.size());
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

std::optional<Point> exact_state_near(const FloatingModel& model, const lapack::Vector& point,
                                      const Budget& budget) {
  // A laminar state has few modes, and the exact test of many would be dear.
  constexpr long most_modes = 64;
  std::vector<Gaussian> guess;
  for (std::size_t j = 0; j < model.size(); ++j) {
    const double error = 1e-13 * model.metric().size(point) / model.metric().weights[j];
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
