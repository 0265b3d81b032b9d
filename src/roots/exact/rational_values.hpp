#pragma once

#include <span>
#include <vector>

#include "roots/roots.hpp"

namespace triad {

/// A root of one of several systems that share no unknowns.
struct RootOfBlock {
  const Root* root = nullptr;
  /// All the roots of its system.
  std::span<const Root> siblings;
};

/// Evaluates polynomials in the unknowns of the blocks, numbered block after block, at a root of each. If
/// those were found exactly, a rational value comes out exact, even where irrational parts cancel.
[[nodiscard]] Point values_at_roots(std::span<const Polynomial> polynomials, std::vector<RootOfBlock> blocks,
                                    Precision precision);

}  // namespace triad
