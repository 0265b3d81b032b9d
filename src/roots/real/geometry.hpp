#pragma once

#include <optional>

#include "proof/squares/proof.hpp"
#include "roots/real/relaxation/setting.hpp"
#include "support/budget.hpp"

namespace triad::sos {

/// The checker tries each sign of each class, and a fourth generator would make those 32,768 choices.
constexpr unsigned most_generators = 3;
/// The classes under the sign symmetries that keep the equations and the measure.
[[nodiscard]] Classes classes_of(const Statement& statement);

/// A statement in doubles, in coordinates u for which the measure is its least value plus |u|^2.
/// That |u|^2 is a point's height. A region's own coordinates y are u over the radius of its top.
class Geometry {
 public:
  /// Throws `lapack::Breakdown` unless the measure is definite and within the range of doubles.
  Geometry(const Statement& statement, const std::vector<Polynomial>& consequences);

  [[nodiscard]] std::size_t unknowns() const { return classes_.size() - 1; }
  [[nodiscard]] const Classes& classes() const { return classes_; }
  /// Under the symmetries that also keep the cuts of a region.
  [[nodiscard]] Classes classes_in(const Region& region) const;
  [[nodiscard]] const std::vector<Dense>& equations() const { return equations_; }
  [[nodiscard]] const std::vector<Dense>& consequences() const { return consequences_; }
  [[nodiscard]] Vector to_original(const Vector& u) const { return mapped(frame_, u); }
  [[nodiscard]] Vector from_original(const Vector& x) const { return mapped(inverse_, x); }

  [[nodiscard]] double height_of(const Rational& level) const;
  [[nodiscard]] double level_of(double height) const;
  /// A short decimal whose height exceeds the given one by less than `slack`. Its last digit is 7, so that a
  /// root that is not known yet is unlikely to lie on it.
  [[nodiscard]] Rational level_above(double height, double slack) const;

  /// From the coordinates y of a shell to the original ones.
  [[nodiscard]] Dense frame_of(const Shell& shell) const;
  /// A form in the coordinates y of a shell, as a cut.
  [[nodiscard]] Dense cut_from(const Dense& form, const Shell& shell) const;
  /// Returns the points u that lie in the region, as points y.
  [[nodiscard]] std::vector<Vector> inside(const Region& region, const std::vector<Vector>& points) const;
  /// A frame of the region in which the known roots, moved to its height, are spread about equally in all
  /// directions.
  [[nodiscard]] Dense first_frame(const Region& region, const std::vector<Vector>& roots) const;
  [[nodiscard]] Setting setting_of(const Region& region, const std::vector<Vector>& roots) const;

 private:
  [[nodiscard]] std::vector<Dense> constraints_of(const Region& region) const;

  const Statement& statement_;
  Classes classes_;
  Dense frame_;
  Dense inverse_;
  double least_ = 0;
  std::vector<Dense> equations_;
  std::vector<Dense> consequences_;
};

/// The frame that multiplies every coordinate by a factor.
[[nodiscard]] Dense dilation(std::size_t unknowns, double factor);
/// The multiple whose largest coefficient is 1, as a factor.
[[nodiscard]] Rational normalising_factor(const Polynomial& polynomial);

/// Looks for a combination of the consequences that confines every real root to an ellipsoid, as an energy
/// balance does, and for the lowest level that holds that. `radius` is a rough size of the roots.
/// The result is still to be checked.
[[nodiscard]] std::optional<OuterBound> find_outer_bound(const Geometry& geometry, double radius,
                                                         const Budget& budget);

}  // namespace triad::sos
