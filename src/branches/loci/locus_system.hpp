#pragma once

#include "branches/family_model.hpp"
#include "branches/tracing/branch_system.hpp"
#include "symmetry/fixed_frame.hpp"

namespace triad {

/// A problem with two free parameters, in doubles.
struct PlaneModel {
  /// The first range, and then the second.
  const FreeProblem& free;
  RatesAt rates;
  StateGroup group;
  Metric metric;
  const Budget& budget;
};

/// A point at which a locus is known to lie.
struct LocusStart {
  EventKind kind;
  Vector state;
  std::array<double, 2> values;
  CriticalMode mode;
};

/// The equations of a fold, a pitchfork or a Hopf point in two parameters, at any size: the rates, and the
/// defects of a bordered operator. That is the Jacobian J, or for a Hopf point J + K on two parts, where K
/// squared is minus the squared frequency. So it stays regular where the frequency vanishes. A point has the
/// state, any squared frequency, the second parameter and the first. Its spectrum lacks the critical
/// eigenvalues.
class LocusSystem final : public BranchSystem, private System {
 public:
  /// The model must outlive it.
  LocusSystem(const PlaneModel& model, const LocusStart& start, const ContinuationOptions& options);

  [[nodiscard]] EventKind kind() const { return kind_; }
  [[nodiscard]] Vector point_of(const LocusStart& start) const;
  /// It is 0 on a steady locus, and negative beyond the end of one of Hopf points.
  [[nodiscard]] double squared_frequency(const Vector& point) const {
    return parts_ == 2 ? point[count_] : 0;
  }
  /// A rate that is typical of the slow modes.
  [[nodiscard]] double rate() const { return rate_; }
  [[nodiscard]] std::size_t multiplicity() const { return multiplicity_; }

  /// Fits the borders and the frame to a point, from which the next step starts. Returns false if that fails.
  [[nodiscard]] bool anchor_at(const Vector& point);
  /// Whether a point near the anchor has kept the symmetry that makes a pitchfork.
  [[nodiscard]] bool keeps_symmetry(const Vector& point) const;
  /// The weighted Jacobian at a point near the anchor.
  [[nodiscard]] Jacobian jacobian(const Vector& point) const;

  /// On a steady locus with one null vector, these vanish at a cusp and at a Bogdanov-Takens point.
  struct Degeneracies {
    double quadratic = 0;
    double overlap = 0;
  };
  [[nodiscard]] Degeneracies degeneracies(const Vector& point) const;

  [[nodiscard]] const Continuation& curve() const override { return curve_; }
  [[nodiscard]] Vector point_of(const Vector& state, double parameter) const override;
  [[nodiscard]] Vector state_of(const Vector& point) const override { return point.head(count_); }
  [[nodiscard]] double state_distance(const Vector& a, const Vector& b) const override {
    return model_.metric.distance(a, b);
  }
  [[nodiscard]] Spectrum spectrum(const Vector& point) const override;
  /// The event only tells where further eigenvalues cross, and whether they are complex.
  [[nodiscard]] std::optional<BranchEvent> classify(const Crossing& crossing) const override;
  [[nodiscard]] std::optional<BranchEvent> classify(const Turn& /*turn*/) const override {
    return std::nullopt;
  }

 private:
  [[nodiscard]] Vector values(const Vector& point) const override;
  [[nodiscard]] Linearisation linearise(const Vector& point) const override;

  [[nodiscard]] Linearisation framed(const Vector& point) const;
  [[nodiscard]] Eigen::Matrix2d mixing(const Vector& point) const;
  [[nodiscard]] Jacobian singular_operator(Jacobian jacobian, const Vector& point) const;
  [[nodiscard]] KrylovSettings krylov() const;
  /// One part of a vector of the operator.
  [[nodiscard]] Vector part_of(const Vector& vector, std::size_t part) const;
  /// The derivatives along the state of the operator's products with a right and with some left vectors.
  [[nodiscard]] std::vector<Vector> gradients(const Vector& point, const Vector& right,
                                              std::span<const NearlyNull> left) const;
  /// The state's part along each null vector of a pitchfork, since the anchor.
  [[nodiscard]] Vector asymmetry(const Vector& point) const;
  [[nodiscard]] Vector joined_values(const Vector& point, Vector rates,
                                     std::span<const NearlyNull> right) const;

  const PlaneModel& model_;
  EventKind kind_;
  std::size_t count_;
  std::size_t parts_;
  std::size_t multiplicity_;
  double rate_;
  Vector anchor_;
  FixedFrame frame_;
  Borders borders_;
  Continuation curve_;
};

}  // namespace triad
