#pragma once

#include <vector>

#include "roots/roots.hpp"

namespace triad {

/// A system rewritten as smaller ones that share no unknowns. Roots and multiplicities correspond one to one.
struct Reduction {
  /// Smallest first. An unknown that nothing constrains is a block without equations.
  std::vector<Equations> blocks;
  /// Each original unknown as a polynomial in the blocks' unknowns, numbered block after block.
  std::vector<Polynomial> originals;
  /// Whether a combination of the equations is a non-zero constant.
  bool inconsistent = false;
};

/// Eliminates the unknowns that linear algebra determines, then splits what decouples.
[[nodiscard]] Reduction reduce(const Equations& equations, const Budget& budget);

}  // namespace triad
