#pragma once

#include <map>
#include <span>

#include "flows/floating/wave_array.hpp"

namespace triad {

/// Elliptic problems for one wave between walls, in bases of Legendre polynomials that make them banded
/// (Shen, SIAM J. Sci. Comput. 15, 1994). Each takes time linear in the degree.
class WallProblems {
 public:
  /// A function by its means against each P_n, or by its Legendre series. Missing entries are zero.
  using Series = std::vector<std::complex<double>>;

  /// Polynomials of degrees below the length stand for all functions.
  explicit WallProblems(std::size_t length) : length_(length) {}
  /// One that suits functions with so many moments, and the wall layers of such a wavenumber.
  [[nodiscard]] static std::size_t length_for(std::size_t moments, double largest_wavenumber);

  /// The square of the largest mean of f h + g h', over the h whose norm is 1. The square of that norm is the
  /// sum of `symbol[r]` times the mean square of the r-th derivative. The h vanish on the walls with all
  /// derivatives below the highest there, and with `is_centred` they have no mean.
  [[nodiscard]] double squared_dual_norm(std::span<const double> symbol, const Series& f, const Series& g,
                                         bool is_centred);
  /// The series of the p that makes the mean of |f - a p|^2 + |g - b p'|^2 least. Without a, it has no mean.
  [[nodiscard]] Series potential(double a, const Series& f, double b, const Series& g);

 private:
  /// A few neighbouring polynomials of one parity: (degree, coefficient).
  using Sparse = std::vector<std::pair<std::size_t, double>>;
  /// One derivative of each function of a basis.
  struct Derivatives {
    std::vector<Sparse> functions;
    /// The means of the products of each with itself, and with those two, four and so on places before it.
    std::vector<double> gram;
  };
  /// By the order of the derivative.
  using Basis = std::vector<Derivatives>;

  /// The functions vanish on the walls with their derivatives below the order. For order 1, `is_free` puts 1
  /// and y before them.
  const Basis& basis(std::size_t order, bool is_free);

  std::size_t length_;
  std::map<std::pair<std::size_t, bool>, Basis> bases_;
};

}  // namespace triad
