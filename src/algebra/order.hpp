#pragma once

#include <cstddef>
#include <vector>

#include "triad/groebner.hpp"

// Variables from `unknowns` on are symbolic parameters, and belong to the coefficients.
namespace triad {

/// Its factor in the first `count` variables.
[[nodiscard]] Monomial leading_variables(const Monomial& monomial, std::size_t count);
/// The leading term first.
[[nodiscard]] std::vector<Term> terms_in_order(const Polynomial& polynomial, const MonomialOrder& order,
                                               std::size_t unknowns);
/// The multiple with coprime integer coefficients and a positive leading one.
[[nodiscard]] Polynomial normalised(const Polynomial& polynomial, const MonomialOrder& order,
                                    std::size_t unknowns);
/// By increasing leading monomial; in grevlex, decreasing within a degree, as the paper prints its bases.
void sort_basis(std::vector<Polynomial>& basis, const MonomialOrder& order, std::size_t unknowns);

}  // namespace triad
