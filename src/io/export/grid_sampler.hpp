#pragma once

#include <array>
#include <complex>
#include <optional>
#include <vector>

#include "triad/field.hpp"

namespace triad {

/// A field at all points of a grid. It sums along one direction at a time, so a point costs as much as there
/// are modes along x, and not as there are in all.
class GridSampler {
 public:
  /// The places along x, y and z.
  using Axes = std::array<std::vector<double>, 3>;
  /// With x running fastest, and z slowest.
  using Samples = std::vector<std::complex<double>>;

  /// The field must outlive it. Throws `InputError` if the time is not finite.
  GridSampler(const Field& field, Axes axes, double time);

  /// Of a field or a component, counted from 0, or of its derivative along an axis, counted from 1.
  [[nodiscard]] Samples values(std::size_t field, std::optional<std::size_t> derivative = std::nullopt) const;
  [[nodiscard]] Samples vorticity(std::size_t component) const;
  [[nodiscard]] Samples pressure() const { return sum(field_.pressure_, 0, std::nullopt); }

 private:
  [[nodiscard]] Samples basis_function(std::size_t axis, int k, bool differentiated) const;
  [[nodiscard]] Samples sum(const std::vector<Field::Wave>& waves, std::size_t component,
                            std::optional<std::size_t> derivative) const;

  const Field& field_;
  Axes axes_;
  double time_;
};

}  // namespace triad
