#pragma once

#include <cstddef>

#include "flows/decoder.hpp"

namespace triad {

/// The pressure that a unit slope on the walls leaves in a Fourier mode whose wavenumber k has this square.
/// The even Chebyshev coefficients are those of cosh(ky)/(k sinh k), and the odd ones those of
/// sinh(ky)/(k cosh k). Both decrease from degree 1 on, and they are given until they have fallen `fall` bits
/// below those of degree `from`, or to a limit that only a huge k reaches.
[[nodiscard]] Column wall_layers(const Rational& square, std::size_t from, Precision fall,
                                 Precision precision);

}  // namespace triad
