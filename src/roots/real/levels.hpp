#pragma once

#include "proof/squares/restated.hpp"
#include "roots/real/geometry.hpp"

namespace triad::sos {

/// Levels of the original measure, in which users ask and are answered, for a proof that may use another.
class Levels {
 public:
  explicit Levels(const Restated& restated);

  /// A round level that is at least `factor` times as far from the smallest state as any of the points.
  [[nodiscard]] Rational beyond(const std::vector<Vector>& points, double factor) const;
  /// The level to claim for a proof that reaches one of its own, or that holds everywhere.
  [[nodiscard]] std::optional<Rational> claim(const Rational& reached, const std::optional<Rational>& asked,
                                              bool everywhere) const;
  /// About the highest whose points all lie within a level of the proof.
  [[nodiscard]] std::optional<Rational> within(const Rational& level) const;
  /// One that holds a shell of the proof.
  [[nodiscard]] Shell original_shell(const Shell& shell) const;

 private:
  const Restated& restated_;
  Statement measure_alone_;
  Geometry geometry_;
};

}  // namespace triad::sos
