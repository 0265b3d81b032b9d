#pragma once

#include <functional>

#include "analysis/solving/states.hpp"

namespace triad {

/// The states by any method. `count` runs a route through the complex roots, unless the method is `real` or
/// `search`. This adds the proof of the real list where the options ask for it, or where `auto` needs and can
/// afford it, searches where `auto` can have neither, and then keeps the states within the options' bound.
[[nodiscard]] States with_real_list(const Formulation& formulation, bool travelling, const Search& search,
                                    const std::function<States()>& count);

/// Throws `LimitError` for a flow that is plainly too large for a proof, which saves writing its equations.
bool refuse_if_unprovable(const Discretisation& flow);

}  // namespace triad
