#pragma once

#include "flows/floating/state.hpp"
#include "flows/floating/wall_problems.hpp"

namespace triad {

/// What a multiplier adds to each equation.
struct MultiplierTerms {
  /// A fluid's pressure is no field.
  std::optional<std::size_t> field;
  std::vector<NumericFormula> by_equation;
};

/// Between walls, only those that stand in no constraint.
[[nodiscard]] std::vector<MultiplierTerms> multiplier_terms(const FloatingState& state);

/// The equations of one wave between walls, by their moments.
[[nodiscard]] std::vector<WallProblems::Series> equations_at(const WaveArray& moments, std::size_t wave);

/// The two combinations of those equations that a multiplier p enters: one gains `along_push` times p, and
/// the other `normal_push` times p'.
struct PushedBalance {
  /// Takes them out of the equations.
  PushedBalance(const MultiplierTerms& terms, const WaveBox& box, const Mode& wave,
                std::vector<WallProblems::Series>& equations);

  /// The Legendre series of the p that leaves least of them.
  [[nodiscard]] WallProblems::Series multiplier(WallProblems& problems) const;

  double along_push = 0;
  double normal_push = 0;
  WallProblems::Series along;
  WallProblems::Series normal;
  /// The equation that has p'.
  std::size_t normal_equation = 0;
};

}  // namespace triad
