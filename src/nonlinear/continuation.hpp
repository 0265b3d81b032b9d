#pragma once

#include <functional>
#include <optional>

#include "nonlinear/metric.hpp"
#include "nonlinear/system.hpp"
#include "support/budget.hpp"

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
    /// Whether a second matrix gives each station its own tangent. That at the guess can put a turn in the
    /// wrong step, and makes the steps shrink onto a branch point.
    bool settles = false;
  };

  Arc(const System& equations, const Metric& metric, Pace pace, const Budget& budget)
      : equations_(equations),
        metric_(metric),
        pace_(std::move(pace)),
        budget_(budget),
        step_(pace_.longest / 4) {}

  /// The station in the plane through a guess that is normal to the heading, with an accurate tangent.
  [[nodiscard]] std::optional<Station> settle(Vector guess, const Vector& heading);
  /// The station near a guess, at its parameter, whose tangent has the parameter move to this side.
  [[nodiscard]] std::optional<Station> start(Vector guess, double side);
  /// Keeps the next steps to this length.
  void slow_down(double longest, std::size_t steps);
  /// The next station; nothing if the curve cannot be followed.
  [[nodiscard]] std::optional<Station> advance(const Station& from);
  /// The station at this share of the way between two that follow each other, with an accurate tangent.
  [[nodiscard]] std::optional<Station> between(const Station& from, const Station& to, double share);

  /// Where a function of the stations vanishes, with its share of the step.
  struct Zero {
    Station station;
    double share;
    double parameter;
    double uncertainty;
    /// The distance between the last stations on its two sides. It stays large if they lie on different
    /// curves.
    double gap;
  };
  using Indicator = std::function<double(const Station&)>;
  /// From its values of opposite signs at two stations that follow each other.
  [[nodiscard]] Zero locate(const Station& from, const Station& to, const Indicator& indicator, double first,
                            double last);

  /// A guess of the point between them that has this parameter.
  [[nodiscard]] static Vector crossing(const Station& from, const Station& to, double parameter);
  /// How far a point lies ahead of a station, along its tangent.
  [[nodiscard]] double lead(const Station& station, const Vector& point) const;
  /// Of a direction at a point, as steps are measured.
  [[nodiscard]] double length(const Vector& direction, const Vector& point) const;
  [[nodiscard]] const Pace& pace() const { return pace_; }
  [[nodiscard]] std::size_t jacobians() const { return jacobians_; }

 private:
  [[nodiscard]] std::optional<Station> step_along(const Station& from);
  /// The row that gives the scalar product with this direction, at a point.
  [[nodiscard]] Vector dual(const Vector& direction, const Vector& point) const;
  /// Within the plane through the guess that is normal to the heading. `contraction` is that of the second
  /// correction against the first.
  [[nodiscard]] std::optional<Station> correct(Vector guess, const Vector& heading, double& contraction);

  const System& equations_;
  const Metric& metric_;
  Pace pace_;
  const Budget& budget_;
  double step_;
  double slow_step_ = 0;
  std::size_t slow_steps_ = 0;
  std::size_t jacobians_ = 0;
};

}  // namespace triad::newton
