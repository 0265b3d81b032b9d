#pragma once

#include "linear/eigenvalues.hpp"
#include "orbits/track.hpp"

namespace triad {

/// The multipliers of an orbit over its closing time, by falling modulus. Shifts along the orbit and along
/// its translates are projected out, so that a multiplier near 1 is as accurate as any other.
struct Floquet {
  Eigenvalues multipliers;
  /// How many were projected out. Each is 1.
  std::size_t trivial = 0;
  /// False if an unstable one may be missing or wrong.
  bool is_settled = false;
};

/// All of them. The smallest can be mere errors of the steps. There are none if a segment cannot be passed.
[[nodiscard]] Floquet all_multipliers(const Loop& loop, const Stepper& stepper, const StateGroup& group);

/// The unstable ones and a few more, by Arnoldi's method: those that settle to three digits or more.
[[nodiscard]] Floquet leading_multipliers(const Loop& loop, const Stepper& stepper, const StateGroup& group,
                                          const Budget& budget);

/// The first of some values, for as long as each is within this share of one of the others.
[[nodiscard]] Eigenvalues confirmed(Eigenvalues values, const Eigenvalues& others, double share);

}  // namespace triad
