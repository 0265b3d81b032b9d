#pragma once

#include <span>
#include <vector>

#include "support/budget.hpp"
#include "triad/groebner.hpp"

namespace triad {

/// The reduced, monic basis by our own code: a cross-check, written for clarity rather than speed.
/// `options.algorithm` chooses the plain algorithm or the one with criteria. In a prime field the
/// coefficients must already be residues.
[[nodiscard]] std::vector<Polynomial> buchberger(std::span<const Polynomial> generators,
                                                 const GroebnerOptions& options, const Budget& budget);

}  // namespace triad
