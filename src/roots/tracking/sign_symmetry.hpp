#pragma once

#include <bit>
#include <cstdint>
#include <vector>

#include "roots/roots.hpp"

namespace triad {

/// Bit j is set if unknown j changes sign.
using SignFlip = std::uint64_t;
constexpr std::size_t most_flipped_unknowns = 64;

/// Whether the monomial changes sign.
[[nodiscard]] bool is_odd_under(SignFlip flip, const Monomial& monomial);
/// A group of flips that map each equation to plus or minus itself, the identity first.
/// It is the whole such group unless that has more than 64 members, or there are more than 64 unknowns.
[[nodiscard]] std::vector<SignFlip> sign_symmetries(const Equations& equations);

/// A basis of the flips that keep or negate each polynomial, for any number of unknowns.
[[nodiscard]] std::vector<std::vector<bool>> sign_generators(std::span<const Polynomial> polynomials,
                                                             std::size_t unknowns);

}  // namespace triad
