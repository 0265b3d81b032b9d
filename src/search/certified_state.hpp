#pragma once

#include "models/model.hpp"
#include "roots/roots.hpp"
#include "symmetry/moving_frame.hpp"
#include "symmetry/state_symmetry.hpp"

namespace triad {

/// A state that a search has reached, with its symmetric copies and its translates.
struct FoundState {
  enum class Standing : std::uint8_t {
    wanted,
    /// It drifts, and the problem asks for steady states.
    drifting,
    /// It is singular, or could not be certified.
    doubtful
  };
  /// It lies in the slice of the fixer.
  Vector point;
  PhaseFixer fixer;
  Standing standing = Standing::wanted;
  /// The number of the start that first reached it, from 1.
  std::size_t first_start = 0;
  std::size_t hits = 1;
};

/// A state that is proved to exist, with its copies under the symmetries that are no translates of each
/// other.
struct CertifiedState {
  std::shared_ptr<const Slice> slice;
  /// The first lies in the slice. Three speeds follow the unknowns.
  std::vector<Root> copies;
  /// Whether it is known only to solve the equations, and not to be simple.
  bool singular = false;
  /// Whether it has a drift that the problem does not allow, which could not be told from zero.
  bool may_drift = false;
  /// The sum of the squares of the unknowns, which copies and translates share.
  Ball square;

  /// False if that is disproved.
  [[nodiscard]] bool may_be(const CertifiedState& other) const;
};

/// Nothing if no simple root could be certified near the find.
[[nodiscard]] std::optional<CertifiedState> certify_simple(const FloatingModel& model,
                                                           std::span<const StateSymmetry> symmetries,
                                                           const FoundState& find, bool travelling,
                                                           const Budget& budget);
/// For a find that no translation moves: nothing unless short fractions near it, or the linear balance on its
/// modes, solve the equations exactly.
[[nodiscard]] std::optional<CertifiedState> certify_singular(const FloatingModel& model,
                                                             const FoundState& find, const Budget& budget);

/// The guess, followed by three speeds of zero, if it solves the equations.
[[nodiscard]] std::optional<Point> exact_solution(const FloatingModel& model, std::vector<Gaussian> guess,
                                                  const Budget& budget);

/// The same for short fractions near a point with few modes, or else for the linear balance on those modes.
[[nodiscard]] std::optional<Point> exact_state_near(const FloatingModel& model, const Vector& point,
                                                    const Budget& budget);

}  // namespace triad
