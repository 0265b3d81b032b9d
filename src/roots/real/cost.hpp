#pragma once

#include <optional>

#include "proof/squares/proof.hpp"
#include "support/budget.hpp"

namespace triad::sos {

/// From here on it is not worth even writing the measure.
constexpr std::size_t unprovable_unknowns = 150;

/// What a proof is likely to take. It follows from the size alone, so that choices made by it are repeatable.
struct Cost {
  double moments = 0;
  /// Otherwise it is by interior points.
  bool is_first_order = false;

  /// These two are for one region, on one core.
  [[nodiscard]] double region_bytes() const;
  [[nodiscard]] Seconds region_time() const;
  /// This assumes the usual number of regions.
  [[nodiscard]] Seconds total_time(const Budget& budget) const;
  /// How many regions fit in memory at once: under the limit if there is one, and in the machine.
  [[nodiscard]] std::size_t regions_at_once(const Budget& budget) const;
};

/// With the solver that suits the size.
[[nodiscard]] Cost quickest_cost(double moments);
/// Of a quadratic statement.
[[nodiscard]] Cost cost_of(const Statement& statement);

}  // namespace triad::sos
