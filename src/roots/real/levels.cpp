#include "roots/real/levels.hpp"

#include <cmath>

namespace triad::sos {
namespace {

/// The least number of the form 1, 2 or 5 times a power of ten that is not below a positive one.
Rational round_up(double level) {
  if (!std::isnormal(level)) throw lapack::Breakdown();
  Rational power = 1;
  while (power > level) power /= 10;
  while (power * 10 <= level) power *= 10;
  for (const int digit : {1, 2, 5}) {
    if (power * digit >= level) return power * digit;
  }
  return power * 10;
}

}  // namespace

Levels::Levels(const Restated& restated)
    : restated_(restated),
      measure_alone_{
          restated.original().unknowns, {}, restated.original().measure, restated.original().squared},
      geometry_(measure_alone_, {}) {}

Rational Levels::beyond(const std::vector<Vector>& points, double factor) const {
  double highest = 0;
  for (const Vector& point : points)
    highest = std::max(highest, geometry_.from_original(point).squaredNorm());
  return round_up(geometry_.level_of(factor * factor * highest));
}

std::optional<Rational> Levels::within(const Rational& level) const {
  if (restated_.is_original()) return level;
  constexpr double closeness = 0.02;
  constexpr double widest_ratio = 1e100;
  std::optional<Rational> found;
  double high = geometry_.height_of(restated_.original_level(level));
  for (double low = high / widest_ratio; std::isnormal(low) && high > (1 + closeness) * low;) {
    const double middle = std::sqrt(low) * std::sqrt(high);
    const Rational trial = geometry_.level_above(middle, closeness * middle);
    const bool fits = restated_.new_level(trial) <= level;
    if (fits) found = trial;
    (fits ? low : high) = middle;
  }
  return found;
}

std::optional<Rational> Levels::claim(const Rational& reached, const std::optional<Rational>& asked,
                                      bool everywhere) const {
  if (restated_.is_original()) return reached;
  if (everywhere) return round_up(to_double(restated_.original_level(reached)));
  return asked && restated_.new_level(*asked) <= reached ? asked : within(reached);
}

Shell Levels::original_shell(const Shell& shell) const {
  return {shell.bottom ? within(*shell.bottom) : std::nullopt, restated_.original_level(shell.top)};
}

}  // namespace triad::sos
