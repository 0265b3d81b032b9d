#pragma once

#include "branches/family_model.hpp"
#include "branches/tracing/branch_system.hpp"
#include "branches/tracing/seeds.hpp"
#include "models/model.hpp"
#include "symmetry/moving_frame.hpp"
#include "symmetry/state_symmetry.hpp"

namespace triad {

/// The symmetries and translations that a problem has at every value of its parameter. One value can have
/// more, and those say nothing of a branch. Points have the parameter after the unknowns.
class LastingSymmetries {
 public:
  LastingSymmetries(const ParameterFamily& family, const Metric& metric, const Budget& budget);

  /// Whether to write a flow's equations, so that their changes of sign are found too.
  [[nodiscard]] static bool wants_equations(const Discretisation& flow);

  [[nodiscard]] const Rotations& rotations() const { return rotations_; }
  /// The translate of a point that is in phase with a target.
  [[nodiscard]] Vector aligned(const Vector& point, const Vector& target) const;
  /// Whether one that keeps the point reverses a direction, which must be normal to the translations.
  [[nodiscard]] bool reverse(const Vector& direction, const Vector& point) const;
  /// Whether a step passes, at its apex, through a state that has one more than its ends.
  [[nodiscard]] bool are_gained(const Vector& from, const Vector& apex, const Vector& to) const;

 private:
  /// The point less each of its images, as they lie and brought into phase, relative to its size.
  [[nodiscard]] std::vector<Vector> asymmetries(const Vector& point) const;

  const Metric& metric_;
  std::vector<StateSymmetry> discrete_;
  Rotations rotations_;
};

/// The curves of a problem of any size, from the values and derivatives of its rates alone. A point has the
/// unknowns and the parameter. Events are named from eigenvalues and symmetries.
class SampledBranches final : public BranchSystem {
 public:
  /// The model gives the scales, as do the seeds, and must outlive it. If it `switches`, its events tell of
  /// the branches that they lead to, and it takes copies for the same state.
  SampledBranches(const FamilyModel& model, std::span<const Seed> seeds, const ContinuationOptions& options,
                  bool switches = false);

  [[nodiscard]] const Rotations& rotations() const { return symmetries_.rotations(); }
  [[nodiscard]] const Continuation& curve() const override { return curve_; }
  [[nodiscard]] Vector point_of(const Vector& state, double parameter) const override;
  [[nodiscard]] Vector state_of(const Vector& point) const override { return point.head(point.size() - 1); }
  [[nodiscard]] double state_distance(const Vector& a, const Vector& b) const override;
  [[nodiscard]] BranchLabel label(const Vector& point) const override;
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

  /// These add the births, where the system switches.
  void switch_at(const Crossing& crossing, BranchEvent& event) const;
  void find_joined_branch(BranchEvent& event) const;

  const FamilyModel& model_;
  bool switches_;
  const Metric& metric_ = model_.metric();
  std::unique_ptr<const System> rates_;
  LastingSymmetries symmetries_;
  MovingFrame frame_;
  Continuation curve_;
};

}  // namespace triad
