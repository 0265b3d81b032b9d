#pragma once

#include "roots/real/first_order/cone.hpp"
#include "roots/real/relaxation/solver.hpp"

// What the points of a cone say, in the coordinates of the setting.
namespace triad::sos {

/// From terms that add up to zero. Nothing unless their Gram matrices are positive definite on the faces.
[[nodiscard]] std::optional<Identity> identity_from(const Setting& setting, const Cone& cone,
                                                    const Terms& terms);
/// From the excess of a point that is about as near to the cone as any that adds up to zero.
[[nodiscard]] Obstacle obstacle_from(const Setting& setting, const Cone& cone, const Singles& excess);
/// A further frame in which the point and its excess are more nearly as round as one another. That is the
/// steepest way to more room.
[[nodiscard]] Dense better_frame(const Setting& setting, const Cone& cone, const Singles& point,
                                 const Singles& excess);

}  // namespace triad::sos
