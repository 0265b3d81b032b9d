#include "branches/tracing/sampled_branches.hpp"
#include "nonlinear/tolerances.hpp"
#include "symmetry/moving_frame.hpp"

namespace triad {

LastingSymmetries::LastingSymmetries(const ParameterFamily& family, const Metric& metric,
                                     const Budget& budget)
    : metric_(metric), discrete_(symmetries_of(family.symbolic(), budget)) {
  if (const std::optional<Discretisation>& flow = family.symbolic().flow) rotations_ = Rotations(*flow);
}

bool LastingSymmetries::wants_equations(const Discretisation& flow) {
  constexpr double most_terms = 5e4;
  constexpr std::size_t most_unknowns = 64;
  return flow.space.unknowns.size() <= most_unknowns && estimated_terms(flow) <= most_terms;
}

Vector LastingSymmetries::aligned(const Vector& point, const Vector& target) const {
  return PhaseFixer(rotations_, metric_, target).aligned(point, target, metric_);
}

std::vector<Vector> LastingSymmetries::asymmetries(const Vector& point) const {
  const PhaseFixer fixer(rotations_, metric_, point);
  std::vector<Vector> offsets;
  for (const StateSymmetry& symmetry : discrete_) {
    const Vector image = symmetry.image(point);
    for (const Vector& placed : {image, fixer.aligned(image, point, metric_)})
      offsets.emplace_back((point - placed) / metric_.size(point));
  }
  return offsets;
}

bool LastingSymmetries::reverse(const Vector& direction, const Vector& point) const {
  // A push along a direction that is reversed takes the point twice as far from its image.
  constexpr double push = 10 * tolerance::symmetric_within;
  const Vector unit = direction / metric_.length(direction);
  const std::vector<Vector> own = asymmetries(point);
  const std::vector<Vector> pushed = asymmetries(point + push * metric_.size(point) * unit);
  for (std::size_t k = 0; k < own.size(); ++k) {
    const double gain = metric_.dot(pushed[k] - own[k], unit) / push;
    if (metric_.length(own[k]) < tolerance::symmetric_within && std::abs(gain - 2) < 0.02) return true;
  }
  return false;
}

bool LastingSymmetries::are_gained(const Vector& from, const Vector& apex, const Vector& to) const {
  const std::vector<Vector> before = asymmetries(from);
  const std::vector<Vector> between = asymmetries(apex);
  const std::vector<Vector> after = asymmetries(to);
  for (std::size_t k = 0; k < before.size(); ++k) {
    const double first = metric_.length(before[k]);
    const double last = metric_.length(after[k]);
    const double apart = std::max(first, last);
    // The corrector may fail before it is close, so a step across the symmetric states counts too.
    const bool crosses = metric_.dot(before[k], after[k]) < -0.999 * first * last;
    if (apart > tolerance::symmetric_within && (crosses || metric_.length(between[k]) < apart / 30))
      return true;
  }
  return false;
}

}  // namespace triad
