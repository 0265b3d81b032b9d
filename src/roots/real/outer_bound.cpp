#include <cmath>

#include "roots/real/geometry.hpp"

namespace triad::sos {
namespace {

/// The matrices constant + sum of v_k * parts[k]. The last weight, t, is to be made small.
struct Pencil {
  Dense constant;
  std::vector<Dense> parts;

  [[nodiscard]] Dense at(const Vector& weights) const {
    Dense sum = constant;
    for (std::size_t k = 0; k < parts.size(); ++k) sum += weights[k] * parts[k];
    return sum;
  }
};

/// One damped Newton step on pull * t + brake * trace - log det, which stays positive definite.
/// Returns its decrement.
double barrier_step(const Pencil& pencil, double pull, double brake, Vector& weights) {
  const std::optional<Dense> factor = lapack::cholesky(pencil.at(weights));
  if (!factor) throw lapack::Breakdown();
  const Dense back = lapack::triangular_inverse(*factor);
  std::vector<Vector> rows;
  Vector slope;
  for (const Dense& part : pencil.parts) {
    const Dense scaled = through(part, back);
    rows.emplace_back(scaled.reshaped());
    slope.push_back(brake * part.trace() - scaled.trace());
  }
  slope.back() += pull;
  const Dense flat(rows, rows[0].size());
  Dense curvature = lapack::times_transposed(flat, flat);
  // The parts may depend on one another, or vanish.
  for (std::size_t k = 0; k < rows.size(); ++k)
    curvature(k, k) += curvature(k, k) > 0 ? 1e-12 * curvature(k, k) : 1;
  const Vector step = lapack::solve(curvature, slope);
  const double decrement = std::sqrt(std::abs(step.dot(slope)));
  weights -= step / (1 + decrement);
  return decrement;
}

/// Follows the central path from a definite start until t is below `enough`, or within about `accuracy` of
/// its least value, relatively.
Vector minimise(const Pencil& pencil, Vector weights, double enough, double accuracy, const Budget& budget) {
  constexpr int most_barrier_steps = 400;
  const auto order = static_cast<double>(pencil.constant.rows());
  double pull = order / weights.back();
  // A square among the consequences could otherwise grow without end.
  const double brake = 1e-6 * order / pencil.at(weights).trace();
  for (int step = 0; step < most_barrier_steps && weights.back() > enough; ++step) {
    budget.check();
    if (barrier_step(pencil, pull, brake, weights) > 0.5) continue;
    if (order < accuracy * pull * weights.back()) break;
    pull *= 4;
  }
  return weights;
}

std::optional<OuterBound> search_outer_bound(const Geometry& geometry, double radius, const Budget& budget) {
  const std::size_t size = geometry.unknowns();
  // Averaging a bound over the symmetries gives another, so the invariant consequences are enough.
  std::vector<std::pair<std::size_t, double>> used;
  Pencil whole{dilation(size, -1), {}};
  Pencil leading{-Dense::Identity(size, size), {}};
  for (std::size_t k = 0; k < geometry.consequences().size(); ++k) {
    const Dense form = through(geometry.consequences()[k], dilation(size, radius));
    const double norm = form.norm();
    if (class_of(form, geometry.classes()) != 0 || norm == 0) continue;
    used.emplace_back(k, norm);
    whole.parts.emplace_back(form / norm);
    leading.parts.push_back(quadratic_part(whole.parts.back()));
  }

  // First a combination whose quadratic part is definite: that is so once (t - 1) I plus it is, with t < 1.
  leading.parts.emplace_back(Dense::Identity(size, size));
  Vector weights(used.size() + 1);
  weights.back() = 2;
  weights = minimise(leading, std::move(weights), 0.5, 1e-3, budget);
  if (!(weights.back() < 1)) return std::nullopt;
  weights *= 2 / (1 - weights.back());

  // Then the least height t for which t - |y|^2 plus a combination is positive definite.
  whole.constant(0, 0) = 0;
  whole.parts.push_back(dilation(size, 0));
  for (weights.back() = 1; !lapack::cholesky(whole.at(weights));) weights.back() *= 4;
  constexpr double least_height = 1e-6;
  weights = minimise(whole, std::move(weights), least_height, 0.02, budget);
  const double height = std::max(weights.back(), least_height) * radius * radius;
  OuterBound bound{geometry.level_above(1.01 * height, 0.01 * height),
                   std::vector<double>(geometry.consequences().size())};
  for (std::size_t k = 0; k < used.size(); ++k)
    bound.weights[used[k].first] = -weights[k] * radius * radius / used[k].second;
  return bound;
}

}  // namespace

std::optional<OuterBound> find_outer_bound(const Geometry& geometry, double radius, const Budget& budget) {
  try {
    return search_outer_bound(geometry, radius, budget);
  } catch (const lapack::Breakdown&) {
    return std::nullopt;
  }
}

}  // namespace triad::sos
