#pragma once

#include <cstddef>
#include <vector>

#include "roots/exact/quotient.hpp"
#include "roots/roots.hpp"

namespace triad {

/// Roots of one multiplicity as rational functions of a number t: at each root of the squarefree
/// `polynomial`, unknown j is numerators[j]/denominator. Coefficients are by increasing degree.
struct Parametrisation {
  std::size_t multiplicity = 1;
  RationalVector polynomial;
  RationalVector denominator;
  std::vector<RationalVector> numerators;

  [[nodiscard]] std::size_t root_count() const { return polynomial.size() - 1; }
};

/// All roots of a quotient ring over Q, by increasing multiplicity (Rouillier's rational univariate
/// representation).
[[nodiscard]] std::vector<Parametrisation> parametrise(const Quotient& quotient, std::size_t unknowns,
                                                       const Budget& budget);
/// Isolates the roots, decides which are real, and finds the coordinates that are rational.
[[nodiscard]] std::vector<Root> roots_of(const Parametrisation& parametrisation, const Budget& budget);
/// Whether the points satisfy the equations, by exact substitution, and t = form(x) tells them apart.
[[nodiscard]] bool satisfies(const Parametrisation& parametrisation, const Equations& equations,
                             const LinearForm& form, const Budget& budget);
/// Whether a polynomial over Q vanishes at all of the points.
[[nodiscard]] bool vanishes_on(const Parametrisation& parametrisation, const Polynomial& polynomial);

/// Equations over Q(i) as equations over Q with a last unknown for i; real ones unchanged.
[[nodiscard]] Equations over_rationals(const Equations& equations);
/// Turns roots of `over_rationals(equations)` into roots of the equations.
[[nodiscard]] std::vector<Root> restrict_to(const Equations& equations, std::vector<Root> roots);

[[nodiscard]] flint::FmpqPoly to_fmpq_poly(const RationalVector& coefficients);
[[nodiscard]] RationalVector to_coefficients(const fmpq_poly_struct* polynomial);

}  // namespace triad
