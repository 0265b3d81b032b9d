#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "triad/polynomial.hpp"

namespace triad {

/// The size of the set on which some monomials vanish, with multiplicity.
struct MonomialLocus {
  std::size_t codimension = 0;
  Integer degree = 1;
};

/// Returns nothing if one of the monomials is 1.
[[nodiscard]] std::optional<MonomialLocus> locus_of(const std::vector<Monomial>& generators);

}  // namespace triad
