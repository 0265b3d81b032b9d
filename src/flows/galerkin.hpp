#pragma once

#include <functional>
#include <vector>

#include "flows/discretisation.hpp"
#include "support/budget.hpp"

namespace triad {

/// Collects a polynomial in the amplitudes of elements, and writes it in the unknowns.
class AmplitudeSum {
 public:
  explicit AmplitudeSum(const Space& space) : space_(space) {}

  void add(const Gaussian& coefficient, std::size_t element);
  void add(const Gaussian& coefficient, std::size_t first, std::size_t second);
  [[nodiscard]] Polynomial take() { return Polynomial(std::move(terms_)); }

 private:
  const Space& space_;
  std::vector<Term> terms_;
};

/// The right-hand side against the test field of one element.
using ElementEquation = std::function<Polynomial(std::size_t element)>;

/// One polynomial per unknown, with the mass matrix divided out: its rate of change.
[[nodiscard]] std::vector<Polynomial> galerkin_rates(const Discretisation& flow,
                                                     const ElementEquation& equation, const Budget& budget);
/// A polynomial in the symbolic parameters, renumbered to follow the unknowns.
[[nodiscard]] Polynomial after_unknowns(const Polynomial& coefficient, const Space& space);
/// The change of each unknown per unit of u -> u + sum of direction[axis] * du/d(axis), over t, x, y, z.
[[nodiscard]] std::vector<Polynomial> translation_rates(const Discretisation& flow,
                                                        const std::array<Rational, 4>& direction);

[[nodiscard]] std::vector<Polynomial> model_equations(const Discretisation& flow, const Budget& budget);
[[nodiscard]] std::vector<Polynomial> navier_stokes_equations(const Discretisation& flow,
                                                              const Budget& budget);
/// What a mean force adds to the equations of a periodic flow: constants that must vanish.
[[nodiscard]] std::vector<Polynomial> mean_force_conditions(const Discretisation& flow);

}  // namespace triad
