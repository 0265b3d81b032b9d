#pragma once

#include "dynamics/dynamics.hpp"

namespace triad {

/// The steady and travelling states that a brief search finds, one copy of each.
[[nodiscard]] std::vector<Vector> some_steady_states(const Dynamics& dynamics, std::uint64_t seed,
                                                     const Budget& budget);

/// Whether it is a steady or a travelling state, to the accuracy of a saved one.
[[nodiscard]] bool is_steady(const Dynamics& dynamics, const Vector& state);

/// Describes the states, and for a `system` their copies too, since its variables tell those apart.
[[nodiscard]] std::vector<Solution> describe_copies(const Dynamics& dynamics, std::span<const Vector> states,
                                                    const Budget& budget);

}  // namespace triad
