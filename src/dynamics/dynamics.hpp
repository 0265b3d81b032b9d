#pragma once

#include <random>

#include "dynamics/stepper.hpp"
#include "models/model.hpp"
#include "triad/simulate.hpp"

namespace triad {

/// Throws `InputError` for a tolerance that steps cannot keep, or that is above the loosest.
void check_step_tolerance(double tolerance, double loosest);

/// The same problem without harmonics. Throws `InputError` if its equations vary in time.
[[nodiscard]] Problem without_harmonics(Problem problem);

/// Returns the terms of a flow that keep its waves apart, about the mean of a state. Null for a `system`.
[[nodiscard]] std::shared_ptr<const ImplicitPart> implicit_part_of(const System& rates,
                                                                   const Discretisation* flow,
                                                                   const Metric& metric, const Vector& state);

/// The form of a model's rates that is quickest for many evaluations.
[[nodiscard]] std::shared_ptr<const System> quickest_rates(const FloatingModel& model, const Budget& budget);

/// A problem as equations in time. Threads may share it.
class Dynamics {
 public:
  /// Up to this size, tangents are carried as a matrix.
  static constexpr std::size_t most_with_matrix = 100;

  /// Throws `InputError` if the problem has no rates.
  Dynamics(const Problem& problem, const Budget& budget);

  [[nodiscard]] const Problem& problem() const { return problem_; }
  [[nodiscard]] const FloatingModel& model() const { return model_; }
  [[nodiscard]] const Metric& metric() const { return model_.metric(); }
  [[nodiscard]] const std::shared_ptr<const System>& rates() const { return rates_; }
  [[nodiscard]] std::shared_ptr<const ImplicitPart> implicit_part(const Vector& state) const;
  /// Whether the implicit part of one state suits another.
  [[nodiscard]] bool have_like_means(const Vector& a, const Vector& b) const;

  /// A smooth random change with this norm: the root mean square of a flow, or Euclid's for a `system`.
  [[nodiscard]] Vector disturbance(double norm, std::mt19937_64& random) const;
  [[nodiscard]] double norm_of(const Vector& change) const;
  /// These states as a result that is not proved.
  [[nodiscard]] Result listed(std::vector<Solution> solutions) const;

 private:
  Problem problem_;
  FloatingModel model_;
  std::shared_ptr<const System> rates_;
};

/// What is recorded along a trajectory: a flow's quantities and some unknowns, or all variables of a
/// `system`.
class Recorder {
 public:
  /// The model must outlive it. Throws `InputError` for a name that is no unknown.
  Recorder(const FloatingModel& model, std::span<const std::string> unknowns);

  [[nodiscard]] Vector read(const Vector& state) const;
  [[nodiscard]] TimeSeries empty_series() const;
  void append(TimeSeries& series, double time, const Vector& state) const;

 private:
  const FloatingModel& model_;
  std::vector<std::string> quantities_;
  Indices unknowns_;
};

}  // namespace triad
