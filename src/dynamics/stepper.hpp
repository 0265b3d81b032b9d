#pragma once

#include <atomic>
#include <optional>

#include "dynamics/implicit_part.hpp"
#include "nonlinear/metric.hpp"
#include "nonlinear/system.hpp"

namespace triad {

struct Step {
  double length = 0;
  /// The implicit terms are inverted for this length, which may be a little more. It is 0 if there are none.
  double implicit_length = 0;
  /// The order of an implicit step.
  std::size_t order = 0;
};

/// What the next step tries. It is empty before the first.
struct Pace {
  double length = 0;
  std::size_t order = 0;
};

/// The way from a state over some time.
struct Passage {
  Vector end;
  std::vector<Step> steps;
};

/// Extrapolation of the linearly implicit Euler method, or of the midpoint rule where nothing is stiff
/// (Hairer and Wanner, Solving Ordinary Differential Equations, sections IV.9 and II.9). It has its order
/// with any matrix for the implicit terms, and leaves a steady state where it is. The same steps can be taken
/// again with tangents, which shooting needs and the steppers of libraries do not offer. Threads may share
/// it.
class Stepper {
 public:
  /// Without an implicit part, a step takes the whole Jacobian if it is stiff, and is explicit otherwise.
  /// The tolerance bounds the error of a step, as a share of the state or of 20 times its change, whichever
  /// is less. So a small disturbance is followed as closely as a large one. The metric must outlive it.
  Stepper(std::shared_ptr<const System> rates, const Metric& metric,
          std::shared_ptr<const ImplicitPart> implicit, double tolerance, Budget budget);

  [[nodiscard]] const System& rates() const { return *rates_; }
  [[nodiscard]] double tolerance() const { return tolerance_; }
  /// How often it has evaluated the rates, and how often their Jacobian with tangents.
  [[nodiscard]] std::size_t evaluations() const { return evaluations_; }
  [[nodiscard]] std::size_t linearisations() const { return linearisations_; }

  /// Takes one step of at most `room`, and sets the pace.
  /// Returns nothing if the step would have to be shorter than `shortest`.
  std::optional<Step> advance(Vector& state, Pace& pace, double room, double shortest) const;
  /// Nothing if the state blows up, or needs more steps than these.
  [[nodiscard]] std::optional<Passage> pass(Vector state, double duration, std::size_t most_steps) const;
  /// The first part of a step.
  [[nodiscard]] Step shortened(const Step& step, double length) const;
  /// Takes the same steps from another state, so that the end depends smoothly on it.
  [[nodiscard]] Vector repeat(Vector state, std::span<const Step> steps) const;
  /// Returns the derivative of that.
  [[nodiscard]] Dense derivative(const Vector& state, std::span<const Step> steps) const;

 private:
  /// How the results with more and more substeps make up the change, and its error.
  struct Extrapolation {
    /// The errors of the results are series in this power of the length of a substep.
    Extrapolation(std::span<const int> counts, int power);

    std::span<const int> substeps;
    Vector weights;
    Vector error_weights;
    /// The power of the step's length with which that estimate falls.
    double order;
  };

  /// The change over a step, and an estimate of its error.
  template <class State>
  struct Change {
    State best;
    State error;
    /// That of an implicit step of one order less.
    State lower_error;
  };

  [[nodiscard]] Vector slopes(const Vector& state) const;
  /// The first column is the state, and the others are tangents.
  [[nodiscard]] Dense slopes(const Dense& bundle) const;
  template <class State>
  [[nodiscard]] Change<State> change(const State& state, const State& first_slopes, const Step& step) const;
  [[nodiscard]] static const Extrapolation& euler_rule(std::size_t order);
  [[nodiscard]] const Extrapolation& rule_of(const Step& step) const {
    return step.implicit_length > 0 ? euler_rule(step.order) : midpoint_;
  }
  /// Estimates the largest modulus of an eigenvalue of the explicit terms.
  [[nodiscard]] double fastest_rate(const Vector& state, const Vector& rates) const;

  std::shared_ptr<const System> rates_;
  const Metric& metric_;
  std::shared_ptr<const ImplicitPart> implicit_;
  double tolerance_;
  Budget budget_;

  Extrapolation midpoint_;
  Vector probe_;
  /// No error need be below this.
  double least_error_;
  mutable std::atomic<std::size_t> evaluations_ = 0;
  mutable std::atomic<std::size_t> linearisations_ = 0;
};

}  // namespace triad
