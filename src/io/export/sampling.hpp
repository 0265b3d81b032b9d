#pragma once

#include <algorithm>
#include <bit>
#include <numbers>
#include <utility>

#include "flows/kind.hpp"
#include "triad/field.hpp"

namespace triad {

/// A field at all points of a grid. It sums along one direction at a time, so a point costs as much as there
/// are modes along x, and not as there are in all.
class GridSampler {
 public:
  /// The places along x, y and z.
  using Axes = std::array<std::vector<double>, 3>;
  /// The index of x runs fastest, and that of z slowest.
  using Samples = std::vector<std::complex<double>>;

  /// The field must outlive it. Throws `InputError` if the time is not finite.
  GridSampler(const Field& field, Axes axes, double time);

  /// Samples a field or a component, counted from 0, or its derivative along an axis, counted from 1.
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

/// Appends the bytes of a number in the order that a file format asks for.
template <class Number>
void append_bytes(std::string& bytes, Number number, std::endian order) {
  auto parts = std::bit_cast<std::array<char, sizeof number>>(number);
  if (order != std::endian::native) std::ranges::reverse(parts);
  bytes.append(parts.data(), parts.size());
}

constexpr std::size_t most_grid_points = 5'000'000;

/// The user's names stay. A column of ours that has one of them gets a prefix that no name can have.
[[nodiscard]] inline std::string distinct_from(const std::vector<std::string>& names,
                                               const std::string& column) {
  return std::ranges::count(names, column) > 0 ? "triad." + column : column;
}

/// The names of the scalar fields of a flow that is no fluid.
[[nodiscard]] inline std::vector<std::string> scalar_names(const Domain& domain) {
  return domain.fields.empty() ? std::vector<std::string>{"u"} : domain.fields;
}

/// The domain's interval along x, y or z, numbered from 1; a point along an axis that it lacks.
[[nodiscard]] inline std::pair<double, double> span_along(const Domain& domain, std::size_t axis) {
  if (axis == y_axis && domain.walls) return {(*domain.walls)[0], (*domain.walls)[1]};
  if (basis_of(domain).is_polynomial(axis)) return {-1, 1};
  return {0, domain.wavenumbers.at(axis) > 0 ? 2 * std::numbers::pi / domain.wavenumbers.at(axis) : 0};
}

}  // namespace triad
