#pragma once

#include <span>
#include <vector>

#include "spectral/space.hpp"
#include "support/budget.hpp"
#include "triad/polynomial.hpp"

namespace triad {

/// Generators of the signed permutations of the unknowns that keep real polynomials, the changes of sign
/// first. Each is checked exactly, and holds at every value of any further variables. If the polynomials
/// `are_rates`, each must move with its unknown; otherwise they may map to each other in any way, up to sign.
/// The work is bounded, so a very large system may have more.
[[nodiscard]] std::vector<SignedPermutation> symmetry_generators(std::span<const Polynomial> polynomials,
                                                                 std::size_t unknowns, bool are_rates,
                                                                 const Budget& budget);

}  // namespace triad
