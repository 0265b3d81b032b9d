#pragma once

#include <array>
#include <span>

#include "flows/floating/wave_array.hpp"

namespace triad {

/// Elliptic problems for one wave of a vector field between walls, in bases of Legendre polynomials that make
/// them banded (Shen, SIAM J. Sci. Comput. 15, 1994). Each takes time linear in the degree.
class WallProblems {
 public:
  using Series = std::vector<std::complex<double>>;

  /// A field along the wavevector, towards the walls, and across both, by its means against each P_n. On the
  /// mean flow, x stands for the wavevector.
  struct Moments {
    double wavenumber = 0;
    Series along;
    Series normal;
    Series across;
  };

  /// The bases are long enough for fields with so many moments, and for the wall layers of such a wavenumber.
  WallProblems(std::size_t moments, double largest_wavenumber);

  [[nodiscard]] std::size_t length() const { return length_; }
  /// Reads one wave of an array whose items are the components.
  [[nodiscard]] Moments moments_of(const WaveArray& array, std::size_t wave, double along_x,
                                   double along_z) const;

  /// The square of the largest mean of field.h over the h that have no divergence, vanish on the walls, and
  /// have a gradient of mean square 1. With `keeps_flux`, h has no flux along x.
  [[nodiscard]] double squared_dual_norm(const Moments& field, bool keeps_flux) const;
  /// The Legendre series of the function of mean zero whose gradient is nearest to the field.
  [[nodiscard]] Series potential(const Moments& field) const;

 private:
  /// A few neighbouring polynomials of one parity: (degree, coefficient).
  using Sparse = std::vector<std::pair<std::size_t, double>>;
  /// The means of the products of each function with itself, and with those two and four places before it.
  using Band = std::vector<std::array<double, 3>>;
  struct Family {
    std::vector<Sparse> functions;
    Band gram;
  };
  static Family family_of(std::size_t count, Sparse (*function)(std::size_t));

  std::size_t length_;
  /// 1, y, and then polynomials that vanish on the walls; and their slopes.
  Family free_;
  Family free_slopes_;
  /// These vanish with their slopes.
  Family clamped_;
  Family clamped_slopes_;
  Family clamped_curvatures_;
};

}  // namespace triad
