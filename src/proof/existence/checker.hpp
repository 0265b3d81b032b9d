#pragma once

#include "proof/existence/certificate.hpp"
#include "proof/existence/majorant.hpp"
#include "proof/existence/production.hpp"

// The inequalities of the theorem. The prover calls the same steps to choose its constants.
namespace triad::existence {

/// The split into low and high modes, with the bound on the high ones.
struct Split {
  LowerNorm lower;
  BoundedProduction production;
  Coordinates coordinates;
  /// The share of the norm that may be drawn from the state, and what is left of it on the high modes.
  double allowance;
  double kappa;

  /// The coordinates reach at least as far as is asked. Throws `Unproved` unless kappa is positive.
  Split(const WeakForm& weak, const Production& whole, const Certificate& certificate, const Mode& reach,
        const Budget& budget);
  /// The matrix M, whose last rows are for the drifts.
  [[nodiscard]] BoundedMatrix matrix(const WeakForm& weak, const Budget& budget) const;
};

/// The transpose of the derivative J, on functions within a reach.
class Transpose {
 public:
  /// The `drifts` are the derivatives of F with the speeds. Images are cut at `outer`.
  Transpose(const WeakForm& weak, const Bilinear& derivative, const std::vector<Coefficients<double>>& drifts,
            const Mode& reach, const Mode& outer)
      : drifts_(drifts), derivative_(weak, derivative, with_integrals(weak, reach), outer) {}

  /// The functional, and its values for the speeds.
  [[nodiscard]] std::pair<Coefficients<double>, Box> operator()(const Coefficients<double>& function,
                                                                std::span<const double> speeds) const;

 private:
  const std::vector<Coefficients<double>>& drifts_;
  Operator derivative_;
};

/// The derivatives of F with the speeds, each scaled to a change of the norm 1.
[[nodiscard]] std::vector<Coefficients<double>> drift_functionals(const WeakForm& weak,
                                                                  const Coefficients<double>& state,
                                                                  const Budget& budget);

/// The bounds of the Newton-Kantorovich argument.
class Bounds {
 public:
  /// This finds delta and L, which are cheap.
  Bounds(const WeakForm& weak, const Coefficients<double>& state, const Budget& budget);

  /// Lipschitz's constant of J, within a radius.
  [[nodiscard]] double lipschitz(double radius) const;
  /// Whether one solution lies within the radius, and no other within the second, if K bounds the inverse.
  [[nodiscard]] bool close(double inverse, double radius, double unique_within) const;

  double residual;

 private:
  Majorant products_;
  double from_drifts_ = 0;
};

/// The K of a|h|^2 <= |g| |h| + (W |g| + rho |h|)^2. Throws `Unproved` unless rho^2 < a.
[[nodiscard]] double inverse_from(double margin, double adjoints, double leftover);
/// Proves that J has an inverse, and returns a bound on its norm. Throws `Unproved` if an inequality fails.
[[nodiscard]] double inverse_bound(const WeakForm& weak, const Coefficients<double>& state,
                                   const Certificate& certificate, const Budget& budget);

/// The least and the greatest value of each quantity within a radius of the state. Those that the norm does
/// not bound are left out.
[[nodiscard]] std::map<std::string, std::array<double, 2>> enclosures(const WeakForm& weak,
                                                                      const Coefficients<double>& state,
                                                                      double radius, const Budget& budget);

/// Throws `Unproved` unless the certificate's claim holds for the equations of the weak form, whose setting
/// is the certificate's. Returns the state.
Coefficients<double> check(const WeakForm& weak, const Certificate& certificate, const Budget& budget);

}  // namespace triad::existence
