#pragma once

#include "singular/kernel.hpp"

namespace triad::kernel {

/// mathicgb's matrices hold 16 bits.
constexpr std::uint32_t largest_f4_prime = 65521;

/// A minimal grevlex basis modulo a prime by mathicgb's F4, with tails that are not reduced. Unless the
/// request wants members, only the leading terms come back. The extent is not set. It may run only inside a
/// `ChildProcess`.
[[nodiscard]] Basis f4_basis(const Ideal& source, const Request& request);

}  // namespace triad::kernel
