#pragma once

#include <memory>

#include "flows/floating/state.hpp"
#include "flows/sampled/sampled_flow.hpp"
#include "flows/transformed/transformed_flow.hpp"
#include "nonlinear/newton.hpp"
#include "nonlinear/polynomial_map.hpp"
#include "nonlinear/stability.hpp"
#include "symmetry/moving_frame.hpp"
#include "symmetry/state_symmetry.hpp"

namespace triad {

/// A real flow at one truncation, or a square system, for Newton's method.
class FloatingModel {
 public:
  /// Throws `InputError` if the problem is neither.
  FloatingModel(const Problem& problem, const Budget& budget, const NewtonOptions& options = {});

  /// Gives OpenBLAS its threads back. A model that a host keeps would otherwise slow the host's own algebra.
  void release_threads() { own_threads_.reset(); }

  [[nodiscard]] std::size_t size() const { return names_.size(); }
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }
  /// Null for a `system`.
  [[nodiscard]] const Discretisation* flow() const { return basis_ ? &basis_->flow() : nullptr; }
  /// Empty for a flow.
  [[nodiscard]] std::span<const Polynomial> polynomials() const;
  [[nodiscard]] const std::shared_ptr<const System>& rates() const { return rates_; }
  /// The same with dense Jacobians. Throws `InputError` if there are too many unknowns for those.
  [[nodiscard]] std::shared_ptr<const CertifiableSystem> certifiable_rates(const Budget& budget) const;
  /// The same as a table of terms, if they are quadratic in no more unknowns than this. It is quicker for
  /// many small evaluations, and takes a while to make.
  [[nodiscard]] std::shared_ptr<const System> tabled_rates(std::size_t most_unknowns,
                                                           const Budget& budget) const;
  /// The same by FFTs, or null for a `system`.
  [[nodiscard]] const std::shared_ptr<const TransformedFlow>& transformed() const { return transformed_; }
  [[nodiscard]] const Rotations& rotations() const { return rotations_; }
  /// The discrete ones. They form a group, with the identity first.
  [[nodiscard]] std::vector<StateSymmetry> symmetries(const Budget& budget) const;
  [[nodiscard]] const Metric& metric() const { return metric_; }
  [[nodiscard]] const NewtonOptions& options() const { return options_; }
  /// The linear terms that damp the state most.
  [[nodiscard]] std::vector<Jacobian::Entry> damping() const;
  /// Whether the rates are those of change in time.
  [[nodiscard]] bool has_dynamics() const { return has_dynamics_; }
  /// How many equations of a `system` are constraints.
  [[nodiscard]] std::size_t constraints() const { return repairs_.size(); }
  /// Sets the variables that those give.
  [[nodiscard]] Vector within_constraints(const Vector& state) const;

  /// The range of lengths from which states are likely to be reached.
  struct Sizes {
    /// The response to the force if the terms were linear.
    Vector linear_response;
    double least = 1;
    double most = 1;
    /// Whether no state is likely to be larger.
    bool is_bounded = false;
  };
  [[nodiscard]] const Sizes& sizes() const { return sizes_; }

  /// Reads its coefficients, from any truncation, or its values if it has none.
  [[nodiscard]] Vector unknowns_of(const Solution& guess) const;
  /// If translations move the guess, the state may drift. `rates` may be a faster form of the model's own.
  [[nodiscard]] NewtonResult converge(Vector guess, const Budget& budget,
                                      const System* rates = nullptr) const;
  /// Between two states, relative to the larger of their whole fields.
  [[nodiscard]] double distance(const Vector& a, const Vector& b) const;
  /// The drift along t, x, y and z, or nothing if it is no more than rounding.
  [[nodiscard]] std::optional<std::array<double, 4>> drift(const Vector& state) const;
  /// It is taken in the frame that moves with the state.
  [[nodiscard]] Stability stability(const Vector& state, const Budget& budget,
                                    const LeadingSettings& leading = {most_with_all_eigenvalues}) const;
  /// These are only for a flow.
  [[nodiscard]] const FloatingBasis& basis() const { return *basis_; }
  [[nodiscard]] FloatingState whole_state(const Vector& state) const;
  [[nodiscard]] Vector unknowns_of(const FloatingFields& fields) const { return basis_->project(fields); }
  [[nodiscard]] std::optional<Residual> residual(const FloatingState& state) const;
  [[nodiscard]] Domain domain() const;
  /// With its values, coefficients and quantities.
  [[nodiscard]] Solution describe(const Vector& state) const;
  /// These two take a state that changes as its rates say. The second has the pressure too.
  [[nodiscard]] FloatingState changing_state(const Vector& state) const;
  [[nodiscard]] Solution describe_instant(const Vector& state, double time) const;
  /// Adds the residual, the pressure and the stability. If that cannot be found, it returns a warning.
  std::optional<std::string> complete(const Vector& state, Solution& solution, const Budget& budget,
                                      const LeadingSettings& leading = {most_with_all_eigenvalues}) const;

 private:
  [[nodiscard]] Solution bare_solution(const Vector& state) const;
  void measure_sizes();
  [[nodiscard]] double balancing_size(const Vector& force, const Jacobian& linear, const Vector& rates) const;

  std::optional<lapack::OwnThreads> own_threads_{std::in_place};
  NewtonOptions options_;
  bool travelling_;
  bool has_dynamics_ = true;
  std::map<std::size_t, Polynomial> repairs_;
  std::vector<std::string> names_;
  std::vector<std::string> warnings_;
  /// It limits nothing.
  Budget threads_;
  std::shared_ptr<const FloatingBasis> basis_;
  std::shared_ptr<const TransformedFlow> transformed_;
  mutable std::once_flag sampling_;
  mutable std::shared_ptr<const SampledFlow> sampled_;
  std::shared_ptr<const PolynomialMap> written_;
  std::shared_ptr<const System> rates_;
  Rotations rotations_;
  Metric metric_;
  double lift_size_ = 0;
  Sizes sizes_;
};

}  // namespace triad
