#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "linear/vector.hpp"
#include "support/budget.hpp"

namespace triad {

/// A linear map, known by what it does.
using LinearMap = std::function<Vector(const Vector&)>;
/// The positions of some unknowns, in increasing order.
using Indices = std::vector<std::size_t>;

/// How the unknowns of a large system hang together.
struct Coupling {
  /// Each unknown is in one block, and is coupled far more strongly within it than to others.
  std::vector<Indices> blocks;
  /// All unknowns, the smoothest first. The first few hundred make a rough model of the whole.
  std::vector<std::size_t> by_smoothness;

  [[nodiscard]] Indices smoothest(std::size_t count) const;
};

/// What is known of a square operator besides its products.
struct Structure {
  std::shared_ptr<const Coupling> coupling;
  /// The operator of the system that has only these unknowns. For whole blocks, it is a principal submatrix.
  std::function<Dense(const Indices&)> restricted;
  /// If set, it takes a vector to the test that a Galerkin method pairs with it. Otherwise that is itself.
  LinearMap test_of;
};

/// Returns the exact inverse of an approximation to the operator less a shift. The approximation has the
/// blocks, and all couplings among the `coarse` unknowns. Those that are in no block must be among them.
[[nodiscard]] LinearMap two_level_inverse(const Structure& structure, std::size_t size, const Indices& coarse,
                                          double shift, const Budget& budget);

}  // namespace triad
