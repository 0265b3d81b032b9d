#pragma once

#include "singular/task.hpp"

namespace triad::kernel {

/// A minimal grevlex basis modulo a prime by mathicgb's F4, with tails that are not reduced. Unless the
/// request wants members, only the leading terms come back. The extent is not set.
[[nodiscard]] Basis f4_basis(const Ideal& source, const Request& request);

}  // namespace triad::kernel
