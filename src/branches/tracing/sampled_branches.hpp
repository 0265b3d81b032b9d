#pragma once

#include "branches/tracing/branch_system.hpp"
#include "branches/tracing/lasting_symmetries.hpp"
#include "models/model.hpp"

namespace triad {

/// The curves of a problem of any size, from the values and derivatives of its rates alone. A point has the
/// unknowns and the parameter. Events are named from eigenvalues and symmetries.
class SampledBranches final : public BranchSystem {
 public:
  /// The model is of the family's own problem, and gives the scales. Known states reach up to
  /// `largest_state`.
  SampledBranches(const ParameterFamily& family, const FloatingModel& model, double largest_state,
                  const ContinuationOptions& options, const Budget& budget);

  [[nodiscard]] const Rotations& rotations() const { return symmetries_.rotations(); }
  [[nodiscard]] const Continuation& curve() const override { return curve_; }
  [[nodiscard]] Vector point_of(const Vector& state, double parameter) const override;
  [[nodiscard]] Vector state_of(const Vector& point) const override { return point.head(point.size() - 1); }
  [[nodiscard]] double state_distance(const Vector& a, const Vector& b) const override {
    return metric_.distance(a, symmetries_.aligned(b, a));
  }
  [[nodiscard]] Spectrum spectrum(const Vector& point) const override;
  [[nodiscard]] std::optional<BranchEvent> classify(const Crossing& crossing) const override;
  [[nodiscard]] std::optional<BranchEvent> classify(const Turn& turn) const override;

 private:
  [[nodiscard]] BranchEvent event_at(const Continuation::Zero& zero, Naming naming) const;
  [[nodiscard]] bool is_transversal(const Crossing& crossing, const Vector& direction,
                                    const Vector& left_null) const;
  [[nodiscard]] bool has_quadratic_term(const Vector& point, const Vector& direction,
                                        const Vector& left_null) const;
  [[nodiscard]] Naming name_branching(const Crossing& crossing) const;
  [[nodiscard]] std::optional<Naming> name_joint(const Turn& turn) const;

  const Budget& budget_;
  bool has_dynamics_;
  Metric metric_;
  std::unique_ptr<const System> rates_;
  LastingSymmetries symmetries_;
  MovingFrame frame_;
  Continuation curve_;
};

}  // namespace triad
