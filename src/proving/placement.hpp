#pragma once

#include "flows/floating/state.hpp"
#include "proof/existence/certificate.hpp"

// From a resolved state to the space of its proof.
namespace triad::proving {

/// Where translations move a state, its equations have a curve of solutions. A reflection of the state pins
/// it, and shows that it is steady. Otherwise its speed becomes an unknown.
struct Placement {
  /// Its weights are all 1, and its speeds 0.
  existence::Setting setting;
  /// The state is moved by these angles, which puts the mirrors through the origin.
  std::array<double, 4> shift{};
};

/// Throws `Unproved` if nothing pins the state and the problem allows no speed.
[[nodiscard]] Placement place(const existence::Equations& equations, const FloatingState& state);

/// The nearest function of the space to the moved state less the lift.
[[nodiscard]] existence::Functions in_space(const existence::WeakForm& weak, const FloatingState& state,
                                            const std::array<double, 4>& shift);

/// The setting, with speeds along the axes of its drifts that move the state as its own speed does.
[[nodiscard]] existence::Setting with_speeds(const FloatingState& state, existence::Setting setting);

}  // namespace triad::proving
