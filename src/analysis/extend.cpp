// If u and f have no modes with k < 0, the equation of mode k reads (k^2 - 2 u_0) u_k = sum of u_p u_(k-p) -
// f_k over 0 < p < k. It gives each coefficient from the ones below it, and no truncation ever touched those.

#include <fmt/core.h>

#include "analysis/values.hpp"
#include "support/bounds.hpp"
#include "support/budget.hpp"
#include "triad/solve.hpp"

namespace triad {
namespace {

/// +1 or -1: the sign of every mode of the force and the solution.
int common_side(const FlowSpec& spec, const Solution& solution) {
  const auto one_sided = [&](int side) {
    return std::ranges::all_of(spec.force[0], [&](const auto& entry) { return side * entry.first[1] >= 0; });
  };
  if (!one_sided(1) && !one_sided(-1)) {
    throw InputError(
        "no recurrence exists for this force: it has modes with both signs of k, as every real force that "
        "varies "
        "does, so each equation involves infinitely many coefficients; 'triad refine' follows a real "
        "solution instead");
  }
  for (const int side : {1, -1}) {
    if (one_sided(side) &&
        std::ranges::all_of(solution.coefficients, [&](const Coefficient& c) { return side * c.k[1] >= 0; }))
      return side;
  }
  throw InputError(
      "no recurrence exists for this solution: it has modes on the other side of k = 0 from the force, so "
      "each "
      "equation involves infinitely many coefficients");
}

}  // namespace

std::vector<Coefficient> extend(const Problem& problem, const Solution& solution, int last,
                                const Limits& limits) {
  if (problem.flow != Flow::model)
    throw InputError(
        "only the model problem has a recurrence; 'triad refine' follows the solutions of other flows");
  if (last < 0 || last > bounds::wavenumber)
    throw InputError(fmt::format("the last mode must be from 0 to the limit of {}", bounds::wavenumber));
  const Budget budget(limits);
  const FlowSpec spec = resolve_flow(problem, {});
  const int side = common_side(spec, solution);
  const auto mode = [&](std::size_t k) { return Mode{0, side * static_cast<int>(k), 0, 0}; };
  const auto retained = [&](std::size_t k) { return std::ranges::count(spec.waves, mode(k)) > 0; };
  if (!problem.truncation.modes.empty() || !retained(0))
    throw InputError("the recurrence needs a truncation given by 'max'", problem.where("modes"));
  // The zeros must be exact, or the result would only seem to solve the equation.
  if (std::ranges::any_of(solution.values,
                          [](const Value& value) { return !value.exact && value.number == 0.0; })) {
    throw InputError(
        "the solution is not known to vanish exactly on the other modes: solve with --method exact");
  }

  Point u(static_cast<std::size_t>(last) + 1);
  for (const Coefficient& coefficient : solution.coefficients) {
    if (side * coefficient.k[1] <= last)
      u[static_cast<std::size_t>(std::abs(coefficient.k[1]))] = to_enclosure(coefficient.value);
  }
  std::vector<Coefficient> extended;
  int digits = 1;
  for (const Coefficient& coefficient : solution.coefficients)
    digits = std::max(digits, written_digits(coefficient.value));
  ValueWriter writer(digits);
  for (std::size_t k = 0; k < u.size(); ++k) {
    budget.check();
    if (!retained(k)) {
      const auto force = spec.force[0].find(mode(k));
      Enclosure sum = force == spec.force[0].end() ? Gaussian() : -force->second[0].constant_term();
      for (std::size_t p = 1; p < k; ++p) sum += u[p] * u[k - p];
      const Enclosure divisor = u[0] * Gaussian(-2) + Gaussian(static_cast<long>(k * k));
      if (divisor.ball(64).contains_zero()) {
        throw InputError(
            fmt::format("the recurrence breaks down at |k| = {}, where k^2 equals twice the mean of u", k));
      }
      u[k] = sum / divisor;
    }
    extended.push_back({mode(k), 1, writer.value(u[k])});
  }
  return extended;
}

}  // namespace triad
