#pragma once

#include "roots/roots.hpp"
#include "singular/backend.hpp"

namespace triad {

/// The processor time that `std` is likely to take over Q, from the shape of the basis modulo a prime.
[[nodiscard]] Seconds likely_rational_time(const Equations& equations, const kernel::Shape& shape);

}  // namespace triad
