#pragma once

#include <memory>
#include <mutex>

#include "branches/family_model.hpp"
#include "branches/tracing/branch_system.hpp"
#include "orbits/shooting.hpp"

namespace triad {

/// The branches of orbits that are like one loop, by multiple shooting. A point has the variables of a chart,
/// which count as its state, and the parameter. The spectrum has the logarithms of the multipliers.
class OrbitBranches final : public BranchSystem, private System {
 public:
  struct Choices {
    ContinuationOptions steps;
    /// Whether branches that leave where a multiplier passes 1 are followed.
    bool switches = false;
    /// So many more doublings are followed.
    std::size_t doublings = 0;
  };

  /// The loop closes after a translation at most. Changes of its nodes are measured against the extent.
  OrbitBranches(const FamilyModel& model, const Loop& like, double extent, const Choices& choices);

  /// How many the loop of a model should have.
  [[nodiscard]] static std::size_t nodes_for(const FamilyModel& model);
  /// The loop from a state of an orbit over its period. Nothing if it cannot be passed.
  [[nodiscard]] static std::optional<Loop> loop_from(const FamilyModel& model, const Vector& state,
                                                     double period, double value);

  [[nodiscard]] Vector point_of(const Loop& loop, double parameter) const {
    return point_of(chart_.point_of(loop), parameter);
  }

  [[nodiscard]] const Continuation& curve() const override { return curve_; }
  [[nodiscard]] Vector point_of(const Vector& state, double parameter) const override;
  [[nodiscard]] Vector state_of(const Vector& point) const override { return point.head(chart_.size()); }
  /// It compares the periods, and means that no symmetry or change of phase alters.
  [[nodiscard]] double state_distance(const Vector& a, const Vector& b) const override;
  [[nodiscard]] bool may_lie_between(const Vector& from, const Vector& to,
                                     const Vector& point) const override;
  /// An orbit ceases where it has shrunk to a steady state.
  [[nodiscard]] double way_to_end(const ArcPoint& here) const override;
  [[nodiscard]] bool may_run_away(const Vector& point) const override;
  [[nodiscard]] CurvePoint describe(const ParameterFamily& family, const Vector& point,
                                    double value) const override;
  [[nodiscard]] BranchLabel label(const Vector& point) const override;
  [[nodiscard]] Spectrum spectrum(const Vector& point) const override;
  [[nodiscard]] std::optional<BranchEvent> classify(const Crossing& crossing) const override;
  [[nodiscard]] std::optional<BranchEvent> classify(const Turn& turn) const override;

 private:
  [[nodiscard]] Vector values(const Vector& point) const override;
  [[nodiscard]] Linearisation linearise(const Vector& point) const override;

  /// Its steps heed no limit, so that what is known can be described after a stop.
  [[nodiscard]] std::shared_ptr<const Stepper> stepper_for(const Loop& loop, double value,
                                                           double tolerance) const;
  [[nodiscard]] BranchEvent event_at(const Continuation::Zero& zero, Naming naming) const;
  /// The orbits half a step before and after a point, as far as they are found.
  [[nodiscard]] std::vector<Sample> samples_about(const Vector& point, const Vector& heading) const;
  /// Whether the parameter stands still, to within its error.
  [[nodiscard]] bool is_level(double slope, double value) const;
  /// The branches that leave a singular point of this system.
  [[nodiscard]] std::vector<Birth> births_at(const Vector& origin, const Vector& heading) const;
  [[nodiscard]] std::vector<Birth> doubled_births(const Vector& point, const Vector& heading) const;

  const FamilyModel& model_;
  Choices choices_;
  Loop like_;
  LoopChart chart_;
  Continuation curve_;
  mutable std::once_flag doubling_;
  mutable std::unique_ptr<const OrbitBranches> doubled_;
};

}  // namespace triad
