#pragma once

#include <span>
#include <vector>

#include "linear/vector.hpp"
#include "symmetry/state_symmetry.hpp"

namespace triad {

/// The states that some symmetries keep. Newton's method stays among them, and has far fewer to miss there.
class FixedSubspace {
 public:
  FixedSubspace(std::size_t unknowns, std::span<const StateSymmetry* const> symmetries);

  /// The mean of the point's images.
  [[nodiscard]] Vector projected(const Vector& point) const;
  [[nodiscard]] std::size_t dimension() const;
  friend bool operator==(const FixedSubspace&, const FixedSubspace&) = default;

 private:
  /// Each unknown must equal its leader up to sign, and vanish if it has none.
  std::vector<std::optional<SignedUnknown>> leaders_;
};

/// The whole space, and then the distinct subspaces that the members of a group keep, but for zero. With
/// `by_pairs`, also those that two of them keep together.
[[nodiscard]] std::vector<FixedSubspace> fixed_subspaces(std::span<const StateSymmetry> group, bool by_pairs);

}  // namespace triad
