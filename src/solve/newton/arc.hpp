#pragma once

#include <functional>
#include <optional>

#include "solve/newton/metric.hpp"
#include "support/budget.hpp"

#include "algebra/real_system.hpp"

namespace triad::newton {

/// A point of a curve, with the parameter last, and the unit tangent there.
struct Station {
  Vector point;
  Vector tangent;

  [[nodiscard]] double parameter() const { return point.back(); }
};

/// Pseudo-arclength continuation for large systems: a step factors one matrix, which serves all its
/// corrections. The equations have one variable more than values.
class Arc {
 public:
  struct Pace {
    /// The change of the parameter that is as long as the state is large, at each value.
    std::function<double(double)> parameter_size;
    double longest = 0.2;
    double accuracy = 1e-6;
  };

  Arc(const FloatEquations& equations, const Metric& metric, Pace pace, const Budget& budget)
      : equations_(equations),
        metric_(metric),
        pace_(std::move(pace)),
        budget_(budget),
        step_(pace_.longest / 4) {}

  /// The station near a guess, at its parameter, whose tangent has the parameter move to this side.
  [[nodiscard]] std::optional<Station> start(Vector guess, double side);
  /// The next station; nothing if the curve cannot be followed.
  [[nodiscard]] std::optional<Station> advance(const Station& from);
  /// The station at this share of the way between two that follow each other, with an accurate tangent.
  [[nodiscard]] std::optional<Station> between(const Station& from, const Station& to, double share);
  /// A guess of the point between them that has this parameter.
  [[nodiscard]] static Vector crossing(const Station& from, const Station& to, double parameter);
  [[nodiscard]] const Pace& pace() const { return pace_; }
  [[nodiscard]] std::size_t jacobians() const { return jacobians_; }

 private:
  [[nodiscard]] std::optional<Station> step_along(const Station& from);
  /// The row that gives the scalar product with this direction, at a point.
  [[nodiscard]] Vector dual(const Vector& direction, const Vector& point) const;
  [[nodiscard]] double length(const Vector& direction, const Vector& point) const;
  /// Within the plane through the guess that is normal to the heading. `contraction` is that of the second
  /// correction against the first.
  [[nodiscard]] std::optional<Station> correct(Vector guess, const Vector& heading, double& contraction);
  /// Corrects again from the result, so that the tangent belongs to the point.
  [[nodiscard]] std::optional<Station> settle(Vector guess, const Vector& heading);

  const FloatEquations& equations_;
  const Metric& metric_;
  Pace pace_;
  const Budget& budget_;
  double step_;
  std::size_t jacobians_ = 0;
};

}  // namespace triad::newton
