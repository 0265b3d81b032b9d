#pragma once

#include <string>

#include "triad/polynomial.hpp"

namespace triad {

/// The equations in an `align*`. A comment explains each name that could not be typeset as it is.
[[nodiscard]] std::string latex_text(const PolynomialSystem& system);

}  // namespace triad
