#pragma once

#include "states/states.hpp"

namespace triad {

/// Decodes, sorts and groups the states.
[[nodiscard]] Result describe(const Formulation& formulation, bool travelling, const States& states,
                              const Search& search);
/// Numbers the groups of solutions that a discrete symmetry of the problem maps to each other, and gives each
/// the hits of its group. The real ones must come first.
void group_copies(const Formulation& formulation, std::vector<Solution>& solutions, const Budget& budget);
void group_copies(const FlowSpec& spec, std::vector<Solution>& solutions, const Budget& budget);

}  // namespace triad
