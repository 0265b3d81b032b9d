#pragma once

#include <memory>

#include "branches/family.hpp"
#include "nonlinear/system.hpp"

namespace triad {

/// The rates of a family, up to a positive factor, with the parameter after the unknowns.
[[nodiscard]] std::unique_ptr<const System> varying_rates(const ParameterFamily& family,
                                                          const Budget& budget);

/// Those of a flow, with no factor. The derivative along the parameter is taken for a range of this width.
[[nodiscard]] std::unique_ptr<const System> varying_rates(const Discretisation& flow, double width,
                                                          const Budget& budget);

}  // namespace triad
