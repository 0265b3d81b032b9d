#include "branches/family_model.hpp"

#include <algorithm>

namespace triad {
namespace {

/// Null vectors only point the way, so they need be no more accurate.
constexpr double null_vector_accuracy = 1e-7;

CriticalMode mode_about(const Eigenvalues& values, std::complex<double> centre) {
  // A symmetry repeats an eigenvalue to this share of the slow ones.
  constexpr double repeated = 1e-6;
  constexpr std::size_t slow_ones = 8;
  std::vector<double> distances;
  for (const std::complex<double> value : values) distances.push_back(std::abs(value - centre));
  std::ranges::sort(distances);
  const auto apart =
      std::ranges::upper_bound(distances, repeated * distances[std::min(slow_ones, distances.size() - 1)]);
  return {0, static_cast<std::size_t>(apart - distances.begin()), apart == distances.end() ? 1 : *apart};
}

}  // namespace

Metric metric_along(const FreeProblem& free, const FloatingModel& model) {
  Metric metric = model.metric();
  if (free.is_normalised()) metric.weights.array() /= Vector(model.flow()->norms()).array();
  return metric;
}

CriticalMode steady_mode(const Eigenvalues& values) {
  return mode_about(
      values, std::ranges::min(values, {}, [](std::complex<double> value) { return std::norm(value); }));
}

std::vector<CriticalMode> oscillating_modes(const Eigenvalues& values) {
  // A located pair is nearer the axis than the second share of its frequency. Within the first, several
  // count.
  constexpr double on_axis = 1e-9;
  constexpr double near_axis = 1e-2;
  const auto slant = [](std::complex<double> value) {
    return value.imag() > 0 ? std::abs(value.real()) / value.imag() : 1;
  };
  const double least = slant(std::ranges::min(values, {}, slant));
  std::vector<CriticalMode> found;
  for (const std::complex<double> value : values) {
    const auto is_known = [&](const CriticalMode& known) {
      return std::abs(known.frequency - value.imag()) < known.separation / 2;
    };
    if (least > near_axis || slant(value) > std::max(least, on_axis) || std::ranges::any_of(found, is_known))
      continue;
    found.emplace_back(mode_about(values, value)).frequency = value.imag();
  }
  return found;
}

FamilyModel::FamilyModel(const ParameterFamily& family, const FloatingModel& model, const Budget& budget)
    : family_(family),
      model_(model),
      budget_(budget),
      metric_(metric_along(family.free(), model)),
      group_(family.symbolic().flow ? symmetries_of_flow(family.symbolic().flow.value(), budget)
                                    : symmetries_of(family.symbolic(), budget),
             family.symbolic().flow ? Rotations(family.symbolic().flow.value()) : Rotations(), metric_),
      rates_(family.free().rates(budget)) {}

std::unique_ptr<const System> FamilyModel::varying() const {
  if (!family_.is_rational() || family_.symbolic().flow)
    return varying_rates(rates_, width_of(family_.range()));
  std::vector<Polynomial> polynomials = family_.symbolic().system.polynomials;
  for (Polynomial& rate : polynomials) rate = rate * family_.time_sign();
  return std::make_unique<PolynomialMap>(std::move(polynomials));
}

double FamilyModel::parameter_size(const ParameterRange& range, double value) {
  const double width = width_of(range);
  return std::min(width, std::abs(value) + width / 20);
}

CurveMetric FamilyModel::curve_metric(Metric state) const {
  CurveMetric metric;
  metric.state = std::move(state);
  metric.parameter_size = std::bind_front(parameter_size, family_.range());
  return metric;
}

Jacobian FamilyModel::jacobian(const Vector& state, double value) const {
  return metric_.balanced(MovingFrame(*rates(value), rotations(), metric_).linearise(state).jacobian);
}

Eigenvalues FamilyModel::eigenvalues(const Vector& state, double value) const {
  return eigenvalues_of(jacobian(state, value), along_branches, budget_);
}

std::vector<Vector> FamilyModel::null_vectors(const Vector& state, double value, std::size_t count) const {
  std::vector<Vector> vectors =
      null_space(jacobian(state, value), count, {null_vector_accuracy, {}, budget_});
  for (Vector& vector : vectors) vector.array() /= metric_.weights.array();
  return vectors;
}

std::vector<ComplexColumn> FamilyModel::modes(const Vector& state, double value,
                                              const CriticalMode& mode) const {
  std::vector<ComplexColumn> found;
  for (const Vector& parts : null_space(on_parts(jacobian(state, value), std::complex(0.0, mode.frequency)),
                                        2 * mode.count, {null_vector_accuracy, {}, budget_}))
    found.push_back(paired(parts));
  // Each comes twice, once times i. An eigenvalue that is a little off blurs that.
  constexpr double new_part = 0.1;
  found = orthonormal(std::move(found), new_part);
  found.resize(std::min(found.size(), mode.count));
  for (ComplexColumn& vector : found) vector = vector.cwiseQuotient(metric_.weights);
  return found;
}

}  // namespace triad
