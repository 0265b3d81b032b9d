// If u and f have no modes with k < 0, the equation of mode k reads (k^2 - 2 u_0) u_k = sum of u_p u_(k-p) -
// f_k over 0 < p < k. It gives each coefficient from the ones below it, and no truncation ever touched those.

#include <fmt/format.h>

#include "results/values.hpp"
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
        "varies does, so each equation involves infinitely many coefficients; 'triad refine' follows a real "
        "solution instead");
  }
  for (const int side : {1, -1}) {
    if (one_sided(side) &&
        std::ranges::all_of(solution.coefficients, [&](const Coefficient& c) { return side * c.k[1] >= 0; }))
      return side;
  }
  throw InputError(
      "no recurrence exists for this solution: it has modes on the other side of k = 0 from the force, so "
      "each equation involves infinitely many coefficients");
}

/// The square root of the force's mean on the side of the solution's mean.
Enclosure refined_mean(const Gaussian& square, const Value& mean, Precision precision) {
  Ball root(square, precision);
  acb_sqrt(root.get(), root.get(), precision);
  const Ball given = to_enclosure(mean).ball(precision).midpoint();
  if ((given / root).approximation().real() < 0) acb_neg(root.get(), root.get());
  const std::optional<Gaussian> guess = root.guess_exact();
  return guess && *guess * *guess == square ? Enclosure(*guess) : Enclosure(root);
}

/// The coefficients of |k| = 0 to `last`.
Point run_recurrence(const FlowSpec& spec, const Solution& solution, int side, int last, Precision precision,
                     const Budget& budget) {
  Point u;
  for (int k = 0; k <= last; ++k) {
    budget.check();
    const Mode mode{0, side * k, 0, 0};
    const auto forced = spec.force[0].find(mode);
    const Gaussian force = forced == spec.force[0].end() ? Gaussian() : forced->second[0].constant_term();
    if (std::ranges::count(spec.waves, mode) > 0) {
      const auto known = std::ranges::find(solution.coefficients, mode, &Coefficient::k);
      const std::optional<Gaussian> exact =
          known == solution.coefficients.end() ? Gaussian() : known->value.exact;
      if (exact || k == 0) {
        u.push_back(exact ? Enclosure(*exact) : refined_mean(force, known->value, precision));
        continue;
      }
    }
    Enclosure sum = -force;
    for (std::size_t p = 1; p < u.size(); ++p) sum += u[p] * u[u.size() - p];
    const Enclosure divisor = u[0] * Gaussian(-2) + Gaussian(static_cast<long>(k) * k);
    if (divisor.is_exactly_zero()) {
      throw InputError(
          fmt::format("the recurrence breaks down at |k| = {}, where k^2 equals twice the mean of u", k));
    }
    u.push_back(sum / divisor);
  }
  return u;
}

}  // namespace

std::vector<Coefficient> extend(const Problem& problem, const Solution& solution, int last,
                                const Limits& limits) {
  if (!kind_of(problem.flow).has_recurrence)
    throw InputError(
        "only the model problem has a recurrence; 'triad refine' follows the solutions of other flows");
  if (last < 0 || last > bounds::wavenumber)
    throw InputError(fmt::format("the last mode must be from 0 to the limit of {}", bounds::wavenumber));
  const Budget budget(limits);
  const FlowSpec spec = resolve_flow(problem, {});
  const int side = common_side(spec, solution);
  const auto mode = [&](std::size_t k) { return Mode{0, side * static_cast<int>(k), 0, 0}; };
  if (!problem.truncation.modes.empty() || std::ranges::count(spec.waves, mode(0)) == 0)
    throw InputError("the recurrence needs a truncation given by 'max'", problem.where("modes"));
  // The zeros must be exact, or the result would only seem to solve the equation.
  if (std::ranges::any_of(solution.values,
                          [](const Value& value) { return !value.exact && value.number == 0.0; })) {
    throw InputError(
        "the solution is not known to vanish exactly on the other modes: solve with --method exact");
  }

  int digits = 1;
  for (const Coefficient& coefficient : solution.coefficients)
    digits = std::max(digits, written_digits(coefficient.value));
  // The recurrence loses digits as it goes, so it starts again from the mean at a higher precision.
  for (Precision precision = bits_for_digits(digits) + 128;; precision *= 2) {
    ValueWriter writer(digits);
    std::vector<Coefficient> extended;
    for (const Enclosure& value : run_recurrence(spec, solution, side, last, precision, budget))
      extended.push_back({mode(extended.size()), 1, writer.value(value)});
    if (writer.accurate()) return extended;
  }
}

}  // namespace triad
