#pragma once

#include "flows/floating/terms.hpp"
#include "linear/vector.hpp"
#include "triad/solution.hpp"

namespace triad {

/// Real fields in doubles, apart from any basis: a Chebyshev series for each wave of a half space and field.
struct FloatingFields {
  /// They increase.
  std::vector<Mode> waves;
  WaveArray series;

  [[nodiscard]] std::optional<std::size_t> find(const Mode& wave) const;
  /// The highest mode number along each axis.
  [[nodiscard]] Mode reach() const;
  [[nodiscard]] double largest_coefficient() const;
};

[[nodiscard]] FloatingFields operator+(const FloatingFields& a, const FloatingFields& b);

/// Throws `InputError` for coefficients that no field of the box has.
[[nodiscard]] FloatingFields fields_from(const WaveBox& box, std::span<const Coefficient> coefficients);

/// The waves of the half space up to these mode numbers, in increasing order.
[[nodiscard]] std::vector<Mode> waves_within(const Mode& reach, HalfSpace half);

/// The fields and their derivatives in y below an order, at some places.
[[nodiscard]] WaveArray slots_at(const WaveBox& box, const FloatingFields& fields, std::size_t orders,
                                 const Vector& places);

/// The mean square over the box that each wave adds to each field. With an order, to that derivative in y.
[[nodiscard]] Dense mean_squares(const WaveBox& box, const FloatingFields& fields, std::size_t order = 0);
/// The same for the gradient of all fields together, by wave.
[[nodiscard]] Vector squared_gradients(const WaveBox& box, const FloatingFields& fields);

}  // namespace triad
