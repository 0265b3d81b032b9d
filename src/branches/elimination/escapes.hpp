#pragma once

#include "branches/elimination/ideals.hpp"

namespace triad {

/// The values in the range at which a real state of a curve is not shown to stay bounded. At most values the
/// curve must have finitely many complex states.
[[nodiscard]] std::vector<RealNumber> escape_values(const ParameterFamily& family, const Ideal& curve,
                                                    const Budget& budget);

}  // namespace triad
