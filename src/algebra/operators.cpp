#include "triad/operators.hpp"

#include <fmt/format.h>

#include "algebra/polynomial_tools.hpp"
#include "triad/error.hpp"

namespace triad {

std::vector<Operators::Quadratic> Operators::symmetric() const {
  std::vector<Quadratic> entries;
  for (const auto& [m, i, j, value] : nonlinear) {
    entries.push_back({m, i, j, i == j ? value * 2 : value});
    if (i != j) entries.push_back({m, j, i, value});
  }
  return entries;
}

Operators operators(const PolynomialSystem& system) {
  require_well_formed(system);
  if (!system.parameters.empty()) throw InputError("operators and quadrics need a value for every parameter");
  Operators result;
  for (std::size_t m = 0; m < system.polynomials.size(); ++m) {
    const Polynomial& polynomial = system.polynomials[m];
    if (polynomial.degree() > 2) {
      throw InputError(
          fmt::format("equation {} has degree {}, so it is not a quadric", m + 1, polynomial.degree()));
    }
    result.force.push_back(polynomial.constant_term());
    for (const auto& [monomial, coefficient] : polynomial.terms()) {
      const std::span<const Power> powers = monomial.powers();
      if (monomial.degree() == 1) result.linear.push_back({m, powers[0].variable, coefficient});
      if (monomial.degree() == 2)
        result.nonlinear.push_back({m, powers.front().variable, powers.back().variable, coefficient});
    }
  }
  return result;
}

}  // namespace triad
