#pragma once

#include <cstddef>
#include <vector>

#include "triad/groebner.hpp"

// Variables from `unknowns` on are symbolic parameters, and belong to the coefficients.
namespace triad {

/// The monomial's factor in the first `count` variables.
[[nodiscard]] Monomial leading_variables(const Monomial& monomial, std::size_t count);
/// Lists the terms from the leading one down.
[[nodiscard]] std::vector<Term> terms_in_order(const Polynomial& polynomial, const MonomialOrder& order,
                                               std::size_t unknowns);
/// The multiple with coprime integer coefficients and a positive leading one.
[[nodiscard]] Polynomial normalised(const Polynomial& polynomial, const MonomialOrder& order,
                                    std::size_t unknowns);
/// Sorts by increasing leading monomial. In grevlex they decrease within a degree, as in the paper.
void sort_basis(std::vector<Polynomial>& basis, const MonomialOrder& order, std::size_t unknowns);

}  // namespace triad
