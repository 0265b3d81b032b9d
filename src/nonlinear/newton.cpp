#include "nonlinear/newton.hpp"

#include <algorithm>
#include <limits>
#include <optional>
#include <utility>

namespace triad::newton {
namespace {

/// Relative to the point. After a step this short, a simple root is right to rounding.
constexpr double converged_step = 1e-9;
/// The same for a step with the factors of an earlier point.
constexpr double converged_chord = 1e-13;
/// A double root is reached to the square root of the rounding error.
constexpr double singular_step = 1e-6;
constexpr double rounding_residual = 1e-13;

/// Whether each value is no more than rounding the point would cause.
bool holds_to_rounding(const Linearisation& here, const Vector& point, const Metric& metric) {
  const double size = metric.size(point);
  for (std::size_t i = 0; i < here.values.size(); ++i) {
    double slope = 0;
    for (std::size_t j = 0; j < point.size(); ++j) slope += std::abs(here.jacobian(i, j)) / metric.weights[j];
    if (!(std::abs(here.values[i]) <= rounding_residual * slope * size)) return false;
  }
  return true;
}

}  // namespace

Landing roam(const System& equations, Vector start, const Metric& metric, const Budget& budget,
             const std::function<void(Vector&)>& restrain) {
  constexpr std::size_t most_steps = 60;
  // Relative to the point. Short steps would creep along the folds of the equations, which long ones cross.
  constexpr double least_radius = 0.1;
  constexpr double most_radius = 0.5;
  constexpr double runaway = 30;
  const double first_size = metric.size(start);
  Landing landing{Landing::Kind::nowhere, std::move(start)};
  Vector& point = landing.point;
  double radius = most_radius;
  std::optional<lapack::Factors> factors;
  Vector left;  // The part of the last Newton step that was not taken.
  double taken = 0;
  // Steps that keep shrinking are worth finishing.
  for (double before = 0; landing.jacobians < most_steps ||
                          (landing.correction < 0.7 * before && landing.jacobians < 2 * most_steps);) {
    budget.check();
    const double size = metric.size(point);
    if (!(size < runaway * first_size)) break;
    Linearisation here = equations.at(point);
    ++landing.jacobians;
    if (holds_to_rounding(here, point, metric) && !(landing.correction < 0.1 * before)) {
      landing.kind = Landing::Kind::singular;
      break;
    }
    if (factors && taken > 0) {
      // The model's error grows as the square of the step. Allow the step that makes it as long as that.
      const double error = metric.length(lapack::moved(factors->solve(here.values), -1, left)) / size;
      radius = std::clamp(taken * taken / error, least_radius, most_radius);
    }
    factors = lapack::Factors::of(std::move(here.jacobian));
    if (!factors) break;
    const Vector step = factors->solve(std::move(here.values));
    before = std::exchange(landing.correction, metric.length(step) / size);
    if (!std::isfinite(landing.correction)) break;
    taken = std::min(landing.correction, radius);
    const double share = landing.correction > radius ? radius / landing.correction : 1;
    left = lapack::scaled(step, 1 - share);
    point = lapack::moved(std::move(point), -share, step);
    if (restrain) restrain(point);
    if (landing.correction < converged_step) {
      landing.kind = Landing::Kind::simple;
      break;
    }
  }
  return landing;
}

Landing descend(const System& equations, Vector start, const Metric& metric, const Budget& budget) {
  constexpr std::size_t most_steps = 50;
  constexpr double smallest_share = 1.0 / 64;
  Landing landing{Landing::Kind::nowhere, std::move(start)};
  Vector& point = landing.point;
  while (landing.jacobians++ < most_steps) {
    budget.check();
    Linearisation here = equations.at(point);
    const bool holds = holds_to_rounding(here, point, metric);
    const std::optional<lapack::Factors> factors = lapack::Factors::of(std::move(here.jacobian));
    const Vector step = factors ? factors->solve(here.values) : Vector();
    const double length = factors ? metric.length(step) : std::numeric_limits<double>::infinity();
    const double correction = length / metric.size(point);
    if (correction < converged_step)
      return {Landing::Kind::simple, lapack::moved(point, -1, step), correction, landing.jacobians};
    if (holds) return {Landing::Kind::singular, point, landing.correction, landing.jacobians};
    if (!factors || !std::isfinite(correction)) break;
    landing.correction = correction;
    // The residual is measured by the step that it would ask for, which no scaling of the equations changes.
    double share = 2;
    Vector next_step;
    do {
      share /= 2;
      if (share < smallest_share)
        return {correction < singular_step ? Landing::Kind::singular : Landing::Kind::nowhere, point,
                correction, landing.jacobians};
      next_step = factors->solve(equations.values(lapack::moved(point, -share, step)));
    } while (!(metric.length(next_step) < (1 - share / 10) * length));
    point = lapack::moved(std::move(point), -share, step);
    // Going on, a double root's values would round to zero, as if the steps had converged.
    if (correction < singular_step / 10 && metric.length(next_step) > 0.2 * length)
      return {Landing::Kind::singular, point, correction, landing.jacobians};
    // New factors cost as much as dozens of values, so these serve for as long as they contract well. At a
    // double root they contract by a quarter at best.
    for (double allowed = 0.2 * length; share == 1 && metric.length(next_step) < allowed;) {
      budget.check();
      allowed = 0.4 * metric.length(next_step);
      point = lapack::moved(std::move(point), -1, next_step);
      landing.correction = metric.length(next_step) / metric.size(point);
      if (landing.correction < converged_chord)
        return {Landing::Kind::simple, point, landing.correction, landing.jacobians};
      next_step = factors->solve(equations.values(point));
    }
  }
  return landing;
}

}  // namespace triad::newton
