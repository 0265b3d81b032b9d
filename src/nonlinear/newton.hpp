#pragma once

#include <functional>
#include <limits>

#include "nonlinear/metric.hpp"
#include "nonlinear/system.hpp"
#include "nonlinear/tolerances.hpp"
#include "support/budget.hpp"
#include "triad/options.hpp"

namespace triad {

struct NewtonResult {
  enum class Status : std::uint8_t {
    failed,
    /// The equations hold to rounding, but the steps did not shrink as they do at a simple root.
    singular,
    converged
  };
  Status status = Status::failed;
  Vector point;
  /// The length of the last step, relative to the point.
  double correction = 0;
  std::size_t jacobians = 0;
  /// The norm of the values at the last Jacobian.
  double residual = 0;
  /// Without a globalisation: the second step over the first, and the inverse of the last Jacobian.
  double contraction = 0;
  Jacobian::Product inverse;
  /// Whether it failed because a Krylov solve stalled, which says nothing about the root.
  bool has_stalled = false;

  [[nodiscard]] bool found() const { return status != Status::failed; }
};

/// How far each step goes.
enum class Globalisation {
  /// Whole steps, for a guess that is known to be close. One that is longer than allowed is a failure.
  none,
  /// Each step is halved until it leads closer. This finds the root that belongs to a guess.
  line_search,
  /// Each step is cut to a radius that follows how well the linear model held on the last. The residual need
  /// not
  /// fall: a method that insists on that ends in its local minima, of which these systems have many.
  trust_region,
  /// Damped least squares, for any number of equations, which must be of like sizes.
  levenberg_marquardt
};

struct NewtonMethod {
  Globalisation globalisation = Globalisation::line_search;
  NewtonOptions options;
  /// It is relative to the point, and a line search ignores it.
  double longest_step = 0.5;
  /// Least squares are damped by this many times the residual, and must bring that below the tolerance.
  double damping = 0;
  double residual_tolerance = std::numeric_limits<double>::infinity();
  /// This sees the result after each step with a new Jacobian. It may move the point, or return false to
  /// stop.
  std::function<bool(NewtonResult&)> after_step;
  /// Without a matrix, each step is computed to this share of itself.
  double linear_accuracy = tolerance::krylov_step;
};

[[nodiscard]] NewtonResult newton(const System& system, Vector guess, const Metric& metric,
                                  const NewtonMethod& method, const Budget& budget);

}  // namespace triad
