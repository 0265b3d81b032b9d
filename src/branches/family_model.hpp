#pragma once

#include "branches/family.hpp"
#include "linear/null_space.hpp"
#include "models/model.hpp"
#include "symmetry/isotropy.hpp"

namespace triad {

/// The scales of a model, for the states of a problem with free parameters.
[[nodiscard]] Metric metric_along(const FreeProblem& free, const FloatingModel& model);

/// A branch needs a spectrum at each step, so the leading ones must do from a smaller size on.
/// Only those near the imaginary axis need be accurate.
constexpr LeadingSettings along_branches{.most_in_full = 700, .stable_ones = 4, .share_of_growth = 1e-3};

/// Eigenvalues that lie together on the imaginary axis.
struct CriticalMode {
  /// It is 0 for real ones.
  double frequency = 0;
  std::size_t count = 1;
  /// The distance to the nearest other eigenvalue, or 1 if there is none.
  double separation = 1;
};

/// The eigenvalues nearest zero, and the pairs that lie nearest the axis.
[[nodiscard]] CriticalMode steady_mode(const Eigenvalues& values);
[[nodiscard]] std::vector<CriticalMode> oscillating_modes(const Eigenvalues& values);

/// A parameter family in doubles, with its true rates and the symmetries that hold at every value.
class FamilyModel {
 public:
  /// The model is of the family's problem at any value. All must outlive it.
  FamilyModel(const ParameterFamily& family, const FloatingModel& model, const Budget& budget);

  [[nodiscard]] const ParameterFamily& family() const { return family_; }
  [[nodiscard]] const FloatingModel& model() const { return model_; }
  [[nodiscard]] const Metric& metric() const { return metric_; }
  [[nodiscard]] const StateGroup& group() const { return group_; }
  [[nodiscard]] const Rotations& rotations() const { return group_.rotations(); }
  [[nodiscard]] const Budget& budget() const { return budget_; }
  [[nodiscard]] std::shared_ptr<const System> rates(double value) const { return rates_({value}); }

  /// The rates up to a positive factor, with the parameter after the unknowns.
  [[nodiscard]] std::unique_ptr<const System> varying() const;

  /// Steps along a branch measure the parameter against this.
  [[nodiscard]] static double parameter_size(const ParameterRange& range, double value);

  [[nodiscard]] CurveMetric curve_metric(Metric state) const;

  /// It is for the weighted unknowns, in the frame that moves with the state.
  [[nodiscard]] Jacobian jacobian(const Vector& state, double value) const;
  [[nodiscard]] Eigenvalues eigenvalues(const Vector& state, double value) const;
  /// Bases of the eigenspaces of zero and of an imaginary eigenvalue. They are empty if the solve fails.
  [[nodiscard]] std::vector<Vector> null_vectors(const Vector& state, double value, std::size_t count) const;
  [[nodiscard]] std::vector<ComplexColumn> modes(const Vector& state, double value,
                                                 const CriticalMode& mode) const;

 private:
  const ParameterFamily& family_;
  const FloatingModel& model_;
  const Budget& budget_;
  Metric metric_;
  StateGroup group_;
  RatesAt rates_;
};

}  // namespace triad
