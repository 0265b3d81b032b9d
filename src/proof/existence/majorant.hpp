#pragma once

#include "proof/existence/potentials.hpp"
#include "support/budget.hpp"

// How fast the mean of a form can change with the state, by Hoelder's and Sobolev's inequalities (section 6).
namespace triad::existence {

/// A polynomial p, with p(0) = 0. Where the state changes by at most r in the norm, each derivative of the
/// mean is bounded by that derivative of p at r. A test function has the norm 1.
class Majorant {
 public:
  /// Derivatives below the order `lowest` are not bounded.
  /// Throws `Unproved` if the norm does not bound a term.
  Majorant(const WeakForm& weak, const Form& form, const Coefficients<double>& state, std::size_t lowest,
           const Budget& budget);

  [[nodiscard]] double derivative(std::size_t order, double radius) const;

 private:
  std::vector<double> coefficients_;
};

/// A bound on the sum of |k|^-power over the lattice of these wavenumbers, without the origin. Between walls
/// the last number is never 0 either. The power must be above the dimension.
[[nodiscard]] Ball lattice_sum(const std::vector<Ball>& wavenumbers, bool has_walls, const Rational& power,
                               const Budget& budget);

}  // namespace triad::existence
