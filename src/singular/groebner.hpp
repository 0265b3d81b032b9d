#pragma once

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

}  // namespace triad
