#pragma once

#include <atomic>
#include <optional>

#include "nonlinear/newton.hpp"

namespace triad {

/// A point of a curve, with the parameter last, and the unit tangent there.
struct ArcPoint {
  Vector point;
  Vector tangent;

  [[nodiscard]] double parameter() const { return point.back(); }
  [[nodiscard]] double slope() const { return tangent.back(); }
};

struct StepControl {
  double longest;
  double shortest;
  /// The corrector stops at a change below this.
  double accuracy;
  /// A step that turns further, or that the corrector moves by more of its length, may have changed branch.
  double smallest_cosine = 0.85;
  double largest_correction = 0.35;
  std::size_t jacobians_per_correction = 1;
  /// Whether a second Jacobian gives each point its own tangent. That at the guess can put a turn in the
  /// wrong step, and makes the steps shrink onto a branch point.
  bool exact_tangents = false;
  /// The zero of a test function is bracketed to this share of a step.
  double bracket = tolerance::bracket_share;
  /// Nearer than this to a branch point, the errors of the Jacobian decide the tangent.
  double least_departure = 0;

  /// This is no simple share of the longest, so that steps do not land on events at round values.
  [[nodiscard]] double first() const { return 0.23 * longest; }
};

/// Keller's pseudo-arclength continuation of a system with one variable more than values. Threads may share
/// it.
class Continuation {
 public:
  Continuation(const System& system, CurveMetric metric, const StepControl& control, const Budget& budget)
      : system_(system), metric_(std::move(metric)), control_(control), budget_(budget) {}

  [[nodiscard]] const CurveMetric& metric() const { return metric_; }
  [[nodiscard]] const StepControl& control() const { return control_; }
  [[nodiscard]] std::size_t jacobians() const { return jacobians_; }

  /// Finds the point in the plane through a guess that is normal to the heading.
  [[nodiscard]] std::optional<ArcPoint> correct(const Vector& guess, const Vector& heading) const;
  /// Finds the point at exactly the guess's parameter. Its tangent moves the parameter to this side.
  [[nodiscard]] std::optional<ArcPoint> start(const Vector& guess, double side) const;
  /// Takes a step of this length or less, and sets the length for the next. Nothing if none succeeds.
  [[nodiscard]] std::optional<ArcPoint> advance(const ArcPoint& from, double& step) const;
  /// The point at this share of Hermite's cubic through two that follow each other.
  [[nodiscard]] Vector interpolated(const ArcPoint& from, const ArcPoint& to, double share) const;
  /// Finds the point of the curve beside that.
  [[nodiscard]] std::optional<ArcPoint> between(const ArcPoint& from, const ArcPoint& to, double share) const;

  /// Where a test function vanishes within a step.
  struct Zero : ArcPoint {
    double share;
    /// The parameter by interpolation, which is better than the point's own, and an estimate of its error.
    double value;
    double uncertainty;
    /// The distance between the last points on its two sides. It stays large if they lie on different curves.
    double gap;
    /// The whole point by interpolation.
    Vector estimate{};
  };
  using TestFunction = std::function<double(const ArcPoint&)>;
  /// One of the values at the two ends must be positive, and the other not.
  [[nodiscard]] Zero locate(const ArcPoint& from, const ArcPoint& to, const TestFunction& test, double first,
                            double last) const;
  /// Locates the point where a step passes this value of the parameter.
  [[nodiscard]] ArcPoint passage(const ArcPoint& from, const ArcPoint& to, double value) const;
  /// Follows the curve from a point to a value. Nothing if it turns back or fails before that.
  [[nodiscard]] std::optional<ArcPoint> reach(ArcPoint from, double value, std::size_t most_steps) const;
  /// Finds a point of the curve that leaves a singular one in about this direction, near it but at a clearly
  /// different parameter. Its tangent points away.
  [[nodiscard]] std::optional<ArcPoint> leave(const Vector& origin, const Vector& direction) const;

 private:
  [[nodiscard]] std::optional<ArcPoint> correct_once(const Vector& guess, const Vector& heading,
                                                     double& contraction) const;
  [[nodiscard]] std::optional<ArcPoint> step_along(const ArcPoint& from, double& step) const;

  const System& system_;
  CurveMetric metric_;
  StepControl control_;
  const Budget& budget_;
  mutable std::atomic<std::size_t> jacobians_ = 0;
};

/// Borders a Jacobian with the row that keeps a change normal to the heading, where the variables have these
/// sizes.
[[nodiscard]] Jacobian bordered(Jacobian jacobian, const Vector& heading, const Vector& sizes);

}  // namespace triad
