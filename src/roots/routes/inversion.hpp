#pragma once

#include <optional>

#include "roots/roots.hpp"

namespace triad {

/// An unknown that is zero at no root can give way to its reciprocal, which often lowers the degrees. Every
/// root is then one of the new system. So Bezout's number of that system proves a list that is as long.
/// Returns such a list, if it has more than `fewest` roots and far fewer paths lead to it.
[[nodiscard]] std::optional<RootSet> roots_by_inversion(const Equations& equations, std::size_t fewest,
                                                        const Search& search);

}  // namespace triad
