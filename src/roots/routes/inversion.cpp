#include "roots/routes/inversion.hpp"

#include <cmath>

#include "roots/routes/reduction.hpp"
#include "roots/routes/routes.hpp"
#include "roots/tracking/path_search.hpp"
#include "roots/tracking/start_system.hpp"

namespace triad {
namespace {

/// Whether the equation says that a multiple of the unknown is a constant other than zero.
bool forbids_zero(const Polynomial& equation, std::size_t unknown) {
  const auto lacks_it = [&](const Term& term) { return term.monomial.exponent(unknown) == 0; };
  return !equation.coefficient(Monomial()).is_zero() &&
         std::ranges::count_if(equation.terms(), lacks_it) == 1;
}

Equations inverted(const Equations& equations, std::size_t unknown) {
  Equations result{equations.unknowns, {}, {}, {}};
  for (const Polynomial& equation : equations.polynomials) {
    const unsigned degree = equation.degree_in(unknown);
    std::vector<Term> terms;
    for (const auto& [monomial, coefficient] : equation.terms()) {
      const unsigned exponent = monomial.exponent(unknown);
      terms.push_back({monomial * Monomial::of(unknown, degree - exponent) / Monomial::of(unknown, exponent),
                       coefficient});
    }
    result.polynomials.emplace_back(std::move(terms));
  }
  return result;
}

/// Bezout's number after the reduction, if that leaves square systems.
std::optional<Integer> most_roots(const Equations& equations, const Budget& budget) {
  const Reduction reduction = reduce(equations, budget);
  if (reduction.inconsistent || !std::ranges::all_of(reduction.blocks, &Equations::is_square))
    return std::nullopt;
  Integer product = 1;
  for (const Equations& block : reduction.blocks) product *= bezout_number(block);
  return product;
}

/// Only as estimates, which are then certified in the original equations.
std::vector<Root> turned_back(const std::vector<Root>& roots, std::size_t unknown) {
  std::vector<Root> estimates;
  for (const Root& root : roots) {
    if (!root.estimate) continue;
    ComplexVector point = root.estimate();
    point[unknown] = 1.0 / point[unknown];
    if (std::isfinite(std::abs(point[unknown])))
      estimates.emplace_back().estimate = [point] { return point; };
  }
  return estimates;
}

}  // namespace

std::optional<RootSet> roots_by_inversion(const Equations& equations, std::size_t fewest,
                                          const Search& search) {
  // The list may fall short of the number, so the try must cost little beside the usual route.
  Integer paths = std::min<Integer>(bezout_number(equations) / 4, countable_paths) + 1;
  std::optional<std::size_t> best;
  for (std::size_t unknown = 0; unknown < equations.unknowns && paths > fewest; ++unknown) {
    const auto says_so = [&](const Polynomial& equation) { return forbids_zero(equation, unknown); };
    if (std::ranges::none_of(equations.polynomials, says_so)) continue;
    const std::optional<Integer> most = most_roots(inverted(equations, unknown), search.budget);
    if (!most || *most >= paths) continue;
    paths = *most;
    best = unknown;
  }
  if (!best || paths <= fewest) return std::nullopt;
  SolveOptions tracking = search.options;
  tracking.method = Method::numerical;
  const RootSet found = find_roots(inverted(equations, *best), {tracking, search.budget, search.checkpoint});
  if (!found.stopped && found.roots.size() != paths) return std::nullopt;
  const Budget unlimited = search.budget.unlimited();
  const Search to_the_end{search.options, unlimited};
  PathSearch original(equations, Scaling(equations), to_the_end);
  original.absorb(turned_back(found.roots, *best));
  RootSet result{.roots = original.store().roots(),
                 .method = Method::counted,
                 .paths = found.paths,
                 .stopped = found.stopped};
  if (result.stopped) return result;
  if (result.roots.size() != paths) return std::nullopt;
  result.dimension = 0;
  result.completeness = Completeness::proved;
  return result;
}

}  // namespace triad
