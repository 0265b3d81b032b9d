#pragma once

#include "states/states.hpp"

// Real states from many starts of Newton's method, at any size. Nothing shows that none is missing.
namespace triad {

/// Why the problem cannot be searched, with the way on; nothing if it can.
[[nodiscard]] std::optional<std::string> obstacle_to_search(const Formulation& formulation);

/// The states that could be certified. Without `starts`, a rule decides when to stop. A limit is reported in
/// the result, not thrown.
[[nodiscard]] States search_states(const Formulation& formulation, std::optional<std::size_t> starts,
                                   const Search& search);

/// Points that nearly solve the steady equations, singular ones too, for a caller that certifies them itself.
[[nodiscard]] std::vector<std::vector<double>> likely_roots(const Formulation& formulation,
                                                            std::size_t starts, const Search& search);

}  // namespace triad
