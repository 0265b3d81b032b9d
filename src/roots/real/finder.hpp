#pragma once

#include <optional>

#include "roots/real/geometry.hpp"
#include "roots/tracking/root_store.hpp"

namespace triad::sos {

/// The real roots that Newton's method has reached so far. Points are in the coordinates u of the geometry.
class Finder {
 public:
  Finder(const Statement& statement, const Equations& equations, const Geometry& geometry);

  /// A guess of the size of roots, from the balance of the coefficients.
  [[nodiscard]] double typical_radius() const { return geometry_.from_original(units_).norm(); }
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
  Vector units_;
  /// Absent unless the system is square.
  std::optional<RootStore> store_;
  std::vector<Vector> points_;
  std::vector<double> doubtful_heights_;
};

}  // namespace triad::sos
