#pragma once

#include "proof/existence/coordinates.hpp"
#include "proof/existence/evaluation.hpp"

// The form T(h, h) = |h|^2 - (J h, h): the energy that a disturbance h draws from the state (section 5).
namespace triad::existence {

/// A symmetric form of few modes that is at least T.
struct BoundedProduction {
  Bilinear form;
  /// It is at most `gain` times the lower norm N, and its modulus is at most `spread` times that.
  double gain = 0;
  double spread = 0;
};

class Production {
 public:
  Production(const WeakForm& weak, const Coefficients<double>& state, const Budget& budget);

  [[nodiscard]] Mode reach() const { return reach_of(entries_, weak_.geometry()); }
  /// It has the derivatives that T has.
  [[nodiscard]] LowerNorm lower_norm(double cutoff) const;
  /// What lies beyond a reach in the coefficients of T is at most this times N.
  [[nodiscard]] double remainder(const LowerNorm& lower, const Mode& reach) const;
  [[nodiscard]] BoundedProduction bounded(const LowerNorm& lower, const Mode& reach,
                                          const Budget& budget) const;

 private:
  [[nodiscard]] double weight_of(const Jet& jet, const LowerNorm& lower) const {
    return lower.weights.at(weak_.block(jet.field)).at(order_of(jet));
  }
  [[nodiscard]] std::map<Jet, double> remainders(const LowerNorm& lower, const Mode& reach) const;

  const WeakForm& weak_;
  /// The upper triangle of a symmetric matrix of functions.
  Bilinear entries_;
};

/// The reach that coordinates need for `low_matrix`.
[[nodiscard]] Mode reach_for(const WeakForm& weak, const BoundedProduction& production,
                             const LowerNorm& lower);

/// The matrix M of the form among the low modes, with B'B / kappa added for its block B from low to high.
[[nodiscard]] BoundedMatrix low_matrix(const WeakForm& weak, const BoundedProduction& production,
                                       const LowerNorm& lower, const Coordinates& coordinates, double kappa,
                                       const Budget& budget);

}  // namespace triad::existence
