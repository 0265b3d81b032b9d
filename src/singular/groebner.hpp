#pragma once

#include <span>
#include <vector>

#include "singular/backend.hpp"

namespace triad {

/// Whether it is one of our own, slow, cross-checks.
[[nodiscard]] constexpr bool is_reference(Algorithm algorithm) {
  return algorithm == Algorithm::buchberger || algorithm == Algorithm::plain_buchberger;
}

/// The reduced basis by any algorithm, with members in no particular order or scale. Ignores
/// `options.limits`.
[[nodiscard]] std::vector<Polynomial> basis_members(const Generators& generators,
                                                    const GroebnerOptions& options, const Budget& budget);

/// The reduced, monic basis by our own code: a cross-check, written for clarity rather than speed.
/// `options.algorithm` chooses the plain algorithm or the one with criteria. In a prime field the
/// coefficients must already be residues.
[[nodiscard]] std::vector<Polynomial> buchberger(std::span<const Polynomial> generators,
                                                 const GroebnerOptions& options, const Budget& budget);

}  // namespace triad
