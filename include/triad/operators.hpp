#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "triad/polynomial.hpp"

#pragma GCC visibility push(default)

namespace triad {

/// Equation m is F[m] + sum L[m,i] u_i + sum N[m,i,j] u_i u_j. Entries that are zero are left out.
struct Operators {
  struct Linear {
    std::size_t m = 0;
    std::size_t i = 0;
    Gaussian value;
  };
  struct Quadratic {
    std::size_t m = 0;
    std::size_t i = 0;
    std::size_t j = 0;
    Gaussian value;
  };

  std::vector<Gaussian> force;
  std::vector<Linear> linear;
  /// With i <= j.
  std::vector<Quadratic> nonlinear;

  /// N plus its transpose in i and j: the paper's symmetric form, which gives twice the quadratic part.
  [[nodiscard]] std::vector<Quadratic> symmetric() const;
};

/// Throws `InputError` if an equation has a degree above 2 or the system has symbolic parameters.
[[nodiscard]] Operators operators(const PolynomialSystem& system);

/// The frequency and the wavevector of a mode of the periodic box, in physical units.
using Wavevector = std::array<Rational, 4>;

/// The paper's operators on the velocity coefficients of the periodic box. The momentum equation of component
/// m at k is L(k) u_m^k + sum over p + q = k and i, j of u_i^p N(p, q, i, j, m) u_j^q = f_m^k, for a
/// divergence-free force.
[[nodiscard]] Gaussian periodic_linear_operator(const Wavevector& k, const Rational& viscosity);
/// Components count from 1. Zero if p + q has no spatial part.
[[nodiscard]] Gaussian periodic_nonlinear_operator(const Wavevector& p, const Wavevector& q, std::size_t i,
                                                   std::size_t j, std::size_t m);

}  // namespace triad

#pragma GCC visibility pop
