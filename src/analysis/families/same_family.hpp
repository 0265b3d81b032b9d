#pragma once

#include <vector>

#include "analysis/solving/states.hpp"

namespace triad {

/// One of each orbit of the slice's remaining translations. The roots are all the real ones of the slice.
[[nodiscard]] std::vector<Root> without_translates(const std::vector<Root>& roots, const Slice& slice);

/// With harmonics, a drift can be written as a speed or as a shift of each mode's harmonic, so one field can
/// be several roots. This keeps the one with the lowest harmonics.
void drop_relabelled(const Formulation& formulation, States& states);

}  // namespace triad
