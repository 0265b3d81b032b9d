#include "search/residual_descent.hpp"

#include "nonlinear/descent.hpp"

namespace triad {
namespace {

constexpr std::size_t most_gradients = 600;
constexpr std::size_t gradients_per_jacobian = 80;
constexpr std::size_t remembered_secants = 12;
/// Newton's method takes over once the gradient has fallen to this share.
constexpr float low_gradient = 1e-5F;

/// The residual is measured in this, which divides each wave by the root of its damping.
Metric smoothing_metric(const Metric& metric, std::span<const Jacobian::Entry> damping) {
  Vector rates(metric.weights.size());
  for (const auto& [i, j, value] : damping) rates[i] += i == j ? std::abs(value) : 0;
  double slowest = rates.maxCoeff() + std::numeric_limits<double>::min();
  for (const double rate : rates) slowest = rate > 0 ? std::min(slowest, rate) : slowest;
  return {metric.weights.array() / (1 + rates.array() / slowest).sqrt(), metric.floor};
}

}  // namespace

Descended descend_residual(const FloatingModel& model, std::span<const Jacobian::Entry> damping,
                           const FixedSubspace& subspace, const Vector& start, const Budget& budget) {
  const Metric smoothing = smoothing_metric(model.metric(), damping);
  const Vector squares = smoothing.weights.cwiseAbs2();
  // In these units the start has length 1, which suits single precision.
  const Vector units = model.metric().size(start) * model.metric().weights.cwiseInverse();
  const auto linearise = [&](const Vector& point) {
    Linearisation here = model.rates()->linearise(point);
    model.rotations().balance(point, smoothing, here);
    return here;
  };
  const auto slope = [&](const Linearisation& here) -> Vector {
    return subspace.projected(here.jacobian.transposed_times(here.values.cwiseProduct(squares)))
        .cwiseProduct(units);
  };

  // The residual is scaled so that its curvature along the first gradient is 1.
  const Linearisation first = linearise(start);
  const double root = smoothing.length(first.jacobian.times(slope(first).normalized().cwiseProduct(units)));
  if (!std::isnormal(root)) return {start};
  const auto point_of = [&](const Singles& scaled) -> Vector {
    return scaled.cast<double>().cwiseProduct(units);
  };
  Descent descent(
      [&](const Singles& scaled) -> Singles {
        return (slope(linearise(point_of(scaled))) / (root * root)).cast<float>();
      },
      [](Singles direction) { return direction; }, start.cwiseQuotient(units).cast<float>(),
      remembered_secants);
  const float low = low_gradient * descent.gradient().norm();
  while (descent.evaluations() < most_gradients && descent.gradient().norm() > low) {
    budget.check();
    descent.step();
  }
  return {descent.point().allFinite() ? subspace.projected(point_of(descent.point())) : start,
          descent.evaluations() / gradients_per_jacobian};
}

}  // namespace triad
