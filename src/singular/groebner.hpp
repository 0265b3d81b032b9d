#pragma once

#include "singular/backend.hpp"

namespace triad {

/// The reduced basis by any algorithm, with members in no particular order or scale. Ignores
/// `options.limits`.
[[nodiscard]] std::vector<Polynomial> basis_members(const Generators& generators,
                                                    const GroebnerOptions& options, const Budget& budget);

}  // namespace triad
