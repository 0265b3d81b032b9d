#pragma once

#include "flows/floating/wave_array.hpp"
#include "linear/vector.hpp"
#include "spectral/profiles.hpp"
#include "triad/problem.hpp"

// Series in y, in doubles. A matrix acts on series that stand in rows, from the right.
namespace triad::series {

/// Gauss's rule for a weight. The nodes fall, and the weights add up to 1.
struct Nodes {
  Nodes(Weight weight, std::size_t count);

  /// The rule for even functions: the nodes that are not negative, with the weights of both sides.
  [[nodiscard]] Nodes upper_half() const;
  [[nodiscard]] std::size_t size() const { return places.size(); }

  Vector places;
  Vector weights;
};

/// Row n has the values of T_n, or of the Legendre polynomial P_n.
[[nodiscard]] Dense chebyshev_values(std::size_t length, const Vector& places);
[[nodiscard]] Dense legendre_values(std::size_t length, const Vector& places);

/// A derivative of T_n at y = 1 or y = -1.
[[nodiscard]] double at_wall(std::size_t n, std::size_t order, bool is_upper);
/// Row n has the Chebyshev series of T_n', of P_n, or of y^n.
[[nodiscard]] Dense derivative(std::size_t length);
[[nodiscard]] Dense from_legendre(std::size_t length);
[[nodiscard]] Dense from_powers(std::size_t length);

/// Row n has that of y T_n, but the last row is empty.
[[nodiscard]] Dense times_y(std::size_t length);
/// The unweighted means of T_m T_n.
[[nodiscard]] Dense product_means(std::size_t length);

/// Each row has the Chebyshev series of one profile, as far as the profiles' degree.
[[nodiscard]] Dense of_profiles(const Profiles& profiles);

/// A product that loads OpenBLAS only if it is large. Loading takes longer than solving a small model.
[[nodiscard]] Dense product(const Dense& a, const Dense& b);

/// Each column of the array times the matrix.
[[nodiscard]] WaveArray transformed(const WaveArray& array, const Dense& matrix);

}  // namespace triad::series
