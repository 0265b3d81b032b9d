#pragma once

#include "branches/tracing/branch_system.hpp"
#include "branches/tracing/seeds.hpp"
#include "linear/lapack.hpp"
#include "nonlinear/extended_systems.hpp"

namespace triad {

/// The curves of one slice of a small problem, from its polynomials. A point has the centred unknowns, one
/// drift speed per fixed phase, and the parameter. Events are polished far beyond doubles, and named from
/// their local form.
class PolynomialBranches final : public BranchSystem {
 public:
  PolynomialBranches(const ParameterFamily& family, Slice slice, const Scales& scales,
                     const ContinuationOptions& options, const Budget& budget);

  [[nodiscard]] const Continuation& curve() const override { return curve_; }
  [[nodiscard]] Vector point_of(const Vector& state, double parameter) const override;
  [[nodiscard]] Vector state_of(const Vector& point) const override {
    return point.head(centre_.size()) + centre_;
  }
  [[nodiscard]] double state_distance(const Vector& a, const Vector& b) const override;
  [[nodiscard]] bool is_regular(const Vector& point) const override;
  [[nodiscard]] BranchLabel label(const Vector& point) const override;
  [[nodiscard]] Spectrum spectrum(const Vector& point) const override;
  [[nodiscard]] std::optional<BranchEvent> classify(const Crossing& crossing) const override;
  [[nodiscard]] std::optional<BranchEvent> classify(const Turn& turn) const override;

 private:
  friend class EventPolisher;
  /// These are of the bordered matrix, with lengths for the variables and magnitudes for the equations.
  [[nodiscard]] lapack::SingularValues singular_values(const Vector& point, const Vector& heading) const;

  const ParameterFamily& family_;
  Slice slice_;
  Vector centre_;
  std::vector<RationalVector> turns_;
  double time_sign_;
  PolynomialMap equations_;
  Continuation curve_;
  mutable ExtendedSystems extended_;
};

}  // namespace triad
