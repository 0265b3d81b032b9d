#pragma once

#include <optional>

#include "proof/squares/restated.hpp"
#include "roots/real/geometry.hpp"
#include "roots/tracking/root_store.hpp"

namespace triad::sos {

/// The real roots that Newton's method has reached so far. Points are in the coordinates u of the geometry.
class Finder {
 public:
  Finder(const Restated& restated, const Equations& equations, const Geometry& geometry);

  /// A guess of the size of roots, from the balance of the coefficients.
  [[nodiscard]] double typical_radius() const { return point_of(units_).norm(); }
  [[nodiscard]] const Vector& units() const { return units_; }
  /// These two have the original unknowns.
  [[nodiscard]] Vector point_of(const Vector& unknowns) const;
  [[nodiscard]] Vector unknowns_of(const Vector& point) const {
    return geometry_.to_original(point).head(units_.size());
  }
  /// Certifies points that are nearly roots. Returns whether anything new came of them.
  bool add(const std::vector<Vector>& points, const Budget& budget);

  [[nodiscard]] std::vector<Root> roots() const;
  [[nodiscard]] const std::vector<Vector>& points() const { return points_; }
  /// The heights of points where Newton's method came to rest but no simple root could be certified.
  [[nodiscard]] const std::vector<double>& doubtful_heights() const { return doubtful_heights_; }

 private:
  [[nodiscard]] bool is_known(const Vector& point) const;
  void read_store();

  const Geometry& geometry_;
  std::span<const Polynomial> names_;
  Vector units_;
  /// Absent unless the system is square.
  std::optional<RootStore> store_;
  std::vector<Vector> points_;
  std::vector<double> doubtful_heights_;
};

}  // namespace triad::sos
