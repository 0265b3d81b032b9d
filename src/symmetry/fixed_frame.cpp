#include "symmetry/fixed_frame.hpp"

#include "linear/lapack.hpp"

namespace triad {

FixedFrame::FixedFrame(const Rotations& rotations, const Metric& metric, const Vector& centre, double damping)
    : rotations_(&rotations), centre_(centre.head(metric.weights.size())), damping_(damping) {
  Vector ignored(centre_.size());
  frame_ = rotations.balance(centre_, metric, ignored);
  for (const Vector& tangent : frame_.tangents)
    normals_.emplace_back(tangent.cwiseProduct(metric.weights.cwiseAbs2()));
}

FixedFrame::Motions FixedFrame::motions_at(const Vector& point) const {
  const std::size_t count = normals_.size();
  Motions motions{{}, std::vector(count, Vector(centre_.size()))};
  Dense overlaps(count, count);
  for (std::size_t d = 0; d < count; ++d) {
    const Vector& tangent = motions.tangents.emplace_back(
        rotations_->tangent(point, frame_.directions[d]).resized(centre_.size()));
    for (std::size_t e = 0; e < count; ++e) overlaps(e, d) = normals_[e].dot(tangent);
  }
  const std::optional<lapack::Factors> factors = lapack::Factors::of(std::move(overlaps));
  for (std::size_t e = 0; e < count; ++e) {
    const Vector shares = factors ? factors->solve(Vector::Unit(count, e)) : Vector(count, std::nan(""));
    for (std::size_t d = 0; d < count; ++d) motions.duals[d] += shares[d] * normals_[e];
  }
  return motions;
}

Vector FixedFrame::balance(const Motions& motions, const Vector& point, Vector& rates) const {
  Vector speeds(rotations_->directions().size());
  for (std::size_t d = 0; d < normals_.size(); ++d)
    speeds[frame_.directions[d]] = -motions.duals[d].dot(rates);
  for (std::size_t d = 0; d < normals_.size(); ++d)
    rates += speeds[frame_.directions[d]] * motions.tangents[d] -
             damping_ * normals_[d].dot(point.head(centre_.size()) - centre_) * frame_.tangents[d];
  return speeds;
}

Vector FixedFrame::values(const System& rates, const Vector& point) const {
  Vector values = rates.values(point);
  if (!normals_.empty()) balance(motions_at(point), point, values);
  return values;
}

Linearisation FixedFrame::linearise(const System& rates, const Vector& point) const {
  Linearisation here = rates.linearise(point);
  if (normals_.empty()) return here;
  const Motions motions = motions_at(point);
  here.jacobian.add(rotations_->turning(balance(motions, point, here.values)));
  std::vector<Vector> slopes;
  for (const Vector& dual : motions.duals) slopes.push_back(here.jacobian.transposed_times(dual));
  for (std::size_t d = 0; d < normals_.size(); ++d) {
    here.jacobian.add_outer(-motions.tangents[d], slopes[d]);
    here.jacobian.add_outer(-damping_ * frame_.tangents[d], normals_[d].resized(here.jacobian.columns()));
  }
  return here;
}

}  // namespace triad
