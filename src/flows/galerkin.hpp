#pragma once

#include <vector>

#include "flows/discretisation.hpp"
#include "support/budget.hpp"

namespace triad {

/// Collects a polynomial in the amplitudes of elements, and writes it in the unknowns.
class AmplitudeSum {
 public:
  explicit AmplitudeSum(const Space& space) : space_(space) {}

  void add(const Gaussian& constant) { terms_.push_back({{}, constant}); }
  void add(const Gaussian& coefficient, std::size_t element);
  void add(const Gaussian& coefficient, std::size_t first, std::size_t second);
  /// The product of two polynomials that are in the unknowns already.
  void add(const Polynomial& a, const Polynomial& b);
  [[nodiscard]] Polynomial take() { return Polynomial(std::move(terms_)); }

 private:
  const Space& space_;
  std::vector<Term> terms_;
};

/// Unknowns whose time derivatives the equations couple.
struct MassBlock {
  std::vector<std::size_t> unknowns;
  Matrix<Rational> entries;
};

[[nodiscard]] std::vector<MassBlock> mass_blocks(const Discretisation& flow);
/// Turns each unknown's Galerkin equation into its rate of change.
void divide_by_mass(const Discretisation& flow, std::vector<Polynomial>& rates, const Budget& budget);
/// The equation of an unknown, from that of its element.
[[nodiscard]] Polynomial part_for(const Unknown& unknown, const Polynomial& of_element, const Space& space);
/// A polynomial in the symbolic parameters, renumbered to follow the unknowns.
[[nodiscard]] Polynomial after_unknowns(const Polynomial& coefficient, const Space& space);
/// The change of each unknown per unit of u -> u + sum of direction[axis] * du/d(axis), over t, x, y, z.
[[nodiscard]] std::vector<Polynomial> translation_rates(const Discretisation& flow,
                                                        const std::array<Rational, 4>& direction);

}  // namespace triad
